package lattice

import (
	"context"
	"math"
	"slices"
)

// descentShare is the part of the estimated search time that the descent may take.
var descentShare = 0.5

// probeRank is the rank over Z from which an estimate is checked on a real lattice.
var probeRank = 30

// plan is one stage at each place, with the estimated time for their product.
type plan struct {
	stages []stage
	time   float64
	// first is the lattice of the first nodes, if it has been reduced.
	first reduced
}

func (p plan) probed(index int64) reduced {
	if index > 0 {
		return reduced{}
	}
	return p.first
}

func (p plan) firstNodes() []*node {
	nodes := make([]*node, len(p.stages))
	for i, s := range p.stages {
		nodes[i] = s.nodes[0]
	}
	return nodes
}

// plan returns no stages if some place has no self-dual lattice.
//
// How well a large lattice reduces depends on structure that the estimate cannot
// see. So it starts out hopeful, and is corrected by reducing the densest lattice
// of each plan until the two agree.
func (s *Space) plan(ctx context.Context, places []*place) (plan, error) {
	frontiers := make([]*frontier, len(places))
	for i, p := range places {
		frontiers[i] = s.newFrontier(p)
	}
	s.slope = usualSlope
	rank := s.X.N * s.Field.Degree
	if s.Field.Degree > 2 && rank >= towerRank && len(places) > 0 {
		var err error
		if s.tower, err = towerOf(ctx, s.Field); err != nil {
			return plan{}, err
		}
		s.slope = hopefulSlope
	}
	var last plan
	for {
		p, err := s.descend(ctx, frontiers)
		if err != nil || len(p.stages) == 0 || rank < probeRank {
			return p, err
		}
		nodes := p.firstNodes()
		if slices.Equal(nodes, last.firstNodes()) {
			p.first = last.first
			return p, nil
		}
		if s.prefersCosets(nodes) {
			return p, nil
		}
		if agree, err := s.probe(ctx, &p, nodes); agree || err != nil {
			return p, err
		}
		last = p
	}
}

// probe reduces the plan's first lattice, and steepens the slope if that turns out
// much harder than estimated.
func (s *Space) probe(ctx context.Context, p *plan, nodes []*node) (agree bool, err error) {
	lattice, den := s.glue(nodes)
	if den.IsOne() && s.Gram == nil {
		return true, nil
	}
	if p.first, err = s.reduce(ctx, lattice, den); err != nil {
		return false, err
	}
	density := totalDensity(nodes)
	expected := s.reductionTime(density) + s.enumerationTime(density)
	if err := p.first.Improve(ctx, 2*expected); err != nil || p.first.Cost() <= 4*expected {
		return true, err
	}
	for cost := p.first.Cost(); s.enumerationTime(density) < cost/2 && s.slope < steepestSlope; {
		s.slope += hopefulSlope / 4
	}
	return false, nil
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
		if next == nil || spent+next.next > descentShare*avoidable {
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
		if t := math.Exp2(count) * (s.reductionTime(density) + s.enumerationTime(density)); t <= time {
			time = t
			for i, f := range frontiers {
				chosen[i] = f.stages[at[i]]
			}
		}
		if mover < 0 {
			return plan{stages: chosen, time: time}
		}
		at[mover] = target
	}
}
