package frames

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// extension is what the searches over one field share.
type extension struct {
	*pair.Extension
	k         *field.Field
	radicands []exact.Int
}

// lastExtension serves a batch over one field.
var lastExtension atomic.Pointer[extension]

func extensionOf(ctx context.Context, k *field.Field) (*extension, error) {
	if last := lastExtension.Load(); last != nil && last.k == k {
		return last, nil
	}
	radicands, err := radicandsOf(ctx, k)
	if err != nil {
		return nil, err
	}
	over := &extension{pair.NewExtension(k, radicands), k, radicands}
	lastExtension.Store(over)
	return over, nil
}

// radicandsOf returns generators, modulo squares, of a group that holds every d with √d in K.
// A false one costs only time.
//
// Lemma. Such a d is a product of ramified primes. If K's polynomial has a simple root
// modulo ℓ, then K embeds in Q_ℓ, so d is a square modulo ℓ.
func radicandsOf(ctx context.Context, k *field.Field) ([]exact.Int, error) {
	// At least one prime in k.Degree has a root, so a false d survives with a chance of about e⁻⁸.
	radicands, tests := slices.Clone(k.Ramified), 8*k.Degree
	polynomial, _ := exact.FromRats(k.Polynomial)
	for l := range primes.Odd(ctx, math.MaxUint32) {
		if len(radicands) < 2 || tests == 0 {
			break
		}
		isNoSquare := func(d exact.Int) bool { return word.Jacobi(d.ModWord(l), l) < 0 }
		if !slices.ContainsFunc(radicands, isNoSquare) || primes.IsRamified(k, exact.FromUint64(l)) {
			continue
		}
		tests--
		if has, err := hasSimpleRoot(ctx, polynomial, l); err != nil {
			return nil, err
		} else if has {
			radicands = kernelOf(isNoSquare, radicands)
		}
	}
	return radicands, ctx.Err()
}

// kernelOf returns square-free generators of the subgroup on which a character is false.
func kernelOf(character func(exact.Int) bool, generators []exact.Int) (kernel []exact.Int) {
	var pivot exact.Int
	for _, d := range generators {
		switch {
		case !character(d):
			kernel = append(kernel, d)
		case pivot.IsZero():
			pivot = d
		default:
			kernel = append(kernel, d.Mul(pivot).Div(exact.GCD(d, pivot).Pow(2)))
		}
	}
	return kernel
}

// isForeignTo may wrongly say no. A field is foreign if each of its minimal subfields
// ramifies at a prime at which K does not, as an odd power in a discriminant shows. It is so too
// if it has no subfield, and its Galois group has a prime order of an element above K's degree.
func isForeignTo(ctx context.Context, f []exact.Int, k *field.Field) (bool, error) {
	// In the symmetric group on up to 1000 letters, one element in 11 has a long cycle.
	const tries = 60
	if len(f) == 2 {
		return true, nil
	}
	cycle, err := pari.LongCycle(ctx, exact.Bigs(f), tries)
	if err != nil || cycle > k.Degree {
		return true, err
	}
	discriminants := make([]*big.Int, 1)
	switch {
	case cycle > 0:
		discriminants[0], err = pari.Discriminant(ctx, exact.Bigs(f))
	case len(f)-1 <= largestImprimitive:
		discriminants, err = pari.MinimalSubfields(ctx, exact.Bigs(f))
	default:
		return false, ErrOutOfReach
	}
	return err == nil && !slices.ContainsFunc(exact.FromBigs(discriminants), func(d exact.Int) bool {
		for _, p := range k.Ramified {
			_, d = d.Valuation(p)
		}
		return exact.FromBig(new(big.Int).Sqrt(d.Abs().Big())).Pow(2).Equal(d.Abs())
	}), err
}

// largestImprimitive bounds the degree of a field whose subfields are listed. PARI takes a few
// tenths of a second at degree 20.
const largestImprimitive = 48

// admitsRadicand reports whether a radicand other than 1 may be the ratio of two twists in one factor.
//
// Lemma. Let φ have a simple factor modulo p that divides f. It gives an unramified prime outside
// the sites, where the ratio has an even valuation. So p does not divide the radicand.
func (s *searcher) admitsRadicand(ctx context.Context, f []exact.Int, over *extension) (bool, error) {
	radicands := over.radicands
	for _, p := range over.k.Ramified {
		powers, err := dvr.Integers(p, 1).SquareFree(ctx, exact.Residues(s.Phi, p))
		if err != nil {
			return false, err
		}
		if slices.ContainsFunc(powers, func(g dvr.Power) bool { return g.Multiplicity == 1 && shareFactor(f, g.Base, p) }) {
			radicands = kernelOf(func(d exact.Int) bool { return d.Mod(p).IsZero() }, radicands)
		}
	}
	if len(radicands) == 0 {
		return false, nil
	}
	_, isOnly := s.ownTwist(f)
	return !isOnly, nil
}

func hasSimpleRoot(ctx context.Context, f []exact.Int, l uint64) (bool, error) {
	k := dvr.Integers(exact.FromUint64(l), 1)
	reduced := k.Trim(exact.Residues(f, k.P))
	if k.Degree(reduced) < 1 {
		return false, nil
	}
	roots, err := k.Roots(ctx, reduced)
	return slices.ContainsFunc(roots, func(root dvr.Element) bool { return !exact.IsZero(k.Evaluate(k.Derivative(reduced), root)) }), err
}
