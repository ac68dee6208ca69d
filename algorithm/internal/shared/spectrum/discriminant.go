package spectrum

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Discriminant returns Δ = ∏φ′(λ) over the roots of φ, which must all be real.
func Discriminant(ctx context.Context, k *field.Field, phi []field.Element) (field.Element, error) {
	integers, ok := OverZ(phi)
	if !ok {
		usual, err := k.PolynomialDiscriminant(ctx, phi)
		if n := len(phi) - 1; n%4 >= 2 {
			usual = exact.Scaled(exact.New(-1), usual)
		}
		return usual, err
	}
	e := NewEuclid(integers)
	delta, err := widePrimes.reconstruct(ctx, DiscriminantBits(integers), func(m *modulus) []uint64 {
		return []uint64{e.residue(m)}
	})
	if err != nil {
		return nil, err
	}
	return k.Integer(delta[0]), nil
}

// Resultant returns ∏g(λ) over the roots of a monic f, given that its magnitude is at most
// 2^bits. The degree of g is below that of f.
func Resultant(ctx context.Context, f, g []exact.Int, _ float64) (exact.Int, error) {
	resultant, err := pari.Resultant(ctx, exact.Bigs(f), exact.Bigs(g))
	if err != nil {
		return exact.Int{}, err
	}
	return exact.FromBig(resultant), nil
}

// DiscriminantBits bounds log₂|Δ|. Among n real numbers with Σ(λ − mean)² = S, the
// zeros of the Hermite polynomial have the largest discriminant (Stieltjes, Schur):
// |Δ| ≤ (S/(n² − n))^((n² − n)/2) · 1¹2²⋯nⁿ.
func DiscriminantBits(phi []exact.Int) float64 {
	n := len(phi) - 1
	if n < 2 {
		return 0
	}
	size := float64(n)
	spread := exact.New(int64(n - 1)).Mul(phi[n-1].Pow(2)).Sub(exact.New(int64(2 * n)).Mul(phi[n-2])) // nS
	bound := size * (size - 1) / 2 * (spread.Add(exact.One).Log2() - math.Log2(size*size*(size-1)))
	for j := 2.0; j <= size; j++ {
		bound += j * math.Log2(j)
	}
	return max(bound, 0)
}

// IsSquareFree reports whether φ has no repeated root.
func IsSquareFree(ctx context.Context, k *field.Field, phi []field.Element) (bool, error) {
	repeated, err := RepeatedFactor(ctx, k, phi)
	return repeated == nil, err
}

// RepeatedFactor returns the product of φ's repeated irreducible factors, or nil
// if there are none.
func RepeatedFactor(ctx context.Context, k *field.Field, phi []field.Element) ([]field.Element, error) {
	if integers, ok := OverZ(phi); ok {
		if m := widePrimes.at(0); NewEuclid(integers).run(&m, nil) {
			return nil, nil
		}
	}
	repeated, err := k.RepeatedFactor(ctx, phi)
	if len(repeated) < 2 {
		return nil, err
	}
	return repeated, nil
}
