package draw

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
)

// A layout gives each vertex a place in the complex plane.
type layout []complex128

// A network is a connected graph that is to be laid out.
type network struct {
	edges      [][2]int
	neighbours [][]int
	distance   [][]int
}

// components returns the vertices of each component, in order of their first vertices.
func components(n int, joined func(i, j int) bool) (parts [][]int) {
	seen := make([]bool, n)
	for first := range n {
		if seen[first] {
			continue
		}
		seen[first] = true
		part := []int{first}
		for at := 0; at < len(part); at++ {
			for v := range n {
				if !seen[v] && joined(part[at], v) {
					seen[v], part = true, append(part, v)
				}
			}
		}
		parts = append(parts, part)
	}
	return parts
}

// newNetwork takes one component, and numbers its vertices by their places in part.
func newNetwork(part []int, joined func(i, j int) bool) *network {
	g := &network{neighbours: make([][]int, len(part))}
	for i, u := range part {
		for j, v := range part[:i] {
			if joined(u, v) {
				g.edges = append(g.edges, [2]int{j, i})
				g.neighbours[i], g.neighbours[j] = append(g.neighbours[i], j), append(g.neighbours[j], i)
			}
		}
	}
	for source := range part {
		distance, queue := make([]int, len(part)), []int{source}
		for at := 0; at < len(queue); at++ {
			for _, v := range g.neighbours[queue[at]] {
				if distance[v] == 0 && v != source {
					distance[v], queue = distance[queue[at]]+1, append(queue, v)
				}
			}
		}
		g.distance = append(g.distance, distance)
	}
	return g
}

func (g *network) size() int { return len(g.neighbours) }

func norm(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

func length(z complex128) float64 { return math.Sqrt(norm(z)) }

func (l layout) times(factor complex128) {
	for i := range l {
		l[i] *= factor
	}
}

func (l layout) shift(by complex128) {
	for i := range l {
		l[i] += by
	}
}

// box returns the least corner of the bounding box, and its width and height.
func (l layout) box() (corner, extent complex128) {
	low, high := l[0], l[0]
	for _, z := range l {
		low = complex(min(real(low), real(z)), min(imag(low), imag(z)))
		high = complex(max(real(high), real(z)), max(imag(high), imag(z)))
	}
	return low, high - low
}

// closest returns the least distance of two vertices.
func (l layout) closest() float64 {
	least := math.Inf(1)
	for i, z := range l {
		for _, w := range l[:i] {
			least = min(least, norm(z-w))
		}
	}
	return math.Sqrt(least)
}

// level centres the layout, and turns it so that its long axis is horizontal.
func (l layout) level() {
	var centre, moment complex128
	for _, z := range l {
		centre += z / complex(float64(len(l)), 0)
	}
	for _, z := range l {
		moment += (z - centre) * (z - centre)
	}
	// A round layout has no long axis, and takes the way to its farthest vertex.
	if length(moment) < 0.02*float64(len(l)) {
		far := slices.MaxFunc(l, func(z, w complex128) int { return cmp.Compare(norm(z-centre), norm(w-centre)) }) - centre
		moment = far * far
	}
	l.shift(-centre)
	l.times(cmplx.Rect(1, -cmplx.Phase(moment)/2))
}
