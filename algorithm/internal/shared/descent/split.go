package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// Form is a symmetric form on a free module over Ring, for which X is self-adjoint. Shift
// holds the images of the basis under X − c, where c is an eigenvalue of X modulo π.
type Form struct {
	Ring        *dvr.Ring
	Gram, Shift []dvr.Vector
}

// Dual returns the vectors that pair to zero with the lattice.
func (f Form) Dual(lattice *dvr.Module) *dvr.Module {
	paired := make([]dvr.Vector, len(lattice.Rows))
	for i, row := range lattice.Rows {
		paired[i] = f.Ring.Combine(row, f.Gram)
	}
	return f.Ring.NewSystem(f.Ring.Transpose(paired)).Kernel()
}

// Split returns proper sublattices of M such that each stable integral lattice in M lies in
// one of them, or reports M as final. Then the list is empty, and is nil unless only Cover has
// failed. It uses up null, a list of integral vectors of M ∩ M^# that spans a stable lattice.
//
// Lemma (the cut). Let q(v) be the sequence of the ⟨v, Xʲv⟩ modulo O, and N the
// R-module that q(M) generates. Then q induces quadrics M/(mM + null) → N/mN over the
// residue field, and an integral stable lattice maps to a subspace of their zeros.
// Proof: q(v + aw) = q(v) + 2a⟨v, Xʲw⟩ + a²q(w), and the middle term lies in aN.
func (l Limits) Split(ctx context.Context, f Form, lattice *dvr.Module, null []dvr.Vector) (children []*dvr.Module, final bool, err error) {
	ring, rank := f.Ring, len(f.Gram)
	if ring.IsEven() && ring.E >= l.Ramification && lattice.Length() > 0 {
		if cut := f.squareCut(lattice); cut.Length() < lattice.Length() {
			return []*dvr.Module{cut}, false, nil
		}
	}
	pi := ring.Pivot(1)
	for _, row := range lattice.Rows {
		if row != nil {
			null = append(null, ring.Mul(pi, row), ring.Combine(row, f.Shift))
		}
	}
	floor := ring.Span(null, rank)
	generators := lattice.Above(floor)
	if len(generators) > l.Generators {
		return nil, true, nil
	}
	quadrics := f.quadrics(generators)
	if len(quadrics) == 0 {
		return nil, true, nil
	}
	subspaces, err := l.Cover(ctx, ring.Residue, quadrics)
	children = make([]*dvr.Module, len(subspaces))
	for i, subspace := range subspaces {
		if children[i] = floor; len(subspace) > 0 {
			rows := floor.Basis()
			for _, v := range subspace {
				rows = append(rows, ring.Combine(ring.Lift(v), generators))
			}
			children[i] = ring.Span(rows, rank)
		}
	}
	return children, subspaces == nil, err
}

// quadrics returns the coordinates of q in N/mN, on the given generators of M.
func (f Form) quadrics(generators []dvr.Vector) []dvr.Quadric {
	ring, rank, size := f.Ring, len(f.Gram), f.Ring.Size
	var values, multiples []dvr.Vector
	orbits, pi := make([][]dvr.Vector, len(generators)), ring.Pivot(1)
	for i, v := range generators {
		orbits[i] = append(make([]dvr.Vector, 0, rank), v)
		for j := 1; j < rank; j++ {
			orbits[i] = append(orbits[i], ring.Combine(orbits[i][j-1], f.Shift))
		}
		first, last := ring.Apply(f.Gram, v), ring.Apply(f.Gram, orbits[i][rank-1])
		for j, orbit := range orbits[:i+1] {
			// X − c acts on a sequence of moments as the shift.
			moments := append(ring.Apply(orbit, first), ring.Apply(orbit[1:], last)...)
			if j < i {
				ring.Add(moments, moments)
			}
			values = append(values, moments[:rank*size])
			multiples = append(multiples, ring.Mul(pi, moments[:rank*size]))
			for shift := 1; shift < rank; shift++ {
				if shifted := moments[shift*size : (shift+rank)*size]; !exact.IsZero(shifted) {
					multiples = append(multiples, slices.Clone(shifted))
				}
			}
		}
	}
	small := ring.Span(multiples, rank)
	rows := small.Basis()
	for _, value := range values {
		rows = append(rows, slices.Clone(value))
	}
	all, k := ring.Span(rows, rank), ring.Residue
	quadrics := make([]dvr.Quadric, all.Length()-small.Length())
	for t := range quadrics {
		quadrics[t] = exact.Rows(len(generators), len(generators)*k.Size)
	}
	for i := range generators {
		for j := range i + 1 {
			coordinates := all.Coordinates(small, values[i*(i+1)/2+j])
			for t, q := range quadrics {
				copy(k.At(q[i], j), k.At(coordinates, t))
			}
		}
	}
	return quadrics
}
