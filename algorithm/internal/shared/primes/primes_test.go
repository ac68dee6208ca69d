package primes

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/fixture/cputime"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
	"github.com/cospec/cospec/pari"
)

func charpoly(t *testing.T, k *field.Field, rows [][]int64) []field.Element {
	t.Helper()
	phi, err := spectrum.Charpoly(t.Context(), k, fixture.Matrix(k, rows))
	if err != nil {
		t.Fatal(err)
	}
	return phi
}

func TestSieveAcrossSegments(t *testing.T) {
	var want []uint64
	for p := uint64(3); p <= 2*segment+500; p += 2 {
		if new(big.Int).SetUint64(p).ProbablyPrime(0) {
			want = append(want, p)
		}
	}
	for _, count := range []int{1, 4, 5, 1228, 6541, 6542, len(want)} {
		if got := slices.Collect(Odd(t.Context(), want[count-1])); !slices.Equal(got, want[:count]) {
			t.Errorf("up to %d: %d primes, want %d", want[count-1], len(got), count)
		}
	}
}

func TestTrialDivisionFindsPlantedPrimes(t *testing.T) {
	random, odd := testkit.Random(2), slices.Collect(Odd(t.Context(), 2*segment))
	for trial := range 100 * testkit.Effort() {
		bound := []uint64{100, DefaultBound, segment - 1, 2 * segment}[trial%4]
		var small []exact.Int
		rest := exact.New(1<<61 - 1).Pow(trial % 7)
		n := rest
		for _, p := range odd {
			if random.IntN(1+int(p)/8) > 0 {
				continue
			}
			power := exact.FromUint64(p).Pow(1 + random.IntN(3))
			if n = n.Mul(power); p <= bound {
				small = append(small, exact.FromUint64(p))
			} else {
				rest = rest.Mul(power)
			}
		}
		f := Factorization{Rest: n}
		if err := f.trialDivide(t.Context(), bound); err != nil || !exact.Equal(f.Primes(), small) || !f.Rest.Equal(rest) {
			t.Fatalf("%v up to %d: got %v (%v), want %v", n, bound, f, err, small)
		}
	}
}

// For diag(0, d), Δ is −d², so the primes are those of d.
func TestBoundsAreExact(t *testing.T) {
	k := field.Rationals()
	phi := charpoly(t, k, [][]int64{{0, 0}, {0, 2 * 9973 * 70001 * 4294967311}})
	for bound, want := range map[uint64]string{
		1: "[]", 9972: "[2]", 9973: "[2 9973]", 70000: "[2 9973]", 70001: "[2 9973 70001]", 1 << 40: "[2 9973 70001 4294967311]",
	} {
		if got, err := UpTo(t.Context(), k, phi, bound); err != nil || fmt.Sprint(got.Primes) != want || got.Complete {
			t.Errorf("up to %d: got %v (%v), want %s", bound, got, err, want)
		}
	}
}

func TestRamifiedPrimesCountOnce(t *testing.T) {
	// Δ = −5 and the bound is below it.
	for _, c := range []struct {
		radicand int64
		want     string
	}{{5, "[5]"}, {2, "[]"}} {
		k := fixture.Field(t, -c.radicand, 0, 1)
		if got, err := UpTo(t.Context(), k, charpoly(t, k, [][]int64{{0, 1}, {1, 1}}), 3); err != nil || fmt.Sprint(got.Primes) != c.want {
			t.Errorf("over Q(√%d): got %v (%v), want %s", c.radicand, got, err, c.want)
		}
	}
}

func TestWithoutDiscriminantLosesNoPrime(t *testing.T) {
	random, k := testkit.Random(1), fixture.Field(t, -15, 0, 1)
	for range 50 * testkit.Effort() {
		phi := charpoly(t, k, testkit.Symmetric(random, 2+random.IntN(8), -50, 50))
		d, err := NewDiscriminant(t.Context(), k, phi, 500)
		if err != nil {
			t.Fatal(err)
		}
		integers, _ := spectrum.OverZ(phi)
		got, err := withoutDiscriminant(t.Context(), k, integers, 500)
		want := append(d.Primes(), exact.Ints(2, 3, 5)...)
		slices.SortFunc(want, exact.Int.Cmp)
		if want = slices.CompactFunc(want, exact.Int.Equal); err != nil || !exact.Equal(got.Primes, want) {
			t.Fatalf("%v: got %v (%v), want %v", phi, got.Primes, err, want)
		}
	}
}

func TestTheFixedEffort(t *testing.T) {
	const p, q = 1<<61 - 1, 1<<59 - 55
	k := field.Rationals()
	// Δ = −(pq(p − q))² splits along the resultants of the linear factors.
	split, err := Default(t.Context(), k, charpoly(t, k, [][]int64{{0, 0, 0}, {0, p, 0}, {0, 0, q}}))
	if err != nil || !split.Complete || !slices.ContainsFunc(split.Primes, exact.New(q).Equal) {
		t.Errorf("got %v (%v), want a complete list with %d", split, err, q)
	}
	// Δ = −(pq)² is beyond it, and no completeness may be claimed.
	phi := []field.Element{{{}}, {exact.New(p).Mul(exact.New(q))}, {exact.One}}
	if hard, err := Default(t.Context(), k, phi); err != nil || hard.Complete {
		t.Errorf("got %v (%v), want an incomplete list", hard, err)
	}
	if all, err := All(t.Context(), k, phi); err != nil || !exact.Equal(all.Suspects(), exact.Ints(q, p)) || !all.Rest.IsOne() {
		t.Errorf("got %v (%v), want both primes", all, err)
	}
}

func TestLowestRoot(t *testing.T) {
	base := exact.New(10007 * 10037)
	for e := 1; e < 15; e++ {
		if power := base.Pow(e); !lowestRoot(power).Equal(base) || !lowestRoot(power.Add(exact.One)).Equal(power.Add(exact.One)) {
			t.Errorf("around %v^%d", base, e)
		}
	}
}

// A prime p of b bits has 2²ᵇ⁻² < p² and p < 2ᵇ. Logarithms are rounded up, so the count is too low.
func TestFermatBoundsSuffice(t *testing.T) {
	const steps = 16 // to a bit
	counts := make([]float64, provableBits*steps)
	counts[0] = 1
	next := uint64(2)
	for b := bits.Len(DefaultBound); b <= provableBits/2; b++ {
		for ; next <= fermatBound(b); next++ {
			for weight, i := exact.FromUint64(next).Pow(steps).BitLen(), 0; word.IsPrime(next) && i+weight < len(counts); i++ {
				counts[i+weight] += counts[i]
			}
		}
		smooth := 0.0
		for _, count := range counts[:(2*b-2)*steps+1] {
			smooth += count
		}
		if smooth < 1.001*math.Exp2(float64(b)) {
			t.Errorf("only %g numbers for primes of %d bits", smooth, b)
		}
	}
	mersenne := exact.New(2).Pow(89).Sub(exact.One)
	if !isSquareFreePrime(t.Context(), mersenne.Big()) || isSquareFreePrime(t.Context(), mersenne.Pow(2).Big()) {
		t.Error("2⁸⁹ − 1 is prime, and its square is not square-free")
	}
}

// The sizes pass each point at which a word is added. Primes pass, and nearly nothing else.
func TestFermatAgreesWithMathBig(t *testing.T) {
	random, one, passed := testkit.Random(3), big.NewInt(1), 0
	if fermatBound(provableBits/2) >= 1<<baseBits {
		t.Fatal("the bases are too long")
	}
	for size := 2; size <= provableBits; size++ {
		// The odd numbers from the top down to a prime, or the first three.
		n := new(big.Int).Sub(new(big.Int).Lsh(one, uint(size)), one)
		for step, last := 0, false; !last; step++ {
			for _, a := range []uint64{2, 1<<baseBits - 1, 1 + random.Uint64N(1<<baseBits-1)} {
				want := new(big.Int).Exp(new(big.Int).SetUint64(a), new(big.Int).Sub(n, one), n).Cmp(one) == 0
				if newFermat(n).passes(a) != want {
					t.Fatalf("the test of %v to the base %d is not %v", n, a, want)
				}
				if want && size > 64 {
					passed++
				}
			}
			last = n.ProbablyPrime(0) || step == 2 && size%8 > 1
			n.Sub(n, big.NewInt(2))
		}
	}
	if passed < 30 {
		t.Errorf("only %d tests passed", passed)
	}
}

func TestSelectionsAreTheSameByPARI(t *testing.T) {
	random, k, complete := testkit.Random(7), field.Rationals(), 0
	for trial := range 90 * testkit.Effort() {
		rows := testkit.Symmetric(random, 3+trial%5, -100, 100)
		for i, row := range rows { // φ is reducible, or the spectrum symmetric
			for j := range row {
				if trial%4 == 1 && i%2 != j%2 || trial%4 == 2 && i%2 == j%2 {
					row[j] = 0
				}
			}
		}
		phi := charpoly(t, k, rows)
		integers, _ := spectrum.OverZ(phi)
		if isPlainlyIrreducible(t.Context(), integers) && len(testkit.Must(pari.FactorPolynomial(t.Context(), exact.Bigs(integers)))) > 1 {
			t.Fatalf("%v is reducible", integers)
		}
		var found [2][2]Selection
		for i, ctx := range []context.Context{t.Context(), arithmetic.WithPARI(t.Context())} {
			found[i] = [2]Selection{testkit.Must(Default(ctx, k, phi)), testkit.Must(UpTo(ctx, k, phi, uint64(1+trial)))}
		}
		if fmt.Sprint(found[0]) != fmt.Sprint(found[1]) {
			t.Fatalf("%v: we select %v, and PARI %v", rows, found[0], found[1])
		}
		if found[0][0].Complete {
			complete++
		}
	}
	if complete == 0 || complete == 90*testkit.Effort() {
		t.Errorf("%d selections are complete", complete)
	}
}

func BenchmarkIrreducible(b *testing.B) {
	for _, n := range []int{5, 10} {
		random := testkit.Random(1)
		draw := func() []exact.Int {
			return testkit.Must(spectrum.IntegerCharpoly(b.Context(), exact.Ints(slices.Concat(testkit.Symmetric(random, n, -100, 100)...)...), n))
		}
		var drawn [][]exact.Int
		for range 16 {
			drawn = append(drawn, draw())
		}
		next := func() []exact.Int { return drawn[random.IntN(len(drawn))] }
		cputime.Run(b, fmt.Sprint(n, "/own"), func() { isPlainlyIrreducible(b.Context(), next()) })
		cputime.Run(b, fmt.Sprint(n, "/PARI"), func() { testkit.Must(pari.DiscriminantPieces(b.Context(), exact.Bigs(next()))) })
	}
}

// BenchmarkTrialDivision includes the round trip to PARI.
func BenchmarkTrialDivision(b *testing.B) {
	for _, size := range []int{150, 2000} {
		for who, ctx := range map[string]context.Context{"own": b.Context(), "PARI": arithmetic.WithPARI(b.Context())} {
			n := exact.New(2).Pow(size).Add(exact.New(12345))
			cputime.Run(b, fmt.Sprint(size, "/", who), func() {
				if err := (&Factorization{Rest: n}).trialDivide(ctx, DefaultBound); err != nil {
					b.Fatal(err)
				}
			})
		}
	}
}

// BenchmarkRest settles the rest of Δ when it is a prime, and when it is too long to factor.
func BenchmarkRest(b *testing.B) {
	prime, long := exact.New(2).Pow(130).Sub(exact.New(5)), exact.New(2).Pow(1000).Add(exact.New(12345))
	cputime.Run(b, "prime/own", func() { isSquareFreePrime(b.Context(), prime.Big()) })
	cputime.Run(b, "prime/PARI", func() { testkit.Must(pari.FactorInteger(b.Context(), prime.Big())) })
	cputime.Run(b, "root/own", func() { lowestRoot(long) })
	cputime.Run(b, "root/PARI", func() { testkit.Must(pari.LowestRoot(b.Context(), long.Big())) })
}
