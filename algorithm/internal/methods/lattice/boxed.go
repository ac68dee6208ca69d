package lattice

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/internal/exact"
)

// Over a large field an envelope comes nearly from a subfield, so it has far more short
// vectors than unit vectors. Splitting it costs that structure and gains little. A boxed
// plan leaves it whole, and lists the unit vectors by package boxes.

// sampleBoxes estimates the time for one lattice in boxes, within a budget.
func (c *columns) sampleBoxes(ctx context.Context, nodes []*descent.Node, budget float64) (float64, error) {
	lattice, den := c.Glue(nodes)
	search, err := c.newBoxes(ctx, nodes, lattice, den)
	if search == nil {
		return math.Inf(1), err
	}
	return search.Cost(ctx, budget)
}

// newBoxes returns nil for a lattice that is too skew.
func (c *columns) newBoxes(ctx context.Context, nodes []*descent.Node, lattice zlattice.Triangular, den exact.Int) (*boxes.Search, error) {
	duals := make([]*descent.Node, len(nodes))
	for i, n := range nodes {
		duals[i] = n.Dual()
	}
	dual, _ := c.Glue(duals)
	short, err := zlattice.Reduce(ctx, c.tower.arrange(dual), c.traceForm, exact.One)
	if err != nil {
		return nil, err
	}
	symmetries, err := c.symmetriesOf(ctx, lattice)
	if err != nil {
		return nil, err
	}
	search, err := boxes.New(ctx, c.Field, c.tower.Chain, boxes.Lattice{Basis: lattice.Rows, Den: den, Dual: short.Basis(), Symmetries: symmetries})
	if errors.Is(err, boxes.ErrSkew) {
		return nil, nil
	}
	return search, err
}

// symmetriesOf returns the automorphisms, but for the identity, that keep X and the lattice.
func (c *columns) symmetriesOf(ctx context.Context, lattice zlattice.Triangular) ([][]field.Element, error) {
	all, err := c.Field.Automorphisms(ctx)
	if err != nil || !c.X.IsRational() {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(all[1:]), func(sigma []field.Element) bool {
		return ctx.Err() != nil ||
			slices.ContainsFunc(lattice.Rows, func(row []exact.Int) bool { return !lattice.Contains(field.Entrywise(sigma, row)) })
	}), ctx.Err()
}

// searchBoxes offers one of each orbit of unit vectors.
func (c *columns) searchBoxes(ctx context.Context, nodes []*descent.Node, lattice zlattice.Triangular, den exact.Int, t *trial) error {
	search, err := c.newBoxes(ctx, nodes, lattice, den)
	if err != nil {
		return err
	}
	if search == nil {
		return c.searchLattice(ctx, lattice, den, t)
	}
	units := search.Units()
	return c.share(ctx, t.parallel, func(ctx context.Context) error { return units.Run(ctx, c.visitor(ctx, den, t)) })
}
