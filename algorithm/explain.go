package algorithm

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
)

func (j *job) explain(ctx context.Context) (*Explanation, error) {
	o := &j.options
	if !j.counted {
		return &Explanation{Method: MethodLevel}, nil
	}
	d := j.discriminant
	if d == nil {
		var err error
		if d, err = o.factorDiscriminant(ctx, j.problem.Phi); err != nil {
			return nil, err
		}
	}
	e := &Explanation{
		Method: o.method(), Discriminant: o.Field.number(d.Value, exact.One), Unfactored: unfactored(d),
		Lattices: j.outcome.Lattices, Columns: j.outcome.Columns,
	}
	for _, power := range d.Powers {
		e.Factors = append(e.Factors, PrimePower{power.Base.Big(), power.Exponent})
	}
	for _, p := range j.outcome.Places {
		if !primes.SquareDivides(j.problem.Field, p.Prime, d.Value) {
			continue
		}
		e.Places = append(e.Places, Place{
			Prime: p.Prime.P.Big(), Ideal: o.Field.ideal(field.Ideal{Basis: p.Prime.Basis}),
			Ramification: p.Prime.E, ResidueDegree: p.Prime.F, Gamma: o.Field.numbers(p.Gamma),
			Exponent: p.Exponent, Contractive: p.Contractive, Isotropic: p.Isotropic, Envelopes: p.Envelopes,
		})
	}
	return e, nil
}
