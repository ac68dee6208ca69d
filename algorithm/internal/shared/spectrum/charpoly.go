// Package spectrum computes the characteristic polynomial φ of a symmetric matrix
// and its discriminant Δ = det φ′(X). Over Z it works modulo as many primes as a
// proved bound asks for. Under arithmetic.WithPARI, PARI does all of it.
package spectrum

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Charpoly returns det(x − X), constant term first, for X symmetric over O_K. A matrix
// over Z may have R = 1, whatever the field.
func Charpoly(ctx context.Context, k *field.Field, x *field.Matrix) ([]field.Element, error) {
	if !x.IsRational() {
		// Beyond this size the traces outgrow a word, and PARI is faster (BenchmarkKernels, "cubic").
		const largestByTraces = 6
		if x.N > largestByTraces {
			return byPARI{}.fieldCharpoly(ctx, k, x)
		}
		return kernelsFor(ctx, x.N, 0).fieldCharpoly(ctx, k, x)
	}
	phi, err := IntegerCharpoly(ctx, Constants(x.Num, x.R), x.N)
	return overField(k, phi), err
}

// IntegerCharpoly is Charpoly for the n² entries of a matrix over Z.
func IntegerCharpoly(ctx context.Context, entries []exact.Int, n int) ([]exact.Int, error) {
	bits := coefficientBits(entries, n)
	return kernelsFor(ctx, n, bits).charpoly(ctx, entries, n, bits)
}

func overField(k *field.Field, integers []exact.Int) []field.Element {
	f := exact.Rows(len(integers), k.Degree)
	for i, c := range integers {
		f[i][0] = c
	}
	return f
}

// Constants returns the first coordinate of each element of v.
func Constants(v []exact.Int, degree int) []exact.Int {
	if degree == 1 {
		return v
	}
	constants := make([]exact.Int, len(v)/degree)
	for i := range constants {
		constants[i] = v[i*degree]
	}
	return constants
}

// OverZ returns φ as an integer polynomial, if it is one.
func OverZ(phi []field.Element) ([]exact.Int, bool) {
	integers := make([]exact.Int, len(phi))
	for i, c := range phi {
		if !field.IsRational(c) {
			return nil, false
		}
		integers[i] = c[0]
	}
	return integers, true
}

// coefficientBits bounds the size of φ's coefficients. They are at most ∏(1 + |λ|),
// which by the inequalities of means is at most (1 + ρ)ⁿ with nρ² = Σλ² = ΣXᵢⱼ².
func coefficientBits(entries []exact.Int, n int) float64 {
	logRho := (exact.Dot(entries, entries).Add(exact.One).Log2() - math.Log2(float64(n))) / 2
	return float64(n) * (logRho + math.Log2(1+math.Exp2(-logRho)))
}

// fieldCharpoly is the recurrence of Faddeev and LeVerrier.
func (own) fieldCharpoly(ctx context.Context, k *field.Field, x *field.Matrix) ([]field.Element, error) {
	phi := exact.Rows(x.N+1, k.Degree)
	phi[x.N][0] = exact.One
	adjugate := k.Identity(x.N)
	for step := 1; step <= x.N; step++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		adjugate = k.Product(x, adjugate)
		c := phi[x.N-step]
		for i := range x.N {
			exact.AddMul(c, exact.New(-1), adjugate.At(i, i))
		}
		for l := range c {
			c[l] = c[l].Div(exact.New(int64(step)))
		}
		for i := range x.N {
			exact.AddMul(adjugate.At(i, i), exact.One, c)
		}
	}
	return phi, nil
}
