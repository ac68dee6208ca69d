package algorithm

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/pari"
)

// question is what one call of Mates asks. No route changes it.
type question struct {
	Options
	k         *field.Field
	filter    classes.Filter
	resources search.Resources

	// x is written on the integral basis, unless it is over Z and no search needs that.
	x   *field.Matrix
	phi []field.Element
	// repeated is the product of φ's repeated factors, or nil. Under AnyField, where
	// most searches have no use for it, it is not computed.
	repeated []field.Element
}

// configure puts into the context what the arithmetic needs of the options.
func (o Options) configure(ctx context.Context) context.Context {
	if o.MaxMemory != 0 {
		ctx = pari.WithMemoryLimit(ctx, o.MaxMemory)
	}
	if o.Arithmetic == ArithmeticPARI {
		ctx = arithmetic.WithPARI(ctx)
	}
	if o.Workers > 1 {
		ctx = arithmetic.WithWorkers(ctx, o.Workers)
	}
	return ctx
}

func (o Options) newQuestion() *question {
	return &question{
		Options:   o,
		k:         o.Field.inner(),
		filter:    classes.Filter{Entries: classes.Entries(o.Entries), GraphMatrix: graphs.Kind(o.GraphMatrix), Generalized: o.Generalized},
		resources: search.Resources{Workers: o.Workers, Memory: search.NewMeter(o.MaxMemory), Progress: o.Progress},
	}
}

// pose takes the matrix in, with its spectrum.
func (q *question) pose(ctx context.Context, x *Matrix) (err error) {
	if q.x, err = q.Field.toInner(x, q.resources.Memory); err != nil {
		return err
	}
	q.resources.Report("characteristic polynomial", 0, 0)
	if q.phi, err = spectrum.Charpoly(ctx, q.k, q.x); err != nil || q.AnyField {
		return err
	}
	if q.repeated, err = spectrum.RepeatedFactor(ctx, q.k, q.phi); err != nil {
		return err
	}
	if q.repeated != nil && q.Level == 0 {
		return &RepeatedEigenvalueError{q.Field.polynomialText(q.repeated)}
	}
	if !q.keepsToIntegers() {
		q.x, err = widen(q.k, q.x, q.resources.Memory)
	}
	return err
}

// keepsToIntegers reports whether a question over a larger field is best answered in
// rank n over Z: it asks only for integer mates of an integer matrix.
func (q *question) keepsToIntegers() bool {
	return q.k.Degree > 1 && q.NoCount && !q.filter.AdmitsAll() && q.repeated == nil && q.Method.isAuto() && q.x.IsRational()
}

// overQ returns the same question over the rationals, for an integer matrix, with no count.
func (q *question) overQ() *question {
	narrow := *q
	narrow.Field, narrow.k, narrow.NoCount = nil, field.Rationals(), true
	narrow.x, narrow.phi = overIntegers(q.x), make([]field.Element, len(q.phi))
	for i, c := range q.phi {
		narrow.phi[i] = c[:1]
	}
	return &narrow
}
