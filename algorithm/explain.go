package algorithm

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

func (q *question) explain(ctx context.Context, w work) (_ *Explanation, err error) {
	e := &Explanation{
		Method: w.method, Charpoly: q.Field.numbers(q.phi), States: w.states,
		Lattices: w.lattices, Columns: w.columns, Counted: w.method != MethodLevel && w.method != MethodRows,
	}
	d := w.discriminant
	if d == nil {
		if simple, err := spectrum.IsSquareFree(ctx, q.k, q.phi); err != nil || !simple {
			return e, err
		}
		if d, err = q.factorDiscriminant(ctx, q.phi); err != nil {
			return nil, err
		}
	}
	e.Discriminant, e.Unfactored = q.Field.number(d.Value, exact.One), unfactored(d)
	for _, power := range d.Powers {
		e.Factors = append(e.Factors, PrimePower{power.Base.Big(), power.Exponent})
	}
	for _, p := range w.places {
		if !primes.SquareDivides(q.k, p.Prime, d.Value) {
			continue
		}
		e.Places = append(e.Places, Place{
			Prime: p.Prime.P.Big(), Ideal: q.Field.ideal(field.Ideal{Basis: p.Prime.Basis}),
			Ramification: p.Prime.E, ResidueDegree: p.Prime.F, Gamma: q.Field.numbers(p.Gamma),
			Exponent: p.Exponent, Contractive: p.Contractive, Isotropic: p.Isotropic, Envelopes: p.Envelopes,
		})
	}
	return e, nil
}
