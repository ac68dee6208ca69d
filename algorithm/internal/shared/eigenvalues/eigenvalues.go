// Package eigenvalues holds a spectrum in factored form, and writes it for people.
package eigenvalues

import (
	"context"
	"math/big"
	"slices"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Spectrum is a monic integer polynomial, as powers of coprime square-free factors.
type Spectrum []Factor

// Factor is a power of a monic polynomial. One of degree 2 is irreducible.
type Factor struct {
	Polynomial   []exact.Int // constant term first
	Multiplicity int
	// Roots approximate the real roots, in increasing order. Their number is exact.
	Roots []float64
}

// Degree returns the degree of the polynomial.
func (f Factor) Degree() int { return len(f.Polynomial) - 1 }

// Times returns s times a power of a monic polynomial. If the factors of s are
// irreducible, so are those of the result. It may change s.
func (s Spectrum) Times(ctx context.Context, f []exact.Int, multiplicity int) (Spectrum, error) {
	factors := []pari.Factor[*big.Int]{{Polynomial: exact.Bigs(f), Exponent: 1}}
	if len(f) > 2 {
		var err error
		if factors, err = pari.FactorPolynomial(ctx, exact.Bigs(f)); err != nil {
			return nil, err
		}
	}
	for _, factor := range factors {
		g := exact.FromBigs(factor.Polynomial)
		at := slices.IndexFunc(s, func(known Factor) bool { return exact.Equal(known.Polynomial, g) })
		if at < 0 {
			roots, err := realRoots(ctx, g)
			if err != nil {
				return nil, err
			}
			at, s = len(s), append(s, Factor{Polynomial: g, Roots: roots})
		}
		s[at].Multiplicity += multiplicity * factor.Exponent
	}
	return s, nil
}

func realRoots(ctx context.Context, f []exact.Int) ([]float64, error) {
	if len(f) == 2 {
		return []float64{f[0].Neg().Float64()}, nil
	}
	found, err := pari.RealRoots(ctx, exact.Bigs(f))
	roots := make([]float64, len(found))
	for i, root := range found {
		roots[i], _ = root.Float64()
	}
	return roots, err
}

// Size returns the number of eigenvalues, with their multiplicities.
func (s Spectrum) Size() (n int) {
	for _, f := range s {
		n += f.Multiplicity * f.Degree()
	}
	return n
}

// Expand multiplies the factors out; constant term first.
func (s Spectrum) Expand() []exact.Int {
	product := []exact.Int{exact.One}
	for _, f := range s {
		for range f.Multiplicity {
			next := make([]exact.Int, len(product)+f.Degree())
			for i, c := range f.Polynomial {
				exact.AddMul(next[i:i+len(product)], c, product)
			}
			product = next
		}
	}
	return product
}

// PowerSums returns Σλᵏ for k from 0 to most, by Newton's identities.
func (s Spectrum) PowerSums(most int) []exact.Int {
	total, sums := make([]exact.Int, most+1), make([]exact.Int, most+1)
	for _, f := range s {
		d := f.Degree()
		sums[0] = exact.New(int64(d))
		for k := 1; k <= most; k++ {
			var sum exact.Int
			for i := 1; i < k && i <= d; i++ {
				sum = sum.Add(f.Polynomial[d-i].Mul(sums[k-i]))
			}
			if k <= d {
				sum = sum.Add(f.Polynomial[d-k].Mul(exact.New(int64(k))))
			}
			sums[k] = sum.Neg()
		}
		exact.AddMul(total, exact.New(int64(f.Multiplicity)), sums)
	}
	return total
}

// Count returns the numbers of eigenvalues below t, at it and above it, if all are real.
// For then Descartes' rule of signs is exact.
func (s Spectrum) Count(t *big.Rat) (below, at, above int) {
	num, den := exact.FromBig(t.Num()), exact.FromBig(t.Denom())
	for _, f := range s {
		// The roots of g are the den·(λ − t).
		d, g := f.Degree(), slices.Clone(f.Polynomial)
		for i := range g {
			g[i] = g[i].Mul(den.Pow(d - i))
		}
		for i := range d {
			for j := d - 1; j >= i; j-- {
				g[j] = g[j].Add(num.Mul(g[j+1]))
			}
		}
		changes, sign := 0, 1
		for _, c := range slices.Backward(g) {
			if c.Sign() == -sign {
				changes, sign = changes+1, -sign
			}
		}
		above += changes * f.Multiplicity
		if g[0].IsZero() {
			at += f.Multiplicity
		}
	}
	return s.Size() - at - above, at, above
}
