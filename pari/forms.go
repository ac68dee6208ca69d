package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// fieldPolynomialValue returns a polynomial in y, the variable of a number field.
func fieldPolynomialValue(f []*big.Int) bridge.Value {
	return bridge.Polynomial(bridge.Y, values(f, bridge.Int)...)
}

// IntegralSquareRoot returns a square root of c in the field Q[y]/g, or nothing if
// there is none. The polynomial g is monic and irreducible, and c is g′² times an
// element of Z[y], so that a root lies in Z[y].
func IntegralSquareRoot(ctx context.Context, g, c []*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, `(g, c) -> my(roots = nfroots(g, 'x^2 - c));`+
		`if(#roots, Vecrev(lift(roots[1]), poldegree(g)), [])`, fieldPolynomialValue(g), fieldPolynomialValue(c))
}

// Obstruction is a prime ideal at which two quadratic forms have different Hasse
// invariants.
type Obstruction struct {
	// Prime is the rational prime p below it.
	Prime *big.Int
	// Squares has one integer for each class of Q_p modulo squares that becomes a
	// square in the completion.
	Squares []*big.Int
}

// Obstructions compares two quadratic forms over the field Q[y]/g at the prime ideals
// above the given primes. Each form is given by its leading minors D₀, D₁, …, none of
// them 0, and has the invariant ∏ (Dⱼ₋₁, −Dⱼ) of Hilbert symbols.
func Obstructions(ctx context.Context, g []*big.Int, first, second [][]*big.Int, primes []*big.Int) ([]Obstruction, error) {
	const compare = `(g, first, second, primes) ->` +
		// The order need be maximal only at the primes asked for.
		`my(field = nfinit([g, primes]), found = List(),` +
		`   hasse = (nf, minors, ideal) -> prod(j = 2, #minors, nfhilbert(nf, minors[j-1], -minors[j], ideal)));` +
		`foreach(primes, p,` +
		`  my(nonSquare = 2);` +
		`  while(p > 2 && kronecker(nonSquare, p) >= 0, nonSquare++);` +
		`  my(classes = if(p == 2, [1, 3, 5, 7, 2, 6, 10, 14], [1, nonSquare, p, nonSquare*p]));` +
		`  foreach(idealprimedec(field, p), ideal,` +
		`    if(hasse(field, first, ideal) != hasse(field, second, ideal),` +
		`      found = concat(found, List([[p, [c | c <- classes, nfislocalpower(field, ideal, c, 2)]]])))));` +
		`Vec(found)`
	read := func(v bridge.Value) []Obstruction {
		return toSlice(v, func(o bridge.Value) Obstruction { return Obstruction{o.At(0).Int(), toInts(o.At(1))} })
	}
	return call(ctx, read, compare, fieldPolynomialValue(g), bridge.Vector(values(first, fieldPolynomialValue)...), bridge.Vector(values(second, fieldPolynomialValue)...), vectorValue(primes))
}
