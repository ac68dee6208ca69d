package descent

import (
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// lazy is a value that the first of several goroutines computes.
type lazy[T any] struct {
	once  sync.Once
	value T
}

func (l *lazy[T]) get(compute func() T) T {
	l.once.Do(func() { l.value = compute() })
	return l.value
}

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
	if c.Size == p.ring.Size {
		return []dvr.Vector{v}
	}
	components := exact.Rows(p.ring.Size/c.Size, n*c.Size)
	for l, component := range components {
		for i := range n {
			copy(c.At(component, i), c.At(p.ring.At(v, i), l))
		}
	}
	return components
}

func (n *Node) glued() gluing {
	return n.gluing.get(func() (g gluing) {
		ring, c := n.ring, n.completion
		for _, v := range n.outside(n.lattice.Rows, n.basis) {
			for _, component := range n.components(v) {
				for _, monomial := range exact.Identity(c.Size) {
					g.generators = append(g.generators, n.fraction(c.Globalize(c.Mul(monomial, component))))
				}
			}
		}
		dual := n.anyDual()
		if n.space.Gram != nil {
			dual = Form{Ring: ring, Gram: n.pairing}.Dual(n.lattice)
		}
		for _, w := range n.outside(dual.Rows, n.cobasis) {
			for _, functional := range n.functionals(w) {
				g.conditions = append(g.conditions, n.fraction(functional))
			}
		}
		return g
	})
}

// functionals returns the coordinates of the product with w, as functionals on O_Kⁿ over Z.
func (p *place) functionals(w dvr.Vector) [][]exact.Int {
	ring, c, degree := p.ring, p.completion, p.space.Field.Degree
	functionals := exact.Rows(ring.Size, ring.Len(w)*degree)
	for l, omega := range exact.Identity(degree) {
		for at, x := range ring.Mul(ring.Extend(c.Ring, c.Embed(omega)), w) {
			functionals[at%ring.Size][at/ring.Size*degree+l] = x
		}
	}
	return functionals
}

// Within returns functionals that vanish modulo a prime power on v just when v/den lies in M. That vector
// must lie in a glued lattice that has whole at this site, and the space must not be rebased.
//
// A vector w of the dual is known up to pᴰΛ, and v/den lies in p⁻ᴰΛ. So their product is known up to an integer.
func (n *Node) Within(whole *Node, den exact.Int) (functionals [][]exact.Int, modulus exact.Int) {
	power, _ := den.Valuation(n.ring.P)
	modulus = n.ring.P.Pow(n.ring.Precision/2 + power)
	for _, row := range n.anyDual().Rows {
		if row != nil && !exact.IsZero(whole.anyDual().Remainder(row)) {
			for _, functional := range n.functionals(n.ring.Combine(row, n.cobasis)) {
				functionals = append(functionals, exact.Residues(functional, modulus))
			}
		}
	}
	return functionals, modulus
}

// CommonDenominator returns the least multiple of den that clears the vectors.
func CommonDenominator(den exact.Int, vectors []field.Vector) exact.Int {
	for _, v := range vectors {
		den = exact.LCM(den, v.Den)
	}
	return den
}

// Glue returns den·L, for the lattice L that is each node at its place and O_Kⁿ
// elsewhere, in Hermite normal form.
func (s *Space) Glue(nodes []*Node) (lattice zlattice.Triangular, den exact.Int) {
	if s.IsRebased() {
		return s.glueRebased(nodes)
	}
	exponent, den := exact.One, exact.One
	for _, n := range nodes {
		exponent, den = CommonDenominator(exponent, n.glued().conditions), CommonDenominator(den, n.glued().generators)
	}
	lattice = zlattice.NewTriangular(s.X.N*s.Field.Degree, exact.One, exponent)
	for _, n := range nodes {
		for _, condition := range n.glued().conditions {
			lattice.Impose(condition.Num, condition.Den)
		}
	}
	lattice.Scale(den)
	for _, n := range nodes {
		// This factor is a unit here, and meets the conditions at all other primes.
		_, elsewhere := exponent.Valuation(n.ring.P)
		for _, generator := range slices.Backward(n.glued().generators) {
			lattice.Insert(exact.Scaled(elsewhere.Mul(den.Div(generator.Den)), generator.Num))
		}
	}
	lattice.Normalize()
	return lattice, den
}

// withStandard returns M + Λ.
func (n *Node) withStandard() *dvr.Module {
	return n.sum.get(func() *dvr.Module {
		rows, scale := n.lattice.Basis(), n.ring.Pivot(n.ring.Length()/2)
		for i := range n.rank {
			e := n.ring.Zero(n.rank)
			copy(n.ring.At(e, i), scale)
			rows = append(rows, e)
		}
		return n.ring.Span(rows, n.rank)
	})
}

// CosetBits returns log₂ of the index of Λ in M + Λ.
func (n *Node) CosetBits() float64 {
	return float64(n.withStandard().Length()-n.rank*n.ring.Length()/2) * n.residueBits()
}

// CosetSteps returns generators of M + Λ over Q, each with its order modulo Λ and those
// before it. The index must fit a word.
func (n *Node) CosetSteps() (steps []field.Vector, orders []int64) {
	ring, sum := n.ring, n.withStandard()
	for i, row := range slices.Backward(sum.Rows) {
		if depth := ring.Length()/2 - sum.Valuations[i]; depth > 0 {
			order, _ := ring.P.Pow(depth).Int64()
			for _, component := range n.components(ring.Combine(row, n.basis)) {
				steps, orders = append(steps, n.fraction(component)), append(orders, order)
			}
		}
	}
	return steps, orders
}
