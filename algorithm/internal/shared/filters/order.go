package filters

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// newOrder picks an operator in the ring of the form g, of which θ is a root.
//
// Lemma. Write g = g₀xⁿ + g₁xⁿ⁻¹ + …, and Hₖ = g₀θᵏ + … + gₖ. The Hₖ span a ring with 1, and
// scale·Hₖ is an integer matrix for each kept mate: it is a coefficient of 2^Rank·adj(x − θ).
//
// So any T in that ring is right. Let gᵣ be the first odd coefficient. Modulo 2, Hᵣ₊₁ is θ plus
// a constant where θ is integral, and Hᵣ₋₁ generates the ring where it is not. A sum of the two
// generates nearly all of it.
func newOrder(ctx context.Context, theta *field.Matrix, g []exact.Int, scale exact.Int) (*descent.Order, error) {
	q, n := field.Rationals(), theta.N
	coefficient := func(k int) exact.Int {
		if k > n {
			return exact.Int{}
		}
		return g[n-k]
	}
	isOdd := func(k int) bool { return coefficient(k).ModWord(2) == 1 }
	r := 0
	for !isOdd(r) {
		r++
	}
	horner := []*field.Matrix{q.NewMatrix(n)} // Hₖ is horner[k+1]
	for k := 0; k <= r+1 && ctx.Err() == nil; k++ {
		next := q.Product(theta, horner[k])
		addScalar(next, coefficient(k))
		horner = append(horner, next)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	t := horner[r+2]
	if !isOdd(r + 2) {
		t = sum(t, horner[r])
	}
	// H₁ has distinct eigenvalues, so each pair of T's agrees for one multiple of it at most.
	for step := sum(horner[2], horner[2]); ; t = sum(t, step) {
		phi, err := charpoly(ctx, t)
		if err != nil {
			return nil, err
		}
		if simple, err := spectrum.IsSquareFree(ctx, q, slices.Collect(slices.Chunk(phi, 1))); simple || err != nil {
			return &descent.Order{Operator: t, Phi: phi, Scale: scale}, err
		}
	}
}

// charpoly is for a symmetric matrix over Q whose eigenvalues are algebraic integers.
func charpoly(ctx context.Context, t *field.Matrix) ([]exact.Int, error) {
	phi, err := spectrum.IntegerCharpoly(ctx, t.Num, t.N)
	for i, c := range phi {
		var rest exact.Int
		if phi[i], rest = c.DivMod(t.Den.Pow(t.N - i)); !rest.IsZero() {
			return nil, errors.New("internal error: the filter's operator is not integral")
		}
	}
	return phi, err
}

// addScalar adds c·I to a matrix over Q.
func addScalar(m *field.Matrix, c exact.Int) {
	for i := range m.N {
		m.At(i, i)[0] = m.At(i, i)[0].Add(c.Mul(m.Den))
	}
}

func sum(a, b *field.Matrix) *field.Matrix {
	c := &field.Matrix{N: a.N, R: a.R, Num: exact.Scaled(b.Den, a.Num)}
	exact.AddMul(c.Num, a.Den, b.Num)
	c.Den = exact.LowestTerms(c.Num, a.Den.Mul(b.Den))
	return c
}
