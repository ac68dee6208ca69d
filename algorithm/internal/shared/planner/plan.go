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
}

// typical returns the density that stands for some parts. An enumeration is widest at about half its
// dimensions, so that is the mean of the square roots of the indices.
func typical[T any](parts []T, density func(T) float64) float64 {
	var weight, first float64
	for _, part := range parts {
		first = density(parts[0])
		weight += math.Exp2((density(part) - first) / 2)
	}
	return first + 2*math.Log2(weight/float64(len(parts)))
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
	// efforts has the most children that were allowed, for the nodes that were tried again.
	efforts map[*descent.Node]int
	// split has the nodes that were split, in order.
	split []*descent.Node
}

// record adds the present stage, and chooses the next step.
func (p *Planner) record(h *history) {
	h.open, h.splitting = 0, descent.Splitting{Frontier: h.Frontier, Nodes: h.Open(), Limits: p.tuning.Limits}
	if open := h.splitting.Nodes; open != nil {
		h.open, h.next = open[0].Density, float64(len(open))*splitTime(h.Frontier)
	}
	if p.tuning.IsLarge(p.space) {
		p.limit(h)
	}
	now := stage{nodes: h.Nodes, count: math.Log2(float64(len(h.Nodes))), density: typical(h.Nodes, density)}
	if p.walksCosets {
		now.cosets = math.Log2(sum(h.Nodes, func(n *descent.Node) float64 { return math.Exp2(min(n.CosetBits(), 900)) }))
	}
	if now.cosets <= h.fewestCosets.cosets {
		h.fewestCosets = now
	}
	h.stages = push(h.stages, now)
}

// limit keeps a step short, since one split can take seconds over a large residue field. The limit on
// children starts low. It rises for a node that was left whole, when that is the cheaper step for its density.
func (p *Planner) limit(h *history) {
	limits, effort := &h.splitting.Limits, p.tuning.FirstEffort
	for _, n := range h.Stuck() {
		tried := max(h.efforts[n], p.tuning.FirstEffort)
		if next := 4 * float64(tried) * splitTime(h.Frontier); tried < limits.Subspaces && (h.open == 0 || next/n.Density < h.next/h.open) {
			h.open, h.next, h.splitting.Nodes, effort = n.Density, next, []*descent.Node{n}, 8*tried
		}
	}
	if h.open > 0 && effort > p.tuning.FirstEffort {
		if h.efforts == nil {
			h.efforts = map[*descent.Node]int{}
		}
		h.efforts[h.splitting.Nodes[0]] = effort
	}
	if effort < limits.Subspaces {
		// A line is searched over the residue field, in a fraction of the time for a child.
		limits.Subspaces, limits.LineBits = effort, min(limits.LineBits, math.Log2(float64(4*effort*h.Prime.E*h.Prime.E)))
	}
}

// step is a choice of one stage at each site, with the sums of their counts and densities.
type step struct {
	at             []int
	count, density float64
}

func (s step) stages(ladders [][]stage) [][]*descent.Node {
	stages := make([][]*descent.Node, len(ladders))
	for i, at := range s.at {
		stages[i] = ladders[i][at].nodes
	}
	return stages
}

// steps starts from the earliest stages, and moves the site that sheds the most density for its growth in number.
func steps(ladders [][]stage) iter.Seq[step] {
	return func(yield func(step) bool) {
		for s := (step{at: make([]int, len(ladders))}); ; {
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
			s.at[mover] = target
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
	for s := range steps(ladders) {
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
