package lattice

import (
	"context"
	"errors"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
)

// subfields is what all searches over one field share.
type subfields struct {
	*tower.Tower
	boxes atomic.Pointer[boxes.Field]
}

// A batch has one field.
var lastSubfields atomic.Pointer[subfields]

func subfieldsOf(ctx context.Context, k *field.Field) (*subfields, error) {
	if s := lastSubfields.Load(); s != nil && s.Field == k {
		return s, nil
	}
	chain, err := tower.New(ctx, k)
	if err != nil {
		return nil, err
	}
	s := &subfields{Tower: chain}
	lastSubfields.Store(s)
	return s, nil
}

// searchBoxes offers one of each orbit of unit vectors.
func (c *columns) searchBoxes(ctx context.Context, lattice boxes.Lattice, t *trial) error {
	if c.subfields.boxes.Load() == nil {
		prepared, err := boxes.NewField(ctx, c.subfields.Tower)
		if err != nil {
			return err
		}
		c.subfields.boxes.Store(prepared)
	}
	err := c.listBoxes(ctx, lattice, t)
	if errors.Is(err, boxes.ErrSkew) {
		// The ball gets its turn first, and the parts of the lattice may be less skew.
		return &planner.OverBudgetError{Cost: 16 * t.budget}
	}
	return err
}

func (c *columns) listBoxes(ctx context.Context, lattice boxes.Lattice, t *trial) error {
	search, err := c.subfields.boxes.Load().New(ctx, lattice)
	if err != nil {
		return err
	}
	cost, err := search.Cost(ctx, min(t.budget/sampleShare, longestSample))
	if err != nil {
		return err
	}
	if cost > t.budget {
		return &planner.OverBudgetError{Cost: cost}
	}
	units := search.Units(t.spend)
	return c.share(ctx, cost >= c.tuning.ParallelTime, func(ctx context.Context) error { return units.Run(ctx, c.visitor(ctx, lattice.Den, t)) })
}

// A sample may take an eighth of a trial's budget. Its thousands of choices in each block take 0.1 s at most.
const sampleShare, longestSample = 8, 1e8
