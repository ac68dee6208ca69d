package matrixtree

import (
	"cmp"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/canon"
)

// trial implements tree.Labellings. Of two rows the longer comes first, then that with
// the larger diagonal entry, then that whose entries rank higher.
type trial struct {
	*Tree
	// points[p] lists the vertices that are not among the first p, cell after cell.
	points [][]point
	// next is scratch, for the points after a candidate.
	next []point
}

type point struct {
	vertex int32
	// sign is 0 until the vertex has an entry that is not 0, if signs are free.
	sign  int32
	entry int64
}

func newTrial(t *Tree) *trial {
	points := make([][]point, t.n+1)
	for p := range points {
		points[p] = make([]point, t.n-p)
	}
	return &trial{Tree: t, points: points, next: make([]point, t.n)}
}

func (t *trial) Vertex(place int) int32 { return int32(place) }

func (t *trial) Rewind(place int) {
	for _, c := range t.tiers[place].cells {
		sign := int32(1)
		if t.freeSigns && c.first >= place {
			sign = 0
		}
		for v := c.start; v < c.end; v++ {
			t.points[place][v-place] = point{vertex: int32(v), sign: sign}
		}
	}
}

func (t *trial) Ties(place int, ties []int32) ([]int32, bool) {
	t.work.Add(10 + 2*t.n)
	for _, p := range t.points[place][:t.tiers[place].cells[0].end-place] {
		u := p.vertex
		if int(u) >= t.depth {
			continue
		}
		lead := cmp.Or(cmp.Compare(t.lengths[u], t.lengths[place]), cmp.Compare(t.y[u][u], t.y[place][place]))
		if lead == 0 {
			lead = slices.CompareFunc(t.refine(place, u, t.next), t.y[place][place+1:], func(p point, own int64) int {
				return cmp.Compare(rank(p.entry), rank(own))
			})
		}
		if lead > 0 {
			return ties, true
		}
		if lead == 0 {
			ties = append(ties, u)
		}
	}
	slices.Sort(ties)
	return ties, false
}

func (t *trial) Take(place int, u int32) bool {
	t.refine(place, u, t.points[place+1])
	return true
}

// refine lists the points that remain when u takes a place, sorted within each cell by
// their entries with u.
func (t *trial) refine(place int, u int32, into []point) []point {
	t.work.Add(12 * (t.n - place))
	points := t.points[place]
	own := points[slices.IndexFunc(points, func(p point) bool { return p.vertex == u })].sign | 1
	into = into[:0]
	for _, c := range t.tiers[place].cells {
		start := len(into)
		for _, p := range points[c.start-place : c.end-place] {
			if p.vertex == u {
				continue
			}
			p.entry = int64(own) * t.y[u][p.vertex]
			if p.sign == 0 {
				p.sign = int32(cmp.Compare(p.entry, 0))
			}
			p.entry *= int64(p.sign)
			into = append(into, p)
		}
		slices.SortFunc(into[start:], func(a, b point) int { return cmp.Compare(rank(b.entry), rank(a.entry)) })
	}
	return into
}

func (t *trial) Twins(u, v int32) bool {
	for w, a := range t.y[u] {
		if w != int(u) && w != int(v) && a != t.y[v][w] {
			return false
		}
	}
	return t.y[u][u] == t.y[v][v]
}

func (t *trial) Describe() (g canon.Graph, rows []int64) {
	g = canon.Graph{N: t.n, Labels: make([]int32, t.n*t.n), Signed: t.freeSigns}
	for u, row := range t.y[:t.depth] {
		for v, a := range row {
			g.Labels[u*t.n+v], g.Labels[v*t.n+u] = int32(a), int32(a)
		}
		g.Labels[u*(t.n+1)] = int32(2*row[u] + 1) // odd, unlike that of an open vertex
		rows = append(rows, t.lengths[u], row[u])
		for _, a := range row[u+1:] {
			rows = append(rows, rank(a))
		}
	}
	return g, rows
}
