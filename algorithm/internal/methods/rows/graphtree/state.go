package graphtree

import (
	"math/bits"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/graphs"
)

// Tree implements tree.Tree.
type Tree struct {
	*Question
	work  *tree.Work
	rule  int
	depth int
	// adjacency holds the edges so far, without loops, as a set for each vertex.
	adjacency []uint64
	words     int
	finished  set
	// order lists the finished vertices, and place is its inverse.
	order, place []int32
	vertices     []vertex // by place
	tiers        []tier

	blocks  []*inertia.Block // by view
	fringes []*inertia.Fringe
	minors  [128]minor
	trial   trial
	orderly *tree.Orderly
	reach   [3]set // scratch
}

// cell is a run of open vertices with the same finished neighbours.
type cell struct {
	start, size int32
	// degree counts those neighbours, and first is the place of the earliest, or n.
	degree, first int32
	// limit bounds the final degrees.
	limit int32
}

// walks counts triangles and quadrangles.
type walks struct{ triangles, quadrangles int64 }

// tier is a state, and the row that is being tried in it.
type tier struct {
	cells  []cell
	splits []inertia.Split // how the cells arose
	// The edges, loops and walks so far, and the sums of the powers of the finished degrees.
	edges, loops int
	walks
	powers [4]int64

	// prepare sets these. The next vertex is the first of the target cell.
	prepared bool
	target   int
	sets     []uint64 // of the cells
	// Bit 0 of barred[c] says that the vertex must be joined to cell c, bit 1 that it cannot.
	barred []uint8
	// common counts its finished neighbours that are next to each finished vertex.
	common, joined []int32

	// row is the degree, the loop, and the number of neighbours in each cell.
	row []int32
	builder
}

const rowHeader = 2

type set []uint64

func (s set) has(v int32) bool { return s[v>>6]>>(v&63)&1 != 0 }
func (s set) flip(v int32)     { s[v>>6] ^= 1 << (v & 63) }

// flipRun flips size vertices from start on.
func (s set) flipRun(start, size int32) {
	for size > 0 {
		part := min(size, 64-start&63)
		s[start>>6] ^= (1<<uint(part) - 1) << (start & 63)
		start, size = start+part, size-part
	}
}

func (s set) shared(other set) int32 {
	count := 0
	for i, word := range s {
		count += bits.OnesCount64(word & other[i])
	}
	return int32(count)
}

func (s set) all(yield func(int32) bool) {
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			if !yield(int32(i<<6 + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}

// Tree returns a new tree, at its root.
func (q *Question) Tree(work *tree.Work, rule int) tree.Tree {
	n, words := q.n, (q.n+63)/64
	t := &Tree{
		Question: q, work: work, rule: rule, words: words, adjacency: make([]uint64, n*words), finished: make(set, words),
		order: make([]int32, n), place: make([]int32, n), vertices: make([]vertex, n), tiers: make([]tier, n+1),
	}
	for i := range q.views {
		t.blocks = append(t.blocks, inertia.NewBlock(q.views[i].tests, n))
	}
	for _, test := range q.fringe {
		t.fringes = append(t.fringes, inertia.NewFringe(test, n, [2]float64{q.views[0].apart, q.views[0].apart + q.views[0].step}))
	}
	for i := range t.reach {
		t.reach[i] = make(set, words)
	}
	t.trial = trial{Tree: t, sets: make([][]uint64, n), own: make([][]uint64, n)}
	t.orderly = tree.NewOrderly(&t.trial, n, work)
	t.tiers[0].cells = []cell{{size: int32(n), first: int32(n), limit: int32(q.maxDegree)}}
	t.tiers[0].splits = []inertia.Split{{}}
	return t
}

func (t *Tree) neighbours(v int32) set { return t.adjacency[int(v)*t.words:][:t.words] }

// Depth returns the number of finished rows.
func (t *Tree) Depth() int { return t.depth }

// Row returns the degree, the loop, and the counts for the cells.
func (t *Tree) Row(depth int) []int32 { return t.tiers[depth].row }

// Push finishes the next vertex with that row.
func (t *Tree) Push(row []int32) {
	l := t.prepare()
	copy(l.row, row)
	t.vertices[t.depth].degree, t.vertices[t.depth].loop = row[0], row[1]
	t.flipRow(l)
	t.measureRow(l)
	t.advance(l)
}

// Pop reopens the last vertex.
func (t *Tree) Pop() {
	t.retreat()
	t.flipRow(&t.tiers[t.depth])
}

// members returns the open vertices of a cell, other than the next one.
func (l *tier) members(c int) (start, size int32) {
	if c == l.target {
		return l.cells[c].start + 1, l.cells[c].size - 1
	}
	return l.cells[c].start, l.cells[c].size
}

// flipRow gives the next vertex its new neighbours, or takes them back.
func (t *Tree) flipRow(l *tier) {
	own := t.neighbours(t.order[t.depth])
	for c, count := range l.row[rowHeader:] {
		start, _ := l.members(c)
		own.flipRun(start, count)
	}
}

// measureRow hands the row to the blocks, and counts the walks that it closes.
//
// A new triangle has a finished neighbour of the vertex for its third corner, and a new
// quadrangle has a finished vertex opposite to it: open vertices are not yet joined.
func (t *Tree) measureRow(l *tier) {
	k := t.depth
	own, v, closed := t.neighbours(t.order[k]), t.vertices[k], l.walks
	totals := l.totals[:k]
	for i, u := range t.order[:k] {
		before, total := int64(l.common[i]), own.shared(t.neighbours(u))
		added := int64(total) - before
		totals[i] = total
		closed.triangles += added * int64(l.joined[i])
		closed.quadrangles += added*before + added*(added-1)/2
	}
	t.tiers[k+1].walks = closed
	for j, block := range t.blocks {
		z, row := &t.views[j], block.Rewrite(k)
		for i, total := range totals {
			row.Y[i], row.YY[i] = z.entries(t.vertices[i], v, l.joined[i], total)
		}
		row.Y[k], row.YY[k], row.Side = z.diagonal(v), z.length(v), float64(v.side)
	}
}

// advance goes to the child whose row has been measured.
func (t *Tree) advance(l *tier) {
	k := t.depth
	v, degree, next := t.order[k], l.row[0], &t.tiers[k+1]
	next.cells, next.splits, next.prepared = next.cells[:0], next.splits[:0], false
	next.edges, next.loops = l.edges+int(degree-l.cells[l.target].degree), l.loops+int(l.row[1])
	for r, power := 0, int64(1); r < len(l.powers); r, power = r+1, power*int64(degree) {
		next.powers[r] = l.powers[r] + power
	}
	for c, count := range l.row[rowHeader:] {
		start, size := l.members(c)
		old := l.cells[c]
		// In the first labelling, a vertex has the largest degree of its cell.
		if c == l.target && t.Cuts.Has(tree.Isomorphs) && (k > 0 || !t.switching) {
			old.limit = degree
		}
		if count > 0 {
			next.cells = append(next.cells, cell{start, count, old.degree + 1, min(old.first, int32(k)), old.limit})
			next.splits = append(next.splits, inertia.Split{Vertex: start, Parent: old.start, Cell: int32(c), Entry: 1})
		}
		if count < size {
			next.cells = append(next.cells, cell{start + count, size - count, old.degree, old.first, old.limit})
			next.splits = append(next.splits, inertia.Split{Vertex: start + count, Parent: old.start, Cell: int32(c)})
		}
	}
	t.flipColumn(v)
	t.finished.flip(v)
	t.depth++
}

func (t *Tree) retreat() {
	t.depth--
	t.finished.flip(t.order[t.depth])
	t.flipColumn(t.order[t.depth])
}

// flipColumn tells the open neighbours of v about it, or takes that back.
func (t *Tree) flipColumn(v int32) {
	column, bit := t.adjacency[v>>6:], uint64(1)<<(v&63)
	for i, word := range t.neighbours(v) {
		for word &^= t.finished[i]; word != 0; word &= word - 1 {
			column[(i<<6+bits.TrailingZeros64(word))*t.words] ^= bit
		}
	}
}

// Matrix returns the matrix that was asked for.
func (t *Tree) Matrix() [][]int64 {
	y := graphs.Empty(t.n)
	for u, row := range y {
		for v := range row {
			if u != v && t.neighbours(int32(u)).has(int32(v)) != t.complemented {
				row[v] = 1
			}
		}
		row[u] = int64(t.vertices[t.place[u]].loop)
	}
	if graphs.Convert(y, t.asked) != nil {
		return nil
	}
	return y
}
