package exact

import (
	"math/big"
	"math/bits"
)

// GCD returns the greatest common divisor of a and b, which is not negative.
func GCD(a, b Int) Int {
	if a.large != nil || b.large != nil {
		return Own(new(big.Int).GCD(nil, nil, a.view(), b.view()))
	}
	x, y := magnitude(a.small), magnitude(b.small)
	for y != 0 {
		x, y = y, x%y
	}
	return Int{small: int64(x)}
}

// LCM returns the least common multiple of positive a and b.
func LCM(a, b Int) Int { return a.Div(GCD(a, b)).Mul(b) }

// Bezout returns g = GCD(a, b) and s, t with s·a + t·b = g.
func Bezout(a, b Int) (g, s, t Int) {
	if a.large != nil || b.large != nil {
		x, y := new(big.Int), new(big.Int)
		d := new(big.Int).GCD(x, y, a.view(), b.view())
		return Own(d), Own(x), Own(y)
	}
	// The cofactors never exceed max(|a|, |b|) in magnitude, so they fit.
	r0, r1, s0, s1, t0, t1 := a.small, b.small, int64(1), int64(0), int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1, s0, s1, t0, t1 = r1, r0-q*r1, s1, s0-q*s1, t1, t0-q*t1
	}
	if r0 < 0 {
		r0, s0, t0 = -r0, -s0, -t0
	}
	return Int{small: r0}, Int{small: s0}, Int{small: t0}
}

// InverseMod returns the inverse of a modulo m, and whether there is one.
func (a Int) InverseMod(m Int) (Int, bool) {
	g, s, _ := Bezout(a, m)
	return s.Mod(m), g.IsOne()
}

// Valuation returns the exponent of p > 1 in a ≠ 0, and a without that power.
func (a Int) Valuation(p Int) (int, Int) {
	switch {
	case a.large != nil:
		return bigValuation(a.large, p)
	case p.small == 2:
		v := bits.TrailingZeros64(uint64(a.small))
		return v, Int{small: a.small >> v}
	}
	v := 0
	for ; p.large == nil && a.small%p.small == 0; v++ {
		a.small /= p.small
	}
	return v, a
}

func bigValuation(a *big.Int, p Int) (v int, rest Int) {
	if p.small == 2 {
		zeros := a.TrailingZeroBits()
		return int(zeros), Own(new(big.Int).Rsh(a, zeros))
	}
	var room [4]big.Int
	quotients, remainder, divisor := room[:2], &room[2], p.into(&room[3])
	for ; p.large != nil || BigModWord(a, uint64(p.small)) == 0; v++ {
		if quotients[v%2].QuoRem(a, divisor, remainder); remainder.Sign() != 0 {
			break
		}
		a = &quotients[v%2]
	}
	return v, Own(a)
}
