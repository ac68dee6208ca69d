package descent

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
)

// squareCut returns a stable sublattice of M that holds all its integral vectors, where 2 = πᴱ
// up to a unit. It may shed E/2 powers of π in a direction, where the cut by quadrics sheds one.
//
// Lemma. Let B be the module of the sequences 2⟨u, Xʲw⟩ for u and w in M. Modulo B, q is additive
// and q(Σ aᵢgᵢ) = Σ aᵢ²q(gᵢ). So its zeros form a lattice, which is stable since B is.
func (f Form) squareCut(lattice *dvr.Module) *dvr.Module {
	ring, rank, generators := f.Ring, len(f.Gram), lattice.Basis()
	var values, doubles []dvr.Vector
	for i, v := range generators {
		orbit := []dvr.Vector{v}
		for len(orbit) < rank {
			orbit = append(orbit, ring.Combine(orbit[len(orbit)-1], f.Shift))
		}
		for _, w := range generators[:i+1] {
			values = append(values[:i], ring.Apply(orbit, ring.Apply(f.Gram, w)))
			doubles = append(doubles, ring.Mul(ring.Integer(2), values[i]))
		}
	}
	// The aᵢ² must lie in a module that holds all multiples of 2, so it has equations modulo 2.
	var relations []dvr.Vector
	for _, row := range ring.NewSystem(append(values, ring.Span(doubles, rank).Basis()...)).Kernel().Basis() {
		relations = append(relations, row[:len(generators)*ring.Size])
	}
	var conditions []dvr.Vector
	for _, equation := range ring.NewSystem(ring.Transpose(relations)).Kernel().Basis() {
		conditions = append(conditions, linearConditions(ring, ring.Quotient(equation, ring.Length()-ring.E))...)
	}
	if len(conditions) == 0 {
		return lattice
	}
	var rows []dvr.Vector
	for _, a := range ring.NewSystem(ring.Transpose(conditions)).Kernel().Basis() {
		rows = append(rows, ring.Combine(a, generators))
	}
	return ring.Span(rows, rank)
}

// linearConditions returns two functionals that vanish on a just when Σ cᵢaᵢ² is a multiple of 2.
// Modulo 2, cᵢ = uᵢ² + πvᵢ², so the sum is (u·a)² + π(v·a)², whose terms cannot cancel.
func linearConditions(ring *dvr.Ring, c dvr.Vector) []dvr.Vector {
	roots := []dvr.Vector{make(dvr.Vector, len(c)), make(dvr.Vector, len(c))}
	for j := range ring.E {
		digit := ring.Lift(ring.Residue.FrobeniusRoot(ring.Reduce(ring.Quotient(c, j))))
		ring.AddMul(roots[j%2], ring.Pivot(j/2), digit)
	}
	for parity, root := range roots {
		roots[parity] = ring.Mul(ring.Pivot(ring.Length()-(ring.E+1-parity)/2), root)
	}
	return roots
}
