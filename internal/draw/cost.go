package draw

import (
	"math"
	"math/cmplx"
)

// The weights of the faults of a layout, set by eye on trees, polyhedra and
// small distance-regular graphs.
const (
	stressWeight   = 6
	crossingWeight = 1
	clutterWeight  = 8
	angleWeight    = 2
)

// cost is low for a layout that is easy to read. It does not depend on the scale.
func (g *network) cost(l layout) float64 {
	crossings := math.Sqrt(float64(g.crossings(l)) / float64(len(g.edges)))
	return stressWeight*g.stress(l) + crossingWeight*crossings + clutterWeight*g.clutter(l) + angleWeight*g.sharpness(l)
}

// costWork is about the number of steps in one call of cost.
func (g *network) costWork() int {
	n, m := g.size(), len(g.edges)
	return m*m/2 + 2*n*m + 2*n*n + 8*m*m/n
}

// stress is the mean squared relative error, at the best scale, of the distances
// in the plane against those in the graph.
func (g *network) stress(l layout) float64 {
	var sum, squares, pairs float64
	for i, z := range l {
		for j, w := range l[:i] {
			ratio := length(z-w) / float64(g.distance[i][j])
			sum, squares, pairs = sum+ratio, squares+ratio*ratio, pairs+1
		}
	}
	return 1 - sum*sum/(squares*pairs)
}

func (g *network) crossings(l layout) (count int) {
	// separates reports whether c and d lie on opposite sides of the line ab.
	separates := func(a, b, c, d complex128) bool {
		across := cmplx.Conj(b - a)
		return imag((c-a)*across)*imag((d-a)*across) < -1e-12
	}
	for i, e := range g.edges {
		for _, f := range g.edges[:i] {
			a, b, c, d := l[e[0]], l[e[1]], l[f[0]], l[f[1]]
			if separates(a, b, c, d) && separates(c, d, a, b) {
				count++
			}
		}
	}
	return count
}

// clutter measures, for a vertex, how much its disc meets other discs and edges
// that are not its own. Such an edge would be read as two edges.
func (g *network) clutter(l layout) float64 {
	_, extent := l.box()
	// The discs of a long, thin graph shrink with its edges.
	radius := min(discShare(len(l))*max(real(extent), imag(extent)), g.meanEdge(l)/4)
	overlap := func(squared, room float64) float64 {
		if squared >= room*room {
			return 0
		}
		depth := 1 - math.Sqrt(squared)/room
		return depth * depth
	}
	var sum float64
	for v, z := range l {
		for _, w := range l[:v] {
			sum += 8 * overlap(norm(z-w), 3.4*radius)
		}
		for _, e := range g.edges {
			if e[0] != v && e[1] != v {
				sum += overlap(squaredToSegment(z, l[e[0]], l[e[1]]), 2.2*radius)
			}
		}
	}
	return sum / float64(len(l))
}

// sharpness measures how far the angles between the edges at a vertex fall short
// of about half their fair share of the turn.
func (g *network) sharpness(l layout) (sum float64) {
	for v, around := range g.neighbours {
		fair := math.Pi / float64(len(around)+1)
		for i, a := range around {
			for _, b := range around[:i] {
				// The tangent is near enough to a small angle.
				if turn := (l[a] - l[v]) * cmplx.Conj(l[b]-l[v]); math.Abs(imag(turn)) < fair*real(turn) {
					lack := 1 - math.Abs(imag(turn))/(fair*real(turn))
					sum += lack * lack
				}
			}
		}
	}
	return sum / float64(len(g.edges))
}

func (g *network) meanEdge(l layout) (mean float64) {
	for _, e := range g.edges {
		mean += length(l[e[0]]-l[e[1]]) / float64(len(g.edges))
	}
	return mean
}

// discShare is the radius of a vertex over the width of a drawing of n vertices.
func discShare(n int) float64 { return min(0.04, 0.14/math.Sqrt(float64(n))) }

func squaredToSegment(z, a, b complex128) float64 {
	along := real((z-a)*cmplx.Conj(b-a)) / (norm(b-a) + 1e-300)
	switch {
	case along <= 0:
		return norm(z - a)
	case along >= 1:
		return norm(z - b)
	}
	return norm(z - a - complex(along, 0)*(b-a))
}
