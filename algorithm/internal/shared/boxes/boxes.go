// Package boxes lists the unit vectors of an O_K-lattice in Kⁿ, one coordinate over K
// at a time. docs/unit-vectors.md has the method and the proof of its margins.
//
// A unit vector has length 1 in every real embedding. So once some coordinates are
// known, the conjugates of the next lie in a box, and so do those of its trace to any
// subfield. These boxes are far smaller than the ball of the trace form.
//
// It pays where the dual lattice has n independent vectors that are unusually short,
// as one that comes from a subfield does. Cost says whether that is so.
package boxes

import (
	"context"
	"errors"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// ErrSkew reports a lattice for which the rounding errors have no useful bound.
var ErrSkew = errors.New("the lattice is too skew for a search in boxes")

// Chain is a chain of subfields that ends with K.
type Chain struct {
	// Traces[j] holds the traces of ω₀, ω₁, … to subfield j, smallest first.
	Traces [][]field.Element
	// Coordinates holds ω₀, ω₁, … on a basis that starts with a basis of the kernel of
	// each of those traces.
	Coordinates []field.Element
}

// Lattice is Basis/Den.
type Lattice struct {
	Basis [][]exact.Int
	Den   exact.Int
	// Dual holds short vectors over O_K that span Kⁿ. They only steer, and do so best
	// if they lie in the dual lattice.
	Dual [][]exact.Int
	// Symmetries is a group of automorphisms that keep the lattice, without the identity.
	Symmetries [][]field.Element
}

// Search is a lattice that is ready to be listed.
type Search struct {
	frame
	// rows is a basis in the order of the search, and images[i] holds the conjugates of
	// the coordinates of rows[i]/Den.
	rows   [][]exact.Int
	images [][]float64
	blocks []block
	margins
	symmetry
}

// New prepares a search, or returns ErrSkew.
func New(ctx context.Context, k *field.Field, chain Chain, lattice Lattice) (*Search, error) {
	embeddings, err := k.Embeddings(ctx)
	if err != nil {
		return nil, err
	}
	s := &Search{frame: frame{
		r: k.Degree, n: len(lattice.Basis) / k.Degree, den: lattice.Den.Float64(), embeddings: chain.arranged(embeddings),
	}}
	if !s.chooseAxes(lattice.Dual) {
		return nil, ErrSkew
	}
	if err := s.chooseBasis(ctx, k, chain, lattice.Basis); err != nil {
		return nil, err
	}
	if !s.boundErrors() {
		return nil, ErrSkew
	}
	s.findSymmetry(k, lattice.Symmetries)
	return s, nil
}

// index returns the degree of K over subfield j, which is the trace of 1.
func (c Chain) index(j int) int { return int(c.Traces[j][0][0].Float64()) }

// arranged sorts the embeddings so that those which agree on a subfield form a run.
func (c Chain) arranged(embeddings [][]float64) [][]float64 {
	embeddings = slices.Clone(embeddings)
	generic, run := make(field.Element, len(embeddings)), len(embeddings)
	for l := range generic {
		generic[l] = exact.New(int64(l+1) * 7919).Pow(3).Mod(exact.New(10007))
	}
	for j, traces := range c.Traces {
		trace := field.Entrywise(traces, generic)
		for part := range slices.Chunk(embeddings, run) {
			sortBy(part, func(embedding []float64) float64 { return value(embedding, trace) })
		}
		run = c.index(j)
	}
	return embeddings
}
