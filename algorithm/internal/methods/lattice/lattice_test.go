package lattice

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/krylov"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func set[T int | float64](t *testing.T, threshold *T, value T) {
	old := *threshold
	*threshold = value
	t.Cleanup(func() { *threshold = old })
}

// paths moves the thresholds so that each way through the search is taken.
var paths = map[string]func(*testing.T){
	"as planned":   func(*testing.T) {},
	"full descent": func(t *testing.T) { set(t, &descentShare, math.MaxFloat32) },
	"little descent": func(t *testing.T) {
		set(t, &descentShare, 0.02)
	},
	"no cosets":      func(t *testing.T) { set(t, &maxCosetBits, -1) },
	"failing trials": func(t *testing.T) { set(t, &trialSlack, 1e-3) },
	"single quadrics": func(t *testing.T) {
		set(t, &maxLineBits, 0)
		set(t, &descentShare, math.MaxFloat32)
	},
	"elimination": func(t *testing.T) {
		set(t, &lineWork, 1e5)
		set(t, &descentShare, math.MaxFloat32)
	},
	"boxes and all cores": forceBoxes,
	"pairs on all cores":  func(t *testing.T) { set(t, &manyCandidates, 0) },
	"late stages, conjugates, towers and all cores": func(t *testing.T) {
		set(t, &descentShare, math.MaxFloat32)
		set(t, &firstCrowding, 1e9)
		set(t, &conjugateTime, 0)
		set(t, &towerRank, 0)
		set(t, &parallelTime, 0)
	},
}

// problemOf returns nil for a repeated eigenvalue.
func problemOf(t *testing.T, k *field.Field, rows [][]int64) *search.Problem {
	t.Helper()
	p := &search.Problem{Field: k, X: fixture.Matrix(k, rows), Resources: search.Resources{Workers: 3}}
	var err error
	if p.Phi, err = spectrum.Charpoly(t.Context(), k, p.X); err != nil {
		t.Fatal(err)
	}
	if simple, err := spectrum.IsSquareFree(t.Context(), k, p.Phi); err != nil || !simple {
		return nil
	}
	selection, err := primes.UpTo(t.Context(), k, p.Phi, 50)
	if err != nil {
		t.Fatal(err)
	}
	p.Primes = selection.Primes
	return p
}

func conjugatorsBy(t *testing.T, method search.Method, p *search.Problem) []string {
	t.Helper()
	outcome, err := method(t.Context(), p)
	if err != nil {
		t.Fatal(err)
	}
	var keys []string
	for _, q := range outcome.Conjugators {
		q = classes.Arrange(p.Field, q)
		keys = append(keys, string(q.Den.Append(exact.AppendKey(nil, q.Num))))
	}
	slices.Sort(keys)
	return keys
}

func TestEveryPathAgreesWithAlgorithm1(t *testing.T) {
	random := testkit.Random(1)
	var problems []*search.Problem
	var wanted [][]string
	for _, family := range []struct {
		polynomial  []int64
		size, count int
	}{
		{[]int64{0, 1}, 8, 80}, {[]int64{-2, 0, 1}, 4, 20}, {[]int64{-10, 0, 1}, 4, 10}, {[]int64{-17, 0, 1}, 4, 10},
		{[]int64{8, -10, -1, 1}, 3, 8}, {[]int64{1, 0, -10, 0, 1}, 3, 8}, {[]int64{2, 0, -4, 0, 1}, 3, 8},
	} {
		k := fixture.Field(t, family.polynomial...)
		for range family.count * testkit.Effort() {
			bound := 1 + random.Int64N(3)
			if p := problemOf(t, k, testkit.Symmetric(random, 2+random.IntN(family.size-1), -bound, bound)); p != nil {
				problems, wanted = append(problems, p), append(wanted, conjugatorsBy(t, krylov.Search, p))
			}
		}
	}
	for name, force := range paths {
		t.Run(name, func(t *testing.T) {
			force(t)
			for i, p := range problems {
				if got := conjugatorsBy(t, Search, p); !slices.Equal(got, wanted[i]) {
					t.Fatalf("%v over %v: %d conjugators, want %d", p.X.Num, p.Field.Polynomial, len(got), len(wanted[i]))
				}
			}
		})
	}
}

// This matrix has 2¹⁸ | Δ. Without boxes, its count agrees with and without the tower, on lattices
// large enough for block reduction.
func TestTowerAndConjugatesAtDegreeEight(t *testing.T) {
	k := fixture.Field(t, 2, 0, -16, 0, 20, 0, -8, 0, 1)
	p := problemOf(t, k, [][]int64{{1, -1, -3, -4}, {-1, -5, -4, 5}, {-3, -4, -5, 5}, {-4, 5, 5, 1}})
	set(t, &boxSetUp, math.Inf(1))
	want := conjugatorsBy(t, Search, p)
	if tower, err := towerOf(t.Context(), k); err != nil || tower.basis == nil {
		t.Fatalf("no tower (%v)", err)
	}
	set(t, &towerRank, math.MaxInt)
	set(t, &conjugateTime, 0)
	if got := conjugatorsBy(t, Search, p); !slices.Equal(got, want) || len(got) < 2 {
		t.Errorf("%d conjugators without the tower, %d with it", len(got), len(want))
	}
}

func TestLimitsStopTheSearch(t *testing.T) {
	rows := testkit.Symmetric(testkit.Random(2), 8, -5, 5)
	for _, row := range rows {
		for j := range row {
			row[j] *= 2 // which gives thousands of conjugators
		}
	}
	p := problemOf(t, field.Rationals(), rows)
	p.Memory = search.NewMeter(50000)
	if _, err := Search(t.Context(), p); !errors.Is(err, search.ErrMemory) {
		t.Errorf("got %v, want the memory limit", err)
	}
	if err := p.Memory.Reserve(50000); err != nil {
		t.Error("the search kept its memory")
	}
	ctx, cancel := context.WithCancel(t.Context())
	p.Memory, p.Progress = nil, func(string, int64, int64) { cancel() }
	if _, err := Search(ctx, p); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

// One lattice at 5 is far costlier than the first, so the plan has to be given up late.
// The count is that of a search of the whole envelope in PARI/GP.
func TestALaterLatticeMayEndAPlan(t *testing.T) {
	p := problemOf(t, fixture.Field(t, 2, 0, -16, 0, 20, 0, -8, 0, 1), [][]int64{{-2, 4, 0, -2}, {4, -4, 5, 5}, {0, 5, -5, 1}, {-2, 5, 1, 4}})
	for _, slack := range []float64{trialSlack, 0.3, 0.03} {
		set(t, &trialSlack, slack)
		var outcomes [2]search.Outcome
		for i := range outcomes {
			var err error
			p.Workers = 1 + 2*i
			if outcomes[i], err = Search(t.Context(), p); err != nil || len(outcomes[i].Conjugators) != 10 {
				t.Fatalf("slack %g: %d conjugators, want 10 (%v)", slack, len(outcomes[i].Conjugators), err)
			}
		}
		if one, three := outcomes[0], outcomes[1]; one.Lattices != three.Lattices || one.Columns != three.Columns {
			t.Errorf("slack %g: the plan depends on the number of workers", slack)
		}
	}
}
