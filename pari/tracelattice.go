package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// gpIntegralIdeal returns the largest ideal on which Tr(cuv) is integral: the inverse
// root of c times the different, rounded at the primes.
const gpIntegralIdeal = `(nf, c, primes) ->
	my(root, ideal = idealmul(nf, c, nf.diff));
	foreach(primes, p, if (idealval(nf, ideal, p) % 2, ideal = idealdiv(nf, ideal, p)));
	if (!idealispower(nf, idealhnf(nf, ideal), 2, &root), error("an odd valuation outside the primes"));
	idealhnf(nf, idealinv(nf, root))`

// gpLocalIntegralIdeal is that ideal's part above p.
const gpLocalIntegralIdeal = `(nf, c, p) ->
	my(primes = idealprimedec(nf, p));
	my(exponents = [-((nfeltval(nf, c, ideal) + idealval(nf, nf.diff, ideal)) \ 2) | ideal <- primes]);
	idealhnf(nf, idealfactorback(nf, primes, exponents))`

// gpQuotient returns a/g(x).
const gpQuotient = `(nf, a, g) -> nfalgtobasis(nf, nfeltdiv(nf, a, g % nf.pol))`

// TraceLattice returns a Gram matrix and the matrix of x, on an LLL-reduced basis,
// for the largest ideal on which the form Tr(δuv/g(x)) is integral. Here δ is the
// product of the numbers, up to a square. The form must be positive definite, and
// δ/g(x) times the different must have even valuations outside the given primes.
func (o *Order) TraceLattice(ctx context.Context, numbers []Number, g []*big.Int, primes []PrimeIdeal) (gram, x [][]*big.Int, err error) {
	return o.traceLattice(ctx, numbers, g, gpIntegralIdeal, idealsValue(primes))
}

// LocalTraceLattice is a quicker TraceLattice that is right only at one rational prime
// p, where the form is scaled by the square of a unit.
func (o *Order) LocalTraceLattice(ctx context.Context, numbers []Number, g []*big.Int, p *big.Int) (gram, x [][]*big.Int, err error) {
	return o.traceLattice(ctx, numbers, g, gpLocalIntegralIdeal, bridge.Int(p))
}

func (o *Order) traceLattice(ctx context.Context, numbers []Number, g []*big.Int, idealAt bridge.Function, where bridge.Value) (gram, x [][]*big.Int, err error) {
	forms, err := o.NewTraceForms(ctx, g, nil, nil)
	if err != nil {
		return nil, nil, err
	}
	delta, err := bridge.Call(ctx, gpProduct, o.nf, numbersValue(numbers))
	if err != nil {
		return nil, nil, err
	}
	c, err := bridge.Call(ctx, gpQuotient, o.nf, delta, polynomialValue(g))
	if err != nil {
		return nil, nil, err
	}
	ideal, err := bridge.Call(ctx, idealAt, o.nf, c, where)
	if err != nil {
		return nil, nil, err
	}
	lattice, err := call(ctx, toLattice, gpLattice, o.nf, forms.gram, forms.action, bridge.Vector(delta, ideal, smallValue(1)))
	// The form is scaled by the square of its denominator, and x acts on columns.
	for i, row := range lattice.Gram {
		for j, entry := range row {
			entry.Mul(entry, lattice.Den)
			if j < i {
				lattice.X[i][j], lattice.X[j][i] = lattice.X[j][i], lattice.X[i][j]
			}
		}
	}
	return lattice.Gram, lattice.X, err
}
