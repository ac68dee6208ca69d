package lattice

import (
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/krylov"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/testkit"
)

func threeRoots(t *testing.T) *field.Field {
	return fixture.Field(t, 576, 0, -960, 0, 352, 0, -40, 0, 1)
}

// 23 splits into four primes of Q(√2, √3, √5), and each has two lattices.
func splitAt23(t *testing.T) *search.Problem {
	return problemOf(t, threeRoots(t), [][]int64{{-1, -3, 3}, {-3, -4, -3}, {3, -3, 3}})
}

func TestDivisionsSkipConjugatesWhateverTheWorkers(t *testing.T) {
	p := splitAt23(t)
	p.Explain = true
	divided := tuned(func(t *planner.Tuning) { divideAll(t); t.SetUp = [2]float64{1e-6, 1e-8} })
	want := conjugatorsBy(t, tuned(func(t *planner.Tuning) { t.LargeRank = math.MaxInt }), p)
	if got := conjugatorsBy(t, divided, p); !slices.Equal(got, want) || len(want) < 2 {
		t.Fatalf("%d conjugators by divisions, %d without", len(got), len(want))
	}
	three := testkit.Must(divided(t.Context(), p))
	p.Workers = 1
	one := testkit.Must(divided(t.Context(), p))
	if one.Lattices != three.Lattices || one.Columns != three.Columns {
		t.Error("the search depends on the number of workers")
	}
	all := 1
	for i, place := range one.Places {
		for _, count := range place.Envelopes {
			all *= count
		}
		// A bound on the level must cover the lattices that were skipped.
		if before := one.Places[max(i-1, 0)]; before.Prime.P.Equal(place.Prime.P) && before.Exponent != place.Exponent {
			t.Errorf("conjugate primes above %v have the exponents %d and %d", place.Prime.P, before.Exponent, place.Exponent)
		}
	}
	if one.Lattices < 2 || one.Lattices >= all {
		t.Errorf("%d lattices of %d were searched", one.Lattices, all)
	}
}

func TestPARIsArithmeticUsesNoBoxes(t *testing.T) {
	p := splitAt23(t)
	boxesFirst := tuned(func(t *planner.Tuning) { t.SetUp[planner.InBoxes] = 0.01 })
	byPARI := testkit.Must(boxesFirst(arithmetic.WithPARI(t.Context()), p))
	chain := testkit.Must(subfieldsOf(t.Context(), p.Field))
	if chain.boxes.Load() != nil {
		t.Error("boxes were prepared")
	}
	own := testkit.Must(boxesFirst(t.Context(), p))
	if chain.boxes.Load() == nil || len(own.Conjugators) != len(byPARI.Conjugators) {
		t.Errorf("%d conjugators by PARI, and %d in boxes, if those were used", len(byPARI.Conjugators), len(own.Conjugators))
	}
}

// The index of 2 is 8, 4 with residue degree 2, and 3, which is odd.
func TestTheCutBySquaresLosesNothing(t *testing.T) {
	for _, k := range []*field.Field{fixture.Field(t, 2, 0, -16, 0, 20, 0, -8, 0, 1), threeRoots(t), fixture.Field(t, -2, -4, 0, 1)} {
		random, found := testkit.Random(4), 0
		for range 12 * testkit.Effort() {
			p := problemOf(t, k, testkit.Symmetric(random, 3, -3, 3))
			if p == nil {
				continue
			}
			from := func(index int) []string {
				return conjugatorsBy(t, tuned(func(t *planner.Tuning) { t.DescentShare, t.Limits.Ramification = 4, index }), p)
			}
			got, want := from(2), from(math.MaxInt)
			if found += len(want) - 1; !slices.Equal(got, want) {
				t.Errorf("%v over %v: %d conjugators, want %d", p.X.Num, k.Polynomial, len(got), len(want))
			}
		}
		if found == 0 {
			t.Errorf("no mates over %v", k.Polynomial)
		}
	}
}

// Estimates may be wrong in any way, and may change between two looks at one lattice.
func TestAnyEstimatesGiveTheSameConjugators(t *testing.T) {
	random, k, found := testkit.Random(5), fixture.Field(t, 1, 0, -10, 0, 1), 0
	power := func(least, most float64) float64 { return math.Pow(10, least+(most-least)*random.Float64()) }
	for range 6 * testkit.Effort() {
		p := problemOf(t, k, testkit.Symmetric(random, 3, -4, 4))
		if p == nil {
			continue
		}
		want := conjugatorsBy(t, krylov.Search, p)
		found += len(want) - 1
		for range 10 {
			setUp, share, slack := [2]float64{power(-5, 0), power(-7, 0)}, power(-1, 3), power(-2, 1)
			got := conjugatorsBy(t, tuned(func(t *planner.Tuning) { t.LargeRank, t.SetUp, t.DescentShare, t.TrialSlack = 0, setUp, share, slack }), p)
			if !slices.Equal(got, want) {
				t.Errorf("%v with %v, %v and %v: %d conjugators, want %d", p.X.Num, setUp, share, slack, len(got), len(want))
			}
		}
	}
	if found == 0 {
		t.Error("no mates")
	}
}

// Over Q(cos(2π/105)) these seem worth dividing, until a second way is tried and is quick.
func TestADivisionMayBeGivenUpBeforeItsProbe(t *testing.T) {
	k := fixture.Field(t, 1, -32, -64, 528, 784, -3142, -4088, 9189, 11034, -15333, -17391, 15810, 17187, -10506, -11067, 4573, 4709, -1294, -1312, 229, 230, -23, -23, 1, 1)
	for _, rows := range [][][]int64{
		{{4, -3, -3, 2}, {-3, -4, 2, -1}, {-3, 2, -5, -5}, {2, -1, -5, 3}},
		{{-1, -4, -1, -3}, {-4, -3, 5, -2}, {-1, 5, 3, -5}, {-3, -2, -5, 3}},
	} {
		p := problemOf(t, k, rows)
		if got, want := conjugatorsBy(t, Search, p), conjugatorsBy(t, tuned(noBoxes), p); !slices.Equal(got, want) || len(want) < 2 {
			t.Errorf("%v: %d conjugators, and %d in the ball alone", rows, len(got), len(want))
		}
	}
}
