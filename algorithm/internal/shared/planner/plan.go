package planner

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// Plan is one stage of the descent at each site. Every choice of a node from each is searched.
type Plan struct {
	Stages [][]*descent.Node
	// Time is the estimate for them all. The densest may take FirstBudget, and each other LaterBudget.
	Time, FirstBudget, LaterBudget float64
	// Boxed asks for a search in boxes.
	Boxed bool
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

// history is the descent at one site.
type history struct {
	*descent.Frontier
	stages       []stage // by increasing count and decreasing density
	fewestCosets stage
	// open is the density of the nodes to split, and next the time to do so.
	open, next, spent float64
}

// isUnbranched reports whether the one lattice so far can still be split.
func (h history) isUnbranched() bool { return len(h.Nodes) == 1 && h.open > 0 }

// record adds the present stage. An enumeration is widest at about half its dimensions,
// so the typical node is the mean of the square roots of the indices.
func (h *history) record(cosets bool) {
	h.open = 0
	if open := h.Open(); open != nil {
		h.open, h.next = open[0].Density, float64(len(open))*splitTime(h.Frontier)
	}
	var weight, cosetCount, densest float64
	for _, n := range h.Nodes {
		densest = h.Nodes[0].Density
		weight += math.Exp2((n.Density - densest) / 2)
		if cosets {
			cosetCount += math.Exp2(min(n.CosetBits(), 900))
		}
	}
	count := float64(len(h.Nodes))
	now := stage{h.Nodes, math.Log2(count), densest + 2*math.Log2(weight/count), math.Log2(cosetCount)}
	if now.cosets <= h.fewestCosets.cosets {
		h.fewestCosets = now
	}
	for len(h.stages) > 0 && h.stages[len(h.stages)-1].count >= now.count {
		h.stages = h.stages[:len(h.stages)-1]
	}
	h.stages = append(h.stages, now)
}

// cheapest moves, from the earliest stages on, the site that sheds the most density
// for its growth in number, and keeps the best choice on the way.
func (p *Planner) cheapest() Plan {
	best := Plan{Stages: make([][]*descent.Node, len(p.sites)), Time: math.Inf(1)}
	if p.walksCosets {
		var count, cosets float64
		for i, h := range p.sites {
			best.Stages[i] = h.fewestCosets.nodes
			count, cosets = count+h.fewestCosets.count, cosets+h.fewestCosets.cosets
		}
		if best.Time = math.Exp2(count) * p.cosetTime(cosets-count); best.Time < p.reductionTime(0) {
			return best
		}
	}
	for at := make([]int, len(p.sites)); ; {
		var count, density, steepest float64
		mover, target := -1, 0
		for i, h := range p.sites {
			here := h.stages[at[i]]
			count, density = count+here.count, density+here.density
			for j := at[i] + 1; j < len(h.stages); j++ {
				if gain := (here.density - h.stages[j].density) / (h.stages[j].count - here.count); gain > steepest {
					steepest, mover, target = gain, i, j
				}
			}
		}
		if time := math.Exp2(count) * p.latticeTime(density); time <= best.Time {
			best.Time = time
			for i, h := range p.sites {
				best.Stages[i] = h.stages[at[i]].nodes
			}
		}
		if mover < 0 && p.boxed.Time < best.Time {
			return p.boxed
		}
		if mover < 0 {
			return best
		}
		at[mover] = target
	}
}
