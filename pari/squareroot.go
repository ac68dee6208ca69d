package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Radicand is an element c of the field K[x]/g, ready to be tested modulo primes.
type Radicand struct {
	k    *Field
	g, c bridge.Value
	// absolute is [P, A, s]: the field is Q[z]/P, where z = x + s·y and K's root y is A(z).
	absolute bridge.Value
}

const gpAbsoluteField = `(nf, g) ->
	my([polynomial, root, shift] = rnfequation(nf, g, 1));
	[polynomial, lift(root), shift]`

// NewRadicand takes polynomials over the ring of integers, g monic and irreducible.
func (k *Field) NewRadicand(ctx context.Context, g, c [][]*big.Int) (r *Radicand, err error) {
	r = &Radicand{k: k}
	if r.g, err = k.polynomialValue(ctx, g); err != nil {
		return nil, err
	}
	if r.c, err = k.polynomialValue(ctx, c); err != nil {
		return nil, err
	}
	r.absolute, err = bridge.Call(ctx, gpAbsoluteField, k.nf, r.g)
	return r, err
}

// gpResidues returns, for each residue field above p, its modulus, the image of c, and
// whether that is a square. It returns nothing if p divides an index or c, or ramifies.
const gpResidues = `(nf, absolute, c, p) ->
	my([polynomial, root, shift] = absolute, factors = factormod(polynomial, p));
	if (nf.index % p == 0 || vecmax(factors[,2]) > 1, return([]));
	my(coefficients = Vec(liftall(c)));
	my(imageIn = modulus ->
		my(z = ffgen(modulus, 'x), yImage = subst(root, 'x, z) * z^0, xImage = z - shift * yImage, value = 0 * z);
		foreach(coefficients, a, value = value * xImage + subst(a, 'y, yImage));
		value);
	my(images = apply(imageIn, factors[,1]));
	if (vecprod([a != 0 | a <- images]), [[a.mod, a.pol, issquare(a)] | a <- images], [])`

func (r *Radicand) residues(ctx context.Context, p *big.Int) (bridge.Value, error) {
	return bridge.Call(ctx, gpResidues, r.k.nf, r.absolute, r.c, bridge.Int(p))
}

// Modulo looks at O_K[x]/g modulo an odd prime p. If that is a product of fields
// and c is 0 in none, it returns their number and whether c is a square in all.
// For the finitely many other p, and a few more, it returns 0 fields.
func (r *Radicand) Modulo(ctx context.Context, p *big.Int) (fields int, square bool, err error) {
	residues, err := r.residues(ctx, p)
	if err != nil {
		return 0, false, err
	}
	square = true
	for i := range residues.Len() {
		square = square && toBool(residues.At(i).At(2))
	}
	return residues.Len(), square, nil
}

// gpInverseRoots returns polynomials in z. The cofactor of a residue field's modulus is 0
// in all the other fields.
const gpInverseRoots = `(absolute, residues, p) ->
	my(inverseRoot = residue ->
		my([modulus, image] = residue, z = ffgen(modulus * Mod(1, p), 'x), cofactor = absolute[1] * Mod(1, p) \ modulus);
		my(quotient = z^0 / sqrt(subst(image, 'x, z) * z^0) / subst(lift(cofactor), 'x, z));
		lift(cofactor * quotient.pol));
	apply(inverseRoot, residues)`

// gpToRelative rewrites polynomials in z as polynomials in x over O_K, modulo g and p.
const gpToRelative = `(nf, g, absolute, polynomials, p) ->
	my(one = Mod(1, p), base = nf.pol * one);
	my(z = Mod('x + absolute[3] * Mod('y * one, base), apply(a -> Mod(lift(a) * one, base), g)));
	[[nfalgtobasis(nf, a) % p | a <- Vecrev(liftall(subst(u, 'x, z)), poldegree(g))] | u <- polynomials]`

// InverseRoots takes a prime at which Modulo found a square. For each of the
// fields it returns a polynomial u modulo g and p that has c·u² = 1 in that field
// and is 0 in the others.
func (r *Radicand) InverseRoots(ctx context.Context, p *big.Int) ([][][]*big.Int, error) {
	residues, err := r.residues(ctx, p)
	if err != nil {
		return nil, err
	}
	roots, err := bridge.Call(ctx, gpInverseRoots, r.absolute, residues, bridge.Int(p))
	if err != nil {
		return nil, err
	}
	read := func(v bridge.Value) [][][]*big.Int { return toSlice(v, toColumns) }
	return call(ctx, read, gpToRelative, r.k.nf, r.g, r.absolute, roots, bridge.Int(p))
}

const gpSolve = `(columns, target) ->
	my(solution = matsolve(columns, target), den = denominator(solution));
	[solution * den, den]`

// Solve returns the coefficients that combine independent rows into the target.
func Solve(ctx context.Context, rows [][]*big.Int, target []*big.Int) (num []*big.Int, den *big.Int, err error) {
	both, err := bridge.Call(ctx, gpSolve, columnsValue(rows), columnValue(target))
	if err != nil {
		return nil, nil, err
	}
	return toInts(both.At(0)), both.At(1).Int(), nil
}
