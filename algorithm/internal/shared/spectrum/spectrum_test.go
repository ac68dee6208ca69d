package spectrum

import (
	"math/big"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func TestWordsAgreeWithTracesAndPARI(t *testing.T) {
	random, k := testkit.Random(1), field.Rationals()
	for trial := range 300 * testkit.Effort() {
		// Small ranges give repeated eigenvalues, and large ones leave the narrow path.
		bound := []int64{0, 1, 1, 100, 1 << 18, 1 << 61}[trial%6]
		x := fixture.Matrix(k, testkit.Symmetric(random, 1+random.IntN(11), -bound*int64(trial%4/2), bound))
		if trial%25 == 0 {
			x.Num = exact.Scaled(exact.New(3).Pow(90), x.Num)
		}
		phi, err := Charpoly(t.Context(), k, x)
		if err != nil {
			t.Fatal(err)
		}
		if plain, err := charpolyByTraces(t.Context(), k, x); err != nil || !slices.EqualFunc(phi, plain, exact.Equal) {
			t.Fatalf("%v: got %v, want %v (%v)", x.Num, phi, plain, err)
		}
		integers, _ := OverZ(phi)
		want, err := pari.Discriminant(t.Context(), exact.Bigs(integers))
		if err != nil {
			t.Fatal(err)
		}
		if x.N*(x.N-1)/2%2 == 1 {
			want.Neg(want)
		}
		if got, err := Discriminant(t.Context(), k, phi); err != nil || got[0].Big().Cmp(want) != 0 {
			t.Fatalf("Δ of %v: got %v, want %v (%v)", phi, got, want, err)
		}
		if simple, err := IsSquareFree(t.Context(), k, phi); err != nil || simple != (want.Sign() != 0) {
			t.Fatalf("%v is square-free: %v (%v)", phi, simple, err)
		}
		euclid := NewEuclid(integers)
		for _, p := range []uint64{3, 5, 7, 11, 13, 32749, 32771} {
			m, divides := newModulus(p), exact.FromBig(want).ModWord(p) == 0
			if euclid.Divides(p) != divides || euclid.run(&m, nil) == divides {
				t.Fatalf("whether %d divides Δ of %v", p, phi)
			}
		}
	}
}

// Two eigenvalues that agree modulo a prime near the limit of a path must be noticed.
func TestDividesAtLargePrimes(t *testing.T) {
	for _, p := range []int64{32749, 32771, 1<<31 - 1} {
		phi, err := Charpoly(t.Context(), field.Rationals(), fixture.Matrix(field.Rationals(),
			[][]int64{{-2, 0, 0, 0}, {0, p - 2, 0, 0}, {0, 0, 77, 5}, {0, 0, 5, -900}}))
		if integers, _ := OverZ(phi); err != nil || !NewEuclid(integers).Divides(uint64(p)) {
			t.Errorf("%d is missed (%v)", p, err)
		}
	}
}

func TestModuliAreThePrimes(t *testing.T) {
	for _, list := range []*primeList{narrowPrimes, widePrimes} {
		next := 0
		for p := uint64(1)<<list.bits - 1; next < 30; p -= 2 {
			if listed := list.at(next).p == p; listed != new(big.Int).SetUint64(p).ProbablyPrime(0) {
				t.Fatalf("%d is listed: %v", p, listed)
			} else if listed {
				next++
			}
		}
	}
}

func TestDiscriminantOverAField(t *testing.T) {
	// The eigenvalues of [[0, a], [a, 0]] are ±a, so Δ = −4a² = −8.
	k := fixture.Field(t, -2, 0, 1)
	x := k.NewMatrix(2)
	a, _ := k.FromPowers(exact.Ints(0, 1), exact.One)
	copy(x.At(0, 1), a)
	copy(x.At(1, 0), a)
	phi, err := Charpoly(t.Context(), k, x)
	if err != nil {
		t.Fatal(err)
	}
	if delta, err := Discriminant(t.Context(), k, phi); err != nil || !exact.Equal(delta, k.Integer(exact.New(-8))) {
		t.Errorf("got %v (%v), want -8", delta, err)
	}
}
