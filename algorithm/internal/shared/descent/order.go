package descent

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// docs/filters.md has the proofs for this file.

// Known is what holds for each lattice L that is wanted, beyond being stable and self-dual.
// It needs the standard form.
type Known struct {
	// Vector, if not nil, is an integer vector of L.
	Vector []exact.Int
	// Order, if not nil, takes the place of X above 2.
	Order *Order
}

// Order says that every Scale·Tᵏ maps L into itself. So the T-stable lattice that L
// generates is integral for Scale times the form.
type Order struct {
	// Operator is T, a symmetric matrix over Q. Its denominator is a power of 2, as Scale is.
	Operator *field.Matrix
	// Phi is the characteristic polynomial of T. It is square-free and over Z.
	Phi   []exact.Int
	Scale exact.Int
}

var two = exact.New(2)

// IsRebased reports whether the nodes above 2 are written on a basis of their own. They
// then have no cosets, and no duals for the standard form.
func (s *Space) IsRebased() bool {
	return s.Order != nil && (!s.Order.Scale.IsOne() || !s.Order.Operator.Den.IsOne())
}

// Start returns the envelopes at all the sites above Primes.
func (s *Space) Start(ctx context.Context) (frontiers []*Frontier, err error) {
	var sites []Site
	for i, p := range s.Primes {
		s.Report("primes", int64(i), int64(len(s.Primes)))
		var above []Site
		if s.Order != nil && p.Equal(two) {
			frontiers, err = s.envelopesOverOrder(ctx)
		} else {
			above, err = Sites(ctx, s.Field, s.Phi, p)
		}
		if err != nil {
			return nil, err
		}
		sites = append(sites, above...)
	}
	others, err := s.Envelopes(ctx, sites)
	return append(frontiers, others...), err
}

// envelopesOverOrder starts the descent above 2 in a space of its own, whose operator is T.
func (s *Space) envelopesOverOrder(ctx context.Context) ([]*Frontier, error) {
	inner := &Space{Problem: s.Problem, Limits: s.Limits, Known: Known{Vector: s.Vector}}
	s.atTwo, inner.X, inner.Phi = inner, s.overField(s.Order.Operator.Num), nil
	for _, c := range s.Order.Phi {
		inner.Phi = append(inner.Phi, s.Field.Integer(c))
	}
	list := Sites
	if s.IsRebased() {
		if err := inner.rebase(ctx, s.Order); err != nil {
			return nil, err
		}
		list = maximalIdeals
	}
	sites, err := list(ctx, s.Field, inner.Phi, two)
	if err != nil {
		return nil, err
	}
	return inner.Envelopes(ctx, sites)
}

// overField returns n² integers as a matrix over the field.
func (s *Space) overField(entries []exact.Int) *field.Matrix {
	m := s.Field.NewMatrix(s.X.N)
	for at, a := range entries {
		m.Num[at*m.R] = a
	}
	return m
}

// maximalIdeals lists all those of O_K[x]/φ above p as sites. Where the form is not
// unimodular, even a maximal order has integral lattices outside Λ.
func maximalIdeals(ctx context.Context, k *field.Field, phi []field.Element, p exact.Int) ([]Site, error) {
	ideals, err := k.Primes(ctx, p)
	if err != nil {
		return nil, err
	}
	return sitesAt(ctx, k, phi, ideals, func(ctx context.Context, ring *dvr.Ring, phi dvr.Polynomial) ([]dvr.Power, error) {
		return ring.Residue.SquareFree(ctx, ring.Reduce(phi))
	})
}

// base is the lattice that a rebased space takes for O_Kⁿ: rows/den, which is T-stable, and
// integral for 2^scaleBits times the standard form.
type base struct {
	zlattice.Triangular
	den       exact.Int
	scaleBits int
}

// rebase writes the operator, the scaled form and the known vector on a base.
func (s *Space) rebase(ctx context.Context, order *Order) error {
	t, n := order.Operator, s.X.N
	b := &base{scaleBits: order.Scale.BitLen() - 1}
	for den, fits := t.Den, false; !fits; den = den.Mul(two) {
		if err := ctx.Err(); err != nil {
			return err
		}
		b.Triangular, fits = stableSpan(t, den)
	}
	b.den = b.Exponent
	var gram, operator []exact.Int
	for _, row := range b.Rows {
		gram = append(gram, exact.Scaled(order.Scale, products(b.Rows, row))...)
		image := field.Rationals().Apply(t, row)
		exact.LowestTerms(image, t.Den)
		operator = append(operator, b.coordinates(image)...)
	}
	var known []exact.Int
	if s.Vector != nil {
		known = exact.Scaled(order.Scale, products(b.Rows, s.Vector))
	}
	// If X itself is outside the class, the products may be integral only on a multiple of the lattice.
	for ; ; b.den = b.den.Div(two) {
		all := slices.Concat(gram, exact.Scaled(b.den, known))
		if exact.LowestTerms(all, b.den.Mul(b.den)).IsOne() {
			gram, known = all[:n*n], all[n*n:]
			break
		}
	}
	if s.Vector != nil {
		s.Vector = known
	}
	// A level bounds L, and not the larger lattices that are sought here.
	s.base, s.Level = b, 0
	s.X, s.Gram = s.overField(operator).Transpose(), s.overField(gram)
	return s.Memory.Reserve(3 * s.Field.MatrixBytes(n))
}

func products(rows [][]exact.Int, v []exact.Int) []exact.Int {
	all := make([]exact.Int, len(rows))
	for i, row := range rows {
		all[i] = exact.Dot(row, v)
	}
	return all
}

// stableSpan returns den·Z[T]Zⁿ, if that lies in Zⁿ.
func stableSpan(t *field.Matrix, den exact.Int) (_ zlattice.Triangular, fits bool) {
	lattice := zlattice.NewTriangular(t.N, den, den)
	for _, e := range exact.Identity(t.N) {
		for v, grew := exact.Scaled(den, e), true; grew; v = exact.Residues(v, den) {
			if v = field.Rationals().Apply(t, v); !exact.LowestTerms(v, t.Den).IsOne() {
				return lattice, false
			}
			grew = lattice.Insert(v)
		}
	}
	lattice.Normalize()
	return lattice, true
}

// coordinates writes a vector of the lattice on its rows, and uses it up.
func (b *base) coordinates(v []exact.Int) []exact.Int {
	coordinates := make([]exact.Int, len(v))
	for i, row := range slices.Backward(b.Rows) {
		coordinates[i] = v[i].Div(row[i])
		exact.AddMul(v, coordinates[i].Neg(), row)
	}
	return coordinates
}

// glueRebased is Glue for a space whose nodes above 2 are written on a base. Each of the two
// parts is multiplied by the exponent of the other, which is a unit at its own primes.
func (s *Space) glueRebased(nodes []*Node) (lattice zlattice.Triangular, den exact.Int) {
	split := 0
	for split < len(nodes) && nodes[split].space == s.atTwo {
		split++
	}
	even, evenDen := s.atTwo.Glue(nodes[:split])
	odd, oddDen := (&Space{Problem: s.Problem}).Glue(nodes[split:])
	b, r := s.atTwo.base, s.Field.Degree
	evenExponent := even.Exponent.Mul(b.Exponent)
	exponent := evenExponent.Mul(odd.Exponent)
	evenDen = evenDen.Mul(b.den)
	lattice = zlattice.NewTriangular(len(odd.Rows), exponent, exponent)
	for i, row := range even.Rows {
		v := make([]exact.Int, len(row))
		for at, x := range row[:i+1] {
			for j, entry := range b.Rows[at/r][:at/r+1] {
				v[j*r+at%r] = v[j*r+at%r].Add(x.Mul(entry))
			}
		}
		lattice.Insert(exact.Scaled(odd.Exponent, v))
		lattice.Insert(exact.Scaled(evenExponent, odd.Rows[i]))
	}
	lattice.Normalize()
	return lattice, evenDen.Mul(oddDen)
}
