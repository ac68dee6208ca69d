// Package canon finds canonical forms and automorphism groups of symmetric
// matrices of labels, under permutations or signed permutations.
//
// The method is individualisation and refinement.
// Hashes steer the search but never decide
// it: any isomorphism-invariant function may split cells and order nodes, and
// leaves are compared entry by entry.
package canon

import (
	"cmp"
	"encoding/binary"
)

// Graph is a complete graph with labelled edges.
type Graph struct {
	N int
	// Labels is a symmetric N by N matrix, by rows. The diagonal colours the
	// vertices. No label is math.MinInt32.
	Labels []int32
	// Signed allows negating a vertex, which negates the labels of its edges.
	Signed bool
}

// Point is a vertex with a sign: 2v for +v and 2v + 1 for −v.
type Point int32

// NewPoint returns the point sign·vertex; a sign of 0 counts as +.
func NewPoint(vertex int, sign int32) Point { return Point(2*vertex) | Point(uint32(sign)>>31) }

// Vertex returns p without its sign.
func (p Point) Vertex() int { return int(p >> 1) }

// Sign returns 1 or −1.
func (p Point) Sign() int32 { return 1 - 2*int32(p&1) }

// Move says that an automorphism takes the vertex From to the point To.
type Move struct {
	From int32
	To   Point
}

// Automorphism lists the vertices that it moves or negates, in increasing order.
type Automorphism []Move

// Form is the answer of Label.
type Form struct {
	// Order lists the vertices so that isomorphic graphs become equal.
	Order []Point
	// Generators generate the automorphism group.
	Generators []Automorphism
}

// between returns the label of the edge between two points.
func (g Graph) between(p, q Point) int32 { return (p ^ q).Sign() * g.Labels[p.Vertex()*g.N+q.Vertex()] }

// AppendKey appends a text that identifies g with its vertices in that order.
func (g Graph) AppendKey(key []byte, order []Point) []byte {
	for i, p := range order {
		for _, q := range order[:i+1] {
			key = binary.AppendVarint(key, int64(g.between(p, q)))
		}
	}
	return key
}

// compare orders two relabellings of g.
func (g Graph) compare(a, b []Point) int {
	for i := range a {
		for j := range i + 1 {
			if c := cmp.Compare(g.between(a[i], a[j]), g.between(b[i], b[j])); c != 0 {
				return c
			}
		}
	}
	return 0
}

// preserves reports whether taking each vertex v to image[v] is an automorphism.
// It reads only the rows of the vertices that move.
func (g Graph) preserves(image []Point) bool {
	for v, p := range image {
		if p == NewPoint(v, 1) {
			continue
		}
		for w, label := range g.Labels[v*g.N : (v+1)*g.N] {
			if g.between(p, image[w]) != label {
				return false
			}
		}
	}
	return true
}

// Mix scrambles a word, so that sums of its values tell multisets apart. Mix(0) is 0.
func Mix(x uint64) uint64 {
	x *= 0x9e3779b97f4a7c15
	x ^= x >> 32
	x *= 0xd6e8feb86659fd93
	return x ^ x>>29
}
