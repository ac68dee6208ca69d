package field

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// PolynomialDiscriminant returns ∏ (αᵢ − αⱼ)² over the pairs of roots of a monic
// phi of degree n. The paper's Δ is (−1)^(n(n−1)/2) times this.
func (k *Field) PolynomialDiscriminant(ctx context.Context, phi []Element) (Element, error) {
	if f := overIntegers(phi); f != nil {
		d, err := pari.Discriminant(ctx, f)
		if err != nil {
			return nil, err
		}
		return k.Integer(exact.FromBig(d)), nil
	}
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	d, err := nf.PolynomialDiscriminant(ctx, exact.BigRows(phi))
	return exact.FromBigs(d), err
}

// RepeatedFactor returns the product of the monic irreducible polynomials whose
// squares divide a monic phi.
func (k *Field) RepeatedFactor(ctx context.Context, phi []Element) ([]Element, error) {
	if f := overIntegers(phi); f != nil {
		g, err := pari.RepeatedFactor(ctx, f)
		factor := make([]Element, len(g))
		for i, c := range g {
			factor[i] = k.Integer(exact.FromBig(c))
		}
		return factor, err
	}
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	g, err := nf.RepeatedFactor(ctx, exact.BigRows(phi))
	return exact.FromBigRows(g), err
}

// overIntegers returns the coefficients of phi, or nil if one is irrational.
func overIntegers(phi []Element) []*big.Int {
	f := make([]*big.Int, len(phi))
	for i, c := range phi {
		if !IsRational(c) {
			return nil
		}
		f[i] = c[0].Big()
	}
	return f
}
