// Package recheck checks claims about mates by the plainest exact means. It is
// the second opinion on the search, so it uses the standard library alone: no
// PARI, no integral basis, and none of this module's arithmetic.
package recheck

import (
	"math/big"
	"slices"
)

// polynomial has integer coefficients, constant term first, and no leading zeros.
type polynomial []*big.Int

func (p polynomial) trimmed() polynomial {
	for len(p) > 0 && p[len(p)-1].Sign() == 0 {
		p = p[:len(p)-1]
	}
	return p
}

func (p polynomial) times(c *big.Int) polynomial {
	product := make(polynomial, len(p))
	for i := range p {
		product[i] = new(big.Int).Mul(p[i], c)
	}
	return product.trimmed()
}

func (p polynomial) equal(q polynomial) bool {
	return slices.EqualFunc(p, q, func(a, b *big.Int) bool { return a.Cmp(b) == 0 })
}

// addProduct adds a·b to p, with scratch as room for one product.
func (p polynomial) addProduct(a, b polynomial, scratch *big.Int) polynomial {
	for len(p) < len(a)+len(b)-1 {
		p = append(p, new(big.Int))
	}
	for i := range a {
		for j := range b {
			p[i+j].Add(p[i+j], scratch.Mul(a[i], b[j]))
		}
	}
	return p
}

// Field is Q(a). Inside, numbers are written in b = scale·a, a root of a monic
// polynomial over Z, so that reducing brings in no fractions.
type Field struct {
	modulus  polynomial
	scale    *big.Int
	traces   []*big.Int // of 1, b, b², …
	ramified []*big.Int
}

// NewField takes an irreducible polynomial of a, and the primes that ramify. A
// prime missing from that list can only make a right level fail.
func NewField(coefficients []*big.Rat, ramified []*big.Int) *Field {
	r := len(coefficients) - 1
	f := &Field{scale: big.NewInt(1), ramified: ramified, modulus: make(polynomial, r+1)}
	monic := make([]*big.Rat, r+1)
	for i, c := range coefficients {
		monic[i] = new(big.Rat).Quo(c, coefficients[r])
		f.scale = lcm(f.scale, monic[i].Denom())
	}
	for i, c := range monic {
		f.modulus[i] = c.Mul(c, new(big.Rat).SetInt(power(f.scale, r-i))).Num()
	}
	f.traces = []*big.Int{big.NewInt(int64(r))}
	for k := 1; k < r; k++ { // Newton's identities
		sum := new(big.Int).Mul(big.NewInt(int64(k)), f.modulus[r-k])
		for i := 1; i < k; i++ {
			sum.Add(sum, new(big.Int).Mul(f.modulus[r-i], f.traces[k-i]))
		}
		f.traces = append(f.traces, sum.Neg(sum))
	}
	return f
}

func gcd(a, b *big.Int) *big.Int { return new(big.Int).GCD(nil, nil, a, b) }

func lcm(a, b *big.Int) *big.Int { return new(big.Int).Mul(a, new(big.Int).Quo(b, gcd(a, b))) }

func power(a *big.Int, e int) *big.Int { return new(big.Int).Exp(a, big.NewInt(int64(e)), nil) }

func divides(d, a *big.Int) bool { return new(big.Int).Rem(a, d).Sign() == 0 }

func isOne(a *big.Int) bool { return a.IsInt64() && a.Int64() == 1 }

// reduce reduces p, in place, modulo the field's polynomial.
func (f *Field) reduce(p polynomial) polynomial {
	r := len(f.modulus) - 1
	var scratch big.Int
	for top := len(p) - 1; top >= r; top-- {
		for i, c := range f.modulus[:r] {
			p[top-r+i].Sub(p[top-r+i], scratch.Mul(p[top], c))
		}
	}
	return p[:min(r, len(p))].trimmed()
}

func (f *Field) mul(a, b polynomial) polynomial {
	return f.reduce(polynomial{}.addProduct(a, b, new(big.Int)))
}

// characteristic returns c₀ = 1, c₁, …, the coefficients of the characteristic
// polynomial of p from the top down.
func (f *Field) characteristic(p polynomial) []*big.Int {
	c, sums := []*big.Int{big.NewInt(1)}, []*big.Int{nil}
	raised := polynomial{big.NewInt(1)}
	for k := 1; k < len(f.modulus); k++ {
		raised = f.mul(raised, p)
		trace, sum := new(big.Int), new(big.Int)
		for i := range raised {
			trace.Add(trace, new(big.Int).Mul(raised[i], f.traces[i]))
		}
		sums = append(sums, trace)
		for i := 1; i <= k; i++ {
			sum.Add(sum, new(big.Int).Mul(c[k-i], sums[i]))
		}
		c = append(c, sum.Quo(sum, big.NewInt(-int64(k))))
	}
	return c
}

// isIntegral reports whether p/den is an algebraic integer: whether its
// characteristic polynomial, with the coefficients c_k/denᵏ, lies over Z.
func (f *Field) isIntegral(p polynomial, den *big.Int) bool {
	if p, den = lowestTerms(p, den); isOne(den) || len(p) == 1 {
		return isOne(den)
	}
	for k, c := range f.characteristic(p) {
		if !divides(power(den, k), c) {
			return false
		}
	}
	return true
}

func lowestTerms(p polynomial, den *big.Int) (polynomial, *big.Int) {
	if isOne(den) {
		return p, den
	}
	common := den
	for _, c := range p {
		common = gcd(common, c)
	}
	lowest := make(polynomial, len(p))
	for i, c := range p {
		lowest[i] = new(big.Int).Quo(c, common)
	}
	return lowest, new(big.Int).Quo(den, common)
}
