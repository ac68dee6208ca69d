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

// polynomial lies over O_K, in the form of package poly. It may have leading zeros.
type polynomial = []exact.Int

// coefficients returns f as package pari takes it.
func coefficients(k *field.Field, f polynomial) [][]*big.Int {
	return slices.Collect(slices.Chunk(exact.Bigs(f), k.Degree))
}

// quotient is the ring O_K[x]/g, for a monic g. Its results have deg g coefficients.
type quotient struct {
	k *field.Field
	g polynomial
}

// scalars returns O_K itself.
func scalars(k *field.Field) quotient {
	return quotient{k, slices.Concat(k.Integer(exact.Int{}), k.Integer(exact.One))}
}

func (q quotient) degree() int { return len(q.g)/q.k.Degree - 1 }

// slope returns g′.
func (q quotient) slope() polynomial { return poly.Derivative(q.k.Ring(), q.g) }

func (q quotient) reduce(a polynomial) polynomial {
	_, rest := poly.Divide(q.k.Ring(), a, q.g)
	return rest
}

func (q quotient) mul(a, b polynomial) polynomial { return q.reduce(poly.Product(q.k.Ring(), a, b)) }

func (q quotient) timesX(a polynomial) polynomial {
	return q.reduce(append(q.k.Integer(exact.Int{}), a...))
}

// ratio returns a/b as u/den, for a unit b of K[x]/g.
func (q quotient) ratio(ctx context.Context, a, b polynomial) (u polynomial, den exact.Int, err error) {
	a, b = q.reduce(a), q.reduce(b)
	if len(b) == 1 {
		return exact.Scaled(exact.New(int64(b[0].Sign())), a), b[0].Abs(), nil
	}
	var rows [][]exact.Int // b times each element of the basis over Z
	for range q.degree() {
		rows = append(rows, q.k.Multiples(b)...)
		b = q.timesX(b)
	}
	num, d, err := pari.Solve(ctx, exact.BigRows(rows), exact.Bigs(a))
	if err != nil {
		return nil, den, err
	}
	return exact.FromBigs(num), exact.FromBig(d), nil
}
