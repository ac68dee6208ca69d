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
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// tuned returns the lattice method with other thresholds.
func tuned(change func(*planner.Tuning)) search.Method {
	tuning := planner.Default()
	change(&tuning)
	return func(ctx context.Context, p *search.Problem) (search.Outcome, error) {
		return SearchWith(ctx, p, tuning)
	}
}

const everything = math.MaxFloat32

// divideAll makes lattices seem so quick to set up that most are divided, after a probe.
func divideAll(t *planner.Tuning) {
	t.LargeRank, t.SetUp, t.DescentShare, t.ParallelTime = 0, [2]float64{1e-4, 1e-6}, 1e3, 0
}

// paths moves the thresholds so that each way through the search is taken.
var paths = map[string]func(*planner.Tuning){
	"as planned":               func(*planner.Tuning) {},
	"full descent":             func(t *planner.Tuning) { t.DescentShare = everything },
	"little descent":           func(t *planner.Tuning) { t.DescentShare = 0.02 },
	"no cosets":                func(t *planner.Tuning) { t.CosetBits = -1 },
	"failing trials":           func(t *planner.Tuning) { t.TrialSlack = 1e-3 },
	"single quadrics":          func(t *planner.Tuning) { t.DescentShare, t.Limits.LineBits = everything, 0 },
	"elimination":              func(t *planner.Tuning) { t.DescentShare, t.Limits.LineWork = everything, 1e5 },
	"few monomials":            func(t *planner.Tuning) { t.DescentShare, t.Limits.LineWork, t.Limits.Monomials = everything, 1e5, 6 },
	"few generators":           func(t *planner.Tuning) { t.Limits.Generators = 3 },
	"few subspaces":            func(t *planner.Tuning) { t.Limits.Subspaces = 3 },
	"boxes and all cores":      forceBoxes,
	"pairs on all cores":       func(t *planner.Tuning) { t.ManyCandidates = 0 },
	"cuts by squares":          func(t *planner.Tuning) { t.DescentShare, t.Limits.Ramification = everything, 2 },
	"late stages on all cores": func(t *planner.Tuning) { t.DescentShare, t.Crowding, t.ParallelTime = everything, 1e9, 0 },
	"divisions in the ball":    func(t *planner.Tuning) { divideAll(t); noBoxes(t) },
	"divisions in boxes":       func(t *planner.Tuning) { divideAll(t); forceBoxes(t) },
	"small divisions":          func(t *planner.Tuning) { divideAll(t); t.FirstEffort = 1 },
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
			for i, p := range problems {
				if got := conjugatorsBy(t, tuned(force), p); !slices.Equal(got, wanted[i]) {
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
	want := conjugatorsBy(t, tuned(noBoxes), p)
	if tower, err := subfieldsOf(t.Context(), k); err != nil || len(tower.Traces) != 4 {
		t.Fatalf("no tower (%v)", err)
	}
	plain := tuned(func(t *planner.Tuning) { t.LargeRank = math.MaxInt })
	if got := conjugatorsBy(t, plain, p); !slices.Equal(got, want) || len(got) < 2 {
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
	for _, slack := range []float64{planner.Default().TrialSlack, 0.3, 0.03} {
		method := tuned(func(t *planner.Tuning) { t.TrialSlack = slack })
		var outcomes [2]search.Outcome
		for i := range outcomes {
			var err error
			p.Workers = 1 + 2*i
			if outcomes[i], err = method(t.Context(), p); err != nil || len(outcomes[i].Conjugators) != 10 {
				t.Fatalf("slack %g: %d conjugators, want 10 (%v)", slack, len(outcomes[i].Conjugators), err)
			}
		}
		if one, three := outcomes[0], outcomes[1]; one.Lattices != three.Lattices || one.Columns != three.Columns {
			t.Errorf("slack %g: the plan depends on the number of workers", slack)
		}
	}
}

// X = pA is scalar modulo p. A column u/p needs uᵀu = p² and uᵀAu ≡ 0 modulo p, which are
// two conics over a field too large to search. A rotation of level p is planted.
func TestAMatrixThatIsScalarModuloALargePrime(t *testing.T) {
	for _, c := range []struct{ s, t int64 }{{3, 2}, {1000, 9}, {100000, 11}} {
		p, cosine, sine := c.s*c.s+c.t*c.t, c.s*c.s-c.t*c.t, 2*c.s*c.t
		// The upper block of A is z ↦ (s + ti)z̄, so the rotation by (s + ti)²/p makes it a multiple of 1/p.
		problem := problemOf(t, field.Rationals(), [][]int64{{c.s, c.t, 1}, {c.t, -c.s, 2}, {1, 2, 5}})
		problem.X.Num, problem.Primes = exact.Scaled(exact.New(p), problem.X.Num), exact.Ints(p)
		for i, coefficient := range problem.Phi {
			coefficient[0] = coefficient[0].Mul(exact.New(p).Pow(3 - i))
		}
		outcome, err := Search(t.Context(), problem)
		if err != nil || !exact.New(p).Big().ProbablyPrime(0) {
			t.Fatalf("p = %d: %v", p, err)
		}
		if !slices.ContainsFunc(outcome.Conjugators, func(q *field.Matrix) bool {
			has := func(v int64) bool {
				return slices.ContainsFunc(q.Num, func(x exact.Int) bool { return x.Abs().Equal(exact.New(v)) })
			}
			return has(cosine) && has(sine) && has(p)
		}) {
			t.Errorf("p = %d: the rotation is not among %d conjugators", p, len(outcome.Conjugators))
		}
		if p < 100 && !slices.Equal(conjugatorsBy(t, Search, problem), conjugatorsBy(t, krylov.Search, problem)) {
			t.Errorf("p = %d: Algorithm 1 disagrees", p)
		}
	}
}
