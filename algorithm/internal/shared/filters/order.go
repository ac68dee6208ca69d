package filters

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Order is the ring of the form g that has θ = (Y + Shift·I)/2 as a root. Scale times each of
// its elements is an integer matrix, for every kept mate Y.
//
// Lemma. Write g = g₀xⁿ + g₁xⁿ⁻¹ + …, and Hₖ = g₀θᵏ + … + gₖ. The Hₖ span a ring with 1, and
// Scale·Hₖ is a coefficient of 2^Rank·adj(x − θ), which is over Z.
type Order struct {
	Scale exact.Int
	shift int64
	form  []exact.Int
}

// Order returns the order of a characteristic polynomial, unless no matrix with that parity
// can have it.
func (p Parity) Order(phi []exact.Int) (_ Order, possible bool) {
	g := substitute(phi, exact.Ints(-p.Shift, 2), exact.One)
	// The leading coefficient is 2ⁿ, so the content is a power of 2.
	leading := exact.LowestTerms(g, g[len(g)-1])
	scale, rest := two.Pow(p.Rank).DivMod(leading)
	return Order{scale, p.Shift, g}, rest.IsZero()
}

// substitute returns denᵈ·f(linear/den), where d is the degree of f.
func substitute(f, linear []exact.Int, den exact.Int) []exact.Int {
	d := len(f) - 1
	g := []exact.Int{f[d]}
	for i, c := range slices.Backward(f[:d]) {
		g = poly.Product(poly.Z, g, linear)
		g[0] = g[0].Add(c.Mul(den.Pow(d - i)))
	}
	return g
}

// horner returns Hₖ as a polynomial in θ, for k ≥ −1.
func (o Order) horner(k int) []exact.Int {
	return append(make([]exact.Int, 2), o.form...)[len(o.form)+1-k:]
}

// Generator returns an element of the order, as the polynomial num/den in Y. For each attempt
// it is another, and only finitely many of them fail to separate the eigenvalues, as H₁ does.
//
// Any element would be right. Let gᵣ be the first odd coefficient. Modulo 2, Hᵣ₊₁ is θ plus a
// constant where θ is integral, and Hᵣ₋₁ is a uniformizer where it is not. One of Hᵣ₊₁ and
// their sum serves in both places.
func (o Order) Generator(attempt int) (num []exact.Int, den exact.Int) {
	isOdd := func(k int) bool { return o.horner(k)[0].ModWord(2) == 1 }
	r := 0
	for !isOdd(r) {
		r++
	}
	t := o.horner(r + 1)
	if !isOdd(r + 2) {
		exact.AddMul(t, exact.One, o.horner(r-1))
	}
	exact.AddMul(t, exact.New(int64(2*attempt)), o.horner(1))
	num = substitute(t, exact.Ints(o.shift, 1), two)
	return num, exact.LowestTerms(num, two.Pow(r+1))
}

// at returns the order as the descent takes it, for an X over Z with distinct eigenvalues.
func (o Order) at(ctx context.Context, x *field.Matrix) (*descent.Order, error) {
	q := field.Rationals()
	x = &field.Matrix{N: x.N, R: 1, Num: spectrum.Constants(x.Num, x.R), Den: exact.One}
	for attempt := 0; ; attempt++ {
		num, den := o.Generator(attempt)
		t := q.NewMatrix(x.N)
		for _, c := range slices.Backward(num) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			t = q.Product(t, x)
			for i := range t.N {
				t.At(i, i)[0] = t.At(i, i)[0].Add(c)
			}
		}
		t.Den = exact.LowestTerms(t.Num, den)
		phi, err := charpoly(ctx, t)
		if err != nil {
			return nil, err
		}
		if simple, err := spectrum.IsSquareFree(ctx, q, slices.Collect(slices.Chunk(phi, 1))); simple || err != nil {
			return &descent.Order{Operator: t, Phi: phi, Scale: o.Scale}, err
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
