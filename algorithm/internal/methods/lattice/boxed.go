package lattice

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/internal/exact"
)

// Over a large field an envelope comes nearly from a subfield, so it has far more short
// vectors than unit vectors. Splitting it costs that structure and gains little. A boxed
// plan leaves it whole, and lists the unit vectors by package boxes.

// boxFavour divides the time of a boxed plan. That comes from a sample, and has to stand
// beside estimates that are hopeful.
var boxFavour = 4.0

// boxSetUp scales the time to prepare a search in boxes.
var boxSetUp = 1.0

// boxSplit is the density that a boxed plan must shed for each doubling of its lattices.
const boxSplit = 8

func (s *Space) boxSetUpTime() float64 {
	m := float64(s.X.N * s.Field.Degree)
	return boxSetUp * (5e6 + 150*m*m*m)
}

// mayBox reports whether the boxed plan is to be weighed against a plan of that time. One
// that got no estimate is weighed again when a slower rival leaves more time for it.
func (s *Space) mayBox(time float64) bool {
	open := s.boxed == nil || math.IsInf(s.boxed.time, 1) && time > 4*s.boxRival
	return open && s.tower != nil && s.Gram == nil && time > s.boxSetUpTime()
}

// weighBoxes makes the boxed plan, and spends a part of the rival's time on its estimate.
func (s *Space) weighBoxes(ctx context.Context, frontiers []*frontier, rival float64) error {
	s.boxed, s.boxRival = &plan{time: math.Inf(1), boxed: true}, rival
	var nodes []*node
	count := 0.0
	for _, f := range frontiers {
		best := f.stages[0]
		for _, later := range f.stages {
			if later.density+boxSplit*later.count < best.density+boxSplit*best.count {
				best = later
			}
		}
		s.boxed.stages, nodes, count = append(s.boxed.stages, best), append(nodes, best.nodes[0]), count+best.count
	}
	if math.Exp2(count)*s.boxSetUpTime() > boxFavour*boxFavour*rival {
		return nil
	}
	lattice, den := s.glue(nodes)
	search, err := s.newBoxes(ctx, nodes, lattice, den)
	if search == nil {
		return err
	}
	cost, err := search.Cost(ctx, min(4*s.boxSetUpTime()+boxFavour*rival/16, 1e10))
	s.boxed.time = math.Exp2(count) * (s.boxSetUpTime() + cost) / boxFavour
	return err
}

// newBoxes returns nil for a lattice that is too skew.
func (s *Space) newBoxes(ctx context.Context, nodes []*node, lattice zlattice.Triangular, den exact.Int) (*boxes.Search, error) {
	duals := make([]*node, len(nodes))
	for i, n := range nodes {
		duals[i] = &node{place: n.place, lattice: n.dual, dual: n.lattice}
	}
	dual, _ := s.glue(duals)
	short, err := zlattice.Reduce(ctx, s.tower.arrange(dual), s.traceForm, exact.One)
	if err != nil {
		return nil, err
	}
	symmetries, err := s.symmetriesOf(ctx, lattice)
	if err != nil {
		return nil, err
	}
	search, err := boxes.New(ctx, s.Field, s.tower.Chain, boxes.Lattice{Basis: lattice.Rows, Den: den, Dual: short.Basis(), Symmetries: symmetries})
	if errors.Is(err, boxes.ErrSkew) {
		return nil, nil
	}
	return search, err
}

// symmetriesOf returns the automorphisms, but for the identity, that keep X and the lattice.
func (s *Space) symmetriesOf(ctx context.Context, lattice zlattice.Triangular) ([][]field.Element, error) {
	all, err := s.Field.Automorphisms(ctx)
	if err != nil || !s.X.IsRational() {
		return nil, err
	}
	return slices.DeleteFunc(slices.Clone(all[1:]), func(sigma []field.Element) bool {
		return ctx.Err() != nil ||
			slices.ContainsFunc(lattice.Rows, func(row []exact.Int) bool { return !lattice.Contains(field.Entrywise(sigma, row)) })
	}), ctx.Err()
}

// searchBoxes offers one of each orbit of unit vectors.
func (c *columns) searchBoxes(ctx context.Context, nodes []*node, lattice zlattice.Triangular, den exact.Int, t *trial) error {
	search, err := c.newBoxes(ctx, nodes, lattice, den)
	if err != nil {
		return err
	}
	if search == nil {
		return c.searchLattice(ctx, lattice, den, t)
	}
	return c.offerUnits(ctx, search.Units().Run, den, t, t.parallel)
}
