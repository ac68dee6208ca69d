package descent

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Key tells the lattices at one site apart.
func (n *Node) Key() string { return n.lattice.Key() }

// Image returns σ(M) and the number of its site, for a rational X and the standard form. An
// automorphism then permutes the sites above p, and σ(M) is orthogonal to all but its own.
func (n *Node) Image(sigma []field.Element, all []*Frontier) (site int, image *Node) {
	var generators [][]exact.Int
	for _, row := range n.lattice.Basis() {
		for _, component := range n.components(n.ring.Combine(row, n.basis)) {
			generators = append(generators, field.Entrywise(sigma, n.completion.Globalize(component)))
		}
	}
	for site, f := range all {
		if !f.Prime.P.Equal(n.Prime.P) {
			continue
		}
		paired := make([]dvr.Vector, len(generators))
		for i, v := range generators {
			paired[i] = f.ring.Apply(f.basis, f.ring.Extend(f.completion.Ring, f.completion.Embed(v)))
		}
		if !exact.IsZero(slices.Concat(paired...)) {
			dual := f.ring.NewSystem(f.ring.Transpose(paired)).Kernel()
			return site, &Node{place: f.place, lattice: f.form.Dual(dual), dual: dual}
		}
	}
	panic("an automorphism takes a site to none")
}

// Parts returns lattices that hold all the self-dual ones in M, from any stage of its descent.
// A stage that comes before M's split has a node that holds M. A later one has all its descendants.
func (n *Node) Parts(stage []*Node) (parts []*Node) {
	for _, other := range stage {
		switch {
		case other == n || other.Density >= n.Density && other.lattice.Contains(n.lattice):
			return []*Node{n}
		case other.Density < n.Density && n.lattice.Contains(other.lattice):
			parts = append(parts, other)
		}
	}
	return parts
}
