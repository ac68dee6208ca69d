package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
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
	dual := p.form.Dual(lattice)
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

// children splits M, or marks it as final, and returns the parts that are new to seen.
func (n *Node) children(ctx context.Context, limits Limits, seen map[string]bool) (nodes []*Node, err error) {
	var lattices []*dvr.Module
	lattices, n.final, err = limits.Split(ctx, n.form, n.lattice, n.dual.Basis())
	for _, lattice := range lattices {
		if key := lattice.Key(); !seen[key] {
			seen[key], nodes = true, n.appendNode(nodes, lattice)
		}
	}
	return nodes, err
}
