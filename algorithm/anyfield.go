package algorithm

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/twists"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
)

// reachBits bounds the Δ that a search over any field tries to factor, apart from
// the part that the fixed effort finds.
const reachBits = 400

// searchTwists follows the search over Q, whose mates need no class group.
func (j *job) searchTwists(ctx context.Context) error {
	p := &j.problem
	if phi, _ := spectrum.OverZ(p.Phi); spectrum.DiscriminantBits(phi) > 40*reachBits {
		return ErrOutOfReach
	}
	d, err := j.options.factorDiscriminant(ctx, p.Phi)
	if err != nil {
		return err
	}
	if d.Rest.BitLen() > reachBits {
		return ErrOutOfReach
	}
	p.Report("factoring the discriminant", 0, 0)
	if err := d.Finish(ctx); err != nil {
		return err
	}
	j.discriminant, p.Primes = d, d.Suspects()
	if j.result.Status == Complete && twists.AllRational(ctx, p, j.rationalMatrices(), j.filter()) {
		return nil
	}
	outcome, err := twists.Search(ctx, p, j.options.NoGRH)
	j.twisted, j.outcome.Lattices, j.outcome.Columns = outcome.Matrices, outcome.Lattices, outcome.Columns
	j.result = Result{Status: Complete, AssumesGRH: outcome.AssumesGRH}
	return err
}

func (j *job) rationalMatrices() (ys []*field.Matrix) {
	p := &j.problem
	for _, q := range j.outcome.Conjugators {
		ys = append(ys, p.Field.Product(q.Transpose(), p.Field.Product(p.X, q)))
	}
	return ys
}

// integerMates describes the classes among the twisted and the rational matrices.
func (j *job) integerMates(ctx context.Context) ([]Mate, error) {
	p := &j.problem
	sorted, err := classes.SortMatrices(ctx, p.X, append(j.rationalMatrices(), j.twisted...), j.filter())
	if err != nil {
		return nil, err
	}
	mates := make([]Mate, len(sorted))
	for i, m := range sorted {
		t, radicand, err := twists.Relate(ctx, p, m.Y, j.discriminant.Primes())
		if err != nil {
			return nil, err
		}
		mates[i] = Mate{Y: j.options.Field.fromInner(m.Y), Entries: Entries(m.Entries), T: j.options.Field.fromInner(t), Radicand: radicand}
	}
	// Rational mates come first, and those for which no quadratic field suffices last.
	slices.SortStableFunc(mates, func(a, b Mate) int {
		switch {
		case a.Radicand != nil && b.Radicand != nil:
			return a.Radicand.Cmp(b.Radicand)
		case a.Radicand != nil:
			return -1
		case b.Radicand != nil:
			return 1
		}
		return 0
	})
	return mates, nil
}
