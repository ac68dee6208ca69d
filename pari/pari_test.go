package pari

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

func bigs(v ...int64) []*big.Int { return exact.Bigs(exact.Ints(v...)) }

// printed returns a result as fmt writes it, or its error.
func printed[T any](result T, err error) string {
	if err != nil {
		return err.Error()
	}
	return fmt.Sprint(result)
}

func TestKnownAnswers(t *testing.T) {
	ctx := t.Context()
	fermat7 := new(big.Int).SetBit(big.NewInt(1), 128, 1)
	overPrimeField := [][]*big.Int{bigs(2), bigs(0), bigs(2)}
	for _, c := range []struct{ got, want string }{
		{printed(FactorInteger(ctx, big.NewInt(-360))), "[{2 3} {3 2} {5 1}]"},
		{printed(FactorInteger(ctx, big.NewInt(1))), "[]"},
		{printed(FactorInteger(ctx, new(big.Int))), "pari: 0 has no factorization"},
		{printed(FactorInteger(ctx, fermat7)), "[{59649589127497217 1} {5704689200685129054721 1}]"},
		{printed(FactorPolynomial(ctx, bigs(0, 0, 2, 0, 0, -2))), "[{[-1 1] 1} {[0 1] 2} {[1 1 1] 1}]"},
		{printed(FactorPolynomial(ctx, bigs(6))), "[]"},
		{printed(Discriminant(ctx, bigs(-1, -1, 0, 1))), "-23"},
		{printed(Discriminant(ctx, bigs(5, 1))), "1"},
		{printed(RepeatedFactor(ctx, bigs(0, 0, 0, 1, 2, 1))), "[0 1 1]"},
		{printed(RepeatedFactor(ctx, bigs(-2, 0, 1))), "[1]"},
		// 2x² + 2 over F₅, F₃ and F₉.
		{printed(FactorFinite(ctx, big.NewInt(5), bigs(0, 1), overPrimeField)), "[[[2] [1]] [[3] [1]]]"},
		{printed(FactorFinite(ctx, big.NewInt(3), bigs(1, 1), overPrimeField)), "[[[1] [0] [1]]]"},
		{printed(FactorFinite(ctx, big.NewInt(3), bigs(1, 0, 1), overPrimeField)), "[[[0 1] [1 0]] [[0 2] [1 0]]]"},
		// x² + t = (x + t + 1)² over F₄.
		{printed(FactorFinitePowers(ctx, big.NewInt(2), bigs(1, 1, 1), [][]*big.Int{bigs(0, 1), nil, bigs(1)})), "[{[[1 1] [1 0]] 2}]"},
		{printed(FactorFinite(ctx, big.NewInt(5), bigs(0, 1), [][]*big.Int{bigs(3)})), "[]"},
	} {
		if c.got != c.want {
			t.Errorf("got %s, want %s", c.got, c.want)
		}
	}
}

func TestFactorOverField(t *testing.T) {
	k, err := NewField(t.Context(), exact.Rats(exact.Ints(-2, 0, 1), exact.One))
	if err != nil {
		t.Fatal(err)
	}
	// (x² − 2)·(x² − 3)², on the basis 1, ±√2.
	var f [][]*big.Int
	for _, c := range []int64{-18, 0, 21, 0, -8, 0, 1} {
		f = append(f, bigs(c, 0))
	}
	const want = "[{[[0 -1] [1 0]] 1} {[[0 1] [1 0]] 1} {[[-3 0] [0 0] [1 0]] 2}]"
	if got := printed(k.FactorPolynomial(t.Context(), f)); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func gramOf(basis [][]exact.Int) [][]*big.Int {
	gram := make([][]*big.Int, len(basis))
	for i, u := range basis {
		for _, v := range basis {
			gram[i] = append(gram[i], exact.Dot(u, v).Big())
		}
	}
	return gram
}

// The lattice is Zⁿ on a very skew basis, scaled so that its short vectors lie
// exactly on the bound.
func TestReductionAndShortVectors(t *testing.T) {
	random := testkit.Random(1)
	for trial := range 30 * testkit.Effort() {
		n, scale := 1+trial%6, exact.New(3).Pow(random.IntN(60))
		basis := exact.Rows(n, n)
		for i := range basis {
			basis[i][i] = scale
		}
		for range 40 {
			if i, j := random.IntN(n), random.IntN(n); i != j {
				exact.AddMul(basis[i], exact.New(random.Int64N(99)-49), basis[j])
			}
		}
		length := func(coordinates []*big.Int) string {
			v := make([]exact.Int, n)
			for i, c := range coordinates {
				exact.AddMul(v, exact.FromBig(c), basis[i])
			}
			return exact.Dot(v, v).Div(scale.Pow(2)).String()
		}
		reduced, err := ReduceGram(t.Context(), gramOf(basis))
		if err != nil || len(reduced) != n || slices.ContainsFunc(reduced, func(v []*big.Int) bool { return length(v) != "1" }) {
			t.Fatalf("trial %d: reduced to %v, %v", trial, reduced, err)
		}
		// Up to sign Zⁿ has n vectors of norm 1, and n(n−1) of norm 2.
		two := scale.Pow(2).Mul(exact.New(2))
		for want, bound := range map[int]exact.Int{n: two.Sub(exact.One), n * n: two} {
			found, err := ShortVectors(t.Context(), gramOf(basis), bound.Big())
			if err != nil || len(found) != want || slices.ContainsFunc(found, func(v []*big.Int) bool { return length(v) != "1" && length(v) != "2" }) {
				t.Fatalf("trial %d: %d vectors, want %d; %v", trial, len(found), want, err)
			}
		}
	}
}

// The rows span the vectors of Z³ with an even sum, as the form (2 0 0; 1 1 0; 1 0 1) does.
func TestHermiteTransform(t *testing.T) {
	rows := [][]exact.Int{exact.Ints(1, 1, 0), exact.Ints(7, 6, 1), exact.Ints(3, 4, 1)}
	transform, err := HermiteTransform(t.Context(), exact.BigRows(rows))
	form := exact.Rows(3, 3)
	for i, coefficients := range exact.FromBigRows(transform) {
		for j, c := range coefficients {
			exact.AddMul(form[i], c, rows[j])
		}
	}
	if got, want := printed(exact.BigRows(form), err), "[[2 0 0] [1 1 0] [1 0 1]]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
