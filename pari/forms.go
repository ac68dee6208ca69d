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

// dyadicDegree is the local degree above 2 up to which nfhilbert takes milliseconds. It
// searches the residues, so its time is exponential in that degree and in the valuations.
const dyadicDegree = 6

// Obstructions compares two quadratic forms over the field Q[y]/g at the prime ideals
// above the given primes, which include 2. At all other places they must agree. Each form is
// given by its leading minors D₀, D₁, …, none of them 0, and has the invariant ∏ (Dⱼ₋₁, −Dⱼ)
// of Hilbert symbols. It gives up if two ideals above 2 have a large local degree.
func Obstructions(ctx context.Context, g []*big.Int, first, second [][]*big.Int, primes []*big.Int) (found []Obstruction, decided bool, err error) {
	const compare = `(g, first, second, primes, dyadicDegree) ->` +
		// The order need be maximal only at the primes asked for.
		`my(field = nfinit([g, primes]), degree = ideal -> (ideal.p == 2) * ideal.e * ideal.f,` +
		`   ideals = vecsort(concat([idealprimedec(field, p) | p <- primes]), degree),` +
		// Above 2, an integer of the same square class whose valuation is 0 or 1.
		`   reduced = (nf, a, ideal) -> if(ideal.p > 2, a,` +
		`     idealchinese(nf, Mat([ideal, 2 + 2*ideal.e]),` +
		`       [nfeltdiv(nf, a, nfeltpow(nf, if(ideal.e == 1, 2, ideal.gen[2]), nfeltval(nf, a, ideal) \ 2 * 2))])),` +
		`   hasse = (nf, minors, ideal) -> prod(j = 2, #minors,` +
		`     nfhilbert(nf, reduced(nf, minors[j-1], ideal), reduced(nf, -minors[j], ideal), ideal)));` +
		`if(#ideals > 1 && degree(ideals[#ideals - 1]) > dyadicDegree, return([]));` +
		`my(differ = [ideal | ideal <- ideals[^#ideals], hasse(field, first, ideal) != hasse(field, second, ideal)]);` +
		// By Hilbert's reciprocity law they differ at an even number of places, which settles the dearest.
		`if(#differ % 2, differ = concat(differ, [ideals[#ideals]]));` +
		`[vector(#differ, i, my(p = differ[i].p, nonSquare = 2);` +
		`  while(p > 2 && kronecker(nonSquare, p) >= 0, nonSquare++);` +
		`  my(classes = if(p == 2, [1, 3, 5, 7, 2, 6, 10, 14], [1, nonSquare, p, nonSquare*p]));` +
		`  [p, [c | c <- classes, nfislocalpower(field, differ[i], c, 2)]])]`
	read := func(v bridge.Value) [][]Obstruction {
		return toSlice(v, func(list bridge.Value) []Obstruction {
			return toSlice(list, func(o bridge.Value) Obstruction { return Obstruction{o.At(0).Int(), toInts(o.At(1))} })
		})
	}
	lists, err := call(ctx, read, compare, fieldPolynomialValue(g), bridge.Vector(values(first, fieldPolynomialValue)...),
		bridge.Vector(values(second, fieldPolynomialValue)...), vectorValue(primes), bridge.Int(big.NewInt(dyadicDegree)))
	if len(lists) == 0 {
		return nil, false, err
	}
	return lists[0], true, err
}
