package exact

import (
	"encoding/binary"
	"math"
	"math/big"
	"math/bits"
	"slices"
)

// Dot returns Σ a[i]·b[i] over the indices of a.
func Dot(a, b []Int) Int {
	b = b[:len(a)]
	var sum int64
	var seenA, seenB uint64
	for i, x := range a {
		y := b[i]
		if x.large != nil || y.large != nil {
			return bigDot(a, b)
		}
		sum += x.small * y.small
		seenA |= magnitude(x.small)
		seenB |= magnitude(y.small)
	}
	// The true sum is below len(a)·2^Len(seenA)·2^Len(seenB).
	if bits.Len64(seenA)+bits.Len64(seenB)+bits.Len(uint(len(a))) > 63 {
		return bigDot(a, b)
	}
	return Int{small: sum}
}

func bigDot(a, b []Int) Int {
	var sum, product, x, y big.Int
	for i := range a {
		if !a[i].IsZero() && !b[i].IsZero() {
			sum.Add(&sum, product.Mul(a[i].into(&x), b[i].into(&y)))
		}
	}
	return FromBig(&sum)
}

// into is view with a word-size value placed in the caller's scratch.
func (a Int) into(scratch *big.Int) *big.Int {
	if a.large != nil {
		return a.large
	}
	return scratch.SetInt64(a.small)
}

// AddMul adds c·src to dst.
func AddMul(dst []Int, c Int, src []Int) {
	if c.IsZero() {
		return
	}
	dst = dst[:len(src)]
	narrow := c.BitLen() <= 31
	for i, x := range src {
		y := &dst[i]
		// |c·x| < 2⁶² and |y| < 2⁶², so the sum fits.
		if narrow && x.large == nil && y.large == nil && magnitude(x.small)>>31|magnitude(y.small)>>62 == 0 {
			y.small += c.small * x.small
		} else if !x.IsZero() {
			*y = y.Add(c.Mul(x))
		}
	}
}

// MaxBitLen returns the greatest BitLen of an entry.
func MaxBitLen(v []Int) int {
	length, seen := 0, uint64(0)
	for _, x := range v {
		if seen |= magnitude(x.small); x.large != nil {
			length = max(length, x.large.BitLen())
		}
	}
	return max(length, bits.Len64(seen))
}

// Wrapped returns v modulo 2⁶⁴.
func Wrapped(v []Int) []uint64 {
	words := make([]uint64, len(v))
	for i, x := range v {
		words[i] = x.Wrapped()
	}
	return words
}

// Scaled returns c·v.
func Scaled(c Int, v []Int) []Int {
	out := make([]Int, len(v))
	AddMul(out, c, v)
	return out
}

// LeadingSign returns the sign of the first non-zero coordinate, or 0.
func LeadingSign(v []Int) int {
	for _, c := range v {
		if !c.IsZero() {
			return c.Sign()
		}
	}
	return 0
}

// UpToSign returns the one of v and −v whose first non-zero entry is positive.
func UpToSign(v []Int) []Int {
	if LeadingSign(v) < 0 {
		return Scaled(New(-1), v)
	}
	return v
}

// Negate replaces v by −v.
func Negate(v []Int) {
	for i, x := range v {
		v[i] = x.Neg()
	}
}

// IsZero reports whether every entry of v is 0.
func IsZero(v []Int) bool {
	for _, x := range v {
		if !x.IsZero() {
			return false
		}
	}
	return true
}

// Equal reports whether two vectors are equal.
func Equal(a, b []Int) bool { return slices.EqualFunc(a, b, Int.Equal) }

// Compare orders vectors lexicographically.
func Compare(a, b []Int) int { return slices.CompareFunc(a, b, Int.Cmp) }

// LowestTerms divides v, in place, and den > 0 by their greatest common
// divisor, and returns the new denominator.
func LowestTerms(v []Int, den Int) Int {
	g := den
	for _, x := range v {
		if g.IsOne() {
			return den
		}
		g = GCD(x, g)
	}
	for i := 0; i < len(v) && !g.IsOne(); i++ {
		v[i] = v[i].Div(g)
	}
	return den.Div(g)
}

// AppendKey appends a text that identifies v, for use as a map key.
func AppendKey(key []byte, v []Int) []byte {
	for _, x := range v {
		key = append(x.Append(key), ',')
	}
	return key
}

// AppendPacked is a quicker AppendKey, whose bytes are not for reading or for ordering.
func AppendPacked(key []byte, v []Int) []byte {
	for _, x := range v {
		if x.large == nil {
			key = binary.AppendVarint(key, x.small)
		} else { // no small value is the least word
			key = append(append(binary.AppendVarint(key, math.MinInt64), x.large.Text(62)...), ',')
		}
	}
	return key
}

// Rows returns a zero matrix as slices of one array.
func Rows(rows, columns int) [][]Int {
	all := make([]Int, rows*columns)
	out := make([][]Int, rows)
	for i := range out {
		out[i] = all[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return out
}

// FromBigs converts a vector from math/big.
func FromBigs(v []*big.Int) []Int {
	out := make([]Int, len(v))
	for i, x := range v {
		out[i] = FromBig(x)
	}
	return out
}

// Bigs converts a vector to math/big.
func Bigs(v []Int) []*big.Int {
	out := make([]*big.Int, len(v))
	for i, x := range v {
		out[i] = x.Big()
	}
	return out
}

// FromBigRows converts a matrix from math/big.
func FromBigRows(rows [][]*big.Int) [][]Int {
	out := make([][]Int, len(rows))
	for i, row := range rows {
		out[i] = FromBigs(row)
	}
	return out
}

// BigRows converts a matrix to math/big.
func BigRows(rows [][]Int) [][]*big.Int {
	out := make([][]*big.Int, len(rows))
	for i, row := range rows {
		out[i] = Bigs(row)
	}
	return out
}

// FromRats writes a rational vector over its least common denominator.
func FromRats(v []*big.Rat) (num []Int, den Int) {
	den = One
	for _, x := range v {
		den = LCM(den, FromBig(x.Denom()))
	}
	num = make([]Int, len(v))
	for i, x := range v {
		num[i] = FromBig(x.Num()).Mul(den.Div(FromBig(x.Denom())))
	}
	return num, den
}

// Rats returns the vector num/den.
func Rats(num []Int, den Int) []*big.Rat {
	out := make([]*big.Rat, len(num))
	for i, x := range num {
		out[i] = new(big.Rat).SetFrac(x.view(), den.view())
	}
	return out
}

// Identity returns the rows of the identity matrix.
func Identity(n int) [][]Int {
	rows := Rows(n, n)
	for i, row := range rows {
		row[i] = One
	}
	return rows
}
