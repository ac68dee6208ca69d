package spectrum

import (
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/lanes"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

var bothKernels = map[string]kernels{"own": own{}, "PARI": byPARI{}}

// Small ranges give repeated eigenvalues, and large ones leave the path for small rows.
func TestKernelsAgreeWithTraces(t *testing.T) {
	random, k, ctx := testkit.Random(1), field.Rationals(), t.Context()
	odd := []uint64{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 32749, lanes.PrimeLimit - 5}
	for trial := range 300 * testkit.Effort() {
		bound := []int64{0, 1, 1, 100, 1 << 25, 1 << 61}[trial%6]
		x := fixture.Matrix(k, testkit.Symmetric(random, 1+random.IntN(13), -bound*int64(trial%4/2), bound))
		if trial%25 == 0 {
			x.Num = exact.Scaled(exact.New(3).Pow(90), x.Num)
		}
		phi := slices.Concat(testkit.Must(own{}.fieldCharpoly(ctx, k, x))...)
		delta := exact.FromBig(testkit.Must(pari.Discriminant(ctx, exact.Bigs(phi))))
		if x.N%4 >= 2 {
			delta = delta.Neg()
		}
		divisors := slices.DeleteFunc(slices.Clone(odd), func(p uint64) bool { return delta.ModWord(p) != 0 })
		repeated := exact.FromBigs(testkit.Must(pari.RepeatedFactor(ctx, exact.Bigs(phi))))
		for name, kernel := range bothKernels {
			check := func(what string, ok bool) {
				if !ok {
					t.Fatalf("%s: wrong %s for %v", name, what, x.Num)
				}
			}
			check("φ", exact.Equal(phi, testkit.Must(kernel.charpoly(ctx, x.Num, x.N, coefficientBits(x.Num, x.N)))))
			check("Δ", delta.Equal(testkit.Must(kernel.resultant(ctx, phi, poly.Derivative(poly.Z, phi), DiscriminantBits(phi)))))
			check("divisors of Δ", slices.Equal(divisors, testkit.Must(kernel.discriminantDivisors(ctx, phi, odd))))
			whole, radical := exact.Ints(1), exact.Ints(1)
			for _, power := range testkit.Must(kernel.squareFree(ctx, phi)) {
				for i := range power.Multiplicity {
					whole = poly.Product(poly.Z, whole, power.Base)
					if i == 1 {
						radical = poly.Product(poly.Z, radical, power.Base)
					}
				}
			}
			check("square-free decomposition", exact.Equal(whole, phi) && exact.Equal(radical, repeated))
		}
	}
}

// Small primes and sparse polynomials make the degrees fall differently in each lane.
func TestResultantsInEveryLane(t *testing.T) {
	random, primes := testkit.Random(2), []uint64{3, 5, 7, 11, 13, 17, 101, 65537}
	for trial := range 600 * testkit.Effort() {
		f := make([]exact.Int, 2+random.IntN(14))
		g := make([]exact.Int, random.IntN(len(f)))
		for _, h := range [][]exact.Int{f, g} {
			for i := range h {
				if random.IntN(3) <= trial%3 {
					h[i] = exact.New(random.Int64N(41) - 20)
				}
			}
		}
		f[len(f)-1] = exact.One
		want := testkit.Must(byPARI{}.resultant(t.Context(), f, g, 0))
		if got := testkit.Must(own{}.resultant(t.Context(), f, g, float64(want.BitLen()))); !got.Equal(want) {
			t.Fatalf("Res(%v, %v): got %v, want %v", f, g, got, want)
		}
		found := resultantTask(f, g)()(lanes.NewModuli(primes))
		for l, p := range primes {
			num, den := exact.New(int64(found.Num[0][l])), exact.New(int64(found.Den[l]))
			if den.ModWord(p) == 0 || want.Mul(den).Sub(num).ModWord(p) != 0 {
				t.Fatalf("Res(%v, %v) = %v is not %v/%v modulo %d", f, g, want, num, den, p)
			}
		}
	}
}

// Modulo small primes, chains end in some lanes only, and vectors are often isotropic.
func TestChainsInEveryLane(t *testing.T) {
	random, k, primes := testkit.Random(3), field.Rationals(), []uint64{23, 29, 31, 37, 41, 43, 47, 53}
	for range 200 * testkit.Effort() {
		x := fixture.Matrix(k, testkit.Symmetric(random, 1+random.IntN(7), -1, 1))
		found := newLanczos(newOperator(x.Num, x.N)).charpoly(t.Context(), lanes.NewModuli(primes))
		for i, c := range testkit.Must(own{}.fieldCharpoly(t.Context(), k, x)) {
			for l, p := range primes {
				num, den := exact.New(int64(found.Num[i][l])), exact.New(int64(found.Den[l]))
				if den.ModWord(p) == 0 || c[0].Mul(den).Sub(num).ModWord(p) != 0 {
					t.Fatalf("coefficient %d for %v modulo %d", i, x.Num, p)
				}
			}
		}
	}
}

func TestLargeMatricesOnSeveralCores(t *testing.T) {
	k, ctx := field.Rationals(), arithmetic.WithWorkers(t.Context(), 3)
	simple := testkit.Symmetric(testkit.Random(4), 70, -100, 100)
	twins := testkit.Symmetric(testkit.Random(5), 70, -100, 100)
	for i, row := range twins {
		for j := range row {
			row[j] = simple[i/2][j/2]
		}
	}
	for _, rows := range [][][]int64{simple, twins} {
		var found [][]exact.Int
		for _, ctx := range []context.Context{ctx, arithmetic.WithPARI(ctx)} {
			phi := testkit.Must(Charpoly(ctx, k, fixture.Matrix(k, rows)))
			found = append(found, slices.Concat(slices.Concat(phi...), testkit.Must(Discriminant(ctx, k, phi)),
				slices.Concat(testkit.Must(RepeatedFactor(ctx, k, phi))...)))
		}
		if !exact.Equal(found[0], found[1]) {
			t.Error("φ, Δ or the repeated factor differs from PARI's")
		}
	}
}

func TestKernelsAgreeOverAField(t *testing.T) {
	random, k := testkit.Random(6), fixture.Field(t, -1, -2, 1, 1)
	for n := 1; n <= 7; n++ {
		x := randomOver(random, k, n)
		got, want := testkit.Must(own{}.fieldCharpoly(t.Context(), k, x)), testkit.Must(byPARI{}.fieldCharpoly(t.Context(), k, x))
		if !slices.EqualFunc(got, want, exact.Equal) || !slices.EqualFunc(testkit.Must(Charpoly(t.Context(), k, x)), want, exact.Equal) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

// These inputs are beyond our kernels, which must hand them to PARI.
func TestInputsBeyondOurKernels(t *testing.T) {
	ctx, long, prime := t.Context(), exact.New(3).Pow(3000), uint64(lanes.PrimeLimit+15)
	if phi := testkit.Must(IntegerCharpoly(ctx, []exact.Int{{}, long, long, {}}, 2)); !exact.Equal(phi, []exact.Int{long.Mul(long).Neg(), {}, exact.One}) {
		t.Error("wrong φ for long entries")
	}
	if got := testkit.Must(DiscriminantDivisors(ctx, exact.Ints(-3*int64(prime), 0, 1), []uint64{3, 5, prime})); !slices.Equal(got, []uint64{3, prime}) {
		t.Errorf("got %v, want 3 and %d", got, prime)
	}
	// The first has long coefficients, and the second has the discriminant 3(2⁶¹ − 1).
	for _, simple := range [][]exact.Int{exact.Ints(-1<<61, 1, 1), exact.Ints(939872593, 2630119585, 1)} {
		got := testkit.Must(SquareFree(ctx, append(exact.Ints(0, 0), simple...)))
		if len(got) != 2 || !exact.Equal(got[0].Base, simple) || !exact.Equal(got[1].Base, exact.Ints(0, 1)) {
			t.Errorf("x² times %v: got %v", simple, got)
		}
	}
}

func randomOver(random *rand.Rand, k *field.Field, n int) *field.Matrix {
	x := k.NewMatrix(n)
	for l := range k.Degree {
		for at, c := range slices.Concat(testkit.Symmetric(random, n, -100, 100)...) {
			x.Num[at*k.Degree+l] = exact.New(c)
		}
	}
	return x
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
