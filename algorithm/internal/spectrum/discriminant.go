package spectrum

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/field"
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
	e := NewEuclid(integers)
	delta, err := widePrimes.reconstruct(ctx, DiscriminantBits(integers), func(m *modulus) []uint64 {
		return []uint64{e.residue(m)}
	})
	if err != nil {
		return nil, err
	}
	return k.Integer(delta[0]), nil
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

// Euclid runs Euclid's algorithm on a monic φ over Z and φ′ modulo one prime after
// another. It is not safe for concurrent use.
type Euclid struct {
	phi  []exact.Int
	a, b []uint64
}

// NewEuclid prepares φ.
func NewEuclid(phi []exact.Int) Euclid {
	return Euclid{phi, make([]uint64, len(phi)), make([]uint64, len(phi)-1)}
}

// Divides reports whether the odd prime p < 2⁶² divides Δ.
func (e Euclid) Divides(p uint64) bool {
	m := newModulus(p)
	return !e.run(&m, nil)
}

// residue returns Δ mod p. If r is the remainder of a by b, whose leading term is
// c·xᵈ, then Res(a, b) = (−1)^(d·deg a) · c^(deg a − deg r) · Res(b, r), and
// Res(b, cˢr) = c^(sd)·Res(b, r).
func (e Euclid) residue(m *modulus) uint64 {
	denominator, numerator := m.one, m.one
	coprime := e.run(m, func(c uint64, degreeA, degreeB, degreeR, scalings int) {
		if degreeA&degreeB&1 == 1 {
			numerator = m.sub(0, numerator)
		}
		if excess := scalings*degreeB - (degreeA - degreeR); excess >= 0 {
			denominator = m.mul(denominator, m.pow(c, uint64(excess)))
		} else {
			numerator = m.mul(numerator, m.pow(c, uint64(-excess)))
		}
	})
	if !coprime {
		return 0
	}
	return m.reduce(0, m.mul(numerator, m.reciprocal(denominator)))
}

// run reports whether φ and φ′ are coprime. It scales by the divisor's leading
// coefficient c in place of dividing, and tells step of each division.
func (e Euclid) run(m *modulus, step func(c uint64, degreeA, degreeB, degreeR, scalings int)) bool {
	a, b := e.a, e.b
	for i, c := range e.phi {
		a[i] = m.montgomery(c.ModWord(m.p))
	}
	for i := range b {
		b[i] = m.mul(a[i+1], m.montgomery(uint64(i+1)))
	}
	for b = trim(b); len(b) > 0; a, b = b, a {
		degreeA, degreeB, scalings := len(a)-1, len(b)-1, 0
		c := b[degreeB]
		for ; degreeB > 0 && len(a) > degreeB; scalings++ {
			a = trim(m.cancelTop(a, b))
		}
		if step != nil && degreeB == 0 {
			step(c, degreeA, 0, 0, 0)
		} else if step != nil {
			step(c, degreeA, degreeB, len(a)-1, scalings)
		}
		if degreeB == 0 {
			return true
		}
	}
	return false
}

// cancelTop replaces a by lead(b)·a − lead(a)·xˢ·b, without the top coefficient.
func (m *modulus) cancelTop(a, b []uint64) []uint64 {
	local := *m
	c, top, shift := b[len(b)-1], m.p-a[len(a)-1], len(a)-len(b)
	for i := range shift {
		a[i] = local.mul(c, a[i])
	}
	upper := a[shift : len(a)-1]
	for i, x := range b[:len(upper)] {
		upper[i] = local.mul2(c, upper[i], top, x)
	}
	return a[:len(a)-1]
}

func trim(f []uint64) []uint64 {
	for len(f) > 0 && f[len(f)-1] == 0 {
		f = f[:len(f)-1]
	}
	return f
}
