package algorithm

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Certificate is the verdict of the paper's sufficient condition: X has no mate over
// K if the square of no prime ideal divides Δ.
type Certificate struct {
	// Discriminant is Δ = det φ′(X). It is 0 for a repeated eigenvalue, and then
	// nothing is decided.
	Discriminant Number
	NoMates      bool
	// Primes lie below the prime ideals that are known to stand in the way.
	Primes []*big.Int
	// Unfactored is the part of Δ, or of its norm, that may hide more; nil if none.
	Unfactored *big.Int
}

// Certify tests the sufficient condition alone, with no search. Of the options it
// uses Field, MaxMemory, Arithmetic, Workers, and PrimeBound and Prove to factor further than the fixed
// effort does.
func Certify(ctx context.Context, x *Matrix, o Options) (*Certificate, error) {
	if err := o.Validate(); err != nil {
		return nil, err
	}
	if o.AnyField {
		return nil, &OptionError{"the sufficient condition needs a given field"}
	}
	inner, err := o.Field.toInner(x, search.NewMeter(o.MaxMemory))
	if err != nil {
		return nil, err
	}
	certificate, err := o.certify(o.configure(ctx), inner)
	return certificate, cmp.Or(stopReason(ctx, err), err)
}

func (o *Options) certify(ctx context.Context, x *field.Matrix) (*Certificate, error) {
	k := o.Field.inner()
	phi, err := spectrum.Charpoly(ctx, k, x)
	if err != nil {
		return nil, err
	}
	if simple, err := spectrum.IsSquareFree(ctx, k, phi); err != nil {
		return nil, err
	} else if !simple {
		return &Certificate{}, nil
	}
	d, err := o.factorDiscriminant(ctx, phi)
	if err == nil && o.Prove {
		err = d.Finish(ctx)
	}
	if err != nil {
		return nil, err
	}
	c := &Certificate{Discriminant: o.Field.number(d.Value, exact.One), Unfactored: unfactored(d)}
	for _, p := range d.Suspects() {
		if !field.IsRational(d.Value) {
			ideals, err := k.Primes(ctx, p)
			if err != nil {
				return nil, err
			}
			if !slices.ContainsFunc(ideals, func(ideal *field.Prime) bool { return primes.SquareDivides(k, ideal, d.Value) }) {
				continue
			}
		}
		c.Primes = append(c.Primes, p.Big())
	}
	c.NoMates = len(c.Primes) == 0 && c.Unfactored == nil
	return c, nil
}

// factorDiscriminant goes as far as the prime bound and the fixed effort.
func (o *Options) factorDiscriminant(ctx context.Context, phi []field.Element) (*primes.Discriminant, error) {
	d, err := primes.NewDiscriminant(ctx, o.Field.inner(), phi, max(o.PrimeBound, primes.DefaultBound))
	if err != nil {
		return nil, err
	}
	return d, d.Attempt(ctx)
}

func unfactored(d *primes.Discriminant) *big.Int {
	if d.Rest.IsOne() {
		return nil
	}
	return d.Rest.Big()
}
