package lattice

import (
	"context"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func forceBoxes(t *planner.Tuning) { t.LargeRank, t.ParallelTime, t.SetUp[planner.InBall] = 0, 0, 1e9 }

func noBoxes(t *planner.Tuning) { t.SetUp[planner.InBoxes] = 1e9 }

// Algorithm 1 is too slow over these fields, so the ball of the trace form is the judge.
func TestBoxesAgreeWithTheBall(t *testing.T) {
	for name, polynomial := range map[string][]int64{
		"cyclic of degree 8":    {2, 0, -16, 0, 20, 0, -8, 0, 1},
		"cyclic of degree 6":    {-1, 3, 6, -4, -5, 1, 1},
		"three square roots":    {576, 0, -960, 0, 352, 0, -40, 0, 1},
		"partly Galois":         {1, 1, -3, -1, 1},
		"without automorphisms": {-1, 2, 5, -5, -1, 1},
	} {
		t.Run(name, func(t *testing.T) {
			k, random, boxed := fixture.Field(t, polynomial...), testkit.Random(3), 0
			inBoxes := func(ctx context.Context, p *search.Problem) (search.Outcome, error) {
				outcome, err := tuned(forceBoxes)(ctx, p)
				if len(outcome.Conjugators) > 1 {
					boxed++
				}
				return outcome, err
			}
			for trial := range 12 * testkit.Effort() {
				p := problemOf(t, k, testkit.Symmetric(random, 2+trial%2, -3, 3))
				if p == nil {
					continue
				}
				if trial%3 == 0 {
					// X + ω₁·I has the same conjugators, and no symmetries.
					for i := range p.X.N {
						p.X.At(i, i)[1] = exact.One
					}
					var err error
					if p.Phi, err = spectrum.Charpoly(t.Context(), k, p.X); err != nil {
						t.Fatal(err)
					}
				}
				got := conjugatorsBy(t, inBoxes, p)
				if want := conjugatorsBy(t, tuned(noBoxes), p); !slices.Equal(got, want) {
					t.Errorf("%v: %d conjugators in boxes, %d in the ball", p.X.Num, len(got), len(want))
				}
			}
			if boxed == 0 {
				t.Error("no conjugator was found in boxes")
			}
		})
	}
}
