package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
)

// Node is a stable lattice M at one site that holds its dual, as every lattice
// around a self-dual one does.
type Node struct {
	*place
	lattice, dual *dvr.Module
	// Density is log₂ of the index of a self-dual lattice in M.
	Density float64
	// A final node is not split: it is integral, or beyond the limits.
	final bool

	// The global forms of M are computed when a search needs them.
	sum    lazy[*dvr.Module]
	gluing lazy[gluing]
}

// appendNode adds a lattice, unless it cannot hold a self-dual one.
func (p *place) appendNode(nodes []*Node, lattice *dvr.Module) []*Node {
	dual := p.dualOf(lattice, p.gram)
	// A dual that is too short has been cut off at p⁻ᴰΛ, so it is not inside either.
	if lattice.Length()+dual.Length() != p.totalLength || !lattice.Contains(dual) {
		return nodes
	}
	excess := lattice.Length() - dual.Length()
	return append(nodes, &Node{place: p, lattice: lattice, dual: dual, final: excess == 0, Density: float64(excess) * p.residueBits() / 2})
}

// Dual returns M^#, which serves only to be glued.
func (n *Node) Dual() *Node { return &Node{place: n.place, lattice: n.dual, dual: n.lattice} }

// Depth returns the least e with πᵉM ⊂ Λ.
func (n *Node) Depth() int {
	return n.ring.Length()/2 - n.ring.Valuation(slices.Concat(n.lattice.Rows...))
}

func (p *place) residueBits() float64 { return float64(p.ring.Residue.Size) * p.ring.P.Log2() }

func (p *place) dualOf(lattice *dvr.Module, form []dvr.Vector) *dvr.Module {
	paired := make([]dvr.Vector, len(lattice.Rows))
	for i, row := range lattice.Rows {
		paired[i] = p.ring.Combine(row, form)
	}
	return p.ring.NewSystem(p.ring.Transpose(paired)).Kernel()
}

// children splits M, and returns the parts that are new to seen.
func (n *Node) children(ctx context.Context, seen map[string]bool) (nodes []*Node, err error) {
	lattices, err := n.split(ctx)
	for _, lattice := range lattices {
		if key := lattice.Key(); !seen[key] {
			seen[key], nodes = true, n.appendNode(nodes, lattice)
		}
	}
	return nodes, err
}

// split returns proper sublattices of M such that each stable self-dual lattice in
// M lies in one of them, or marks the node as final.
//
// Lemma (the cut). Let q(v) be the sequence of the ⟨v, Xʲv⟩ modulo O, and N the
// R-module that q(M) generates. Then q induces quadrics M/(mM + M^#) → N/mN over the
// residue field, and an integral stable lattice maps to a subspace of their zeros.
// Proof: q(v + aw) = q(v) + 2a⟨v, Xʲw⟩ + a²q(w), and the middle term lies in aN.
func (n *Node) split(ctx context.Context) ([]*dvr.Module, error) {
	ring, rank := n.ring, n.rank
	below, pi := n.dual.Basis(), ring.Pivot(1)
	for _, row := range n.lattice.Rows {
		if row != nil {
			below = append(below, ring.Mul(pi, row), ring.Combine(row, n.nilpotent))
		}
	}
	floor := ring.Span(below, rank)
	generators := n.lattice.Above(floor)
	if n.final = len(generators) > n.space.Limits.Generators; n.final {
		return nil, nil
	}
	quadrics := n.quadrics(generators)
	if n.final = len(quadrics) == 0; n.final {
		return nil, nil
	}
	subspaces, err := n.space.Limits.Cover(ctx, ring.Residue, quadrics)
	n.final = subspaces == nil
	children := make([]*dvr.Module, len(subspaces))
	for i, subspace := range subspaces {
		if children[i] = floor; len(subspace) > 0 {
			rows := floor.Basis()
			for _, v := range subspace {
				rows = append(rows, ring.Combine(ring.Lift(v), generators))
			}
			children[i] = ring.Span(rows, rank)
		}
	}
	return children, err
}

// quadrics returns the coordinates of q in N/mN, on the given generators of M.
func (p *place) quadrics(generators []dvr.Vector) []dvr.Quadric {
	ring, rank, size := p.ring, p.rank, p.ring.Size
	var values, multiples []dvr.Vector
	orbits, pi := make([][]dvr.Vector, len(generators)), ring.Pivot(1)
	for i, v := range generators {
		orbits[i] = append(make([]dvr.Vector, 0, rank), v)
		for j := 1; j < rank; j++ {
			orbits[i] = append(orbits[i], ring.Combine(orbits[i][j-1], p.nilpotent))
		}
		first, last := ring.Apply(p.gram, v), ring.Apply(p.gram, orbits[i][rank-1])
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
