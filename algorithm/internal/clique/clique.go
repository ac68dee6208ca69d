// Package clique lists the maximal cliques of a graph by the method of Bron and
// Kerbosch. Unlike gonum's, it streams them, can be stopped, and skips the branches
// that cannot reach a given size.
package clique

import (
	"context"
	"iter"
	"math/bits"
	"slices"
)

type set []uint64

func (s set) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(w*64 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

func (s set) common(t set) int {
	count := 0
	for w, word := range s {
		count += bits.OnesCount64(word & t[w])
	}
	return count
}

func (s set) flip(v int) { s[v/64] ^= 1 << (v % 64) }

// Graph is a simple graph on the vertices 0, 1, ….
type Graph struct{ neighbours []set }

// New returns the graph on n vertices in which adjacent(u, v), asked for v < u,
// gives the edges.
func New(ctx context.Context, n int, adjacent func(u, v int) bool) (Graph, error) {
	words := (n + 63) / 64
	g, all := Graph{make([]set, n)}, make(set, n*words)
	for u := range n {
		if err := ctx.Err(); err != nil {
			return Graph{}, err
		}
		g.neighbours[u] = all[u*words : (u+1)*words]
		for v := range u {
			if adjacent(u, v) {
				g.neighbours[u].flip(v)
				g.neighbours[v].flip(u)
			}
		}
	}
	return g, nil
}

// Maximal visits each maximal clique with at least minSize vertices, until visit
// returns an error. The slice is reused.
func (g Graph) Maximal(ctx context.Context, minSize int, visit func([]int) error) error {
	all := make(set, (len(g.neighbours)+63)/64)
	for v := range g.neighbours {
		all.flip(v)
	}
	s := walk{g, minSize, visit}
	return s.extend(ctx, make([]int, 0, minSize), all, make(set, len(all)))
}

type walk struct {
	Graph
	minSize int
	visit   func([]int) error
}

func (s walk) extend(ctx context.Context, chosen []int, open, closed set) error {
	left := open.common(open)
	if len(chosen)+left < s.minSize {
		return nil
	}
	pivot, most := -1, -1
	for _, vertices := range [2]set{open, closed} {
		for v := range vertices.members() {
			if count := s.neighbours[v].common(open); count > most {
				pivot, most = v, count
			}
		}
	}
	if pivot < 0 {
		return s.visit(chosen)
	}
	if err := ctx.Err(); err != nil || len(chosen)+most+1 < s.minSize {
		return err
	}
	// A maximal clique holds the pivot or a vertex that is not its neighbour.
	branches, words := slices.Clone(open), len(open)
	for w := range branches {
		branches[w] &^= s.neighbours[pivot][w]
	}
	inner := make(set, 2*words)
	for v := range branches.members() {
		for w, near := range s.neighbours[v] {
			inner[w], inner[words+w] = open[w]&near, closed[w]&near
		}
		if err := s.extend(ctx, append(chosen, v), inner[:words], inner[words:]); err != nil {
			return err
		}
		open.flip(v)
		closed.flip(v)
	}
	return nil
}
