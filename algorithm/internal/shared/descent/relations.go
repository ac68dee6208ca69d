package descent

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Key tells the lattices at one site apart.
func (n *Node) Key() string { return n.lattice.Key() }

// Image returns the number of the site to which an automorphism takes this one, for a rational X
// and the standard form. The image of a vector here is orthogonal to all other sites above p.
func (f *Frontier) Image(sigma []field.Element, all []*Frontier) int {
	moved := f.moved(sigma, f.basis[0])
	return slices.IndexFunc(all, func(other *Frontier) bool {
		return other.Prime.P.Equal(f.Prime.P) && slices.ContainsFunc(other.products(moved), func(v dvr.Vector) bool { return !exact.IsZero(v) })
	})
}

// Image returns σ(M), at the site that Frontier.Image names. That is the dual of σ(M^#).
func (n *Node) Image(sigma []field.Element, to *Frontier) *Node {
	var generators [][]exact.Int
	for _, row := range n.anyDual().Basis() {
		generators = append(generators, n.moved(sigma, n.ring.Combine(row, n.basis))...)
	}
	if generators == nil {
		generators = exact.Rows(1, n.space.X.N*n.space.Field.Degree)
	}
	return &Node{place: to.place, lattice: to.ring.NewSystem(to.ring.Transpose(to.products(generators))).Kernel(), Density: n.Density}
}

// anyDual returns M^#, also for an image. Most of those are only compared, and need none.
func (n *Node) anyDual() *dvr.Module {
	if n.dual != nil {
		return n.dual
	}
	return n.imageDual.get(func() *dvr.Module { return n.form.Dual(n.lattice) })
}

// moved returns the images of a vector's components in O_Kⁿ.
func (p *place) moved(sigma []field.Element, v dvr.Vector) (images [][]exact.Int) {
	for _, component := range p.components(v) {
		images = append(images, field.Entrywise(sigma, p.completion.Globalize(component)))
	}
	return images
}

// products returns those of the basis with each of some vectors of O_Kⁿ.
func (p *place) products(vectors [][]exact.Int) []dvr.Vector {
	paired := make([]dvr.Vector, len(vectors))
	for i, v := range vectors {
		paired[i] = p.ring.Apply(p.basis, p.ring.Extend(p.completion.Ring, p.completion.Embed(v)))
	}
	return paired
}

// Sum returns the least lattice that holds some at one site.
func Sum(nodes []*Node) *Node {
	first := nodes[0]
	sum := first.lattice
	for _, n := range nodes[1:] {
		if !sum.Contains(n.lattice) {
			sum = first.ring.Span(append(sum.Basis(), n.lattice.Basis()...), first.rank)
		}
	}
	if sum == first.lattice {
		return first
	}
	return first.appendNode(nil, sum)[0]
}
