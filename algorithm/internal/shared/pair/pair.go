// Package pair decides whether two symmetric matrices over O_K with the same
// characteristic polynomial are conjugate by an orthogonal matrix over K. It uses
// no discriminant and no lattice.
//
// Let φ be the minimal polynomial and P_λ the projection to an eigenspace. For a
// vector w put a(x) = (φ(x) − φ(X))/(x − X)·w and γ = wᵀa. Then a(λ) = φ′(λ)·P_λw,
// so a(λ)ᵀa(λ) = φ′(λ)·γ(λ). If the eigenvalues are simple and w is cyclic, the
// orthogonal Q with XQ = QY are therefore the sums
//
//	Σ_λ a_X(λ)·a_Y(λ)ᵀ / (φ′(λ)·θ(λ)),  where θ(λ)² = γ_X(λ)·γ_Y(λ),
//
// and Q lies over K exactly when θ lies in K[x]/φ. By Euler, Σ_λ f(λ)/φ′(λ) is the
// leading coefficient of f mod φ, so the sum needs no roots.
package pair

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Pair is two cospectral matrices, each with its eigenvector a(x).
type Pair struct {
	k      *field.Field
	x, y   *field.Matrix
	phi    polynomial
	aX, aY []polynomial
	// class is γ_X·γ_Y mod φ, a totally positive element of K[x]/φ. The matrices are
	// cospectral over an extension of K exactly when it becomes a square there.
	class polynomial
}

// New prepares two symmetric matrices over O_K whose characteristic polynomial
// is the square-free phi, constant term first.
func New(ctx context.Context, k *field.Field, x, y *field.Matrix, phi []field.Element) (*Pair, error) {
	return newPair(ctx, k, x, y, slices.Concat(phi...))
}

func newPair(ctx context.Context, k *field.Field, x, y *field.Matrix, phi polynomial) (*Pair, error) {
	aX, gammaX, err := eigenvector(ctx, k, x, phi)
	if err != nil {
		return nil, err
	}
	aY, gammaY, err := eigenvector(ctx, k, y, phi)
	if err != nil {
		return nil, err
	}
	return &Pair{k, x, y, phi, aX, aY, quotient{k, phi}.mul(gammaX, gammaY)}, nil
}

// Bytes estimates the memory that a pair needs: two eigenvectors, their remainders and
// the sum, each of n² numbers about as large as the coefficients of φ or their squares.
func Bytes(k *field.Field, phi []field.Element) int64 {
	const matrices, wordBytes = 6, 16
	return matrices * k.MatrixBytes(len(phi)-1) * int64(1+exact.MaxBitLen(slices.Concat(phi...))/8/wordBytes)
}

// Intertwiner returns an invertible T over O_K with XT = TY, whose coordinates
// have no common factor. It is the sum above with θ = 1.
func (p *Pair) Intertwiner() *field.Matrix {
	t, _ := p.sumOverRoots(context.Background(), quotient{p.k, p.phi}, p.k.Integer(exact.One))
	makePrimitive(t.Num)
	return t
}

// makePrimitive divides v ≠ 0 by the common factor of its coordinates.
func makePrimitive(v []exact.Int) {
	first := slices.IndexFunc(v, func(c exact.Int) bool { return !c.IsZero() })
	exact.LowestTerms(v, v[first].Abs())
}

// sumOverRoots returns Σ a_X(λ)·u(λ)·a_Y(λ)ᵀ/g′(λ) over the roots of a factor g of φ.
// It fails only when ctx ends.
func (p *Pair) sumOverRoots(ctx context.Context, ring quotient, u polynomial) (*field.Matrix, error) {
	k, d, r := p.k, ring.degree(), p.k.Degree
	// hankel holds the leading coefficients of u, xu, x²u, … mod g.
	var hankel []exact.Int
	for u = ring.reduce(u); len(hankel) < (2*d-1)*r; u = ring.timesX(u) {
		hankel = append(hankel, u[(d-1)*r:]...)
	}
	right := make([]polynomial, p.y.N)
	for j, a := range p.aY {
		right[j] = ring.reduce(a)
	}
	sum := k.NewMatrix(p.x.N)
	for i, a := range p.aX {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		left := ring.reduce(a)
		var row []exact.Int
		for m := range d {
			row = append(row, k.Dot(left, hankel[m*r:(m+d)*r])...)
		}
		for j := range right {
			copy(sum.At(i, j), k.Dot(right[j], row))
		}
	}
	return sum, nil
}
