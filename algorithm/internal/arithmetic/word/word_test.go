package word

import (
	"math/big"
	"testing"

	"github.com/cospec/cospec/internal/testkit"
)

func TestAgainstMathBig(t *testing.T) {
	random, large := testkit.Random(1), func(x uint64) *big.Int { return new(big.Int).SetUint64(x) }
	for trial := range 3000 * testkit.Effort() {
		m := random.Uint64()>>(trial%62) | 3 ^ uint64(trial&2)
		m = max(m, 3)
		a, b := random.Uint64N(m), random.Uint64N(m)
		x, y, z := large(a), large(b), large(m)
		same := func(what string, got uint64, want *big.Int) {
			if want.Mod(want, z).Uint64() != got {
				t.Fatalf("%s of %d and %d modulo %d: got %d, want %v", what, a, b, m, got, want)
			}
		}
		same("product", Mul(a, b, m), new(big.Int).Mul(x, y))
		same("difference", Sub(a, b, m), new(big.Int).Sub(x, y))
		same("power", Pow(a, b, m), new(big.Int).Exp(x, y, z))
		if inverse := new(big.Int).ModInverse(x, z); inverse != nil {
			same("inverse", Inverse(a, m), inverse)
		}
		if InverseOdd(m)*m != 1 {
			t.Fatalf("the inverse of %d modulo 2⁶⁴", m)
		}
		if Jacobi(a, m) != big.Jacobi(x, z) || IsPrime(a) != x.ProbablyPrime(0) {
			t.Fatalf("the symbol (%d/%d), or whether %[1]d is prime", a, m)
		}
	}
	for _, pseudoprime := range []uint64{2047, 1373653, 25326001, 3215031751, 3825123056546413051} {
		if IsPrime(pseudoprime) {
			t.Errorf("%d is composite", pseudoprime)
		}
	}
}
