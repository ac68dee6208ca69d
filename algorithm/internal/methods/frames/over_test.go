package frames

import (
	"context"
	"errors"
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
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
)

// overAnyDegree is Over for small fields too, with the search over Q that it may ask for.
func overAnyDegree(ctx context.Context, p *search.Problem) (search.Outcome, error) {
	how := defaultTuning()
	how.leastDegree = 2
	outcome, err := how.over(ctx, p)
	if !errors.Is(err, ErrOnlyRational) {
		return outcome, err
	}
	phi, _ := spectrum.OverZ(p.Phi)
	outcome, err = lattice.Search(ctx, &search.Problem{Field: field.Rationals(), X: p.X, Phi: elements(phi), Primes: p.Primes})
	for i, q := range outcome.Conjugators {
		outcome.Conjugators[i] = &field.Matrix{N: q.N, R: p.Field.Degree, Den: q.Den}
		for _, c := range q.Num {
			outcome.Conjugators[i].Num = append(outcome.Conjugators[i].Num, p.Field.Integer(c)...)
		}
	}
	return outcome, err
}

// matesBy returns the mates as they are shown: each Y with its Q.
func matesBy(t *testing.T, method search.Method, p search.Problem, wide *field.Matrix) (mates []string) {
	outcome, err := method(t.Context(), &p)
	if err != nil {
		t.Fatalf("%v over %v: %v", p.X.Num, p.Field.Polynomial, err)
	}
	for _, m := range testkit.Must(classes.Sort(t.Context(), p.Field, wide, outcome.Conjugators, p.Filter)) {
		mates = append(mates, fmt.Sprint(m.Y, m.Q))
	}
	return mates
}

// agreesWithLattices returns the number of mates, or 0 if φ has a repeated root.
func agreesWithLattices(t *testing.T, x [][]int64, k *field.Field, filter classes.Filter, bound uint64) int {
	wide := fixture.Matrix(k, x)
	phi := testkit.Must(spectrum.Charpoly(t.Context(), k, wide))
	if !testkit.Must(spectrum.IsSquareFree(t.Context(), k, phi)) {
		return 0
	}
	p := search.Problem{Field: k, X: wide, Phi: phi, Primes: testkit.Must(primes.UpTo(t.Context(), k, phi, bound)).Primes, Filter: filter}
	want := matesBy(t, lattice.Search, p, wide)
	p.X = overQ(x)
	if got := matesBy(t, overAnyDegree, p, wide); !slices.Equal(got, want) {
		t.Errorf("%v over %v up to %d under %+v: got %v, want %v", x, k.Polynomial, bound, filter, got, want)
	}
	return len(want)
}

func TestOverAgreesWithTheLatticeMethod(t *testing.T) {
	random, integer, irrational := testkit.Random(5), classes.Filter{Entries: classes.Integer}, 0
	fields := []*field.Field{
		fixture.Field(t, -2, 0, 1), fixture.Field(t, -1, -1, 1), fixture.Field(t, -15, 0, 1),
		fixture.Field(t, 2, 0, -4, 0, 1), fixture.Field(t, 1, 0, -10, 0, 1), fixture.Field(t, 1, -3, 0, 1), fixture.Field(t, 2, 0, -5, 0, 1),
	}
	for trial := range 42 * testkit.Effort() {
		// A low bound leaves out primes that matter.
		x, bound := testkit.Symmetric(random, 2+trial%3, -3, 3), []uint64{1, 2, 10000, 10000}[trial%4]
		if agreesWithLattices(t, x, fields[trial%len(fields)], integer, bound) > agreesWithLattices(t, x, field.Rationals(), integer, bound) {
			irrational++
		}
	}
	if irrational == 0 {
		t.Error("no mate needed the field")
	}
}

func TestOverAgreesOnGraphs(t *testing.T) {
	random, k, mates := testkit.Random(7), fixture.Field(t, -2, 0, 1), 0
	for trial := range 15 * testkit.Effort() {
		x := testkit.Graph(random, 5+trial%3)
		filter := classes.Filter{Entries: []classes.Entries{classes.Graph, classes.Integer}[trial%2], GraphMatrix: kinds[trial%5], Generalized: trial%7 == 6}
		if graphs.Convert(x, filter.GraphMatrix) == nil {
			mates += agreesWithLattices(t, x, k, filter, 10000)
		}
	}
	if mates == 0 {
		t.Error("no graph had a mate")
	}
}

// The twist 2 + √2 becomes a square in Q(cos(π/8)), and is no rational multiple of one.
func TestOverFindsTwistsFromASharedSubfield(t *testing.T) {
	random, k, subfield := testkit.Random(6), fixture.Field(t, 2, 0, -4, 0, 1), fixture.Field(t, -2, 0, 1)
	integer, beyond := classes.Filter{Entries: classes.Integer}, 0
	for range 8 * testkit.Effort() {
		// The eigenvalues are a ± b√2 and c.
		a, b, c := random.Int64N(5)-2, 1+random.Int64N(3), random.Int64N(15)-7
		x := [][]int64{{a + b, b, 0}, {b, a - b, 0}, {0, 0, c}}
		beyond += agreesWithLattices(t, x, k, integer, 10000) - agreesWithLattices(t, x, subfield, integer, 10000)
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
		{[]int64{1, 0, -10, 0, 1}, "[2 3]"},
		// Q(√(5 + √17)/√2) has the one quadratic subfield Q(√17).
		{[]int64{2, 0, -5, 0, 1}, "[17]"},
	} {
		if got := fmt.Sprint(testkit.Must(radicandsOf(t.Context(), fixture.Field(t, c.polynomial...)))); got != c.want {
			t.Errorf("%v: got %s, want %s", c.polynomial, got, c.want)
		}
	}
}
