package pair

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// polynomial lies over O_K, constant term first. It may have leading zeros.
type polynomial = []field.Element

func flatten(f polynomial) []exact.Int { return slices.Concat(f...) }

// split undoes flatten.
func split(k *field.Field, coordinates []exact.Int) polynomial {
	return slices.Collect(slices.Chunk(coordinates, k.Degree))
}

func product(k *field.Field, f, g polynomial) polynomial {
	return split(k, poly.Product(k.Ring(), flatten(f), flatten(g)))
}

// divide divides f by a monic g. The remainder has deg g coefficients.
func divide(k *field.Field, f, g polynomial) (whole, rest polynomial) {
	q, r := poly.Divide(k.Ring(), flatten(f), flatten(g))
	return split(k, q), split(k, r)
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

func derivative(k *field.Field, f polynomial) polynomial {
	return split(k, poly.Derivative(k.Ring(), flatten(f)))
}

// quotient is the ring O_K[x]/g.
type quotient struct {
	k *field.Field
	g polynomial
}

func (q quotient) mul(a, b polynomial) polynomial {
	return split(q.k, q.mulFlat(flatten(a), flatten(b)))
}

func (q quotient) mulFlat(a, b []exact.Int) []exact.Int {
	_, rest := poly.Divide(q.k.Ring(), poly.Product(q.k.Ring(), a, b), flatten(q.g))
	return rest
}

func (q quotient) timesX(a polynomial) polynomial {
	return remainder(q.k, append(polynomial{q.k.Integer(exact.Int{})}, a...), q.g)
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
	return split(q.k, exact.FromBigs(num)), exact.FromBig(d), nil
}

// invert returns 1/a as u/den, for a ≠ 0 in O_K.
func invert(ctx context.Context, k *field.Field, a field.Element) (u field.Element, den exact.Int, err error) {
	one := k.Integer(exact.One)
	inverse, den, err := quotient{k, polynomial{k.Integer(exact.Int{}), one}}.ratio(ctx, polynomial{one}, polynomial{a})
	return flatten(inverse), den, err
}
