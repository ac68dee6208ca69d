package frames

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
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
	if k.Degree%2 == 1 {
		return nil, nil
	}
	// At least one prime in k.Degree has a root, so a false d survives with a chance of about e⁻⁸.
	radicands, tests := slices.Clone(k.Ramified), 8*k.Degree
	polynomial, _ := exact.FromRats(k.Polynomial)
	for l := range primes.Odd(ctx, math.MaxUint32) {
		if len(radicands) < 2 || tests == 0 {
			break
		}
		isNoSquare := func(d exact.Int) bool { return word.Jacobi(d.ModWord(l), l) < 0 }
		first := slices.IndexFunc(radicands, isNoSquare)
		if first < 0 || primes.IsRamified(k, exact.FromUint64(l)) {
			continue
		}
		tests--
		if has, err := hasSimpleRoot(ctx, polynomial, l); err != nil {
			return nil, err
		} else if !has {
			continue
		}
		pivot := radicands[first]
		radicands = slices.Delete(radicands, first, first+1)
		for i, d := range radicands {
			if isNoSquare(d) {
				radicands[i] = d.Mul(pivot).Div(exact.GCD(d, pivot).Pow(2))
			}
		}
	}
	return radicands, ctx.Err()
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
