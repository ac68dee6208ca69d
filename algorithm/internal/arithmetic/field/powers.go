package field

import (
	"math/big"
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// powerBasis converts between the integral basis and the powers of the root a.
type powerBasis struct {
	// basis[l]/Field.PowerDen is ω_l on 1, a, a², ….
	basis []Element
	// powers[i]/den is aⁱ, for i up to the degree inclusive.
	powers []Element
	den    exact.Int
}

// ToPowers returns the coefficients of x on 1, a, a², …, times PowerDen. For a
// vector it does so for each entry.
func (k *Field) ToPowers(x []exact.Int) []exact.Int { return Entrywise(k.powers.basis, x) }

// FromPowers returns (num[0] + num[1]·a + …)/den in lowest terms, for den > 0
// and any number of coefficients.
func (k *Field) FromPowers(num []exact.Int, den exact.Int) (Element, exact.Int) {
	r, p := k.Degree, &k.powers
	if len(num) <= r {
		x := combine(num, p.powers)
		return x, exact.LowestTerms(x, den.Mul(p.den))
	}
	// Horner's rule in a^r; x/scale is the value so far.
	x, scale := make(Element, r), exact.One
	for _, block := range slices.Backward(slices.Collect(slices.Chunk(num, r))) {
		x = k.Mul(x, p.powers[r])
		exact.AddMul(x, scale, combine(block, p.powers))
		scale = exact.LowestTerms(x, scale.Mul(p.den))
	}
	return x, exact.LowestTerms(x, scale.Mul(den))
}

func overCommonDenominator(rows [][]*big.Rat) ([]Element, exact.Int) {
	num, den := exact.FromRats(slices.Concat(rows...))
	return slices.Collect(slices.Chunk(num, len(rows[0]))), den
}
