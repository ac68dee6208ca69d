package pair

import (
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// eigenspace is that of X at a root λ of a factor g: a quadratic space over F = Q[x]/g.
//
// Lemma. With μ the minimal polynomial, μ′(λ)·P_λ is integral. So at a prime ideal that
// does not divide μ′(λ), the eigenspace holds a unimodular lattice, for X and for any
// mate. Its determinant has even valuation there, and at an odd prime its Hasse
// invariant is 1. Call the primes below the other ideals bad; those that ramify in F are.
type eigenspace struct {
	factor
	all []factor
	// The rest is filled when it is first needed.
	ofX    []polynomial // the minors of X's form
	bad    []*primes.Factorization
	places []place
}

// place is a simple root of g modulo an odd prime.
type place struct{ prime, root uint64 }

// placeAt returns the places in the order of their primes.
func (e *eigenspace) placeAt(ctx context.Context, i int) (place, error) {
	if i < len(e.places) {
		return e.places[i], nil
	}
	slope := e.slope()
	for l := range primes.Odd(ctx, math.MaxUint32) {
		if len(e.places) > 0 && l <= e.places[len(e.places)-1].prime {
			continue
		}
		// The primes are so small that trying every residue beats factoring.
		for root := range l {
			if at := (place{l, root}); valueAt(e.g, at) == 0 && valueAt(slope, at) != 0 {
				e.places = append(e.places, at)
			}
		}
		if i < len(e.places) {
			return e.places[i], nil
		}
	}
	return place{}, ctx.Err()
}

// hardBits is the size beyond which an integer that resists the fixed effort is left
// unfactored, and a radicand undecided. PARI needs about a second at that size, once for all mates.
const hardBits = 180

// badPrimes returns the bad primes that the fixed effort finds, or with insist all
// that are within reach, and whether they are all.
func (e *eigenspace) badPrimes(ctx context.Context, insist bool) (found []exact.Int, whole bool, err error) {
	if e.bad == nil {
		if e.bad, err = e.factorResultants(ctx); err != nil {
			return nil, false, err
		}
	}
	whole = true
	for _, piece := range e.bad {
		if insist && piece.Rest.BitLen() <= hardBits {
			if err := piece.Finish(ctx); err != nil {
				return nil, false, err
			}
		}
		found, whole = append(found, piece.Primes()...), whole && piece.Rest.IsOne()
	}
	slices.SortFunc(found, exact.Int.Cmp)
	return slices.CompactFunc(found, exact.Int.Equal), whole, nil
}

// factorResultants factors the norm of μ′(λ), as those of g′(λ) and of the other factors at λ.
func (e *eigenspace) factorResultants(ctx context.Context) ([]*primes.Factorization, error) {
	// Each of them divides the discriminant of μ.
	bits := spectrum.DiscriminantBits(radical(e.k, e.all))
	var pieces []*primes.Factorization
	for _, other := range e.all {
		value := e.reduce(other.g)
		if exact.IsZero(value) {
			value = e.slope()
		}
		norm, err := spectrum.Resultant(ctx, e.g, value, bits)
		if err != nil {
			return nil, err
		}
		piece, err := primes.Attempt(ctx, norm.Abs())
		if err != nil {
			return nil, err
		}
		pieces = append(pieces, piece)
	}
	return pieces, nil
}

// formPair is the eigenspaces of X and Y at one factor.
type formPair struct {
	*eigenspace
	// class is the product of their determinants.
	class polynomial
	// root is g′·√class, or nil if there is none.
	root polynomial
	// ofY are the minors of Y's form, if the factor is repeated.
	ofY []polynomial
}

// quickCharacters is how many residue fields are asked whether a number is a square
// before PARI is. It only sets how often that is: a non-square passes one time in 2¹².
const quickCharacters = 12

func (s *Source) compareForms(ctx context.Context, e *eigenspace, p *Pair) (_ *formPair, err error) {
	f := &formPair{eigenspace: e, class: e.reduce(p.class)}
	if e.multiplicity > 1 {
		if e.ofX == nil {
			if e.ofX, err = e.minors(ctx, s.x, s.phi); err != nil {
				return nil, err
			}
		}
		if f.ofY, err = e.minors(ctx, p.y, s.phi); err != nil {
			return nil, err
		}
		f.class = e.mul(e.ofX[e.multiplicity], f.ofY[e.multiplicity])
	}
	if e.degree() > 1 {
		signs, err := f.characters(ctx, quickCharacters)
		if err != nil || slices.ContainsFunc(signs, func(c character) bool { return c.nonSquare }) {
			return f, err
		}
	}
	f.root, err = e.squareRoot(ctx, f.class)
	return f, err
}

// character says whether the class is a square at a place above a prime, where it is not 0.
type character struct {
	prime     uint64
	nonSquare bool
}

// characters returns the first so many, in the order of their primes.
func (f *formPair) characters(ctx context.Context, count int) ([]character, error) {
	found := make([]character, 0, count)
	for i := 0; len(found) < count; i++ {
		at, err := f.placeAt(ctx, i)
		if err != nil {
			return nil, err
		}
		if value := valueAt(f.class, at); value != 0 {
			found = append(found, character{at.prime, word.Jacobi(value, at.prime) < 0})
		}
	}
	return found, nil
}

// obstructions returns the prime ideals at which the Hasse invariants differ, and
// whether these are known to be all.
func (f *formPair) obstructions(ctx context.Context) ([]pari.Obstruction, bool, error) {
	if f.multiplicity == 1 {
		return nil, true, nil
	}
	bad, whole, err := f.badPrimes(ctx, true)
	if err != nil || !whole {
		return nil, false, err
	}
	if two := exact.New(2); !slices.ContainsFunc(bad, two.Equal) {
		bad = append(bad, two)
	}
	return pari.Obstructions(ctx, exact.Bigs(f.g), exact.BigRows(f.ofX), exact.BigRows(f.ofY), exact.Bigs(bad))
}

// valueAt returns the image of a polynomial in the residue field of a place.
func valueAt(f []exact.Int, at place) (value uint64) {
	for _, c := range slices.Backward(f) {
		value = (value*at.root + c.ModWord(at.prime)) % at.prime
	}
	return value
}
