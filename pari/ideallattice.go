package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// gpRoot returns the ideal whose square is (a), but for the primes at which a has an odd valuation.
const gpRoot = `(nf, a, primes) ->
	my(root, square = idealhnf(nf, a));
	foreach(primes, p, if (nfeltval(nf, a, p) % 2, square = idealdiv(nf, square, p)));
	if (!idealispower(nf, square, 2, &root), error("an odd valuation outside the primes"));
	[a, idealhnf(nf, root)]`

// gpShrink multiplies a by u², for a short u in the root's inverse. That makes the norm small.
// If a is totally positive and u is short for Tr(au²), it makes every conjugate small.
// nf[5][4] is the matrix of the Tr(ωᵢωⱼ), which PARI's member t2 has only in floating point.
const gpShrink = `(nf, pair, positive) ->
	my([a, root] = pair, inverse = idealinv(nf, root), whole = inverse * denominator(inverse));
	my(form = () -> whole~ * nf[5][4] * Mat([nfalgtobasis(nf, nfeltmul(nf, a * denominator(a), u)) | u <- Vec(whole)]));
	my(short = inverse * if (positive, qflllgram(form()), qflll(whole))[,1]);
	[nfalgtobasis(nf, nfeltmul(nf, a, nfeltpow(nf, short, 2))), idealmul(nf, root, short)]`

// gpInverseRoot returns the root's inverse as (m, b)/den, with the matrix of b for b, and the
// root's valuations at the primes. Finding two generators is the slow part of idealmul, so
// it is done once.
const gpInverseRoot = `(nf, pair, primes) ->
	my([a, root] = pair, inverse = idealinv(nf, root), den = denominator(inverse));
	my([m, b] = idealtwoelt(nf, den * inverse));
	[m, Mat([nfalgtobasis(nf, nfeltmul(nf, b, w)) | w <- Vec(matid(#root))]), den, [nfeltval(nf, a, p) \ 2 | p <- primes]]`

// Reduce returns the product of the numbers, changed by a square to a small number. Its
// valuations must be even outside the primes, and positive says that it is totally positive.
// The result remembers the root of its ideal, for Envelope with the same primes.
func (o *Order) Reduce(ctx context.Context, numbers []Number, primes []PrimeIdeal, positive bool) (Number, error) {
	a, err := bridge.Call(ctx, gpProduct, o.nf, numbersValue(numbers))
	if err != nil {
		return Number{}, err
	}
	pair, err := bridge.Call(ctx, gpRoot, o.nf, a, idealsValue(primes))
	if err == nil {
		pair, err = bridge.Call(ctx, gpShrink, o.nf, pair, smallValue(0))
	}
	if err == nil && positive {
		pair, err = bridge.Call(ctx, gpShrink, o.nf, pair, smallValue(1))
	}
	if err != nil {
		return Number{}, err
	}
	root, err := bridge.Call(ctx, gpInverseRoot, o.nf, pair, idealsValue(primes))
	return Number{bridge.Vector(pair.At(0)), &root}, err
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

// TraceForms is the forms Tr(δuv/g(x)) on the field of an Order, for all δ.
type TraceForms struct {
	nf, primes, powers bridge.Value
	// gram is that of δ = 1, and action is the matrix of x, on the order's basis.
	gram, action bridge.Value
}

// gpTraceForm returns those two matrices. nf[5][4] is as in gpShrink.
const gpTraceForm = `(nf, g) ->
	my(times = a -> Mat([nfalgtobasis(nf, nfeltmul(nf, a, w)) | w <- Vec(matid(#nf.zk))]));
	[nf[5][4] * times(nfeltdiv(nf, 1, g % nf.pol)), times('x % nf.pol)]`

// NewTraceForms takes a g that is not zero in the field. At primes[i], above p, an envelope
// is the largest ideal on which p^powers[i] divides δu².
func (o *Order) NewTraceForms(ctx context.Context, g []*big.Int, primes []PrimeIdeal, powers []int) (*TraceForms, error) {
	read := func(v bridge.Value) *TraceForms {
		return &TraceForms{o.nf, idealsValue(primes), bridge.Vector(values(powers, smallValue)...), v.At(0), v.At(1)}
	}
	return call(ctx, read, gpTraceForm, o.nf, polynomialValue(g))
}

// gpEnvelope returns δ, and the envelope as an integral ideal with a denominator. It starts
// from the product of the inverse roots. The inverse of a prime above p is (p, b)/p, where
// PARI keeps the matrix of b as the prime's fifth component.
const gpEnvelope = `(nf, factors, roots, primes, powers) ->
	my(delta = nfalgtobasis(nf, nffactorback(nf, factors, vector(#factors, i, 1))), ideal = matid(#nf.zk), den = 1);
	my(times = (ideal, m, b) -> mathnfmodid(concat(m * ideal, b * ideal), m * ideal[1, 1]));
	foreach(roots, root, ideal = times(ideal, root[1], root[2]); den *= root[3]);
	for (i = 1, #primes,
		my(prime = primes[i], excess = (nfeltval(nf, delta, prime) - powers[i] * prime.e) \ 2 - vecsum([root[4][i] | root <- roots]));
		for (k = 1, excess, ideal = times(ideal, prime.p, prime[5]); den *= prime.p);
		for (k = 1, -excess, ideal = idealmul(nf, ideal, prime)));
	[delta, ideal / content(ideal), den / content(ideal)]`

// gpLattice returns the numerator and denominator of the form, the matrix of x, and 1, all
// on an LLL-reduced basis of the envelope.
const gpLattice = `(nf, traces, action, envelope) ->
	my([delta, basis, den] = envelope, whole = delta * denominator(delta));
	my(gram = basis~ * (traces * denominator(traces)) * Mat([nfalgtobasis(nf, nfeltmul(nf, whole, b)) | b <- Vec(basis)]));
	my(common = content(gram), scale = common / denominator(delta) / denominator(traces) / den^2, primitive = gram / common);
	my(change = qflllgram(primitive));
	my(reduced = basis * change, solved = matsolve(reduced, concat(action * reduced, den * matid(#basis)[,1])));
	[change~ * primitive * change * numerator(scale), denominator(scale), solved[,1..#basis], solved[,#solved]]`

// Envelope returns the form of δ, which must be positive definite, on a reduced basis of
// its envelope. Here δ is the product of at least one number. If they all come from Reduce,
// then δu² generates the unit ideal outside the primes.
func (t *TraceForms) Envelope(ctx context.Context, numbers []Number) (Lattice, error) {
	var factors, roots []bridge.Value
	for _, a := range numbers {
		factors = append(factors, toSlice(a.factors, func(v bridge.Value) bridge.Value { return v })...)
		if a.root != nil {
			roots = append(roots, *a.root)
		}
	}
	envelope, err := bridge.Call(ctx, gpEnvelope, t.nf, bridge.Vector(factors...), bridge.Vector(roots...), t.primes, t.powers)
	if err != nil {
		return Lattice{}, err
	}
	return call(ctx, toLattice, gpLattice, t.nf, t.gram, t.action, envelope)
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
