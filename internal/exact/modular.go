package exact

import "math/bits"

// The operands in this file are residues: they lie in [0, m). A word-size m
// therefore makes all of them word-size.

// AddMod returns a + b mod m.
func AddMod(a, b, m Int) Int {
	if m.large != nil {
		return a.Add(b).Mod(m)
	}
	s := a.small - m.small + b.small
	return Int{small: s + s>>63&m.small}
}

// SubMod returns a − b mod m.
func SubMod(a, b, m Int) Int {
	if m.large != nil {
		return a.Sub(b).Mod(m)
	}
	s := a.small - b.small
	return Int{small: s + s>>63&m.small}
}

// MulMod returns a·b mod m.
func MulMod(a, b, m Int) Int {
	if m.large != nil {
		return a.Mul(b).Mod(m)
	}
	hi, lo := bits.Mul64(uint64(a.small), uint64(b.small))
	_, r := bits.Div64(hi, lo, uint64(m.small))
	return Int{small: int64(r)}
}

// ScaleMod multiplies v by c modulo m.
func ScaleMod(v []Int, c, m Int) {
	for i, x := range v {
		v[i] = MulMod(x, c, m)
	}
}

// AddMulMod adds c·src to dst modulo m.
func AddMulMod(dst []Int, c Int, src []Int, m Int) {
	if c.IsZero() {
		return
	}
	dst = dst[:len(src)]
	if m.large != nil {
		for i, x := range src {
			if !x.IsZero() {
				dst[i] = dst[i].Add(c.Mul(x)).Mod(m)
			}
		}
		return
	}
	if mask := m.small - 1; m.small&mask == 0 {
		// Overflow wraps around modulo 2⁶⁴, which a power of two divides.
		for i := range src {
			dst[i].small = (dst[i].small + c.small*src[i].small) & mask
		}
		return
	}
	for i := range src {
		if x := src[i].small; x != 0 {
			// c·x + dst < m², so the quotient fits in a word.
			hi, lo := bits.Mul64(uint64(c.small), uint64(x))
			lo, carry := bits.Add64(lo, uint64(dst[i].small), 0)
			_, r := bits.Div64(hi+carry, lo, uint64(m.small))
			dst[i].small = int64(r)
		}
	}
}

// DotMod returns Σ a[i]·b[i] mod m over the indices of a.
func DotMod(a, b []Int, m Int) Int {
	if m.large != nil {
		return bigDot(a, b).Mod(m)
	}
	b = b[:len(a)]
	modulus := uint64(m.small)
	var hi, lo uint64
	// The sum fits a word, or wraps around modulo a multiple of m.
	if mask := modulus - 1; modulus&mask == 0 || 2*bits.Len64(mask)+bits.Len(uint(len(a))) <= 64 {
		for i := range a {
			lo += uint64(a[i].small) * uint64(b[i].small)
		}
		if modulus&mask == 0 {
			return Int{small: int64(lo & mask)}
		}
		return Int{small: int64(lo % modulus)}
	}
	for i := range a {
		// hi stays below m < 2⁶³ and h is below m/2, so their sum fits.
		h, l := bits.Mul64(uint64(a[i].small), uint64(b[i].small))
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		if hi += h + carry; hi >= modulus {
			hi -= modulus
		}
	}
	_, r := bits.Div64(hi, lo, modulus)
	return Int{small: int64(r)}
}

// Residues returns v mod m, for any integer vector v.
func Residues(v []Int, m Int) []Int {
	out := make([]Int, len(v))
	for i, x := range v {
		out[i] = x.Mod(m)
	}
	return out
}
