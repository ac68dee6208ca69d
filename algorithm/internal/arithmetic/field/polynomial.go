package field

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
)

// coefficients is O_K for package poly.
type coefficients struct{ *Field }

// Ring returns O_K for package poly, whose polynomials are elements laid end to end.
func (k *Field) Ring() poly.Ring { return coefficients{k} }

func (k coefficients) Width() int                     { return k.Degree }
func (k coefficients) AddMul(dst, c, src []exact.Int) { k.AddScaled(dst, c, src) }
func (k coefficients) SubMul(dst, c, src []exact.Int) {
	k.AddScaled(dst, exact.Scaled(exact.New(-1), c), src)
}
func (coefficients) AddMultiple(dst []exact.Int, c exact.Int, src []exact.Int) {
	exact.AddMul(dst, c, src)
}

// PolynomialDiscriminant returns ∏ (αᵢ − αⱼ)² over the pairs of roots of a monic
// phi of degree n. The paper's Δ is (−1)^(n(n−1)/2) times this.
func (k *Field) PolynomialDiscriminant(ctx context.Context, phi []Element) (Element, error) {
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
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	g, err := nf.RepeatedFactor(ctx, exact.BigRows(phi))
	return exact.FromBigRows(g), err
}
