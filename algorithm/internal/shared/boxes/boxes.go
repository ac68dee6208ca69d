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

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// ErrSkew reports a lattice for which the rounding errors have no useful bound.
var ErrSkew = errors.New("the lattice is too skew for a search in boxes")

const (
	// roundoff is 16 times that of a float64.
	roundoff = 0x1p-49
	// tolerance bounds the error in a coordinate of a unit vector.
	tolerance = 0x1p-26
	// maxEntry bounds both factors of the integer products that are summed in floats, and
	// maxRank their number. So those sums are exact.
	maxEntry, maxRank = 0x1p20, 1 << 12
)

// Lattice is Numerators/Den.
type Lattice struct {
	Numerators zlattice.Triangular
	Den        exact.Int
	// Symmetries is a subgroup of the tower's group that keeps the lattice.
	Symmetries []int
}

// Search is a lattice that is ready to be listed.
type Search struct {
	*Field
	frame
	blocks []block
	// normBits is log₂ of the norm of each coordinate's ideal.
	normBits []float64
	// ties are the symmetries, each with both signs, but for the identity.
	ties []tie
	// Walkers share out the choices that lead to block split.
	split int
}

// New prepares a search, or returns ErrSkew.
func (f *Field) New(ctx context.Context, lattice Lattice) (*Search, error) {
	m := len(lattice.Numerators.Rows)
	s := &Search{Field: f, frame: frame{n: m / f.r}, split: len(f.steps)}
	duals, err := f.shortDuals(ctx, lattice)
	if err != nil {
		return nil, err
	}
	if m > maxRank || !s.chooseDirections(duals) {
		return nil, ErrSkew
	}
	image, err := s.image(ctx, lattice.Numerators)
	if err != nil {
		return nil, err
	}
	if !s.chooseAxes(lattice.Den) {
		return nil, ErrSkew
	}
	s.normBits = make([]float64, s.n)
	for i, row := range image.Rows {
		s.normBits[s.n-1-i/s.r] += row[i].Log2()
	}
	s.findTies(lattice.Symmetries)
	return s, s.chooseBlocks(ctx, image.Rows)
}
