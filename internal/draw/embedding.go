package draw

import (
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm"
)

// precision, in bits, survives the cancellation among large powers of the root.
const precision = 2048

func newFloat() *big.Float { return new(big.Float).SetPrec(precision) }

// coefficients reads a polynomial in a, and returns the constant term first.
func coefficients(text string) ([]*big.Float, error) {
	number, err := algorithm.ParseNumber(text)
	if err != nil {
		return nil, err
	}
	var f []*big.Float
	for _, c := range number.Coefficients() {
		f = append(f, newFloat().SetRat(c))
	}
	return f, nil
}

// horner returns f(x) and f′(x).
func horner(f []*big.Float, x *big.Float) (value, slope *big.Float) {
	value, slope = newFloat(), newFloat()
	for _, c := range slices.Backward(f) {
		slope.Add(slope.Mul(slope, x), value)
		value.Add(value.Mul(value, x), c)
	}
	return value, slope
}

// largestRoot takes a polynomial of degree 2 or more whose roots are real and
// distinct. Newton's method then descends to the largest from any point above it,
// such as the square root of the sum of the squares of the roots.
func largestRoot(f []*big.Float) *big.Float {
	degree := len(f) - 1
	sum, pairs := newFloat().Quo(f[degree-1], f[degree]), newFloat().Quo(f[degree-2], f[degree])
	x := newFloat().Sub(sum.Mul(sum, sum), pairs.Add(pairs, pairs))
	x.Sqrt(x.Abs(x))
	for {
		value, slope := horner(f, x)
		next := newFloat().Sub(x, value.Quo(value, slope))
		if next.Cmp(x) >= 0 {
			return x
		}
		x = next
	}
}
