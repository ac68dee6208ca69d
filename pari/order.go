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
	ResidueDegree int

	value bridge.Value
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

// gpPrimesContaining returns each such prime with its residue degree.
const gpPrimesContaining = `(nf, p, g) ->
	[[ideal.f, ideal] | ideal <- idealprimedec(nf, p), nfeltval(nf, g % nf.pol, ideal) > 0]`

// PrimesContaining returns the prime ideals that hold the prime p and g(x).
func (o *Order) PrimesContaining(ctx context.Context, p *big.Int, g []*big.Int) ([]PrimeIdeal, error) {
	read := func(v bridge.Value) []PrimeIdeal {
		return toSlice(v, func(pair bridge.Value) PrimeIdeal { return PrimeIdeal{toSmall(pair.At(0)), pair.At(1)} })
	}
	return call(ctx, read, gpPrimesContaining, o.nf, bridge.Int(p), polynomialValue(g))
}

// Element returns g(x), which must not be zero in the field and must be of lower degree than f.
func (*Order) Element(g []*big.Int) Number {
	return Number{factors: bridge.Vector(polynomialValue(g))}
}

// gpSigns adds up the signs of each number's factors, so that it needs no high precision.
const gpSigns = `(nf, numbers, g) ->
	my(negative = factors -> sum(i = 1, #factors, [s < 0 | s <- nfeltsign(nf, factors[i])], vector(nf.r1)) % 2);
	apply(negative, concat(numbers, [[g % nf.pol]]))`

// Signs returns, for each number and then for g(x), where it is negative among the
// real embeddings.
func (o *Order) Signs(ctx context.Context, numbers []Number, g []*big.Int) ([][]bool, error) {
	return call(ctx, toBits, gpSigns, o.nf, numbersValue(numbers), polynomialValue(g))
}

// gpProduct multiplies out numbers, up to a square. A factor that occurs twice is left out.
// With sign = −1 every other one is inverted: their small primes then mostly cancel, which
// makes the root of the ideal five times as quick.
const gpProduct = `(nf, numbers, sign) ->
	my(powers = matreduce(concat(concat([[1]], numbers))));
	my(odd = concat([1], [power[1] | power <- Vec(powers~), power[2] % 2]));
	nfalgtobasis(nf, nffactorback(nf, odd, vector(#odd, i, sign^(i % 2))))`

func (o *Order) product(ctx context.Context, numbers []Number, sign int) (bridge.Value, error) {
	return bridge.Call(ctx, gpProduct, o.nf, numbersValue(numbers), smallValue(sign))
}

// gpOddSquareClasses: above an odd prime, a unit is a square if its residue is.
const gpOddSquareClasses = `(nf, elements, ideal) ->
	my(unit, residues = nfmodprinit(nf, ideal));
	[[nfeltval(nf, a, ideal, &unit) % 2, !issquare(nfmodpr(nf, unit, residues))] | a <- elements]`

// gpDyadicSquareClasses: above 2, a unit is a square if it is one modulo 4 times the
// ideal. PARI lists the cyclic factors of even order first.
const gpDyadicSquareClasses = `(nf, elements, ideal) ->
	my(unit, group = idealstar(nf, idealpow(nf, ideal, 1 + 2*ideal.e)));
	my(rank = #[order | order <- group.cyc, order % 2 == 0]);
	[concat(nfeltval(nf, a, ideal, &unit), Vec(ideallog(nf, unit, group))[1..rank]) % 2 | a <- elements]`

// SquareClasses returns each number's coordinates in the completion at a prime
// modulo squares, a vector space over F₂. The first is the valuation's parity.
func (o *Order) SquareClasses(ctx context.Context, numbers []Number, p PrimeIdeal) ([][]bool, error) {
	elements := make([]bridge.Value, len(numbers))
	for i, a := range numbers {
		if a.factors.Len() == 1 {
			elements[i] = a.factors.At(0)
			continue
		}
		var err error
		if elements[i], err = o.product(ctx, numbers[i:i+1], 1); err != nil {
			return nil, err
		}
	}
	classes := bridge.Function(gpOddSquareClasses)
	// PARI's prime ideal begins with the rational prime below it.
	if p.value.At(0).Int().Bit(0) == 0 {
		classes = gpDyadicSquareClasses
	}
	return call(ctx, toBits, classes, o.nf, bridge.Vector(elements...), p.value)
}

// gpMinimalSubfields: the only subfields of a minimal one are itself and Q.
const gpMinimalSubfields = `f ->
	[poldisc(subfield[1]) | subfield <- nfsubfields(f), #nfsubfields(subfield[1]) == 2]`

// MinimalSubfields takes a monic irreducible f. For each minimal subfield of Q[x]/f above Q
// it returns the discriminant, times the square of some integer.
func MinimalSubfields(ctx context.Context, f []*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, gpMinimalSubfields, polynomialValue(f))
}
