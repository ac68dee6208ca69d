package graphtree

import (
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

const (
	mustJoin   = 1
	cannotJoin = 2
)

// prepare chooses the next vertex, and works out what all its rows share.
func (t *Tree) prepare() *tier {
	k := t.depth
	l := &t.tiers[k]
	if l.prepared {
		return l
	}
	l.prepared, l.target = true, t.nextCell(l)
	own := l.cells[l.target]
	t.order[k], t.place[own.start], t.vertices[k].side = own.start, int32(k), t.sideOf(own)
	if l.common == nil {
		all := make([]int32, 3*k)
		l.common, l.joined, l.totals = all[:k], all[k:2*k], all[2*k:]
	}
	neighbours := t.neighbours(own.start)
	for i, u := range t.order[:k] {
		l.common[i], l.joined[i] = neighbours.shared(t.neighbours(u)), int32(neighbours[u>>6]>>(u&63)&1)
	}
	l.row, l.barred, l.sets = zeroed(l.row, rowHeader+len(l.cells)), zeroed(l.barred, len(l.cells)), zeroed(l.sets, len(l.cells)*t.words)
	for c, cell := range l.cells {
		set(l.sets[c*t.words:]).flipRun(cell.start, cell.size)
	}
	for _, f := range t.fringes {
		if k > 0 {
			f.Descend(k, l.splits)
		}
		f.Choose(k, l.splits, l.target, l.barred)
	}
	return l
}

func zeroed[T int32 | uint8 | uint64](s []T, n int) []T {
	s = slices.Grow(s[:0], n)[:n]
	clear(s)
	return s
}

// The rules for the next vertex. No one is best: on strongly regular graphs of 29 to 45
// vertices each of them beats another by a factor of 10 or more.
const (
	// The most finished neighbours, and then those with the most finished neighbours.
	nearestFinished = iota
	// The most finished neighbours, and then the most quadrangles.
	mostQuadrangles
	// The first cell, which is breadth first.
	firstCell
	rules
)

// Rules returns the number of orders in which a Tree can take the vertices.
func (q *Question) Rules() int { return rules }

// nextCell depends on the rows alone, as the rejection of isomorphs needs. It takes a
// cell without finished neighbours only if there is no other.
func (t *Tree) nextCell(l *tier) (target int) {
	if t.rule == firstCell {
		return 0
	}
	var degree, best int32
	for _, cell := range l.cells {
		degree = max(degree, cell.degree)
	}
	best = -1
	for c, cell := range l.cells {
		if cell.degree < degree {
			continue
		}
		if score := t.score(t.neighbours(cell.start)); score > best {
			best, target = score, c
		}
	}
	return target
}

func (t *Tree) score(neighbours set) (score int32) {
	switch t.rule {
	case nearestFinished:
		for u := range neighbours.all {
			score += t.neighbours(u).shared(t.finished)
		}
	case mostQuadrangles:
		for _, u := range t.order[:t.depth] {
			common := neighbours.shared(t.neighbours(u))
			score += common * common
		}
	}
	return score & math.MaxInt32
}

// sideOf returns a cell's side in a bipartite graph. A new component may begin on either.
func (t *Tree) sideOf(c cell) int32 {
	if c.degree == 0 || !t.bipartite() {
		return 1
	}
	return -t.vertices[c.first].side
}

// barCells adds what the degrees and the lengths of cycles forbid.
func (t *Tree) barCells(l *tier) {
	side, open := t.vertices[t.depth].side, int32(t.n-t.depth)
	for c, cell := range l.cells {
		if cell.degree >= cell.limit || t.bipartite() && cell.degree > 0 && t.sideOf(cell) == side {
			l.barred[c] |= cannotJoin
		}
		if t.Cuts.Has(tree.Sums) && cell.degree+open-1 <= int32(t.minDegree) {
			l.barred[c] |= mustJoin
		}
	}
	horizon := t.cycleHorizon()
	if horizon <= 5 {
		return
	}
	t.spread(t.order[t.depth], horizon-2, func(distance int, _, sphere set, _ bool) bool {
		for c := range l.cells {
			if start, size := l.members(c); size > 0 && sphere.has(start) && t.barsCycle(distance+1) {
				l.barred[c] |= cannotJoin
			}
		}
		return true
	})
}

// cycleHorizon is the length from which no cycle is barred, apart from the odd ones of
// a bipartite graph. Those below 5 are left to the counts of walks.
func (q *Question) cycleHorizon() int {
	if q.bipartite() {
		return q.girth
	}
	return max(q.girth, q.oddGirth-1)
}

// barsCycle reports whether no closed walk of that length may run through a new edge once.
func (q *Question) barsCycle(length int) bool {
	return length < q.girth || length%2 == 1 && length < q.oddGirth
}

// spread searches breadth first from v, up to a distance, while visit returns true.
// Visit gets each sphere with the one before, and whether two paths meet in it.
func (t *Tree) spread(v int32, limit int, visit func(distance int, inner, sphere set, meet bool) bool) bool {
	seen, inner, sphere := t.reach[0], t.reach[1], t.reach[2]
	clear(seen)
	clear(inner)
	seen.flip(v)
	inner.flip(v)
	for distance := 1; distance <= limit; distance++ {
		clear(sphere)
		var twice, reached uint64
		for u := range inner.all {
			for i, word := range t.neighbours(u) {
				twice |= sphere[i] & word
				sphere[i] |= word &^ seen[i]
			}
		}
		for i, word := range sphere {
			seen[i] |= word
			reached |= word
		}
		if reached == 0 {
			break
		}
		if !visit(distance, inner, sphere, twice != 0) {
			return false
		}
		inner, sphere = sphere, inner
	}
	return true
}

// hasBarredCycle looks for one near the vertex that was finished last.
func (t *Tree) hasBarredCycle() bool {
	horizon := t.cycleHorizon()
	return horizon > 5 && !t.spread(t.order[t.depth-1], (horizon-1)/2, func(distance int, _, sphere set, meet bool) bool {
		if meet && 2*distance < t.girth {
			return false
		}
		if t.barsCycle(2*distance + 1) {
			for u := range sphere.all {
				if sphere.shared(t.neighbours(u)) > 0 {
					return false
				}
			}
		}
		return true
	})
}
