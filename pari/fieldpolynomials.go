package pari

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/bridge"
)

// The polynomials in this file are monic over the ring of integers, so their
// monic factors are too.

// polynomialValue returns f as a polynomial in x over PARI's algebraic numbers.
func (k *Field) polynomialValue(ctx context.Context, f [][]*big.Int) (bridge.Value, error) {
	return bridge.Call(ctx, `(K,C)->Polrev([nfbasistoalg(K,c)|c<-Vec(C)])`, k.nf, columnsValue(f))
}

// callOnPolynomial runs a closure that takes the field and a polynomial over it.
func callOnPolynomial[T any](ctx context.Context, k *Field, f [][]*big.Int, read func(bridge.Value) T, closure bridge.Function) (T, error) {
	polynomial, err := k.polynomialValue(ctx, f)
	if err != nil {
		var none T
		return none, err
	}
	return call(ctx, read, closure, k.nf, polynomial)
}

// FactorPolynomial returns the monic irreducible factors of a monic f, ordered
// by degree and then by coordinates.
func (k *Field) FactorPolynomial(ctx context.Context, f [][]*big.Int) ([]Factor[[]*big.Int], error) {
	factors, err := callOnPolynomial(ctx, k, f, toFactors(toInts),
		`(K,f)->[[[nfalgtobasis(K,c)|c<-Vecrev(g[1]/pollead(g[1]))],g[2]]|g<-Vec(nffactor(K,f)~)]`)
	slices.SortFunc(factors, func(a, b Factor[[]*big.Int]) int { return compareMatrices(a.Polynomial, b.Polynomial) })
	return factors, err
}

// PolynomialDiscriminant returns ∏ (αᵢ − αⱼ)² over the pairs of roots of a monic f.
func (k *Field) PolynomialDiscriminant(ctx context.Context, f [][]*big.Int) ([]*big.Int, error) {
	return callOnPolynomial(ctx, k, f, toInts, `(K,f)->nfalgtobasis(K,poldisc(f))`)
}

// RepeatedFactor returns the product of the monic irreducible polynomials whose
// squares divide a monic f.
func (k *Field) RepeatedFactor(ctx context.Context, f [][]*big.Int) ([][]*big.Int, error) {
	return callOnPolynomial(ctx, k, f, toColumns,
		`(K,f)->my(g=gcd(f,deriv(f,'x)));if(poldegree(g,'x)<1,g=1,g\=gcd(g,deriv(g,'x));g/=pollead(g,'x));[nfalgtobasis(K,c)|c<-Vecrev(g)]`)
}
