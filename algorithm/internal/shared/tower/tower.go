// Package tower gives the ring of integers a basis that follows a chain of subfields.
//
// The trace form splits along such a chain, and a lattice that the automorphisms preserve
// nearly splits with it. On a basis that shows this, an enumeration costs about as much as
// one in the largest part. Any basis gives the same vectors.
package tower

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// Tower is a chain of subfields that ends with K.
type Tower struct {
	Field *field.Field
	Group
	// Traces[j] holds the traces of ω₀, ω₁, … to subfield j, smallest first.
	Traces [][]field.Element
	// Basis starts with a basis of the kernel of each of those traces, and Coordinates
	// writes ω₀, ω₁, … on it.
	Basis, Coordinates []field.Element
	// fixers[j] is the subgroup that fixes subfield j.
	fixers [][]int
}

// New returns a chain of the subfields that automorphisms fix. It may be K alone.
func New(ctx context.Context, k *field.Field) (*Tower, error) {
	automorphisms, err := k.Automorphisms(ctx)
	if err != nil {
		return nil, err
	}
	identity := exact.Identity(k.Degree)
	t := &Tower{Field: k, Group: newGroup(automorphisms), Traces: [][]field.Element{identity}, Basis: identity, Coordinates: identity, fixers: [][]int{{0}}}
	groups := t.chain()
	slices.Reverse(groups)
	var chain [][]field.Element
	for _, group := range groups {
		traces := exact.Rows(k.Degree, k.Degree)
		for l, trace := range traces {
			for _, g := range group {
				exact.AddMul(trace, exact.One, automorphisms[g][l])
			}
		}
		chain = append(chain, traces)
	}
	if len(chain) <= 2 && len(automorphisms) == k.Degree || len(chain) == 1 {
		return t, nil
	}
	basis, err := basisAlong(ctx, k, chain)
	if basis == nil {
		return t, err
	}
	// The Hermite form of a basis is the identity.
	inverse, err := pari.HermiteTransform(ctx, exact.BigRows(basis))
	t.fixers, t.Traces, t.Basis, t.Coordinates = groups, chain, basis, exact.FromBigRows(inverse)
	return t, err
}

// Degree returns that of subfield j. The trace of 1 is its index.
func (t *Tower) Degree(j int) int { return t.Field.Degree / int(t.Traces[j][0][0].Float64()) }

// Holds reports whether subfield j holds all that a subgroup fixes.
func (t *Tower) Holds(j int, subgroup []int) bool {
	return !slices.ContainsFunc(t.fixers[j], func(g int) bool { return !slices.Contains(subgroup, g) })
}

// basisAlong reduces O_K under a form that weighs each further trace far more. It
// returns nil unless the result starts with a basis of the kernel of each trace.
func basisAlong(ctx context.Context, k *field.Field, chain [][]field.Element) ([]field.Element, error) {
	r := k.Degree
	gram, weight := exact.Rows(r, r), exact.One
	for _, traces := range slices.Backward(chain) {
		for l, trace := range traces {
			exact.AddMul(gram[l], weight, field.Entrywise(k.TraceForm, trace))
		}
		weight = weight.Mul(exact.New(1 << 24))
	}
	transform, err := pari.ReduceGram(ctx, exact.BigRows(gram))
	if err != nil {
		return nil, err
	}
	basis := exact.FromBigRows(transform)
	for _, traces := range chain {
		index, _ := traces[0][0].Int64()
		if slices.ContainsFunc(basis[:r-r/int(index)], func(b field.Element) bool { return !exact.IsZero(field.Entrywise(traces, b)) }) {
			return nil, nil
		}
	}
	return basis, nil
}

// Arrange returns a basis of the lattice that is triangular along the tower.
func (t *Tower) Arrange(lattice zlattice.Triangular) [][]exact.Int {
	if len(t.Traces) == 1 {
		return lattice.Rows
	}
	m, r := len(lattice.Rows), len(t.Basis)
	along := zlattice.NewTriangular(m, lattice.Exponent, lattice.Exponent)
	for _, row := range lattice.Rows {
		along.Insert(transposed(field.Entrywise(t.Coordinates, row), r))
	}
	along.Normalize()
	for i, row := range along.Rows {
		along.Rows[i] = field.Entrywise(t.Basis, transposed(row, m/r))
	}
	return along.Rows
}

// transposed transposes a matrix of the given width, stored by rows.
func transposed(v []exact.Int, width int) []exact.Int {
	out := make([]exact.Int, len(v))
	for i, x := range v {
		out[i%width*(len(v)/width)+i/width] = x
	}
	return out
}
