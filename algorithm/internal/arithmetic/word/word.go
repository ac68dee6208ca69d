// Package word is arithmetic modulo a number m that fits a machine word. Residues
// lie in [0, m).
package word

import "math/bits"

// Mul returns ab mod m, for a residue a and any b.
func Mul(a, b, m uint64) uint64 {
	high, low := bits.Mul64(a, b)
	_, r := bits.Div64(high, low, m)
	return r
}

// Sub returns a − b mod m.
func Sub(a, b, m uint64) uint64 {
	difference, borrow := bits.Sub64(a, b, 0)
	return difference + m&-borrow
}

// Pow returns aᵉ mod m.
func Pow(a, e, m uint64) uint64 {
	power := 1 % m
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = Mul(power, a, m)
		}
		a = Mul(a, a, m)
	}
	return power
}

// Inverse returns the inverse of a unit modulo m > 1.
func Inverse(a, m uint64) uint64 {
	// Euclid's algorithm, with r ≡ −s·a and a′ ≡ t·a for the pair (r, a′) of remainders.
	r, s, t := m, uint64(0), uint64(1)
	for a > 1 {
		r, s = r%a, s+r/a*t
		if r <= 1 {
			return m - s
		}
		a, t = a%r, t+a/r*s
	}
	return t
}

// InverseOdd returns the inverse of an odd number modulo 2⁶⁴. The start is right to 5 bits,
// and each step of Newton's doubles that.
func InverseOdd(a uint64) uint64 {
	inverse := 3*a ^ 2
	for range 4 {
		inverse *= 2 - a*inverse
	}
	return inverse
}

// Jacobi returns the symbol (a/m) for an odd m: for a prime, 1 at the non-zero
// squares, −1 at the other units and 0 at 0.
func Jacobi(a, m uint64) int {
	symbol := 1
	for a %= m; a != 0; a, m = m%a, a {
		twos := bits.TrailingZeros64(a)
		a >>= twos
		if twos%2 == 1 && (m%8 == 3 || m%8 == 5) {
			symbol = -symbol
		}
		if a%4 == 3 && m%4 == 3 {
			symbol = -symbol
		}
	}
	if m != 1 {
		return 0
	}
	return symbol
}

// IsPrime is the Miller–Rabin test on the first twelve primes, which no composite
// below 2⁶⁴ passes (Sorenson and Webster, 2017). Below 3215031751 the first four do
// (Pomerance, Selfridge and Wagstaff, 1980).
func IsPrime(m uint64) bool {
	bases := []uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, base := range bases {
		if m%base == 0 || m == 1 {
			return m == base
		}
	}
	if m < 3215031751 {
		bases = bases[:4]
	}
	twos := bits.TrailingZeros64(m - 1)
	for _, base := range bases {
		x := Pow(base, (m-1)>>twos, m)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != m-1; i++ {
			x = Mul(x, x, m)
		}
		if x != m-1 {
			return false
		}
	}
	return true
}
