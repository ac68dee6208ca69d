package lattice

import (
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/krylov"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// Two zeros span a subspace of zeros exactly when their sum is a zero.
func TestEliminationAgainstBruteForce(t *testing.T) {
	set(t, &lineWork, 1e9)
	set(t, &maxLineBits, 0)
	random, covered := testkit.Random(1), 0
	four, _ := dvr.Integers(exact.New(2), 1).Unramified(exact.Ints(1, 1, 1))
	for _, k := range []*dvr.Ring{dvr.Integers(exact.New(2), 1), dvr.Integers(exact.New(3), 1), four, dvr.Integers(exact.New(5), 1)} {
		for range 60 * testkit.Effort() {
			n, sparseness := 3+random.IntN(2), 1+random.IntN(5)
			quadrics := make([]dvr.Quadric, n-1+random.IntN(2))
			for i := range quadrics {
				for range n {
					row := k.Zero(n)
					for j := range row {
						if random.IntN(sparseness) == 0 {
							row[j] = exact.New(random.Int64()).Mod(k.P)
						}
					}
					quadrics[i] = append(quadrics[i], row)
				}
			}
			bases, err := singularSubspaces(t.Context(), k, quadrics)
			if err != nil || slices.ContainsFunc(bases, func(basis []dvr.Vector) bool { return len(basis) >= n }) {
				t.Fatalf("%v: %v, %v", quadrics, bases, err)
			}
			if bases == nil {
				continue
			}
			covered++
			var spaces []*dvr.Module
			for _, basis := range bases {
				spaces = append(spaces, k.Span(basis, n))
			}
			isZero := func(v dvr.Vector) bool {
				return !slices.ContainsFunc(quadrics, func(q dvr.Quadric) bool { return !exact.IsZero(k.Value(q, v)) })
			}
			var zeros []dvr.Vector
			for v := range k.Vectors(n) {
				if isZero(v) {
					zeros = append(zeros, slices.Clone(v))
				}
			}
			for i, u := range zeros {
				for _, v := range zeros[:i+1] {
					sum := slices.Clone(u)
					if k.Add(sum, v); isZero(sum) && !slices.ContainsFunc(spaces, func(m *dvr.Module) bool {
						return exact.IsZero(m.Remainder(u)) && exact.IsZero(m.Remainder(v))
					}) {
						t.Fatalf("%v over %v elements: no subspace holds %v and %v", quadrics, k.Order(), u, v)
					}
				}
			}
		}
	}
	if covered < 100 {
		t.Errorf("only %d systems were covered", covered)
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
