package krylov

import (
	"github.com/cospec/cospec/algorithm/internal/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// leastAnnihilator returns Q_e, and the Xʲw for j up to its degree. That is at
// least the degree of Q_(e−1), and at most n since φ kills w.
func (l *lifter) leastAnnihilator(g generator) (dvr.Polynomial, []dvr.Vector) {
	r := l.ring
	// Multiplying by this turns congruences modulo Pᵉ into equations.
	scale := r.Pivot(r.Length() - l.level)
	powers := []dvr.Vector{g.w}
	var scaled []dvr.Vector
	for degree := max(r.Degree(g.annihilator), 1); ; degree++ {
		powers = l.extend(powers, degree+1)
		for _, power := range powers[len(scaled):] {
			scaled = append(scaled, r.Mul(scale, power))
		}
		if lower, ok := r.NewSystem(scaled[:degree]).Solve(scaled[degree]); ok {
			return append(r.Negated(lower), r.Integer(1)...), powers
		}
	}
}

// hasIsotropicLift is Step 2c: whether some w + πᵉδ is isotropic up to P²ᵉ. It takes
// the results of leastAnnihilator.
//
// The conditions are wᵀf(X)w + 2πᵉwᵀf(X)δ ≡ 0 mod P²ᵉ for all polynomials f. Q_e²
// gives a recurrence, so with d = deg Q_e it is enough to take f = xʲ and
// f = xʲQ_e for j < d. From the latter δ drops out.
func (l *lifter) hasIsotropicLift(annihilator dvr.Polynomial, powers []dvr.Vector) bool {
	r, e := l.ring, l.level
	lower := powers[:r.Degree(annihilator)]
	if r.Valuation(r.Apply(lower, r.Combine(annihilator, powers))) < 2*e {
		return false
	}
	products := r.Mul(r.Pivot(r.Length()-2*e), r.Apply(lower, powers[0]))
	if exact.IsZero(products) {
		return true
	}
	scale := r.Mul(r.Integer(2), r.Pivot(r.Length()-e))
	if r.Valuation(products) < r.Valuation(scale) {
		return false
	}
	reach := r.Transpose(lower)
	for i, column := range reach {
		reach[i] = r.Mul(scale, column)
	}
	return exact.IsZero(r.Span(reach, len(lower)).Remainder(products))
}
