package algorithm

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/cospec/cospec/internal/exact"
)

// Number is an immutable element of a number field, written as a rational
// polynomial in the root a of the field's polynomial. The zero value is 0.
type Number struct {
	// The polynomial is num/den, constant term first, not always in lowest terms.
	num []exact.Int
	den exact.Int
}

// NewNumber returns c₀ + c₁a + c₂a² + ….
func NewNumber(coefficients ...*big.Rat) Number {
	return newNumber(exact.FromRats(coefficients))
}

func newNumber(num []exact.Int, den exact.Int) Number {
	for len(num) > 0 && num[len(num)-1].IsZero() {
		num = num[:len(num)-1]
	}
	return Number{num, den}
}

// Coefficients returns c₀, c₁, …, without trailing zeros.
func (x Number) Coefficients() []*big.Rat { return exact.Rats(x.num, x.den) }

// Int64 returns x and true if x is an integer of magnitude below 2⁶³.
func (x Number) Int64() (int64, bool) {
	if len(x.num) != 1 {
		return 0, len(x.num) == 0
	}
	q, r := x.num[0].DivMod(x.den)
	if !r.IsZero() {
		return 0, false
	}
	return q.Int64()
}

// String writes x as PARI/GP and Sage read it, such as "1/2*a^2 - 3".
func (x Number) String() string { return string(x.Append(nil)) }

// Append appends the text of String.
func (x Number) Append(text []byte) []byte {
	if len(x.num) == 0 {
		return append(text, '0')
	}
	if len(x.num) == 1 && x.den.IsOne() { // nearly every entry of a batch's records
		return x.num[0].Append(text)
	}
	for power, c := range slices.Backward(x.num) {
		if c.IsZero() {
			continue
		}
		switch first := power == len(x.num)-1; {
		case first && c.Sign() < 0:
			text = append(text, '-')
		case c.Sign() < 0:
			text = append(text, " - "...)
		case !first:
			text = append(text, " + "...)
		}
		text = appendTerm(text, c.Abs(), x.den, power)
	}
	return text
}

func appendTerm(text []byte, num, den exact.Int, power int) []byte {
	if !den.IsOne() {
		g := exact.GCD(num, den)
		num, den = num.Div(g), den.Div(g)
	}
	if power == 0 || !num.IsOne() || !den.IsOne() {
		text = num.Append(text)
		if !den.IsOne() {
			text = den.Append(append(text, '/'))
		}
		if power == 0 {
			return text
		}
		text = append(text, '*')
	}
	text = append(text, 'a')
	if power > 1 {
		text = strconv.AppendInt(append(text, '^'), int64(power), 10)
	}
	return text
}
