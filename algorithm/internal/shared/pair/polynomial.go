package pair

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// polynomial lies over O_K, constant term first. It may have leading zeros.
type polynomial = []field.Element

func flatten(f polynomial) []exact.Int { return slices.Concat(f...) }

func product(k *field.Field, f, g polynomial) polynomial {
	h := exact.Rows(len(f)+len(g)-1, k.Degree)
	for i, a := range f {
		for j, b := range g {
			k.AddMul(h[i+j], a, b)
		}
	}
	return h
}

// divide divides f by a monic g. The remainder has deg g coefficients.
func divide(k *field.Field, f, g polynomial) (whole, rest polynomial) {
	d := len(g) - 1
	work := exact.Rows(max(len(f), d), k.Degree)
	for i, c := range f {
		copy(work[i], c)
	}
	for top := len(work) - 1; top >= d; top-- {
		lead := exact.Scaled(exact.New(-1), work[top])
		for i, c := range g[:d] {
			k.AddMul(work[top-d+i], lead, c)
		}
	}
	return work[d:], work[:d]
}

func remainder(k *field.Field, f, g polynomial) polynomial {
	_, rest := divide(k, f, g)
	return rest
}

func toBigs(f polynomial) [][]*big.Int {
	out := make([][]*big.Int, len(f))
	for i, c := range f {
		out[i] = exact.Bigs(c)
	}
	return out
}

func derivative(f polynomial) (d polynomial) {
	for i, c := range f[1:] {
		d = append(d, exact.Scaled(exact.New(int64(i+1)), c))
	}
	return d
}

// quotient is the ring O_K[x]/g.
type quotient struct {
	k *field.Field
	g polynomial
}

func (q quotient) mul(a, b polynomial) polynomial { return remainder(q.k, product(q.k, a, b), q.g) }

func (q quotient) timesX(a polynomial) polynomial {
	return remainder(q.k, append(polynomial{q.k.Integer(exact.Int{})}, a...), q.g)
}

// split undoes flatten.
func (q quotient) split(coordinates []exact.Int) polynomial {
	return slices.Collect(slices.Chunk(coordinates, q.k.Degree))
}

// ratio returns a/b as u/den, for a unit b of K[x]/g.
func (q quotient) ratio(ctx context.Context, a, b polynomial) (u polynomial, den exact.Int, err error) {
	if len(q.g) == 2 && q.k.Degree == 1 {
		u, den = remainder(q.k, a, q.g), remainder(q.k, b, q.g)[0][0]
		return polynomial{exact.Scaled(exact.New(int64(den.Sign())), u[0])}, den.Abs(), nil
	}
	var rows [][]*big.Int // b times each element of the basis over Z
	for b = remainder(q.k, b, q.g); len(rows) < len(b)*q.k.Degree; b = q.timesX(b) {
		block := make([][]*big.Int, q.k.Degree)
		for _, c := range b {
			for l, multiple := range q.k.Multiples(c) {
				block[l] = append(block[l], exact.Bigs(multiple)...)
			}
		}
		rows = append(rows, block...)
	}
	num, d, err := pari.Solve(ctx, rows, exact.Bigs(flatten(remainder(q.k, a, q.g))))
	if err != nil {
		return nil, den, err
	}
	return q.split(exact.FromBigs(num)), exact.FromBig(d), nil
}

// invert returns 1/a as u/den, for a ≠ 0 in O_K.
func invert(ctx context.Context, k *field.Field, a field.Element) (u field.Element, den exact.Int, err error) {
	one := k.Integer(exact.One)
	inverse, den, err := quotient{k, polynomial{k.Integer(exact.Int{}), one}}.ratio(ctx, polynomial{one}, polynomial{a})
	return flatten(inverse), den, err
}
