package selmer

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func unlimited(int64) error { return nil }

// always searches relations in every field, and never does in none. Neither keeps a class group.
func always() Tuning {
	return Tuning{LeastNormBits: math.Inf(-1), MostNormBits: math.Inf(1), Patience: DefaultTuning().Patience}
}

func never() Tuning { return Tuning{LeastNormBits: math.Inf(1)} }

func fieldOf(tb testing.TB, f []exact.Int) Field {
	var divisors []exact.Int
	for _, power := range testkit.Must(pari.FactorInteger(tb.Context(), testkit.Must(pari.Discriminant(tb.Context(), exact.Bigs(f))))) {
		divisors = append(divisors, exact.FromBig(power.Prime))
	}
	return testkit.Must(NewField(tb.Context(), f, divisors))
}

// largestField is that of the largest factor of a matrix's polynomial.
func largestField(tb testing.TB, x [][]int64) Field {
	phi := testkit.Must(spectrum.IntegerCharpoly(tb.Context(), exact.Ints(slices.Concat(x...)...), len(x)))
	factors := testkit.Must(pari.FactorPolynomial(tb.Context(), exact.Bigs(phi)))
	return fieldOf(tb, exact.FromBigs(factors[len(factors)-1].Polynomial))
}

func above(tb testing.TB, f Field, ps ...int64) (s []pari.PrimeIdeal) {
	for _, p := range ps {
		s = append(s, testkit.Must(f.Order.PrimesContaining(tb.Context(), exact.New(p).Big(), nil))...)
	}
	return s
}

// rank is that of the numbers modulo squares, as far as 40 odd primes can tell.
func rank(t *testing.T, f Field, numbers []pari.Number) int {
	if len(numbers) == 0 {
		return 0
	}
	rows := make([][]bool, len(numbers))
	for _, ideal := range testkit.Must(f.Order.PrimesOfNorm(t.Context(), 300, 1000))[:40] {
		for i, class := range testkit.Must(f.Order.SquareClasses(t.Context(), numbers, ideal)) {
			rows[i] = append(rows[i], class...)
		}
	}
	return len(numbers) - len(kernel(rows))
}

// With no S, the dimension is the 2-rank of the narrow class group. By Gauss's theory of genera
// that is one less than the number of ramified primes, in a quadratic field.
func TestQuadraticFieldsHaveTheirGenera(t *testing.T) {
	for d, want := range map[int64]int{2: 0, 3: 1, 10: 1, 34: 1, 229: 0, 210: 3, 1155: 4} {
		f := fieldOf(t, exact.Ints(-d, 0, 1))
		for i, how := range []Tuning{always(), never(), never()} {
			got := testkit.Must(how.Generators(t.Context(), f, nil, i == 2, unlimited))
			if len(got) != want || rank(t, f, got) != want {
				t.Errorf("√%d, way %d: %d generators, want %d", d, i, len(got), want)
			}
		}
	}
}

func TestRelationsAgreeWithTheClassGroup(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 8 * testkit.Effort() {
		x, certify := testkit.Symmetric(random, 3+trial%4, -3, 3), trial%2 == 0
		if trial%8 == 1 {
			x = testkit.Graph(random, 11)
		}
		f := largestField(t, x)
		if f.degree() == 1 { // each ideal of Z has one short element, up to sign
			continue
		}
		// A prime of S may be small, beyond the factor base, or beyond a word in its norm.
		s := above(t, f, [][]int64{{2}, {2, 3, 101}, {100003}, {5, 1<<31 - 1}}[trial/2%4]...)
		products, err := always().byRelations(t.Context(), f, s, unlimited)
		if err != nil {
			t.Fatalf("%v: %v", f.Polynomial, err)
		}
		var got []pari.Number
		for _, product := range products {
			got = append(got, testkit.Must(f.Order.Reduce(t.Context(), product, s, true)))
		}
		want := testkit.Must(never().Generators(t.Context(), f, s, certify, unlimited))
		if len(got) != len(want) || rank(t, f, got) != len(want) || rank(t, f, slices.Concat(got, want)) != len(want) {
			t.Errorf("%v: %d generators by relations and %d by the class group, or other ones", f.Polynomial, len(got), len(want))
		}
	}
}

func TestPARITakesOver(t *testing.T) {
	f, full := fieldOf(t, exact.Ints(-210, 0, 1)), errors.New("full")
	refuse := func(int64) error { return full }
	if _, err := always().Generators(t.Context(), f, nil, false, refuse); !errors.Is(err, full) {
		t.Errorf("the relations reserved no memory: %v", err)
	}
	if got, err := always().Generators(arithmetic.WithPARI(t.Context()), f, nil, false, refuse); len(got) != 3 || err != nil {
		t.Errorf("on PARI's arithmetic: %d generators, %v", len(got), err)
	}
	impatient := always()
	impatient.Patience = 0
	if _, err := impatient.byRelations(t.Context(), f, nil, unlimited); !errors.Is(err, errStalled) {
		t.Errorf("with no patience: %v", err)
	}
	if got, err := impatient.Generators(t.Context(), f, nil, false, unlimited); len(got) != 3 || err != nil {
		t.Errorf("after a stall: %d generators, %v", len(got), err)
	}
}

func TestNormsAreResultants(t *testing.T) {
	random := testkit.Random(2)
	for trial := range 12 * testkit.Effort() {
		f := largestField(t, testkit.Symmetric(random, 1+trial%6, -2, 2))
		e := testkit.Must(newNorms(t.Context(), f))
		polynomials, _, _ := f.Order.Basis(t.Context())
		for range 10 {
			x := exact.Ints(testkit.Symmetric(random, f.degree(), -1, 1)[0]...)
			if exact.IsZero(x) {
				continue
			}
			num, den := exact.FromRats(slices.Concat(polynomials...))
			g := make([]exact.Int, len(x))
			for i, c := range x {
				exact.AddMul(g, c, num[i*len(x):][:len(x)])
			}
			want := exact.FromBig(testkit.Must(pari.Resultant(t.Context(), exact.Bigs(f.Polynomial), exact.Bigs(g)))).Abs().Div(den.Pow(len(x)))
			_, bound := e.signs(x)
			if got := exact.FromUint64(e.quotient(x, 1)); !got.Equal(want) || bound < want.Log2()-1e-12 || bound > want.Log2()+1e-6 {
				t.Fatalf("%v in the field of %v: norm %v below 2^%g, want %v", x, f.Polynomial, got, bound, want)
			}
		}
	}
}

// The class group of Q(√(2·3·5·7·11·13)) has 2-rank 4, and there are only two primes of norm up to 3.
func TestTheFactorBaseGrowsUntilItGenerates(t *testing.T) {
	f := fieldOf(t, exact.Ints(-30030, 0, 1))
	b := testkit.Must(newFactorBase(t.Context(), f, nil, 3))
	group, span := testkit.Must(f.Order.ClassGroup(t.Context(), true)), newEchelon(4, 4)
	for _, class := range testkit.Must(group.Classes(t.Context(), testkit.Must(f.Order.PrimesOfNorm(t.Context(), 0, b.others[0].norm.Limb(0))))) {
		span.add(span.rowOf(class))
	}
	if group.TwoRank != 4 || span.rank != 4 {
		t.Errorf("the primes up to %v span %d of %d dimensions, want 4", b.others[0].norm, span.rank, group.TwoRank)
	}
}

func TestUnitsThatDoNotGenerateAreRefused(t *testing.T) {
	f := fieldOf(t, exact.Ints(-2, 0, 1))
	// 3 + 2√2 is the square of the fundamental unit 1 + √2.
	for a, want := range map[[2]int64]error{{1, 1}: nil, {3, 2}: errUnproved} {
		units := []pari.Number{f.Order.Element(exact.Bigs(exact.Ints(-1))), f.Order.Element(exact.Bigs(exact.Ints(a[:]...)))}
		if err := checkUnits(t.Context(), f, units, testkit.Must(signsOf(t.Context(), f, units)), nil); !errors.Is(err, want) {
			t.Errorf("−1 and %v: got %v, want %v", a, err, want)
		}
	}
}

func TestABatchKeepsItsClassGroups(t *testing.T) {
	for i, limit := range []int{1 << 10, 1 << 24} {
		polynomial := exact.Ints(-65, 0, 1)
		first := testkit.Must(knownFields.classGroup(t.Context(), fieldOf(t, polynomial), false, limit))
		again := testkit.Must(knownFields.classGroup(t.Context(), fieldOf(t, polynomial), false, limit))
		certified := testkit.Must(knownFields.classGroup(t.Context(), fieldOf(t, polynomial), true, limit))
		if (first == again) != (i == 1) || certified == first {
			t.Errorf("within %d bytes: kept %v, and taken as certified %v", limit, first == again, certified == first)
		}
	}
	knownFields = fieldCache{}
}

// BenchmarkGenerators times both ways on the fields of random graphs.
func BenchmarkGenerators(b *testing.B) {
	for _, n := range []int{9, 10, 11, 12, 13} {
		for who, ctx := range map[string]context.Context{"own": b.Context(), "PARI": arithmetic.WithPARI(b.Context())} {
			b.Run(fmt.Sprint(n, "/", who), func(b *testing.B) {
				random, bits := testkit.Random(1), 0.0
				for b.Loop() {
					f := largestField(b, testkit.Graph(random, n))
					testkit.Must(always().Generators(ctx, f, above(b, f, 2), false, unlimited))
					bits += f.normBits()
				}
				b.ReportMetric(bits/float64(b.N), "norm-bits")
			})
		}
	}
}
