package graphtree

import (
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/canon"
)

// trial implements tree.Labellings. Of two rows, the larger comes first.
type trial struct {
	*Tree
	// sets holds the trial's cells at each place, and own the storage for them.
	sets, own [][]uint64
	// rows is the adjacency, switched if need be so that the first vertex is isolated.
	rows, switched []uint64
}

func (t *Tree) isFirst() bool {
	return !t.Cuts.Has(tree.Isomorphs) || t.orderly.IsFirst(t.depth)
}

func (t *trial) Vertex(place int) int32 { return t.order[place] }

func (t *trial) Rewind(place int) { t.sets[place], t.rows = t.tiers[place].sets, t.adjacency }

func (t *trial) Ties(place int, ties []int32) ([]int32, bool) {
	l, sets, words := &t.tiers[place], t.sets[place], t.words
	if place == 0 && t.switching {
		return slices.AppendSeq(ties, t.finished.all), false
	}
	t.work.Add(12)
	for i, word := range sets[l.target*words:][:words] {
		for word &= t.finished[i]; word != 0; word &= word - 1 {
			u := int32(i<<6 + bits.TrailingZeros64(word))
			switch lead := t.compare(u, sets, l.row); {
			case lead > 0:
				return ties, true
			case lead == 0:
				ties = append(ties, u)
			}
		}
	}
	return ties, false
}

// compare returns a positive number if u's row over those cells is larger than that row.
func (t *trial) compare(u int32, sets []uint64, row []int32) int32 {
	t.work.Done += int64(8 * t.words)
	own, v := set(t.rows[int(u)*t.words:][:t.words]), &t.vertices[t.place[u]]
	degree := v.degree
	if t.switching {
		degree = own.shared(own)
	}
	if degree != row[0] {
		return degree - row[0]
	}
	if v.loop != row[1] {
		return v.loop - row[1]
	}
	counts := row[rowHeader:]
	if len(own) == 1 {
		word := own[0]
		for c, cell := range sets[:len(counts)] {
			if lead := int32(bits.OnesCount64(cell&word)) - counts[c]; lead != 0 {
				return lead
			}
		}
		return 0
	}
	for c, count := range counts {
		if lead := own.shared(sets[c*t.words:]) - count; lead != 0 {
			return lead
		}
	}
	return 0
}

func (t *trial) Take(place int, u int32) bool {
	if place == 0 && t.switching {
		t.switchAt(u)
	}
	next, sets, words := &t.tiers[place+1], t.sets[place], t.words
	own := t.rows[int(u)*words:][:words]
	// Entry − 1 is all ones for the part that is not joined to u.
	target := next.splits[next.target]
	var candidates uint64
	for i, word := range own {
		part := sets[int(target.Cell)*words+i] & (word ^ uint64(int64(target.Entry-1))) & t.finished[i]
		if i == int(u>>6) {
			part &^= 1 << (u & 63)
		}
		candidates |= part
	}
	t.work.Done += 10
	if candidates == 0 {
		return false
	}
	t.work.Done += int64(len(next.sets))
	parts := slices.Grow(t.own[place+1][:0], len(next.sets))[:len(next.sets)]
	t.own[place+1], t.sets[place+1] = parts, parts
	for i, word := range own {
		sides := [2]uint64{^word, word}
		if i == int(u>>6) {
			sides[0] &^= 1 << (u & 63)
		}
		for c, split := range next.splits {
			parts[c*words+i] = sets[int(split.Cell)*words+i] & sides[split.Entry&1]
		}
	}
	return true
}

// switchAt switches the finished rows with respect to the neighbours of u.
func (t *trial) switchAt(u int32) {
	t.switched = append(t.switched[:0], t.adjacency...)
	t.rows = t.switched
	neighbours := t.neighbours(u)
	for v := range t.finished.all {
		row := set(t.rows[int(v)*t.words:][:t.words])
		for i, word := range neighbours {
			row[i] ^= word
		}
		if neighbours.has(v) {
			row.flipRun(0, int32(t.n))
		}
	}
}

func (t *trial) Twins(u, v int32) bool {
	a, b := t.neighbours(u), t.neighbours(v)
	own, other := t.vertices[t.place[u]], t.vertices[t.place[v]]
	shared := a.shared(b)
	if a.has(v) {
		shared++
	}
	return own.degree == shared && other.degree == shared && own.loop == other.loop
}

func (t *trial) Describe() (g canon.Graph, rows []int64) {
	g = canon.Graph{N: t.n, Labels: make([]int32, t.n*t.n), Signed: t.switching}
	for place, u := range t.order[:t.depth] {
		for v := range int32(t.n) {
			var label int32
			if t.neighbours(u).has(v) {
				label = 1
			} else if t.switching {
				label = -1
			}
			g.Labels[int(u)*t.n+int(v)], g.Labels[int(v)*t.n+int(u)] = label, label
		}
		g.Labels[int(u)*(t.n+1)] = 1 + t.vertices[place].loop
		for _, a := range t.tiers[place].row {
			rows = append(rows, int64(a))
		}
	}
	return g, rows
}
