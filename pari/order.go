package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Order is the maximal order of a totally real field Q[x]/f. Its elements and
// ideals are handed out as opaque values, for use with the same Order.
type Order struct {
	// Discriminant is the field's.
	Discriminant *big.Int

	nf bridge.Value
}

// Number is an element of the field of an Order, which matters only up to squares.
type Number struct {
	// factors is a vector of small elements, whose product is the number.
	factors bridge.Value
	// root is set by Reduce: see there.
	root *bridge.Value
}

// PrimeIdeal is a prime ideal of an Order.
type PrimeIdeal struct {
	// P is the rational prime below it.
	P             *big.Int
	ResidueDegree int

	value bridge.Value
}

// toPrimeIdeals reads PARI's primes, which are [p, a generator, e, f, the multiplier].
func toPrimeIdeals(v bridge.Value) []PrimeIdeal {
	return toSlice(v, func(ideal bridge.Value) PrimeIdeal { return PrimeIdeal{ideal.At(0).Int(), toSmall(ideal.At(3)), ideal} })
}

func numbersValue(numbers []Number) bridge.Value {
	return bridge.Vector(values(numbers, func(a Number) bridge.Value { return a.factors })...)
}

func idealsValue(ideals []PrimeIdeal) bridge.Value {
	return bridge.Vector(values(ideals, func(p PrimeIdeal) bridge.Value { return p.value })...)
}

func toBits(v bridge.Value) [][]bool {
	return toSlice(v, func(row bridge.Value) []bool { return toSlice(row, toBool) })
}

// gpOrder returns the order that is maximal at the primes, and its discriminant.
const gpOrder = `(f, primes) ->
	my(nf = nfinit([f, primes]));
	[nf, nf.disc]`

// NewOrder takes a monic irreducible f, and every prime whose square divides its
// discriminant. With fewer primes the order is maximal only at those, and has no
// class group.
func NewOrder(ctx context.Context, f, primes []*big.Int) (*Order, error) {
	read := func(v bridge.Value) *Order { return &Order{v.At(1).Int(), v.At(0)} }
	return call(ctx, read, gpOrder, polynomialValue(f), vectorValue(primes))
}

// gpPrimesContaining keeps the primes above p at which g(x) has a positive valuation.
const gpPrimesContaining = `(nf, p, g) ->
	[ideal | ideal <- idealprimedec(nf, p), nfeltval(nf, g % nf.pol, ideal) > 0]`

// PrimesContaining returns the prime ideals that hold the prime p and g(x).
func (o *Order) PrimesContaining(ctx context.Context, p *big.Int, g []*big.Int) ([]PrimeIdeal, error) {
	return call(ctx, toPrimeIdeals, gpPrimesContaining, o.nf, bridge.Int(p), polynomialValue(g))
}

// Element returns g(x), which must not be zero in the field and must be of lower degree than f.
func (*Order) Element(g []*big.Int) Number {
	return Number{factors: bridge.Vector(polynomialValue(g))}
}

// gpSigns adds up the signs of each number's factors, so that it needs no high precision.
const gpSigns = `(nf, numbers, g) ->
	my(negative = a -> [s < 0 | s <- nfeltsign(nf, a)]);
	[vecsum(apply(negative, concat([1], factors))) % 2 | factors <- concat(numbers, [[g % nf.pol]])]`

// Signs returns, for each number and then for g(x), where it is negative among the
// real embeddings.
func (o *Order) Signs(ctx context.Context, numbers []Number, g []*big.Int) ([][]bool, error) {
	return call(ctx, toBits, gpSigns, o.nf, numbersValue(numbers), polynomialValue(g))
}

// gpProduct multiplies out numbers, up to a square. A factor that occurs twice is left out.
// Every other one is inverted: their small primes then mostly cancel, which makes the root
// of the ideal five times as quick.
const gpProduct = `(nf, numbers) ->
	my(powers = matreduce(concat(concat([[1]], numbers))));
	my(odd = concat([1], [power[1] | power <- Vec(powers~), power[2] % 2]));
	nfalgtobasis(nf, nffactorback(nf, odd, vector(#odd, i, (-1)^i)))`

// gpOddSquareClasses: above an odd prime, a unit is a square if its residue is. The part of a
// that nfeltval calls the unit is multiplicative, so the factors' classes add up.
const gpOddSquareClasses = `(nf, numbers, ideal) ->
	my(residues = nfmodprinit(nf, ideal));
	my(class = a -> my(unit); [nfeltval(nf, a, ideal, &unit), !issquare(nfmodpr(nf, unit, residues))]);
	[vecsum(apply(class, concat([1], factors))) % 2 | factors <- numbers]`

// gpDyadicSquareClasses: above 2, a unit is a square if it is one modulo 4 times the
// ideal. PARI lists the cyclic factors of even order first.
const gpDyadicSquareClasses = `(nf, numbers, ideal) ->
	my(group = idealstar(nf, idealpow(nf, ideal, 1 + 2*ideal.e)), rank = #[order | order <- group.cyc, order % 2 == 0]);
	my(class = a -> my(unit); concat(nfeltval(nf, a, ideal, &unit), Vec(ideallog(nf, unit, group))[1..rank]));
	[vecsum(apply(class, concat([1], factors))) % 2 | factors <- numbers]`

// SquareClasses returns each number's coordinates in the completion at a prime
// modulo squares, a vector space over F₂. The first is the valuation's parity.
func (o *Order) SquareClasses(ctx context.Context, numbers []Number, p PrimeIdeal) ([][]bool, error) {
	classes := bridge.Function(gpOddSquareClasses)
	if p.P.Bit(0) == 0 {
		classes = gpDyadicSquareClasses
	}
	return call(ctx, toBits, classes, o.nf, numbersValue(numbers), p.value)
}

// gpMinimalSubfields: the only subfields of a minimal one are itself and Q.
const gpMinimalSubfields = `f ->
	[poldisc(subfield[1]) | subfield <- nfsubfields(f), #nfsubfields(subfield[1]) == 2]`

// MinimalSubfields takes a monic irreducible f. For each minimal subfield of Q[x]/f above Q
// it returns the discriminant, times the square of some integer.
func MinimalSubfields(ctx context.Context, f []*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, gpMinimalSubfields, polynomialValue(f))
}

// gpLongCycle reads the cycles of Frobenius elements from the degrees of f's factors modulo primes.
const gpLongCycle = `(f, tries) ->
	forprime(p = 101, oo,
		my(degrees = factormod(f, p, 1), longest = vecmax(degrees[,1]));
		if (vecmax(degrees[,2]) == 1 && 2 * longest > poldegree(f) && isprime(longest), return(longest));
		if (!tries--, return(0)))`

// LongCycle takes a monic irreducible f. It returns a prime above half the degree that is the
// order of an element of the Galois group, or 0 if it finds none modulo so many primes. Such an
// element shows that Q[x]/f has no subfield but Q and itself.
func LongCycle(ctx context.Context, f []*big.Int, tries int) (int, error) {
	return call(ctx, toSmall, gpLongCycle, polynomialValue(f), smallValue(tries))
}
