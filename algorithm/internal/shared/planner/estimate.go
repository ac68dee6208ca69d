package planner

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
)

// The model counts operations, in units of about a nanosecond. It uses no clock, so a plan
// is the same on every run. Its coefficients are rough, and trials correct what they miss.

// A slope is the fall in log₂ of the Gram–Schmidt lengths from one vector of a reduced basis
// to the next. LLL leaves about 0.04 on a random lattice, and 0.1 is its worst in practice.
const usualSlope, steepestSlope, slopeStep = 0.04, 0.1, 0.002

// leastBudget keeps small searches from being tried twice.
const leastBudget = 20000

// splitTime is for one node: a few echelon forms of size ν over a ring of some degree, in
// which a product takes about degree²/2 operations.
func splitTime(f *descent.Frontier) float64 {
	rank, degree := f.Shape()
	return 6000 + 40*float64(rank*rank*rank*degree)*(1+float64(degree)/2)
}

// cosetTime is for a walk that makes one pass over n residues for each coset.
func (p *Planner) cosetTime(bits float64) float64 {
	if bits > p.tuning.CosetBits {
		return math.Inf(1)
	}
	return 500 + p.crowding*math.Exp2(bits)*float64(25+p.space.X.N)
}

// window is the number of dimensions in which a glued lattice looks random: w lengths that
// fall by the slope account for a density of slope·w²/2. The others keep the basis of O_Kⁿ.
func (p *Planner) window(density float64) int {
	return min(p.rank, 30+int(math.Sqrt(2*density/usualSlope)))
}

// reductionTime is m³ for the Hermite form and the Gram matrix, and w⁴ for LLL's swaps.
func (p *Planner) reductionTime(density float64) float64 {
	m, w := float64(p.rank), float64(p.window(density))
	return 10000 + 10*m*m*m + 3*w*w*w*w
}

// lengths returns the binary logarithms of w Gram–Schmidt lengths that fall by a slope. Their mean
// is that of O_K, scaled so that a unit vector has length 1, less the density.
func (p *Planner) lengths(w int, density, slope float64) func(i int) float64 {
	r := float64(p.space.Field.Degree)
	mean := (p.space.Field.Discriminant.Log2()/r-math.Log2(r))/2 - density/float64(w)
	return func(i int) float64 { return mean + slope*(float64(w-1)/2-float64(i)) }
}

// enumerationTime is the Gaussian heuristic.
func (p *Planner) enumerationTime(density float64) float64 {
	w := p.window(density)
	return p.crowding * zlattice.Estimate(w, p.lengths(w, density, p.slope))
}

func (p *Planner) latticeTime(density float64) float64 {
	return p.reductionTime(density) + p.enumerationTime(density)
}

func sum(nodes []*descent.Node, of func(*descent.Node) float64) (total float64) {
	for _, n := range nodes {
		total += of(n)
	}
	return total
}

func density(n *descent.Node) float64 { return n.Density }

// PrefersCosets reports whether the glued lattice is best searched coset by coset.
func (p *Planner) PrefersCosets(nodes []*descent.Node) bool {
	if !p.walksCosets {
		return false
	}
	time, total := p.cosetTime(sum(nodes, (*descent.Node).CosetBits)), sum(nodes, density)
	return time < p.reductionTime(total) || time < p.latticeTime(total)
}

func (p *Planner) tupleTime(nodes []*descent.Node) float64 {
	if p.PrefersCosets(nodes) {
		return p.cosetTime(sum(nodes, (*descent.Node).CosetBits))
	}
	return p.latticeTime(sum(nodes, density))
}

// raise learns from a failed trial: of a basis that promised the given cost, or with
// cost 0, of more work than the basis promised.
func (p *Planner) raise(density, cost float64) {
	if cost == 0 || p.slope >= steepestSlope || p.enumerationTime(density) >= cost {
		p.crowding *= 8
	}
	for p.enumerationTime(density) < cost && p.slope < steepestSlope {
		p.slope += slopeStep
	}
}
