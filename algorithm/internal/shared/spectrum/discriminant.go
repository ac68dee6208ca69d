package spectrum

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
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
	delta, err := Resultant(ctx, integers, poly.Derivative(poly.Z, integers), DiscriminantBits(integers))
	return k.Integer(delta), err
}

// Resultant returns ∏g(λ) over the roots of a monic f, given that its magnitude is at most
// 2^bits. The polynomial g has fewer coefficients than f, and may have leading zeros.
func Resultant(ctx context.Context, f, g []exact.Int, bits float64) (exact.Int, error) {
	if len(f) < 2 {
		return exact.One, nil
	}
	longest := float64(max(exact.MaxBitLen(f), exact.MaxBitLen(g)))
	return kernelsFor(ctx, len(f)-1, max(bits, longest)).resultant(ctx, f, g, bits)
}

// DiscriminantDivisors returns those of some odd primes, in increasing order, that divide
// the Δ of a monic φ of positive degree. It does not compute Δ.
func DiscriminantDivisors(ctx context.Context, phi []exact.Int, primes []uint64) ([]uint64, error) {
	return kernelsFor(ctx, len(phi)-1, float64(exact.MaxBitLen(phi))).discriminantDivisors(ctx, phi, primes)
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
