package lattice

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// conjugateTime is the estimated time for one lattice, in nanoseconds, from which it
// pays to look for its conjugates.
var conjugateTime = 3e6

// conjugates skips lattices that are images of a searched one. For rational X an
// automorphism of K takes candidates to candidates, so those of the image are the
// images of those found. A nil *conjugates skips nothing.
type conjugates struct {
	// automorphisms leaves out the identity.
	automorphisms [][]field.Element
	mutex         sync.Mutex
	covered       map[string]bool
}

func (s *Space) newConjugates(ctx context.Context, tuples *product) (*conjugates, error) {
	// A boxed plan lists only one of each orbit, so it always needs the images.
	pays := tuples.boxed || tuples.total >= 2 && tuples.time >= conjugateTime*float64(tuples.total)
	if s.Field.Degree == 1 || !pays || !s.X.IsRational() {
		return nil, nil
	}
	all, err := s.Field.Automorphisms(ctx)
	if len(all) < 2 {
		return nil, err
	}
	return &conjugates{automorphisms: all[1:], covered: map[string]bool{}}, nil
}

func key(lattice zlattice.Triangular, den exact.Int) string {
	text := append(den.Append(nil), ':')
	for i, row := range lattice.Rows {
		text = exact.AppendKey(text, row[:i+1])
	}
	return string(text)
}

// claim counts the images of den⁻¹·lattice as searched, and returns the least of them, so
// that it does not matter which comes first. It returns nil if they were claimed before.
func (c *conjugates) claim(s *Space, lattice zlattice.Triangular, den exact.Int) (*zlattice.Triangular, error) {
	if c == nil {
		return &lattice, nil
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	least, leastKey := lattice, key(lattice, den)
	if c.covered[leastKey] {
		return nil, nil
	}
	for _, sigma := range c.automorphisms {
		image := zlattice.NewTriangular(len(lattice.Rows), lattice.Exponent, lattice.Exponent)
		for _, row := range lattice.Rows {
			image.Insert(field.Entrywise(sigma, row))
		}
		image.Normalize()
		text := key(image, den)
		if err := s.reserve(int64(len(text))); err != nil {
			return nil, err
		}
		if c.covered[text] = true; text < leastKey {
			least, leastKey = image, text
		}
	}
	return &least, nil
}

func (c *conjugates) offerImages(found *columns) error {
	if c == nil {
		return nil
	}
	for _, q := range slices.Clone(found.found) {
		for _, sigma := range c.automorphisms {
			if err := found.keep(field.Vector{Num: field.Entrywise(sigma, q.Num), Den: q.Den}); err != nil {
				return err
			}
		}
	}
	return nil
}
