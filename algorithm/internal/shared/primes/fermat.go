package primes

import (
	"math/big"
	"math/bits"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
)

// baseBits bounds the bases of Fermat's test, which go up to fermatBound(provableBits/2).
const baseBits = 11

type limbs [(provableBits+2*baseBits+2)/64 + 1]uint64

// fermat is Fermat's test for an odd n > 1 of up to provableBits, in Montgomery's form. On
// so few words it is several times quicker than math/big or PARI (BenchmarkRest).
//
// Lemma. Let R = 2^(64·size) be at least 4a²n. If x < 2an, then the reduction of x², which is below
// x²/R + n, is below 2n. So a product with the base a needs no reduction at all.
type fermat struct {
	size, bits int
	// one is R mod n, and inverse is −1/n modulo 2⁶⁴.
	n, one  limbs
	inverse uint64
}

func newFermat(n *big.Int) *fermat {
	f := &fermat{size: (n.BitLen() + 2*baseBits + 2 + 63) / 64, bits: n.BitLen()}
	one := new(big.Int).Lsh(big.NewInt(1), uint(64*f.size))
	for i, w := range one.Mod(one, n).Bits() {
		f.one[i] = uint64(w)
	}
	for i, w := range n.Bits() {
		f.n[i] = uint64(w)
	}
	f.inverse = -word.InverseOdd(f.n[0])
	return f
}

// passes reports whether aⁿ⁻¹ ≡ 1 mod n, for a < 2^baseBits.
func (f *fermat) passes(a uint64) bool {
	x := f.one
	for i := f.bits - 1; i > 0; i-- {
		if f.n[i/64]>>(i%64)&1 == 1 {
			var carry uint64
			for j, w := range x[:f.size] {
				carry, x[j] = mulAdd(w, a, carry, 0)
			}
		}
		x = f.product(&x, &x)
	}
	return f.product(&x, &limbs{1}) == limbs{1}
}

// product returns xy/R modulo n, as a number below xy/R + n.
func (f *fermat) product(x, y *limbs) (sum limbs) {
	for _, w := range x[:f.size] {
		high, low := mulAdd(w, y[0], sum[0], 0)
		q := low * f.inverse
		carry, _ := mulAdd(q, f.n[0], low, 0)
		for j := 1; j < min(f.size, len(sum)); j++ {
			high, low = mulAdd(w, y[j], sum[j], high)
			carry, sum[j-1] = mulAdd(q, f.n[j], low, carry)
		}
		sum[f.size-1] = high + carry // the sum stays below y + n < R
	}
	return sum
}

// mulAdd returns ab + c + d, which fits two words.
func mulAdd(a, b, c, d uint64) (high, low uint64) {
	high, low = bits.Mul64(a, b)
	low, carry := bits.Add64(low, c, 0)
	high, _ = bits.Add64(high, 0, carry)
	low, carry = bits.Add64(low, d, 0)
	high, _ = bits.Add64(high, 0, carry)
	return high, low
}
