package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// gpRoot returns the ideal that is prime to the given primes and whose square agrees
// with the ideal at all others.
const gpRoot = `(nf, ideal, primes) ->
	my(root, rest = idealhnf(nf, ideal));
	foreach(primes, p, rest = idealmul(nf, rest, idealpow(nf, p, -idealval(nf, rest, p))));
	if (!idealispower(nf, rest, 2, &root), error("an odd valuation outside the primes"));
	idealhnf(nf, root)`

// gpForm returns the Gram matrix of Tr(cuv) on the columns of a basis. PARI's member t2
// is the same form in floating point; nf[5][4] is the exact matrix of the Tr(ωᵢωⱼ).
const gpForm = `(nf, c, basis) ->
	my(traces = nf[5][4], scale = denominator(c), whole = scale * c);
	basis~ * traces * Mat([nfalgtobasis(nf, nfeltmul(nf, whole, b)) | b <- Vec(basis)]) / scale`

// gpShrink multiplies a by the square of a short element of the root's inverse.
const gpShrink = `(nf, a, root) ->
	my(inverse = idealinv(nf, root), scale = denominator(inverse));
	my(short = inverse * qflll(scale * inverse)[,1]);
	[nfeltmul(nf, a, nfeltpow(nf, short, 2)), idealmul(nf, root, short)]`

// Reduce returns the product of the numbers, changed by a square to a small number. Its
// valuations must be even outside the primes. The result remembers the root of its
// ideal there, for Envelope.
func (o *Order) Reduce(ctx context.Context, numbers []Number, primes []PrimeIdeal) (Number, error) {
	a, err := o.product(ctx, numbers, -1)
	if err != nil {
		return Number{}, err
	}
	root, err := bridge.Call(ctx, gpRoot, o.nf, a, idealsValue(primes))
	if err != nil {
		return Number{}, err
	}
	small, err := bridge.Call(ctx, gpShrink, o.nf, a, root)
	if err != nil {
		return Number{}, err
	}
	root = small.At(1)
	return Number{bridge.Vector(small.At(0)), &root}, nil
}

// Lattice is a lattice in the field of an Order, with a form and the action of x.
type Lattice struct {
	// Gram/Den is the Gram matrix, in lowest terms.
	Gram [][]*big.Int
	Den  *big.Int
	// X[i] is x times basis element i.
	X [][]*big.Int
	// One is the number 1 on the basis. Patch leaves it out.
	One []*big.Rat
}

func toLattice(v bridge.Value) Lattice {
	return Lattice{toColumns(v.At(0)), v.At(1).Int(), toColumns(v.At(2)), toRats(v.At(3))}
}

// gpEnvelope returns δ and the largest ideal with v(δu²) ≥ v(p^power) at each of the
// primes. Elsewhere it is the inverse of the roots' product.
const gpEnvelope = `(nf, numbers, roots, primes, powers) ->
	my(delta = nfalgtobasis(nf, nffactorback(nf, concat(numbers), vector(#concat(numbers), i, 1))));
	my(root = idealhnf(nf, 1));
	foreach(roots, ideal, root = idealmul(nf, root, ideal));
	for (i = 1, #primes,
		my(p = primes[i], wanted = (nfeltval(nf, delta, p) - powers[i] * p.e) \ 2);
		root = idealmul(nf, root, idealpow(nf, p, wanted - idealval(nf, root, p))));
	[delta, idealhnf(nf, idealinv(nf, root))]`

// Envelope returns the form Tr(δuv/g(x)), which must be positive definite, on a reduced
// basis of an ideal. Here δ is the product of at least one number.
//
// At primes[i], above p, the ideal is the largest on which p^powers[i] divides δu². At
// the others it is the one on which δu² is a unit, if the numbers come from Reduce.
func (o *Order) Envelope(ctx context.Context, numbers []Number, g []*big.Int, primes []PrimeIdeal, powers []int) (Lattice, error) {
	var roots []bridge.Value
	for _, a := range numbers {
		if a.root != nil {
			roots = append(roots, *a.root)
		}
	}
	both, err := bridge.Call(ctx, gpEnvelope, o.nf, numbersValue(numbers), bridge.Vector(roots...), idealsValue(primes), bridge.Vector(values(powers, smallValue)...))
	if err != nil {
		return Lattice{}, err
	}
	c, err := bridge.Call(ctx, gpQuotient, o.nf, both.At(0), polynomialValue(g))
	if err != nil {
		return Lattice{}, err
	}
	return o.onIdeal(ctx, c, both.At(1), true)
}

const gpQuotient = `(nf, a, g) -> nfalgtobasis(nf, nfeltdiv(nf, a, g % nf.pol))`

// gpLattice returns the numerator and denominator of the form, the matrix of x and 1, on
// the basis or on an LLL-reduced one.
const gpLattice = `(nf, gram, basis, reduce) ->
	my(change = if (reduce, qflllgram(gram * denominator(gram)), matid(#basis)));
	basis *= change;
	gram = change~ * gram * change;
	my(images = Mat([nfalgtobasis(nf, nfeltmul(nf, 'x % nf.pol, b)) | b <- Vec(basis)]));
	[gram * denominator(gram), denominator(gram), matsolve(basis, images), matsolve(basis, nfalgtobasis(nf, 1))]`

func (o *Order) onIdeal(ctx context.Context, c, ideal bridge.Value, reduce bool) (Lattice, error) {
	gram, err := bridge.Call(ctx, gpForm, o.nf, c, ideal)
	if err != nil {
		return Lattice{}, err
	}
	flag := 0
	if reduce {
		flag = 1
	}
	return call(ctx, toLattice, gpLattice, o.nf, gram, ideal, smallValue(flag))
}

// gpPatch works on a basis of the other lattice N, on which the result has small entries.
// It is inner·N + outer·M, where inner has only the given primes and outer none of them.
const gpPatch = `(gram, den, action, from, to, primes) ->
	my(generators = to * from^-1, scale = denominator(generators));
	my(other = if (#generators > #gram, mathnf(scale * generators) / scale, generators), own = other^-1);
	my(partAt = n -> vecprod([p^valuation(n, p) | p <- primes]));
	my(inner = partAt(scale), outer = denominator(own) / partAt(denominator(own)), depth = denominator(outer * own));
	my(basis = other * mathnfmodid(depth * outer * own, depth * inner) / depth);
	gram = basis~ * gram * basis / den;
	[gram * denominator(gram), denominator(gram), matsolve(basis, action * basis), []]`

// Patch returns the lattice that is l at the given primes, and another one at all others.
// That one must be stable and of full rank. It is the image of the standard lattice under
// the linear map that takes each row of the square matrix from to that row of to.
func (l Lattice) Patch(ctx context.Context, from, to [][]*big.Int, primes []*big.Int) (Lattice, error) {
	return call(ctx, toLattice, gpPatch, columnsValue(l.Gram), bridge.Int(l.Den), columnsValue(l.X), columnsValue(from), columnsValue(to), vectorValue(primes))
}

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

// TraceLattice returns a Gram matrix and the matrix of x, on an LLL-reduced basis,
// for the largest ideal on which the form Tr(δuv/g(x)) is integral. Here δ is the
// product of the numbers, up to a square. The form must be positive definite, and
// δ/g(x) times the different must have even valuations outside the given primes.
func (o *Order) TraceLattice(ctx context.Context, numbers []Number, g []*big.Int, primes []PrimeIdeal) (gram, x [][]*big.Int, err error) {
	return o.traceLattice(ctx, numbers, g, gpIntegralIdeal, idealsValue(primes), true)
}

// LocalTraceLattice is a quicker TraceLattice that is right only at one rational prime
// p, where the form is scaled by the square of a unit.
func (o *Order) LocalTraceLattice(ctx context.Context, numbers []Number, g []*big.Int, p *big.Int) (gram, x [][]*big.Int, err error) {
	return o.traceLattice(ctx, numbers, g, gpLocalIntegralIdeal, bridge.Int(p), false)
}

func (o *Order) traceLattice(ctx context.Context, numbers []Number, g []*big.Int, idealAt bridge.Function, where bridge.Value, reduce bool) (gram, x [][]*big.Int, err error) {
	delta, err := o.product(ctx, numbers, 1)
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
	lattice, err := o.onIdeal(ctx, c, ideal, reduce)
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
