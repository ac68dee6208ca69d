package lattice

import (
	"context"
	"errors"
	"math"
	"slices"
)

// descentShare is the part of the estimated search time that the descent may take.
var descentShare = 0.5

// firstCrowding multiplies the estimated numbers of vectors until a trial fails.
var firstCrowding = 1.0

// trialSlack is how many times its estimate the first lattice of a plan may take.
var trialSlack = 4.0

// plan is one stage at each place, with the estimated time for their product.
type plan struct {
	stages []stage
	time   float64
	boxed  bool
}

// lattices returns the size of the product, or 0 if that is beyond counting.
func (p plan) lattices() int64 {
	total := 1.0
	for _, s := range p.stages {
		total *= float64(len(s.nodes))
	}
	if total > math.MaxInt64/2 {
		return 0
	}
	return int64(total)
}

// planAndSearch returns the plan whose lattices it has searched. That has no stages if
// some place has no self-dual lattice.
//
// The time for a lattice depends on structure that the estimates cannot see. So they
// start out hopeful, and each lattice is searched on a budget. If one fails the
// estimates are raised, and the descent goes on.
func (c *columns) planAndSearch(ctx context.Context, places []*place) (p plan, err error) {
	frontiers := make([]*frontier, len(places))
	for i, place := range places {
		frontiers[i] = c.newFrontier(place)
	}
	c.slope, c.crowding = usualSlope, firstCrowding
	if c.Field.Degree > 2 && c.X.N*c.Field.Degree >= towerRank && len(places) > 0 {
		if c.tower, err = towerOf(ctx, c.Field); err != nil {
			return p, err
		}
		c.slope = hopefulSlope
	}
	for nodes := make([]*node, len(places)); ; {
		err := c.watching(ctx, func() (err error) {
			p, err = c.descend(ctx, frontiers)
			return err
		})
		if err != nil || len(p.stages) < len(places) {
			return p, err
		}
		if p.boxed {
			return p, c.searchRest(ctx, newProduct(p), 0)
		}
		for i, s := range p.stages {
			nodes[i] = s.nodes[0]
		}
		if p.time >= parallelTime {
			c.Report("lattices", 0, 0)
		}
		t := &trial{budget: trialSlack * (c.tupleTime(nodes) + c.crowding*leastBudget), parallel: c.Workers > 1}
		if err = c.searchTuple(ctx, nodes, t, nil); err == nil {
			// Starting again costs more by now, so a later lattice may take far longer.
			err = c.searchRest(ctx, newProduct(p), trialSlack*(t.budget+p.time))
		}
		if !errors.Is(err, errOverBudget) {
			return p, err
		}
		// What a broken-off search finds depends on the number of workers.
		c.setAside, c.found, c.known = append(c.setAside, c.found...), nil, nil
		c.raiseEstimates(totalDensity(nodes), t.cost)
	}
}

// descend refines for as long as that is cheap beside the search that it shortens.
func (s *Space) descend(ctx context.Context, frontiers []*frontier) (plan, error) {
	for {
		if slices.ContainsFunc(frontiers, func(f *frontier) bool { return len(f.nodes) == 0 }) {
			return plan{}, nil
		}
		p, spent := s.cheapest(frontiers), 0.0
		var next *frontier
		for _, f := range frontiers {
			if spent += f.spent; f.open > 0 && (next == nil || (f.spent+f.next)/f.open < (next.spent+next.next)/next.open) {
				next = f
			}
		}
		// Unless it walks cosets, the search needs one reduction in any case.
		avoidable := p.time
		if !s.walksCosets() {
			avoidable -= s.reductionTime(0) / 2
		}
		done := next == nil || spent+next.next > descentShare*avoidable
		if s.mayBox(p.time) && (done || spent > s.boxSetUpTime() && !slices.ContainsFunc(frontiers, (*frontier).isUnbranched)) {
			if err := s.weighBoxes(ctx, frontiers, p.time); err != nil {
				return plan{}, err
			}
			continue
		}
		if done {
			return p, nil
		}
		if p.time >= parallelTime {
			s.Report("local lattices", int64(len(next.nodes)), 0)
		}
		if err := next.refine(ctx, s); err != nil {
			return plan{}, err
		}
	}
}

// cheapest moves, from the earliest stages on, the place that sheds the most density
// for its growth in number, and keeps the best choice on the way.
func (s *Space) cheapest(frontiers []*frontier) plan {
	chosen, time := make([]stage, len(frontiers)), math.Inf(1)
	if s.walksCosets() {
		var count, cosets float64
		for i, f := range frontiers {
			chosen[i] = f.fewestCosets
			count, cosets = count+chosen[i].count, cosets+chosen[i].cosets
		}
		if time = math.Exp2(count) * s.cosetTime(cosets-count); time < s.reductionTime(0) {
			return plan{stages: chosen, time: time}
		}
	}
	for at := make([]int, len(frontiers)); ; {
		var count, density, steepest float64
		mover, target := -1, 0
		for i, f := range frontiers {
			here := f.stages[at[i]]
			count, density = count+here.count, density+here.density
			for j := at[i] + 1; j < len(f.stages); j++ {
				if gain := (here.density - f.stages[j].density) / (f.stages[j].count - here.count); gain > steepest {
					steepest, mover, target = gain, i, j
				}
			}
		}
		if t := math.Exp2(count) * s.latticeTime(density); t <= time {
			time = t
			for i, f := range frontiers {
				chosen[i] = f.stages[at[i]]
			}
		}
		if mover < 0 && s.boxed != nil && s.boxed.time < time {
			return *s.boxed
		}
		if mover < 0 {
			return plan{stages: chosen, time: time}
		}
		at[mover] = target
	}
}
