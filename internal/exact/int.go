// Package exact is integer arithmetic that runs on machine words and moves to
// math/big exactly when a result does not fit in one.
package exact

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"
	"strconv"
)

// Int is an immutable integer. The zero value is 0. Compare with Equal, not ==.
type Int struct {
	// A value lives in small exactly when its magnitude is below 2⁶³, so that
	// negation never overflows. Otherwise small is 0 and large holds it.
	small int64
	large *big.Int
}

// One is the integer 1.
var One = Int{small: 1}

// New returns v as an Int.
func New(v int64) Int {
	if v == math.MinInt64 {
		return Int{large: big.NewInt(v)}
	}
	return Int{small: v}
}

// FromUint64 returns v as an Int.
func FromUint64(v uint64) Int {
	if v > math.MaxInt64 {
		return Int{large: new(big.Int).SetUint64(v)}
	}
	return Int{small: int64(v)}
}

// Ints converts a list of words.
func Ints(values ...int64) []Int {
	out := make([]Int, len(values))
	for i, v := range values {
		out[i] = New(v)
	}
	return out
}

// FromBig returns the value of v, which the caller may go on changing.
func FromBig(v *big.Int) Int {
	if v.BitLen() < 64 {
		return Int{small: v.Int64()}
	}
	return Int{large: new(big.Int).Set(v)}
}

// Own is FromBig for a value that nobody else holds.
func Own(v *big.Int) Int {
	if v.BitLen() < 64 {
		return Int{small: v.Int64()}
	}
	return Int{large: v}
}

// view returns a as a big.Int that must not be changed.
func (a Int) view() *big.Int {
	if a.large != nil {
		return a.large
	}
	return big.NewInt(a.small)
}

// Big returns a as a new big.Int.
func (a Int) Big() *big.Int { return new(big.Int).Set(a.view()) }

// Int64 returns a and whether |a| < 2⁶³; otherwise the value is 0.
func (a Int) Int64() (int64, bool) { return a.small, a.large == nil }

// Float64 returns the float nearest to a.
func (a Int) Float64() float64 {
	if a.large == nil {
		return float64(a.small)
	}
	f, _ := a.large.Float64()
	return f
}

// Scaled64 returns the float nearest to a/2^shift, which is finite even where a is not.
func (a Int) Scaled64(shift int) float64 {
	if shift == 0 {
		return a.Float64()
	}
	f, _ := new(big.Float).SetMantExp(new(big.Float).SetInt(a.view()), -shift).Float64()
	return f
}

// Log2 approximates the binary logarithm of |a|, for a of any size.
func (a Int) Log2() float64 {
	excess := max(a.BitLen()-62, 0)
	if excess > 0 {
		a = Own(new(big.Int).Rsh(a.view(), uint(excess)))
	}
	return math.Log2(math.Abs(a.Float64())) + float64(excess)
}

// BitLen returns the number of bits of |a|.
func (a Int) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(magnitude(a.small))
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a.small == 0 && a.large == nil }

// IsOne reports whether a is 1.
func (a Int) IsOne() bool { return a.small == 1 }

// Sign returns −1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return cmp.Compare(a.small, 0)
}

// Cmp returns the sign of a − b.
func (a Int) Cmp(b Int) int {
	if a.large == nil && b.large == nil {
		return cmp.Compare(a.small, b.small)
	}
	return a.view().Cmp(b.view())
}

// Equal reports whether a = b.
func (a Int) Equal(b Int) bool {
	return a.small == b.small && (a.large == b.large || a.Cmp(b) == 0)
}

// Neg returns −a.
func (a Int) Neg() Int {
	if a.large == nil {
		return Int{small: -a.small}
	}
	return Int{large: new(big.Int).Neg(a.large)}
}

// Abs returns |a|.
func (a Int) Abs() Int {
	if a.Sign() < 0 {
		return a.Neg()
	}
	return a
}

// Add returns a + b.
func (a Int) Add(b Int) Int {
	s := a.small + b.small
	if a.large == nil && b.large == nil && (s^a.small)&(s^b.small) >= 0 && s != math.MinInt64 {
		return Int{small: s}
	}
	return Own(new(big.Int).Add(a.view(), b.view()))
}

// Sub returns a − b.
func (a Int) Sub(b Int) Int {
	s := a.small - b.small
	if a.large == nil && b.large == nil && (a.small^b.small)&(s^a.small) >= 0 && s != math.MinInt64 {
		return Int{small: s}
	}
	return Own(new(big.Int).Sub(a.view(), b.view()))
}

// Mul returns a·b.
func (a Int) Mul(b Int) Int {
	hi, lo := bits.Mul64(magnitude(a.small), magnitude(b.small))
	if a.large == nil && b.large == nil && hi|lo>>63 == 0 {
		return Int{small: a.small * b.small}
	}
	return Own(new(big.Int).Mul(a.view(), b.view()))
}

// Pow returns a to the power e ≥ 0.
func (a Int) Pow(e int) Int {
	power := One
	for ; e > 0; e >>= 1 {
		if e&1 == 1 {
			power = power.Mul(a)
		}
		if e > 1 {
			a = a.Mul(a)
		}
	}
	return power
}

// DivMod returns q and r with a = q·b + r and 0 ≤ r < |b|.
func (a Int) DivMod(b Int) (q, r Int) {
	if a.large != nil || b.large != nil {
		quo, rem := new(big.Int).DivMod(a.view(), b.view(), new(big.Int))
		return Own(quo), Own(rem)
	}
	q.small, r.small = a.small/b.small, a.small%b.small
	if r.small < 0 {
		r.small += int64(magnitude(b.small))
		q.small -= int64(cmp.Compare(b.small, 0))
	}
	return q, r
}

// Div returns the quotient of DivMod.
func (a Int) Div(b Int) Int {
	q, _ := a.DivMod(b)
	return q
}

// Mod returns the remainder of DivMod.
func (a Int) Mod(b Int) Int {
	if a.large == nil && a.small >= 0 && a.small < b.small {
		return a
	}
	if a.large != nil && b.small > 0 {
		return Int{small: int64(a.ModWord(uint64(b.small)))}
	}
	_, r := a.DivMod(b)
	return r
}

// ModWord returns a mod m in [0, m), without allocating.
func (a Int) ModWord(m uint64) uint64 {
	if a.large != nil {
		return BigModWord(a.large, m)
	}
	r := magnitude(a.small) % m
	if r != 0 && a.small < 0 {
		return m - r
	}
	return r
}

// BigModWord is ModWord for a big.Int.
func BigModWord(a *big.Int, m uint64) uint64 {
	const foldedWords = 8 // from here on folding repays its four divisions
	words := a.Bits()
	var r uint64
	if len(words) >= foldedWords && m>>63 == 0 && m > 1 {
		// Two words times 2¹²⁸ and 2⁶⁴ mod m, plus a third, are below 2⁶⁴·2m ≤ 2¹²⁸.
		_, base := bits.Div64(1, 0, m)
		_, square := bits.Div64(base, 0, m)
		var high, low uint64
		for _, w := range slices.Backward(words) {
			h1, l1 := bits.Mul64(low, base)
			h2, l2 := bits.Mul64(high, square)
			sum, carry := bits.Add64(l1, uint64(w), 0)
			h1, _ = bits.Add64(h1, 0, carry)
			low, carry = bits.Add64(sum, l2, 0)
			high, _ = bits.Add64(h1, h2, carry)
		}
		_, r = bits.Div64(high%m, low, m)
	} else {
		for _, w := range slices.Backward(words) {
			_, r = bits.Div64(r, uint64(w), m)
		}
	}
	if r != 0 && a.Sign() < 0 {
		return m - r
	}
	return r
}

// Wrapped returns a modulo 2⁶⁴.
func (a Int) Wrapped() uint64 {
	if a.large != nil {
		return uint64(a.large.Bits()[0]) * uint64(a.large.Sign())
	}
	return uint64(a.small)
}

// Limb returns word i of |a|, for 64i < BitLen.
func (a Int) Limb(i int) uint64 {
	if a.large != nil {
		return uint64(a.large.Bits()[i])
	}
	return magnitude(a.small)
}

// String returns a in decimal.
func (a Int) String() string { return string(a.Append(nil)) }

// Append appends a in decimal.
func (a Int) Append(text []byte) []byte {
	if a.large != nil {
		return a.large.Append(text, 10)
	}
	return strconv.AppendInt(text, a.small, 10)
}

func magnitude(v int64) uint64 {
	sign := v >> 63
	return uint64((v ^ sign) - sign)
}
