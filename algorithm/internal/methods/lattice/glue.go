package lattice

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// gluing describes a local lattice M in the coordinates of O_Kⁿ over Z.
type gluing struct {
	// M ∩ Λ is the set of vectors whose dot product with each condition is whole.
	conditions []field.Vector
	// generators span M modulo M ∩ Λ.
	generators []field.Vector
}

// fraction returns num/pᴰ in lowest terms.
func (p *place) fraction(num []exact.Int) field.Vector {
	return field.Vector{Num: num, Den: exact.LowestTerms(num, p.ring.P.Pow(p.ring.Precision/2))}
}

// outside returns the rows that do not lie in Λ, written in Oⁿ by the given basis.
func (p *place) outside(rows, basis []dvr.Vector) []dvr.Vector {
	var vectors []dvr.Vector
	for _, row := range rows {
		if row != nil && p.ring.Valuation(row) < p.ring.Length()/2 {
			vectors = append(vectors, p.ring.Combine(row, basis))
		}
	}
	return vectors
}

// components returns the coordinates of v over the completion. They span the same
// module as the traces of v's multiples.
func (p *place) components(v dvr.Vector) []dvr.Vector {
	c, n := p.completion, p.ring.Len(v)
	components := exact.Rows(p.ring.Size/c.Size, n*c.Size)
	for l, component := range components {
		for i := range n {
			copy(c.At(component, i), c.At(p.ring.At(v, i), l))
		}
	}
	return components
}

func (n *node) glued(degree int) *gluing {
	n.gluing.Do(func() {
		ring, c := n.ring, n.completion
		for _, v := range n.outside(n.lattice.Rows, n.basis) {
			for _, component := range n.components(v) {
				for _, monomial := range exact.Identity(c.Size) {
					n.gluing.generators = append(n.gluing.generators, n.fraction(c.Globalize(c.Mul(monomial, component))))
				}
			}
		}
		dual := n.dual
		if !n.standard {
			dual = n.dualOf(n.lattice, n.pairing)
		}
		for _, w := range n.outside(dual.Rows, n.cobasis) {
			functionals := exact.Rows(ring.Size, ring.Len(w)*degree)
			for l, omega := range exact.Identity(degree) {
				for at, x := range ring.Mul(ring.Extend(c.Ring, c.Embed(omega)), w) {
					functionals[at%ring.Size][at/ring.Size*degree+l] = x
				}
			}
			for _, functional := range functionals {
				n.gluing.conditions = append(n.gluing.conditions, n.fraction(functional))
			}
		}
	})
	return &n.gluing.gluing
}

// glue returns den·L, for the lattice L that is each node at its place and O_Kⁿ
// elsewhere, in Hermite normal form.
func (s *Space) glue(nodes []*node) (lattice zlattice.Triangular, den exact.Int) {
	degree := s.Field.Degree
	exponent, den := exact.One, exact.One
	for _, n := range nodes {
		for _, condition := range n.glued(degree).conditions {
			exponent = exact.LCM(exponent, condition.Den)
		}
		for _, generator := range n.glued(degree).generators {
			den = exact.LCM(den, generator.Den)
		}
	}
	lattice = zlattice.NewTriangular(s.X.N*degree, exact.One, exponent)
	for _, n := range nodes {
		for _, condition := range n.glued(degree).conditions {
			lattice.Impose(condition.Num, condition.Den)
		}
	}
	lattice.Scale(den)
	for _, n := range nodes {
		// This factor is a unit here, and meets the conditions at all other primes.
		_, elsewhere := exponent.Valuation(n.ring.P)
		for _, generator := range slices.Backward(n.glued(degree).generators) {
			lattice.Insert(exact.Scaled(elsewhere.Mul(den.Div(generator.Den)), generator.Num))
		}
	}
	lattice.Normalize()
	return lattice, den
}
