package frames

import (
	"fmt"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// integerMatesByLattices returns the integer matrices among all conjugates of X over K.
func integerMatesByLattices(t *testing.T, x [][]int64, k *field.Field, levelPrimes []exact.Int) (ys []*field.Matrix) {
	over := fixture.Matrix(k, x)
	phi := testkit.Must(spectrum.Charpoly(t.Context(), k, over))
	for _, q := range testkit.Must(lattice.Search(t.Context(), &search.Problem{Field: k, X: over, Phi: phi, Primes: levelPrimes})).Conjugators {
		if y := k.Product(q.Transpose(), k.Product(over, q)); y.IsRational() {
			ys = append(ys, &field.Matrix{N: y.N, R: 1, Num: spectrum.Constants(y.Num, k.Degree), Den: exact.One})
		}
	}
	return ys
}

func TestOverAgreesWithTheLatticeMethod(t *testing.T) {
	random := testkit.Random(5)
	fields := []*field.Field{
		fixture.Field(t, -2, 0, 1), fixture.Field(t, -1, -1, 1), fixture.Field(t, -15, 0, 1), fixture.Field(t, 1, -3, 0, 1),
		fixture.Field(t, 2, 0, -4, 0, 1), fixture.Field(t, 1, 0, -10, 0, 1), fixture.Field(t, 2, 0, -5, 0, 1),
	}
	var irrational, exactly int
	for trial := range 70 * testkit.Effort() {
		k, x := fields[trial%len(fields)], testkit.Symmetric(random, 2+trial%3, -3, 3)
		p := problemOf(t, x, classes.Filter{Entries: classes.Integer})
		if !testkit.Must(spectrum.IsSquareFree(t.Context(), field.Rationals(), elements(p.Phi))) {
			continue
		}
		// A low bound leaves out primes that matter.
		bound := []uint64{2, 10000}[trial/3%2]
		levelPrimes := testkit.Must(primes.UpTo(t.Context(), k, testkit.Must(spectrum.Charpoly(t.Context(), k, fixture.Matrix(k, x))), bound)).Primes
		want := classesOf(t, p, integerMatesByLattices(t, x, k, levelPrimes))
		outcome, err := Over(t.Context(), p, k, levelPrimes)
		if err != nil || outcome.AssumesGRH {
			t.Fatalf("%v over %v: %v, GRH %v", x, k.Polynomial, err, outcome.AssumesGRH)
		}
		got := classesOf(t, p, outcome.Matrices)
		if slices.ContainsFunc(want, func(class string) bool { return !slices.Contains(got, class) }) {
			t.Errorf("%v over %v: got %v, want %v", x, k.Polynomial, got, want)
		}
		if len(got) == len(want) {
			exactly++
		}
		if len(want) > len(classesOf(t, p, integerMatesByLattices(t, x, field.Rationals(), levelPrimes))) {
			irrational++
		}
	}
	t.Log(irrational, exactly)
	if irrational < 5 || exactly < 45*testkit.Effort() {
		t.Errorf("%d matrices had mates that need the field, and %d no others", irrational, exactly)
	}
}

// The twist 2 + √2 becomes a square in Q(cos(π/8)), and is no rational multiple of one.
func TestOverFindsTwistsFromASharedSubfield(t *testing.T) {
	random, k := testkit.Random(6), fixture.Field(t, 2, 0, -4, 0, 1)
	beyond := 0
	for range 12 * testkit.Effort() {
		// The eigenvalues are a ± b√2 and c.
		a, b, c := random.Int64N(5)-2, 1+random.Int64N(3), random.Int64N(15)-7
		x := [][]int64{{a + b, b, 0}, {b, a - b, 0}, {0, 0, c}}
		p := problemOf(t, x, classes.Filter{Entries: classes.Integer})
		levelPrimes := testkit.Must(primes.UpTo(t.Context(), k, testkit.Must(spectrum.Charpoly(t.Context(), k, fixture.Matrix(k, x))), 10000)).Primes
		want := classesOf(t, p, integerMatesByLattices(t, x, k, levelPrimes))
		got := classesOf(t, p, testkit.Must(Over(t.Context(), p, k, levelPrimes)).Matrices)
		if slices.ContainsFunc(want, func(class string) bool { return !slices.Contains(got, class) }) {
			t.Errorf("%v: got %v, want %v", x, got, want)
		}
		beyond += len(want) - len(classesOf(t, p, integerMatesByLattices(t, x, fixture.Field(t, -2, 0, 1), levelPrimes)))
	}
	if beyond == 0 {
		t.Error("no mate needed more than Q(√2)")
	}
}

func TestRadicands(t *testing.T) {
	for _, c := range []struct {
		polynomial []int64
		want       string
	}{
		{[]int64{-15, 0, 1}, "[15]"},
		{[]int64{1, -3, 0, 1}, "[]"},
		{[]int64{1, 0, -10, 0, 1}, "[2 3]"},
		// Q(√(5 + √17)/√2) has the one quadratic subfield Q(√17).
		{[]int64{2, 0, -5, 0, 1}, "[17]"},
	} {
		if got := fmt.Sprint(testkit.Must(radicandsOf(t.Context(), fixture.Field(t, c.polynomial...)))); got != c.want {
			t.Errorf("%v: got %s, want %s", c.polynomial, got, c.want)
		}
	}
}
