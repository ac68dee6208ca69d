package draw

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// relaxed returns the best of several layouts whose distances follow those of the graph.
func (g *network) relaxed(random *rand.Rand) layout {
	const randomStarts = 10
	starts := []layout{g.spectral(), g.radial()}
	for range min(randomStarts, 200/g.size()) {
		starts = append(starts, make(layout, g.size()))
	}
	var best layout
	least := math.Inf(1)
	for _, l := range starts {
		// Vertices that a start puts in one place would stay together.
		for v := range l {
			l[v] += complex(random.NormFloat64(), random.NormFloat64()) / 2000
		}
		g.relax(l)
		l.level()
		g.unclutter(l, layoutWork/len(starts), random)
		// A mirror symmetry is worth a few more crossings.
		if cost := g.cost(l) * (1 - 0.06*float64(len(g.mirrors(l)))); cost < least-1e-3 {
			best, least = l, cost
		}
	}
	g.unclutter(best, layoutWork, random)
	return best
}

// spectral places the vertices by the two leading eigenvectors of the centred
// matrix of squared distances: classical scaling.
func (g *network) spectral() layout {
	n := g.size()
	squared := func(i, j int) float64 { return float64(g.distance[i][j] * g.distance[i][j]) }
	means, mean := make([]float64, n), 0.0
	for i := range n {
		for j := range n {
			means[i] += squared(i, j) / float64(n)
		}
		mean += means[i] / float64(n)
	}
	gram := mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i + 1 {
			gram.SetSym(i, j, (means[i]+means[j]-mean-squared(i, j))/2)
		}
	}
	l := make(layout, n)
	var eigen mat.EigenSym
	if !eigen.Factorize(gram, true) {
		return l
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.Values(nil)
	for v := range l {
		l[v] = complex(vectors.At(v, n-1)*math.Sqrt(values[n-1]), vectors.At(v, n-2)*math.Sqrt(max(0, values[n-2])))
	}
	return l
}

// radial spreads a tree of shortest paths around a central vertex, with an equal
// angle for each leaf. It is the start that keeps the branches of a tree apart.
func (g *network) radial() layout {
	centre := 0
	for v, row := range g.distance {
		if slices.Max(row) < slices.Max(g.distance[centre]) {
			centre = v
		}
	}
	depth := g.distance[centre]
	angles, seen, leaves := make([]float64, g.size()), make([]bool, g.size()), 0.0
	var visit func(v int)
	visit = func(v int) {
		first := leaves
		for _, w := range g.neighbours[v] {
			if !seen[w] && depth[w] == depth[v]+1 {
				seen[w] = true
				visit(w)
			}
		}
		leaves = max(leaves, first+1)
		angles[v] = (first + leaves) / 2
	}
	visit(centre)
	l := make(layout, g.size())
	for v := range l {
		l[v] = cmplx.Rect(float64(depth[v]), 2*math.Pi*angles[v]/leaves)
	}
	return l
}

// relax lowers the stress by majorization: each vertex in turn moves to the
// weighted mean of the places where the others would have it.
func (g *network) relax(l layout) {
	const mostRounds, settled = 300, 1e-8
	for range mostRounds {
		moved := 0.0
		for v, z := range l {
			var sum complex128
			var weights float64
			for u, w := range l {
				if u != v {
					d := float64(g.distance[v][u])
					weight := 1 / (d * d)
					sum += complex(weight, 0) * (w + (z-w)*complex(d/(length(z-w)+1e-12), 0))
					weights += weight
				}
			}
			l[v] = sum / complex(weights, 0)
			moved = max(moved, norm(l[v]-z))
		}
		if moved < settled {
			return
		}
	}
}

// unclutter nudges vertices off each other and off foreign edges, and keeps the
// layout's mirror symmetries.
func (g *network) unclutter(l layout, steps int, random *rand.Rand) {
	const slight = 0.002 // not worth the loss of straight lines
	mirrors := g.mirrors(l)
	for _, m := range mirrors {
		m.impose(l)
	}
	least, trial := g.cost(l), make(layout, len(l))
	for i := range min(60*len(l), steps/g.costWork()) {
		if i%len(l) == 0 && g.clutter(l) < slight {
			return
		}
		copy(trial, l)
		trial[i%len(l)] += complex(random.NormFloat64(), random.NormFloat64()) * complex(float64(1+len(mirrors))/7, 0)
		for _, m := range mirrors {
			m.impose(trial)
		}
		if cost := g.cost(trial); cost < least {
			least = cost
			copy(l, trial)
		}
	}
}
