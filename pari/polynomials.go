package pari

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/bridge"
)

// Factor is a power of an irreducible polynomial with coefficients of type T.
type Factor[T *big.Int | []*big.Int] struct {
	Polynomial []T
	Exponent   int
}

// FactorPolynomial returns the factors of positive degree of f ≠ 0 over Z,
// primitive and with positive leading terms, ordered by degree and then by
// coefficients.
func FactorPolynomial(ctx context.Context, f []*big.Int) ([]Factor[*big.Int], error) {
	factors, err := call(ctx, toFactors(bridge.Value.Int),
		`f->[[g[1]*sign(pollead(g[1])),g[2]]|g<-Vec(factor(f)~)]`, polynomialValue(f))
	slices.SortFunc(factors, func(a, b Factor[*big.Int]) int { return compareVectors(a.Polynomial, b.Polynomial) })
	return factors, err
}

// Discriminant returns ∏ (αᵢ − αⱼ)² over the pairs of roots of a monic f.
func Discriminant(ctx context.Context, f []*big.Int) (*big.Int, error) {
	return call(ctx, bridge.Value.Int, `f->poldisc(f)`, polynomialValue(f))
}

// RepeatedFactor returns the product of the irreducible polynomials whose
// squares divide a monic f.
func RepeatedFactor(ctx context.Context, f []*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, `f->my(g=gcd(f,f'));g/=gcd(g,g');Vecrev(g/pollead(g))`, polynomialValue(f))
}

// SquareFree writes a monic f as a product of powers of coprime square-free polynomials,
// by increasing exponent.
func SquareFree(ctx context.Context, f []*big.Int) ([]Factor[*big.Int], error) {
	// At step e, live has the roots of multiplicity at least e, and rest has them e times fewer than f.
	return call(ctx, toFactors(bridge.Value.Int), `f ->
		my(rest = gcd(f, f'), live = f / rest, powers = List());
		for(e = 1, poldegree(f),
			my(higher = gcd(live, rest), base = live / higher);
			if(poldegree(base) > 0, listput(powers, [base / pollead(base), e]));
			live = higher;
			rest /= higher);
		Vec(powers)`, polynomialValue(f))
}

// FactorFinite returns the distinct monic irreducible factors of f ≠ 0 over the
// field F_p[t]/(modulus), ordered by degree and then by coefficients. An element
// of that field is its len(modulus) − 1 coefficients in t; in the result they lie in [0, p).
func FactorFinite(ctx context.Context, p *big.Int, modulus []*big.Int, f [][]*big.Int) ([][][]*big.Int, error) {
	powers, err := FactorFinitePowers(ctx, p, modulus, f)
	factors := make([][][]*big.Int, len(powers))
	for i, power := range powers {
		factors[i] = power.Polynomial
	}
	return factors, err
}

// FactorFinitePowers is FactorFinite with the exponent of each factor.
func FactorFinitePowers(ctx context.Context, p *big.Int, modulus []*big.Int, f [][]*big.Int) ([]Factor[[]*big.Int], error) {
	inY := func(c []*big.Int) bridge.Value { return bridge.Polynomial(bridge.Y, values(c, bridge.Int)...) }
	factors, err := call(ctx, toFactors(toInts), `(p, modulus, f) ->
		my(d = poldegree(modulus), factors);
		factors = if(d > 1, factormod(f, [modulus, p]), factormod(Pol([polcoef(c % modulus, 0) | c <- Vec(f)]), p));
		[[[Vecrev(c, d) | c <- Vecrev(liftall(power[1]))], power[2]] | power <- Vec(factors~)]`,
		bridge.Int(p), inY(modulus), bridge.Polynomial(bridge.X, values(f, inY)...))
	slices.SortFunc(factors, func(a, b Factor[[]*big.Int]) int { return compareMatrices(a.Polynomial, b.Polynomial) })
	return factors, err
}

// toFactors reads a vector of pairs of a polynomial and its exponent.
func toFactors[T *big.Int | []*big.Int](coefficient func(bridge.Value) T) func(bridge.Value) []Factor[T] {
	return func(v bridge.Value) []Factor[T] {
		return toSlice(v, func(pair bridge.Value) Factor[T] {
			return Factor[T]{toSlice(pair.At(0), coefficient), toSmall(pair.At(1))}
		})
	}
}

func compareVectors(a, b []*big.Int) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), slices.CompareFunc(a, b, (*big.Int).Cmp))
}

func compareMatrices(a, b [][]*big.Int) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), slices.CompareFunc(a, b, compareVectors))
}
