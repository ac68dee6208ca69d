package lattice

import (
	"context"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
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

// prepare returns the search for a lattice's unit vectors in boxes.
func (s *subfields) prepare(ctx context.Context, lattice boxes.Lattice) (*boxes.Search, error) {
	if s.boxes.Load() == nil {
		prepared, err := boxes.NewField(ctx, s.Tower)
		if err != nil {
			return nil, err
		}
		s.boxes.Store(prepared)
	}
	return s.boxes.Load().New(ctx, lattice)
}
