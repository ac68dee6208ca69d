package classes

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

var rationals = field.Rationals()

// matrix returns the square matrix over Q with these entries, by rows, divided by den.
func matrix(den int64, entries ...int64) *field.Matrix {
	n := 0
	for n*n < len(entries) {
		n++
	}
	return &field.Matrix{N: n, R: 1, Num: exact.Ints(entries...), Den: exact.New(den)}
}

func randomMatrix(random *rand.Rand, n int, low, high int64) *field.Matrix {
	return matrix(1, slices.Concat(testkit.Symmetric(random, n, low, high)...)...)
}

func signedPermutation(k *field.Field, permutation []int, signs int) *field.Matrix {
	p := k.NewMatrix(len(permutation))
	for i, j := range permutation {
		p.At(i, j)[0] = exact.New(int64(1 - 2*(signs>>(i%60)&1)))
	}
	return p
}

func shuffle(random *rand.Rand, k *field.Field, n int) *field.Matrix {
	return signedPermutation(k, random.Perm(n), random.Int())
}

func conjugated(k *field.Field, x, q *field.Matrix) *field.Matrix {
	return k.Product(k.Product(q.Transpose(), x), q)
}

func equal(a, b *field.Matrix) bool { return a.Den.Equal(b.Den) && exact.Equal(a.Num, b.Num) }

// switching returns J/2 − I on four rows, and the identity elsewhere.
func switching(n int, rows ...int) *field.Matrix {
	q := rationals.Identity(n)
	q.Num, q.Den = exact.Scaled(exact.New(2), q.Num), exact.New(2)
	for _, i := range rows {
		for _, j := range rows {
			q.At(i, j)[0] = exact.One
		}
		q.At(i, i)[0] = exact.New(-1)
	}
	return q
}

func mustSort(tb testing.TB, k *field.Field, x *field.Matrix, conjugators []*field.Matrix, f Filter) []Mate {
	tb.Helper()
	mates, err := Sort(tb.Context(), k, x, conjugators, f)
	if err != nil {
		tb.Fatal(err)
	}
	return mates
}

func TestEquivalenceAgainstBruteForce(t *testing.T) {
	random, equivalent := testkit.Random(1), 0
	for trial := range 600 * testkit.Effort() {
		n := 1 + random.IntN(4)
		x := randomMatrix(random, n, -1, 1)
		// Changing one sign keeps the cheap invariant, and only sometimes the class.
		y := conjugated(rationals, x, shuffle(random, rationals, n))
		exact.Negate(y.At(0, n-1))
		copy(y.At(n-1, 0), y.At(0, n-1))
		scale := exact.New(7).Pow(trial % 3 * 15) // past 32 and 64 bits
		x.Num, y.Num = exact.Scaled(scale, x.Num), exact.Scaled(scale, y.Num)
		want := false
		for _, permutation := range combin.Permutations(n, n) {
			for signs := range 1 << (n - 1) {
				want = want || equal(conjugated(rationals, x, signedPermutation(rationals, permutation, signs)), y)
			}
		}
		p, err := Equivalence(t.Context(), rationals, x, y)
		if err != nil || want != (p != nil) || want && !equal(conjugated(rationals, x, p), y) {
			t.Fatalf("%v and %v: got %v, %v; equivalent: %v", x.Num, y.Num, p, err, want)
		}
		if want {
			equivalent++
		}
	}
	if equivalent == 0 || equivalent == 600*testkit.Effort() {
		t.Error("only one answer was tested")
	}
}

func TestSortIgnoresOrderAndSigns(t *testing.T) {
	random := testkit.Random(2)
	conjugators := []*field.Matrix{rationals.Identity(6)}
	for _, rows := range combin.Combinations(6, 4) {
		q := switching(6, rows...)
		conjugators = append(conjugators, q, rationals.Product(q, switching(6, 0, 1, 2, 3)))
	}
	for range 30 * testkit.Effort() {
		x := randomMatrix(random, 6, 0, 1)
		x.Num = exact.Scaled(exact.New(16), x.Num)
		var disguised []*field.Matrix
		for _, i := range random.Perm(len(conjugators)) {
			disguised = append(disguised, rationals.Product(conjugators[i], shuffle(random, rationals, 6)))
			if !equal(Arrange(rationals, disguised[len(disguised)-1]), Arrange(rationals, conjugators[i])) {
				t.Fatalf("%v has two arrangements", conjugators[i])
			}
		}
		mates := mustSort(t, rationals, x, conjugators, Filter{})
		if !reflect.DeepEqual(mates, mustSort(t, rationals, x, disguised, Filter{})) {
			t.Fatalf("%v: the mates depend on the order or the signs", x.Num)
		}
		for _, q := range conjugators {
			checkListedOnce(t, x, q, mates)
		}
	}
}

// checkListedOnce checks that the class of QᵀXQ is that of X or of one mate, whose level is no higher.
func checkListedOnce(t *testing.T, x, q *field.Matrix, mates []Mate) {
	t.Helper()
	matches := 0
	for _, m := range append([]Mate{{Y: x, Q: rationals.Identity(x.N)}}, mates...) {
		if p, _ := Equivalence(t.Context(), rationals, m.Y, conjugated(rationals, x, q)); p != nil {
			matches++
			if m.Q.Den.Cmp(q.Den) > 0 || !equal(conjugated(rationals, x, m.Q), m.Y) {
				t.Fatalf("%v: the conjugator %v is wrong, or less simple than %v", x.Num, m.Q, q)
			}
		}
	}
	if matches != 1 {
		t.Fatalf("%v: the class of %v is listed %d times", x.Num, q, matches)
	}
}

func TestSortRefusesWrongConjugators(t *testing.T) {
	x := matrix(1, 1, 0, 0, 0)
	for _, c := range []struct {
		q    *field.Matrix
		want error
	}{
		{matrix(5, 3, 4, 4, -3), errNotIntegral},
		{matrix(1, 1, 1, 0, 0), errNotOrthogonal},
		{matrix(1, 1, 1, 0, 1), errNotOrthogonal},
		{matrix(1, 1, 0, 0, 0), errNotOrthogonal},
		{matrix(1, 1, 1, 1, -1), errNotOrthogonal},
		{matrix(5, 0, 0, 5, 5), errNotOrthogonal},
	} {
		if _, err := Sort(t.Context(), rationals, x, []*field.Matrix{c.q}, Filter{}); !errors.Is(err, c.want) {
			t.Errorf("%v: got %v, want %v", c.q, err, c.want)
		}
	}
	if _, err := Sort(t.Context(), rationals, rationals.NewMatrix(2), []*field.Matrix{matrix(5, 3, 4, 4, 3)}, Filter{}); err == nil {
		t.Error("unit columns that are not orthogonal were accepted")
	}
}

func TestGeneralizedNeedsTheAllOnesVectorFixed(t *testing.T) {
	x := matrix(1, 4, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0)
	hadamard := matrix(2, 1, 1, 1, 1, 1, -1, 1, -1, 1, 1, -1, -1, 1, -1, -1, 1)
	regular := rationals.Product(switching(4, 0, 1, 2, 3), shuffle(testkit.Random(3), rationals, 4))
	if mates := mustSort(t, rationals, x, []*field.Matrix{hadamard}, Filter{Generalized: true}); len(mates) != 0 {
		t.Errorf("kept %v", mates)
	}
	// Y is uuᵀ for u = (−1, 1, 1, 1), and J only after a change of sign.
	mates := mustSort(t, rationals, x, []*field.Matrix{hadamard, regular}, Filter{Generalized: true})
	if len(mates) != 1 || !equal(mates[0].Q, switching(4, 0, 1, 2, 3)) || mates[0].Entries != Signed {
		t.Errorf("got %+v", mates)
	}
	mates = mustSort(t, rationals, x, []*field.Matrix{regular}, Filter{})
	if len(mates) != 1 || mates[0].Entries != Loops || slices.ContainsFunc(mates[0].Y.Num, func(c exact.Int) bool { return !c.IsOne() }) ||
		!equal(conjugated(rationals, x, mates[0].Q), mates[0].Y) || mates[0].BlockSize != 4 || mates[0].Level.Norm().String() != "2" {
		t.Errorf("got %+v", mates)
	}
}

func TestEntries(t *testing.T) {
	random := testkit.Random(4)
	for _, c := range []struct {
		y            *field.Matrix
		filter       Filter
		want         string
		negativeOnes int // in the matrix shown; −1 for any number
	}{
		{matrix(1, 0, 1, 1, 1, 0, 1, 1, 1, 0), Filter{}, "graph", 0},
		{matrix(1, 0, 1, 1, 1, 0, -1, 1, -1, 0), Filter{}, "signed", -1},
		{matrix(1, 0, 1, 1, 1, 0, -1, 1, -1, 0), Filter{Entries: "loops"}, "", 0},
		{matrix(1, 0, 1, 1, 1, 0, -1, 1, -1, 0), Filter{GraphMatrix: "seidel"}, "graph", -1},
		{matrix(1, 0, 1, 0, 1, 0, 1, 0, 1, 0), Filter{GraphMatrix: "seidel"}, "loops", 0},
		{matrix(1, 1, 1, 1, 0), Filter{Entries: "signed"}, "loops", 0},
		{matrix(1, 1, 1, 1, 0), Filter{Entries: "graph"}, "", 0},
		{matrix(1, -1, 1, 1, 0), Filter{}, "signed", -1},
		{matrix(1, 0, 2, 2, 0), Filter{Entries: "integer"}, "integer", 0},
		{matrix(1, 0, 2, 2, 0), Filter{Entries: "signed"}, "", 0},
		{matrix(1, 1, 1, 1, 1), Filter{GraphMatrix: "laplacian"}, "graph", 2},
		{matrix(1, 1, 1, 1, 1), Filter{GraphMatrix: "laplacian", Entries: "loops"}, "loops", 0},
		{matrix(1, 2, 1, 1, 1, 2, 1, 1, 1, 2), Filter{GraphMatrix: "signless"}, "graph", 0},
		{matrix(1, 2, 1, 1, 1, 2, 1, 1, 1, 2), Filter{GraphMatrix: "laplacian"}, "integer", -1},
		{matrix(1, 2, 1, 1, 1, 2, 1, 1, 1, 2), Filter{GraphMatrix: "signless", Entries: "signed"}, "", 0},
		{matrix(1, 0, 1, 2, 1, 0, 1, 2, 1, 0), Filter{GraphMatrix: "distance"}, "graph", 0},
		{matrix(1, 0, 1, 3, 1, 0, 1, 3, 1, 0), Filter{GraphMatrix: "distance"}, "integer", -1},
		{matrix(1, 0, 1, 2, 1, 0, 2, 2, 2, 0), Filter{GraphMatrix: "distance"}, "integer", -1},
	} {
		x := rationals.NewMatrix(c.y.N)
		var ys []*field.Matrix
		for range 6 {
			ys = append(ys, x, conjugated(rationals, c.y, shuffle(random, rationals, c.y.N)))
		}
		mates, err := SortMatrices(t.Context(), x, ys, c.filter)
		if err != nil || len(mates) != min(len(c.want), 1) {
			t.Fatalf("%v, %+v: got %v, %v", c.y.Num, c.filter, mates, err)
		}
		for _, m := range mates {
			negativeOnes := len(slices.DeleteFunc(slices.Clone(m.Y.Num), func(c exact.Int) bool { return !c.Neg().IsOne() }))
			if string(m.Entries) != c.want || c.negativeOnes >= 0 && negativeOnes != c.negativeOnes {
				t.Errorf("%v, %+v: got %s shown by %v", c.y.Num, c.filter, m.Entries, m.Y.Num)
			}
			for at := range m.Y.Num {
				if !c.filter.Admits(m.Y.Num[at:at+1], at%(x.N+1) == 0) {
					t.Errorf("%+v keeps %v but refuses an entry", c.filter, m.Y.Num)
				}
			}
		}
	}
}

func TestOverAQuadraticField(t *testing.T) {
	k, err := field.New(t.Context(), []*big.Rat{big.NewRat(-2, 1), new(big.Rat), big.NewRat(1, 1)})
	if err != nil {
		t.Fatal(err)
	}
	over := func(den int64, powers ...int64) *field.Matrix {
		m := k.NewMatrix(2)
		m.Den = exact.New(den)
		for at := range 4 {
			entry, _ := k.FromPowers(exact.Ints(powers[2*at:2*at+2]...), exact.One)
			copy(m.Num[2*at:], entry)
		}
		return m
	}
	// The rotation by 45 degrees takes diag(2√2, 0) to √2·J.
	x, q := over(1, 0, 2, 0, 0, 0, 0, 0, 0), over(2, 0, 1, 0, 1, 0, 1, 0, -1)
	mates := mustSort(t, k, x, []*field.Matrix{q, k.Identity(2), k.Product(q, shuffle(testkit.Random(5), k, 2))}, Filter{})
	if len(mates) != 1 || mates[0].Entries != Ring || mates[0].Level.Norm().String() != "2" || !equal(conjugated(k, x, mates[0].Q), mates[0].Y) {
		t.Fatalf("got %+v", mates)
	}
	if p, err := Equivalence(t.Context(), k, mates[0].Y, over(1, 0, 1, 0, -1, 0, -1, 0, 1)); p == nil {
		t.Errorf("the mate is not √2·J: %v", err)
	}
	if mates := mustSort(t, k, x, []*field.Matrix{q}, Filter{Entries: "integer"}); len(mates) != 0 {
		t.Errorf("kept %+v", mates)
	}
}

func BenchmarkSort(b *testing.B) {
	for name, n := range map[string]int{"5": 5, "1000": 1000} {
		x := randomMatrix(testkit.Random(6), n, -9, 9)
		x.Num = exact.Scaled(exact.New(4), x.Num)
		q := switching(n, 0, 1, 2, 3)
		conjugators := []*field.Matrix{rationals.Identity(n), q}
		for count, kind := range []string{"Identity", "Mate"} {
			b.Run(kind+name, func(b *testing.B) {
				for b.Loop() {
					mustSort(b, rationals, x, conjugators[:count+1], Filter{})
				}
			})
		}
		y := conjugated(rationals, x, shuffle(testkit.Random(7), rationals, n))
		b.Run("Equivalence"+name, func(b *testing.B) {
			for b.Loop() {
				if p, err := Equivalence(b.Context(), rationals, x, y); p == nil {
					b.Fatal(err)
				}
			}
		})
	}
}
