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

func fullSet(n int) set {
	all := make(set, (n+63)/64)
	for v := range n {
		all.flip(v)
	}
	return all
}

// Graph is a simple graph on the vertices 0, 1, ….
type Graph struct{ neighbours []set }

// New returns the graph on n vertices without edges.
func New(n int) Graph {
	words := (n + 63) / 64
	g, all := Graph{make([]set, n)}, make(set, n*words)
	for u := range n {
		g.neighbours[u] = all[u*words : (u+1)*words]
	}
	return g
}

// Join adds an edge. It is written at u alone until the search, so calls for different u
// may run at once.
func (g Graph) Join(u, v int) { g.neighbours[u][v/64] |= 1 << (v % 64) }

// Maximal visits each maximal clique, until visit returns an error. The slice is reused.
func (g Graph) Maximal(ctx context.Context, visit func([]int) error) error {
	return g.search(ctx, 0, visit)
}

// OfSize is Maximal for the cliques of one size, in a graph that has no larger one.
func (g Graph) OfSize(ctx context.Context, size int, visit func([]int) error) error {
	return g.search(ctx, size, visit)
}

func (g Graph) search(ctx context.Context, size int, visit func([]int) error) error {
	names := make([]int, len(g.neighbours))
	for u, near := range g.neighbours {
		if err := ctx.Err(); err != nil {
			return err
		}
		names[u] = u
		for v := range near.members() {
			g.Join(v, u)
		}
	}
	all := fullSet(len(names))
	return walk{g, names, size, visit}.extend(ctx, make([]int, 0, size), all, make(set, len(all)))
}

type walk struct {
	Graph
	// names holds the caller's number for each vertex.
	names []int
	// size is 0 for all maximal cliques.
	size  int
	visit func([]int) error
}

// A walk moves to the graph on the vertices in play once its sets would be this many
// times shorter there.
const leastShrinking = 4

// restrict returns the same state on the graph that open and closed induce.
func (s walk) restrict(open, closed set) (inner walk, innerOpen, innerClosed set) {
	count, first := open.common(open)+closed.common(closed), len(open)
	inner = walk{New(count), make([]int, 0, count), s.size, s.visit}
	innerOpen, innerClosed = make(set, (count+63)/64), fullSet(count)
	// earlier holds the vertices moved so far, and before[w] counts those below word w.
	earlier, before := make(set, len(open)), make([]int, len(open))
	for last := range open {
		before[last] = len(inner.names)
		for word := open[last] | closed[last]; word != 0; word &= word - 1 {
			bit, at := word&-word, len(inner.names)
			v := last*64 + bits.TrailingZeros64(bit)
			for w, row := first, s.neighbours[v]; w <= last; w++ {
				for near := row[w] & earlier[w]; near != 0; near &= near - 1 {
					other := before[w] + bits.OnesCount64(earlier[w]&(near&-near-1))
					inner.Join(at, other)
					inner.Join(other, at)
				}
			}
			if open[last]&bit != 0 {
				innerOpen.flip(at)
				innerClosed.flip(at)
			}
			earlier[last] |= bit
			inner.names, first = append(inner.names, s.names[v]), min(first, last)
		}
	}
	return inner, innerOpen, innerClosed
}

func (s walk) extend(ctx context.Context, chosen []int, open, closed set) error {
	left := open.common(open)
	if len(chosen)+left < s.size {
		return nil
	}
	if left > 0 && leastShrinking*((left+closed.common(closed))/64+1) <= len(open) {
		s, open, closed = s.restrict(open, closed)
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
	if err := ctx.Err(); err != nil || len(chosen)+most+1 < s.size {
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
		if err := s.extend(ctx, append(chosen, s.names[v]), inner[:words], inner[words:]); err != nil {
			return err
		}
		open.flip(v)
		// Closed vertices serve to tell that a clique is maximal, which its size may do.
		if s.size == 0 {
			closed.flip(v)
		}
	}
	return nil
}
