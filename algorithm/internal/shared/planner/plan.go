package planner

import (
	"iter"
	"math"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// Plan is one stage of the descent at each site. Every choice of a node from each is searched.
type Plan struct {
	Stages [][]*descent.Node
	// Time is the estimate for them all. The densest may take FirstBudget, and each other LaterBudget.
	Time, FirstBudget, LaterBudget float64
	// Rough says that the descent should go on if a trial confirms the estimate.
	Rough bool
}

// Lattices returns the number of choices, or 0 if that is beyond counting.
func (p Plan) Lattices() int64 {
	total := 1.0
	for _, nodes := range p.Stages {
		total *= float64(len(nodes))
	}
	if total > math.MaxInt64/2 {
		return 0
	}
	return int64(total)
}

// Tuple returns the choice with that index, or nil after the last. The first is the densest.
func (p Plan) Tuple(index int64) []*descent.Node {
	tuple := make([]*descent.Node, len(p.Stages))
	for i, nodes := range p.Stages {
		tuple[i], index = nodes[index%int64(len(nodes))], index/int64(len(nodes))
	}
	if index > 0 {
		return nil
	}
	return tuple
}

// A stage is a frontier as it once was.
type stage struct {
	nodes []*descent.Node
	// Binary logarithms: of the number of nodes, of a typical one's index over a
	// self-dual lattice, and of the number of cosets in all of them.
	count, density, cosets float64
	// age counts the refinements before it, from 1.
	age int
}

// newStage takes the nodes densest first. An enumeration is widest at about half its
// dimensions, so the typical node is the mean of the square roots of the indices.
func newStage(nodes []*descent.Node) stage {
	var weight, densest float64
	for _, n := range nodes {
		densest = nodes[0].Density
		weight += math.Exp2((n.Density - densest) / 2)
	}
	count := float64(len(nodes))
	return stage{nodes: nodes, count: math.Log2(count), density: densest + 2*math.Log2(weight/count)}
}

// push adds a later stage, in place of those that have as many nodes.
func push(stages []stage, later stage) []stage {
	for len(stages) > 0 && stages[len(stages)-1].count >= later.count {
		stages = stages[:len(stages)-1]
	}
	return append(stages, later)
}

// history is the descent at one site.
type history struct {
	*descent.Frontier
	stages       []stage // by increasing count and decreasing density
	fewestCosets stage
	// splitting is the next step: of nodes with the density open, for the time next.
	splitting         descent.Splitting
	open, next, spent float64
	// effort is the most children that a node may have for now, and wider that in the next step.
	effort, wider int
	age           int
	ladders       map[*descent.Node]ladder
}

// record adds the present stage, and chooses the next step. Over a large residue field one
// split can take seconds, so the limits start low. They rise for the nodes that were left whole, when that
// is the cheaper step for its density.
func (p *Planner) record(h *history) {
	h.open, h.splitting = 0, descent.Splitting{Frontier: h.Frontier, Nodes: h.Open()}
	if open := h.splitting.Nodes; open != nil {
		h.open, h.next = open[0].Density, float64(len(open))*splitTime(h.Frontier)
	}
	h.wider = h.effort
	if h.effort < p.tuning.Limits.Subspaces {
		if whole := h.Whole(); whole != nil {
			if next := float64(len(whole)*h.effort) * splitTime(h.Frontier); h.open == 0 || next/whole[0].Density < h.next/h.open {
				h.open, h.next, h.splitting.Nodes, h.wider = whole[0].Density, next, whole, 8*h.effort
			}
		}
	}
	if h.splitting.Limits = p.tuning.Limits; h.wider < p.tuning.Limits.Subspaces {
		// A line is searched over the residue field, in a fraction of the time for a child.
		lines := float64(4 * h.wider * h.Prime.E * h.Prime.E)
		h.splitting.Limits.Subspaces, h.splitting.Limits.LineBits = h.wider, min(p.tuning.Limits.LineBits, math.Log2(lines))
	}
	now := newStage(h.Nodes)
	h.age++
	now.age = h.age
	if p.walksCosets {
		now.cosets = math.Log2(sum(h.Nodes, func(n *descent.Node) float64 { return math.Exp2(min(n.CosetBits(), 900)) }))
	}
	if now.cosets <= h.fewestCosets.cosets {
		h.fewestCosets = now
	}
	h.stages = push(h.stages, now)
}

// step is a choice of one stage at each site, with the sums of their counts and densities.
type step struct {
	at             []int
	count, density float64
	// spread is the most conjugate sites of which some have branched, and orbit the most of which all have.
	spread, orbit float64
}

func (s step) stages(ladders [][]stage) [][]*descent.Node {
	stages := make([][]*descent.Node, len(ladders))
	for i, at := range s.at {
		stages[i] = ladders[i][at].nodes
	}
	return stages
}

// steps starts from the earliest stages, and moves the site that sheds the most density for its growth in number.
func (p *Planner) steps(ladders [][]stage) iter.Seq[step] {
	return func(yield func(step) bool) {
		s, run := step{at: make([]int, len(ladders)), spread: 1, orbit: 1}, 0.0
		for last := 0; ; {
			s.count, s.density = 0, 0
			mover, target, steepest := -1, 0, 0.0
			for i, stages := range ladders {
				here := stages[s.at[i]]
				s.count, s.density = s.count+here.count, s.density+here.density
				for j := s.at[i] + 1; j < len(stages); j++ {
					if gain := (here.density - stages[j].density) / (stages[j].count - here.count); gain > steepest {
						steepest, mover, target = gain, i, j
					}
				}
			}
			if !yield(s) || mover < 0 {
				return
			}
			// Conjugate sites have equal gains, so they move one after the other.
			if !p.sites[mover].Prime.P.Equal(p.sites[last].Prime.P) {
				run = 0
			}
			prime := p.sites[mover].Prime
			conjugates := float64(p.space.Field.Degree / (prime.E * prime.F))
			if run++; run == conjugates {
				s.orbit = max(s.orbit, run)
			}
			s.at[mover], s.spread, last = target, max(s.spread, conjugates), mover
		}
	}
}

// cheapest returns the plan with the least estimate, and how much of that a descent might save.
func (p *Planner) cheapest() (best Plan, avoidable float64) {
	best.Time = math.Inf(1)
	if p.walksCosets {
		best.Stages = make([][]*descent.Node, len(p.sites))
		var count, cosets float64
		for i, h := range p.sites {
			best.Stages[i] = h.fewestCosets.nodes
			count, cosets = count+h.fewestCosets.count, cosets+h.fewestCosets.cosets
		}
		if best.Time = math.Exp2(count) * p.cosetTime(cosets-count); best.Time < p.reductionTime(0) {
			return best, best.Time
		}
	}
	ladders := make([][]stage, len(p.sites))
	for i, h := range p.sites {
		ladders[i] = h.stages
	}
	for s := range p.steps(ladders) {
		if time := math.Exp2(s.count) * p.latticeTime(s.density); time <= best.Time {
			best.Time, best.Stages = time, s.stages(ladders)
		}
	}
	if p.walksCosets {
		return best, best.Time
	}
	// The search needs one reduction in any case.
	return best, best.Time - p.reductionTime(0)/2
}
