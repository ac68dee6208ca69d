package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// This file shows an Order on its integral basis ω₀ = 1, ω₁, …, for a search of relations.

// gpBasis returns the coefficients of each ωᵢ, and its values at the real roots within 2⁻⁶⁴.
// Evaluation loses the bits of the coefficients and of the powers of a root, whose square
// is at most the power sum; the precision covers both.
const gpBasis = `nf ->
	my(n = poldegree(nf.pol), lost);
	localbitprec(128 + max(0, exponent(nf.zk)) + n * (exponent(polsym(nf.pol, 2)[3] + 1) + 2));
	my(roots = polrootsreal(nf.pol));
	[[Vecrev(w, n) | w <- nf.zk], [[round(subst(w, 'x, root) * 2^80, &lost) / 2^80 | root <- roots] | w <- nf.zk]]`

// Basis returns each ωᵢ as a polynomial in x, and its values in the real embeddings within 2⁻⁶⁴.
func (o *Order) Basis(ctx context.Context) (polynomials, values [][]*big.Rat, err error) {
	both, err := bridge.Call(ctx, gpBasis, o.nf)
	if err != nil {
		return nil, nil, err
	}
	return toRatColumns(both.At(0)), toRatColumns(both.At(1)), nil
}

// gpPrimesOfNorm decomposes only the p that have a power in the range.
const gpPrimesOfNorm = `(nf, low, high) ->
	my(above = p -> if (p^logint(high, p) > low, idealprimedec(nf, p, logint(high, p)), []));
	[ideal | ideal <- concat(apply(above, primes([2, high]))), ideal.p^ideal.f > low]`

// PrimesOfNorm returns the prime ideals whose norm is above low and at most high ≥ 2.
func (o *Order) PrimesOfNorm(ctx context.Context, low, high uint64) ([]PrimeIdeal, error) {
	return call(ctx, toPrimeIdeals, gpPrimesOfNorm, o.nf, wordValue(low), wordValue(high))
}

// Multiplier returns bω₀, bω₁, … for an integer b such that b/P has the valuation −1 at the
// ideal, and no negative one elsewhere. It returns nil if b is 1, as for an inert P.
func (p PrimeIdeal) Multiplier() [][]*big.Int {
	if b := p.value.At(4); !b.IsRational() {
		return toColumns(b)
	}
	return nil
}

// Product returns the product of elements, which are given on the basis and are not zero.
func (*Order) Product(elements [][]*big.Int) Number {
	return Number{factors: bridge.Vector(values(elements, columnValue)...)}
}
