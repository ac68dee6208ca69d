package lattice

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
)

// The estimates here are in nanoseconds. They only steer, and use no clock, so a
// plan is the same on every run.

func (s *Space) walksCosets() bool { return s.Field.Degree == 1 && s.Gram == nil }

func (s *Space) cosetTime(bits float64) float64 {
	if bits > maxCosetBits {
		return math.Inf(1)
	}
	return 500 + s.crowding*math.Exp2(bits)*float64(25+s.X.N)
}

func totalDensity(nodes []*node) (density float64) {
	for _, n := range nodes {
		density += n.density
	}
	return density
}

func (s *Space) prefersCosets(nodes []*node) bool {
	if !s.walksCosets() {
		return false
	}
	time, density := s.cosetTime(totalCosetBits(nodes)), totalDensity(nodes)
	return time < s.reductionTime(density) || time < s.latticeTime(density)
}

func totalCosetBits(nodes []*node) (bits float64) {
	for _, n := range nodes {
		bits += n.cosetBits()
	}
	return bits
}

func (s *Space) tupleTime(nodes []*node) float64 {
	if s.prefersCosets(nodes) {
		return s.cosetTime(totalCosetBits(nodes))
	}
	return s.latticeTime(totalDensity(nodes))
}

func (s *Space) latticeTime(density float64) float64 {
	return s.reductionTime(density) + s.enumerationTime(density)
}

// leastBudget keeps small searches from being tried twice.
const leastBudget = 20000

// raiseEstimates learns from a failed trial: of a basis that promised the given cost, or
// with cost 0, of more work than the basis promised.
func (s *Space) raiseEstimates(density, cost float64) {
	if cost == 0 || s.slope >= steepestSlope || s.enumerationTime(density) >= cost {
		s.crowding *= 8
	}
	for s.enumerationTime(density) < cost && s.slope < steepestSlope {
		s.slope += hopefulSlope / 4
	}
}

// A slope is the fall in log₂ of the Gram–Schmidt lengths from one vector of a
// reduced basis to the next.
const (
	hopefulSlope  = 0.008
	usualSlope    = 0.04
	steepestSlope = 0.1
)

// window is the number of dimensions in which a glued lattice looks random. In the
// others a large one keeps the basis of O_Kⁿ.
func (s *Space) window(density float64) int {
	m := s.X.N * s.Field.Degree
	if s.Field.Degree > 2 {
		return m
	}
	return min(m, 30+int(math.Sqrt(2*density/usualSlope)))
}

func (s *Space) reductionTime(density float64) float64 {
	m, w := float64(s.X.N*s.Field.Degree), float64(s.window(density))
	disorder := min(s.slope/usualSlope, 1)
	return 10000 + 10*m*m*m + 3*w*w*w*w*disorder*disorder*disorder
}

func (s *Space) enumerationTime(density float64) float64 {
	w, r := s.window(density), float64(s.Field.Degree)
	mean := (s.Field.Discriminant.Log2()/r-math.Log2(r))/2 - density/float64(w)
	return s.crowding * zlattice.Estimate(w, func(i int) float64 { return mean + s.slope*(float64(w-1)/2-float64(i)) })
}
