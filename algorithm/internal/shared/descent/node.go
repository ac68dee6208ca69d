package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
)

// Node is a stable lattice M at one site that holds its dual, as every lattice
// around a self-dual one does. Where the place has a defect, M lacks that much of it at most.
type Node struct {
	*place
	lattice, dual *dvr.Module
	// Density is log₂ of the index of a self-dual lattice in M.
	Density float64
	// A final node is not split: it is integral, or beyond the limits. It is stuck if wider ones might split it.
	final, stuck bool
	// Parts has the keys of the lattices into which it was split.
	Parts []string

	// The global forms of M are computed when a search needs them.
	sum, imageDual lazy[*dvr.Module]
	gluing         lazy[gluing]
}

// appendNode adds a lattice, unless it cannot hold one of those that are sought.
func (p *place) appendNode(nodes []*Node, lattice *dvr.Module) []*Node {
	dual := p.form.Dual(lattice)
	// A dual that is too short has been cut off at p⁻ᴰΛ, so it is not inside either.
	if lattice.Length()+dual.Length() != p.totalLength {
		return nodes
	}
	n := &Node{place: p, lattice: lattice, dual: dual}
	if !lattice.Contains(dual) && (p.defect == 0 || n.withDual().Length() > lattice.Length()+p.defect) {
		return nodes
	}
	excess := lattice.Length() - dual.Length()
	n.final = excess == -p.defect
	if b := p.space.base; b != nil {
		excess += b.scaleBits * p.Prime.E * p.rank
	}
	n.Density = float64(excess) * p.residueBits() / 2
	return append(nodes, n)
}

// withDual returns M + M^#.
func (n *Node) withDual() *dvr.Module {
	return n.ring.Span(append(n.lattice.Basis(), n.dual.Basis()...), n.rank)
}

// meet returns M ∩ M^#.
func (n *Node) meet() *dvr.Module {
	if n.defect == 0 {
		return n.dual
	}
	return n.form.Dual(n.withDual())
}

// Depth returns an e with πᵉM ⊂ Λ: the least, unless the space is rebased.
func (n *Node) Depth() int {
	depth := n.ring.Length()/2 - n.ring.Valuation(slices.Concat(n.lattice.Rows...))
	if b := n.space.base; b != nil {
		depth += (b.den.BitLen() - 1) * n.Prime.E
	}
	return depth
}

func (p *place) residueBits() float64 { return float64(p.ring.Residue.Size) * p.ring.P.Log2() }

// children splits M, or marks it as final, and returns the parts that are new to seen.
func (n *Node) children(ctx context.Context, limits Limits, seen map[string]bool) (nodes []*Node, err error) {
	var lattices []*dvr.Module
	lattices, n.final, err = limits.Split(ctx, n.form, n.lattice, n.meet().Basis())
	n.stuck = n.final && lattices != nil
	for _, lattice := range lattices {
		key := lattice.Key()
		if n.Parts = append(n.Parts, key); !seen[key] {
			seen[key], nodes = true, n.appendNode(nodes, lattice)
		}
	}
	return nodes, err
}
