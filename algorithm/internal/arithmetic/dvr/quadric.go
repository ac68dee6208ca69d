package dvr

import (
	"cmp"
	"context"
	"iter"
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Quadric is the form vᵀAv over a field, given by the rows of any such A.
type Quadric []Vector

// Value returns q(v).
func (r *Ring) Value(q Quadric, v Vector) Element {
	value := r.Zero(1)
	r.AddDot(value, v, r.Apply(q, v))
	return value
}

// Polar returns the functional u ↦ q(u + v) − q(u) − q(v).
func (r *Ring) Polar(q Quadric, v Vector) Vector {
	polar := r.Apply(q, v)
	r.Add(polar, r.Combine(v, q))
	return polar
}

// Restrict returns the quadrics in coordinates on the given vectors.
func (r *Ring) Restrict(system []Quadric, basis []Vector) []Quadric {
	restricted := make([]Quadric, len(system))
	for i, q := range system {
		for _, b := range basis {
			restricted[i] = append(restricted[i], r.Apply(basis, r.Combine(b, q)))
		}
	}
	return restricted
}

// Radical returns the space of the v with q(u + v) = q(u) for all u and all q.
func (r *Ring) Radical(system []Quadric) *Module {
	n := len(system[0])
	polars := make([]Vector, n)
	for i, e := range r.Identity(n) {
		for _, q := range system {
			polars[i] = append(polars[i], r.Polar(q, e)...)
		}
	}
	radical := r.NewSystem(polars).Kernel()
	if !r.IsEven() || radical.Length() == 0 {
		return radical
	}
	// In characteristic 2, √q is linear on the kernel of the polar form.
	basis := radical.Basis()
	roots := make([]Vector, len(basis))
	for i, b := range basis {
		for _, q := range system {
			roots[i] = append(roots[i], r.FrobeniusRoot(r.Value(q, b))...)
		}
	}
	zeros := r.NewSystem(roots).Kernel().Basis()
	for i, z := range zeros {
		zeros[i] = r.Combine(z, basis)
	}
	return r.Span(zeros, n)
}

// Zeros yields each common zero of the quadrics on the n-space once, scaled so
// that its first non-zero entry is 1. It solves for the last coordinate and tries
// all others, about |r|ⁿ⁻² of them. An error ends the sequence.
func (r *Ring) Zeros(ctx context.Context, system []Quadric, n int) iter.Seq2[Vector, error] {
	return func(yield func(Vector, error) bool) {
		if n == 0 {
			return
		}
		last := r.Identity(n)[n-1]
		if r.vanish(system, last) && !yield(last, nil) {
			return
		}
		for lead := range n - 1 {
			for middle := range r.Vectors(n - 2 - lead) {
				start := slices.Concat(r.Zero(lead), r.Integer(1), middle, r.Zero(1))
				ends, err := r.zerosOnLine(ctx, system, start)
				if err = cmp.Or(err, ctx.Err()); err != nil {
					yield(nil, err)
					return
				}
				for t := range ends {
					v := slices.Concat(start[:len(start)-r.Size], t)
					if r.vanish(system, v) && !yield(v, nil) {
						return
					}
				}
			}
		}
	}
}

// zerosOnLine yields at least every last coordinate that makes start a zero.
func (r *Ring) zerosOnLine(ctx context.Context, system []Quadric, start Vector) (iter.Seq[Element], error) {
	const triedInFull = 3 // bits of the order up to which trying beats solving
	if last := r.Len(start) - 1; r.P.BitLen()*r.Size > triedInFull {
		for _, q := range system {
			f := r.Trim(slices.Concat(r.Value(q, start), r.At(r.Polar(q, start), last), r.At(q[last], last)))
			if len(f) > 0 {
				roots, err := r.Roots(ctx, f)
				return slices.Values(roots), err
			}
		}
	}
	return r.Vectors(1), nil
}

func (r *Ring) vanish(system []Quadric, v Vector) bool {
	return !slices.ContainsFunc(system, func(q Quadric) bool { return !exact.IsZero(r.Value(q, v)) })
}
