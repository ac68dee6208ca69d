package lattice

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// conjugates skips lattices that are images of a searched one. For rational X an
// automorphism of K takes candidates to candidates, so those of the image are the
// images of those found. A nil *conjugates skips nothing.
type conjugates struct {
	// automorphisms leaves out the identity.
	automorphisms [][]field.Element
	mutex         sync.Mutex
	covered       map[string]bool
}

func (c *columns) newConjugates(ctx context.Context, plan planner.Plan) (*conjugates, error) {
	if c.Field.Degree == 1 || !c.planner.WantsConjugates(plan) || !c.X.IsRational() {
		return nil, nil
	}
	all, err := c.Field.Automorphisms(ctx)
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
func (c *conjugates) claim(memory *search.Meter, lattice zlattice.Triangular, den exact.Int) (*zlattice.Triangular, error) {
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
		if err := memory.Reserve(int64(len(text))); err != nil {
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
