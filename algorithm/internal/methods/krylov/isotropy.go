package krylov

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// hasIsotropicLift is Step 2c: whether some w + πᵉδ is isotropic up to P²ᵉ.
//
// The conditions are wᵀf(X)w + 2πᵉwᵀf(X)δ ≡ 0 mod P²ᵉ for all polynomials f. Let A be
// monic of degree d and kill w modulo Pᵉ. Then A² gives a recurrence, so it is
// enough to take f = xʲ and f = xʲA for j < d, and from the latter δ drops out.
// By contractivity A = Γ·Q_(e−1) will do, which saves finding Q_e.
func (l *lifter) hasIsotropicLift(g generator) bool {
	r, e := l.ring, l.exponent
	d := l.k.Degree(l.at.gamma) + r.Degree(g.annihilator)
	// δ changes nothing below 2πᵉ. Above 2 that rejects most vectors at once.
	fixed := e
	if r.IsEven() {
		fixed = min(e+r.E, 2*e)
	}
	powers, products := append(make([]dvr.Vector, 0, d+1), g.w), r.Zero(d)
	for j := range d {
		if r.AddDot(r.At(products, j), g.w, powers[j]); r.Valuation(r.At(products, j)) < fixed {
			return false
		}
		powers = l.extend(powers, j+2)
	}
	killed := r.Combine(r.Product(r.Lift(l.at.gamma), g.annihilator), powers)
	if r.Valuation(r.Apply(powers[:d], killed)) < 2*e {
		return false
	}
	if r.Valuation(products) >= 2*e {
		return true
	}
	// Multiplying by a power of π turns congruences into equations.
	reach, scale := r.Transpose(powers[:d]), r.Pivot(r.Length()-2*e+fixed)
	for i, column := range reach {
		reach[i] = r.Mul(scale, column)
	}
	return exact.IsZero(r.Span(reach, d).Remainder(r.Mul(r.Pivot(r.Length()-2*e), products)))
}

// leastAnnihilator returns Q_e. Its degree is at least that of Q_(e−1), and at
// most n since φ kills w.
func (l *lifter) leastAnnihilator(g generator) dvr.Polynomial {
	r := l.ring
	powers := []dvr.Vector{r.Mul(r.Pivot(r.Length()-l.exponent), g.w)}
	for degree := max(r.Degree(g.annihilator), 1); ; degree++ {
		powers = l.extend(powers, degree+1)
		if lower, ok := r.NewSystem(powers[:degree]).Solve(powers[degree]); ok {
			return append(r.Negated(lower), r.Integer(1)...)
		}
	}
}
