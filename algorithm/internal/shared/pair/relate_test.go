package pair

import (
	"fmt"
	"math/big"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func relate(t *testing.T, xRows, yRows [][]int64) Relation {
	t.Helper()
	k := field.Rationals()
	x, y := fixture.Matrix(k, xRows), fixture.Matrix(k, yRows)
	source := testkit.Must(NewSource(t.Context(), x, testkit.Must(spectrum.Charpoly(t.Context(), k, x)), false))
	r := testkit.Must(source.Relate(t.Context(), y))
	if !exact.Equal(k.Product(x, r.T).Num, k.Product(r.T, y).Num) || testkit.Must(spectrum.Charpoly(t.Context(), k, k.Product(numerator(r.T).Transpose(), numerator(r.T))))[0][0].IsZero() {
		t.Fatalf("%v and %v: T is singular, or XT ≠ TY", xRows, yRows)
	}
	return r
}

func numerator(m *field.Matrix) *field.Matrix {
	return &field.Matrix{N: m.N, R: m.R, Num: m.Num, Den: exact.One}
}

// directSum puts blocks along the diagonal.
func directSum(blocks ...[][]int64) [][]int64 {
	n := 0
	for _, b := range blocks {
		n += len(b)
	}
	sum, at := graphs.Empty(n), 0
	for _, b := range blocks {
		for i, row := range b {
			copy(sum[at+i][at:], row)
		}
		at += len(b)
	}
	return sum
}

// projector is (vᵀv)⁻¹·c·vvᵀ, with the eigenvalue c on a line of norm vᵀv, and 0 elsewhere.
func projector(c int64, v ...int64) [][]int64 {
	m, norm := graphs.Empty(len(v)), int64(0)
	for _, a := range v {
		norm += a * a
	}
	for i, a := range v {
		for j, b := range v {
			m[i][j] = c / norm * a * b
		}
	}
	return m
}

func TestRadicandsOfRepeatedEigenvalues(t *testing.T) {
	ten, twisted := [][]int64{{3, 1}, {1, -3}}, [][]int64{{1, 3}, {3, -1}}
	for _, c := range []struct {
		name string
		x, y [][]int64
		want string
	}{
		// The eigenvectors of 2 have the norms 8 and 4.
		{"star", graphs.FromGraph6("D?{"), graphs.FromGraph6("DIK"), "2"},
		// A Godsil–McKay switch takes one to the other.
		{"rook and Shrikhande", graphs.FromGraph6("O~`HW}GPHDaNaGPCcPWaN"), graphs.FromGraph6("OlfJHsHBGK_\\oHWKeBK_\\"), "1"},
		// ⟨2, 2⟩ is ⟨1, 1⟩ over Q.
		{"⟨2, 2⟩", directSum(projector(2, 1, 0), projector(2, 1, 0)), directSum(projector(2, 1, 1), projector(2, 1, 1)), "1"},
		// ⟨3, 3⟩ has the determinant of ⟨1, 1⟩, but differs at 2 and 3, where 2 is no square.
		{"⟨3, 3⟩", directSum(projector(3, 1, 0, 0), projector(3, 1, 0, 0)), directSum(projector(3, 1, 1, 1), projector(3, 1, 1, 1)), "2"},
		// ⟨7, 7⟩ differs at 2 and 7, and 2 is a square modulo 7.
		{"⟨7, 7⟩", directSum(projector(7, 1, 0, 0, 0), projector(7, 1, 0, 0, 0)), directSum(projector(7, 2, 1, 1, 1), projector(7, 2, 1, 1, 1)), "3"},
		// One eigenvalue needs √2, another √3.
		{"two roots", directSum(projector(2, 1, 0), projector(3, 1, 0, 0)), directSum(projector(2, 1, 1), projector(3, 1, 1, 1)), "<nil>"},
		// One needs √2, over which ⟨7, 7⟩ is not ⟨1, 1⟩, but ⟨3, 3⟩ is.
		{
			"√2 and ⟨7, 7⟩", directSum(projector(2, 1, 0), projector(7, 1, 0, 0, 0), projector(7, 1, 0, 0, 0)),
			directSum(projector(2, 1, 1), projector(7, 2, 1, 1, 1), projector(7, 2, 1, 1, 1)), "<nil>",
		},
		{
			"√2 and ⟨3, 3⟩", directSum(projector(2, 1, 0), projector(3, 1, 0, 0), projector(3, 1, 0, 0)),
			directSum(projector(2, 1, 1), projector(3, 1, 1, 1), projector(3, 1, 1, 1)), "2",
		},
		// Over Q(√10) the twist of each block is 2, and ⟨2, 2⟩ is ⟨1, 1⟩.
		{"one block", directSum(ten, ten), directSum(ten, twisted), "2"},
		{"two blocks", directSum(ten, ten), directSum(twisted, twisted), "1"},
	} {
		if got := fmt.Sprint(relate(t, c.x, c.y).Radicand); got != c.want {
			t.Errorf("%s: radicand %s, want %s", c.name, got, c.want)
		}
	}
}

// A radicand must agree with Decide, which knows no Hasse invariant, wherever that decides.
func TestRadicandsAgreeWithThePairTest(t *testing.T) {
	random, byPolynomial, pairs := testkit.Random(5), map[string][][]int64{}, 0
	fields := map[int64]*field.Field{1: field.Rationals(), 2: fieldOf(-2, 0, 1), 3: fieldOf(-3, 0, 1), 5: fieldOf(-5, 0, 1)}
	for pairs < 40*testkit.Effort() {
		x := directSum(testkit.Symmetric(random, 3, -2, 2), testkit.Symmetric(random, 2, -2, 2))
		phi := testkit.Must(spectrum.Charpoly(t.Context(), fields[1], fixture.Matrix(fields[1], x)))
		y, known := byPolynomial[fmt.Sprint(phi)]
		if byPolynomial[fmt.Sprint(phi)] = x; !known || testkit.Must(spectrum.IsSquareFree(t.Context(), fields[1], phi)) {
			continue
		}
		pairs++
		got := relate(t, x, y).Radicand
		for _, d := range []int64{1, 2, 3, 5} {
			k := fields[d]
			wideX := fixture.Matrix(k, x)
			q, decided, err := Decide(t.Context(), k, wideX, fixture.Matrix(k, y), testkit.Must(spectrum.Charpoly(t.Context(), k, wideX)))
			if err != nil {
				t.Fatal(err)
			}
			least := got != nil && got.Int64() == d
			if decided && least != (q != nil) {
				t.Fatalf("%v and %v: radicand %v, but over Q(√%d) the pair test says %v", x, y, got, d, q != nil)
			} else if least {
				break
			}
		}
	}
}

func TestNoFieldSufficesIfACompletionHoldsEverySquareRoot(t *testing.T) {
	ints := func(values ...int64) []*big.Int { return exact.Bigs(exact.Ints(values...)) }
	at := func(p int64, squares ...int64) pari.Obstruction {
		return pari.Obstruction{Prime: big.NewInt(p), Squares: ints(squares...)}
	}
	for want, obstructions := range map[string][]pari.Obstruction{
		"1":     nil,
		"<nil>": {at(3, 1, 2), at(3, 1, 3), at(3, 1, 6)},
		"101":   {at(101, 1, 2)},
		"6":     {at(3, 1, 2), at(3, 1, 3)},
	} {
		if got := fmt.Sprint(testkit.Must(leastUnobstructed(t.Context(), obstructions))); got != want {
			t.Errorf("%v: got %s, want %s", obstructions, got, want)
		}
	}
}

// The values are those of Hilbert symbols: (3, 3) is −1 at 2 and 3, and (7, 7) at 2 and 7.
// In Q(√2) the prime 2 ramifies, 3 is inert and 7 splits. In Q(√17) the prime 2 splits and 3 is inert.
func TestObstructions(t *testing.T) {
	form := func(a int64) [][]*big.Int {
		return exact.BigRows([][]exact.Int{exact.Ints(1), exact.Ints(a), exact.Ints(a * a)})
	}
	for _, c := range []struct {
		g    []int64
		a    int64
		want string
	}{
		{[]int64{0, 1}, 3, "[{3 [1]} {2 [1]}]"},
		{[]int64{-2, 0, 1}, 3, "[]"},
		{[]int64{-2, 0, 1}, 7, "[{7 [1]} {7 [1]}]"},
		{[]int64{-17, 0, 1}, 3 << 20, "[{2 [1]} {2 [1]}]"},
		// This is (y⁷ + y + 1)(y⁷ + y³ + 1) + 2.
		{[]int64{3, 1, 0, 1, 1, 0, 0, 2, 1, 0, 1, 0, 0, 0, 1}, 3, ""},
	} {
		found, decided, err := pari.Obstructions(t.Context(), exact.Bigs(exact.Ints(c.g...)), form(1), form(c.a), exact.Bigs(exact.Ints(2, 3, 7)))
		if got := fmt.Sprint(found); decided != (c.want != "") || decided && got != c.want || err != nil {
			t.Errorf("⟨%d, %d⟩ over %v: got %s (%v), want %s", c.a, c.a, c.g, got, err, c.want)
		}
	}
}

// A rotation with tan θ = t/s takes A ⊕ −A to a matrix with the blocks (s² − t²)/d·A and
// 2st/d·A, where d = s² + t². The discriminant of A is far too large to factor.
func TestARadicandIsUndecidedOnlyIfASmallerOneMayHide(t *testing.T) {
	for _, c := range []struct {
		size       int
		s, t, want int64
	}{{6, 1, 1, 2}, {7, 101, 1, 10202}, {6, 101, 1, 0}} {
		a, n, d := testkit.Symmetric(testkit.Random(1), c.size, -1<<20, 1<<20), c.size, c.s*c.s+c.t*c.t
		x, y := graphs.Empty(2*n), graphs.Empty(2*n)
		for i, row := range a {
			for j, entry := range row {
				x[i][j], x[n+i][n+j] = d*entry, -d*entry
				y[i][j], y[n+i][n+j] = (c.s*c.s-c.t*c.t)*entry, (c.t*c.t-c.s*c.s)*entry
				y[i][n+j], y[n+i][j] = 2*c.s*c.t*entry, 2*c.s*c.t*entry
			}
		}
		if got := relate(t, x, y).Radicand; got == nil || got.Int64() != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
