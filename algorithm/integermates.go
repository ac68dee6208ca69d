package algorithm

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
)

// integerClasses returns the mates among the findings of a search over any field, in
// canonical form. Those that a conjugator gave keep it.
func (q *question) integerClasses(ctx context.Context, found findings) ([]classes.Mate, error) {
	mates, err := classes.Conjugates(ctx, q.x, found.conjugators, q.filter)
	if err != nil {
		return nil, err
	}
	for _, y := range found.matrices {
		mates = append(mates, classes.Mate{Y: y})
	}
	return classes.Canonical(ctx, q.x, mates, q.filter)
}

// integerMates returns those mates, each checked exactly. It is quicker without their
// quadratic fields, which are then undecided.
func (q *question) integerMates(ctx context.Context, found findings, withFields bool) ([]Mate, error) {
	sorted, err := q.integerClasses(ctx, found)
	if err != nil {
		return nil, err
	}
	var source *pair.Source
	mates := make([]Mate, len(sorted))
	for i, m := range sorted {
		relation := pair.Relation{T: m.Q, Radicand: big.NewInt(1)}
		if m.Q == nil {
			if q.Generalized && !classes.SameWalks(q.x, m.Y) {
				return nil, errors.New("internal error: a mate does not have the generalized spectrum of the input")
			}
			if source == nil {
				if source, err = pair.NewSource(ctx, q.x, q.phi, q.Generalized); err != nil {
					return nil, err
				}
			}
			q.resources.Report("fields of the mates", int64(i), int64(len(sorted)))
			if withFields {
				relation, err = source.Relate(ctx, m.Y)
			} else {
				relation.Radicand = new(big.Int)
				relation.T, err = source.Intertwiner(ctx, m.Y)
			}
			if err != nil {
				return nil, err
			}
		}
		mates[i] = Mate{
			Y: q.Field.fromInner(m.Y), Entries: Entries(m.Entries), T: q.Field.fromInner(relation.T),
			Radicand: relation.Radicand, RadicandUndecided: relation.Radicand != nil && relation.Radicand.Sign() == 0,
		}
	}
	slices.SortStableFunc(mates, compareFields)
	return mates, nil
}

// compareFields puts rational mates first, then the others by their radicand, then the
// undecided ones, and last those for which no quadratic field suffices.
func compareFields(a, b Mate) int {
	rank := func(m Mate) int {
		switch {
		case m.Radicand == nil:
			return 2
		case m.RadicandUndecided:
			return 1
		}
		return 0
	}
	if rank(a) != 0 || rank(b) != 0 {
		return rank(a) - rank(b)
	}
	return a.Radicand.Cmp(b.Radicand)
}

// checkOwnClass is a test of every whole search that starts from the spectrum alone: it
// must have come upon X itself.
func (q *question) checkOwnClass(ctx context.Context, matrices []*field.Matrix) error {
	if !q.filter.Holds(q.x) {
		return nil
	}
	for _, y := range matrices {
		if same, err := classes.Equivalence(ctx, q.k, q.x, y); same != nil || err != nil {
			return err
		}
	}
	return errors.New("internal error: the search missed the input itself")
}
