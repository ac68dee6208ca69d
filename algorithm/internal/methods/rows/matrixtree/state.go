package matrixtree

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/graphs"
)

// Tree implements tree.Tree. Vertices are finished in the order of their numbers.
type Tree struct {
	*Question
	work  *tree.Work
	depth int
	// y holds the finished rows and columns; lengths and sums are those of the rows.
	y             [][]int64
	lengths, sums []int64
	tiers         []tier

	blocks  []*inertia.Block
	orderly *tree.Orderly
}

// cell is a run of open vertices with equal columns.
type cell struct {
	start, end int
	// first is the first finished row that is not 0 here, or n.
	first int
	// length is the sum of the squares so far, and limit bounds it at the end.
	length, limit int64
}

// tier is a state, and the row that is being tried in it.
type tier struct {
	cells []cell
	// trace and squares are what is left for the block of the open vertices.
	trace, squares int64
	// row holds the entries from the diagonal on.
	row []int32
	builder
}

// Rules returns the number of orders in which a Tree can take the vertices.
func (q *Question) Rules() int { return 1 }

// Tree returns a new tree, at its root.
func (q *Question) Tree(work *tree.Work, _ int) tree.Tree {
	n := q.n
	t := &Tree{Question: q, work: work, y: graphs.Empty(n), lengths: make([]int64, n), sums: make([]int64, n), tiers: make([]tier, n+1)}
	for _, tests := range q.tests {
		t.blocks = append(t.blocks, inertia.NewBlock(tests, n))
	}
	for k := range n {
		t.tiers[k].row = make([]int32, n-k)
	}
	root := &t.tiers[0]
	root.cells, root.trace, root.squares = []cell{{end: n, first: n, limit: q.longest}}, q.trace, q.squares
	t.orderly = tree.NewOrderly(newTrial(t), n, work)
	return t
}

// Depth returns the number of finished rows.
func (t *Tree) Depth() int { return t.depth }

// Row returns the entries from the diagonal on.
func (t *Tree) Row(depth int) []int32 { return t.tiers[depth].row }

// Push finishes the next vertex with that row.
func (t *Tree) Push(row []int32) {
	l := &t.tiers[t.depth]
	copy(l.row, row)
	t.measureRow(l)
	t.advance(l)
}

// Pop reopens the last vertex.
func (t *Tree) Pop() { t.depth-- }

// measureRow writes the row, and hands it to the blocks.
func (t *Tree) measureRow(l *tier) {
	k := t.depth
	own := t.y[k]
	for j, a := range l.row {
		own[k+j], t.y[k+j][k] = int64(a), int64(a)
	}
	t.sums[k] = 0
	for _, a := range own {
		t.sums[k] += a
	}
	t.lengths[k] = dot(own, own)
	row := t.blocks[0].Rewrite(k)
	for i := range k + 1 {
		row.Y[i], row.YY[i] = float64(own[i]), float64(dot(own, t.y[i]))
	}
	if len(t.blocks) > 1 {
		plus := t.blocks[1].Rewrite(k)
		for i := range k + 1 {
			plus.Y[i], plus.YY[i] = row.Y[i]+1, row.YY[i]+float64(t.sums[k]+t.sums[i]+int64(t.n))
		}
	}
}

func dot(a, b []int64) (sum int64) {
	for i, x := range b[:len(a)] {
		sum += a[i] * x
	}
	return sum
}

// advance goes to the child whose row has been measured.
func (t *Tree) advance(l *tier) {
	k := t.depth
	own, next := t.y[k], &t.tiers[k+1]
	next.trace, next.squares = l.trace-own[k], l.squares+own[k]*own[k]-2*dot(own[k:], own[k:])
	next.cells = next.cells[:0]
	for c, old := range l.cells {
		// In the first labelling, a vertex has the longest row of its cell.
		if c == 0 && t.Cuts.Has(tree.Isomorphs) {
			old.limit = t.lengths[k]
		}
		for start := max(old.start, k+1); start < old.end; {
			part, a := old, own[start]
			part.start, part.end, part.length = start, start+1, old.length+a*a
			for part.end < old.end && own[part.end] == a {
				part.end++
			}
			if a != 0 {
				part.first = min(part.first, k)
			}
			next.cells, start = append(next.cells, part), part.end
		}
	}
	t.depth++
}

// Matrix returns nil if a matrix that should hold distances does not.
func (t *Tree) Matrix() [][]int64 {
	y := graphs.Empty(t.n)
	for i, row := range t.y {
		for j, a := range row {
			if t.Class != Distance || a == 1 {
				y[i][j] = a
			}
		}
		y[i][i] += t.shift
	}
	if t.Class == Distance && (graphs.Convert(y, graphs.Distance) != nil || !slices.EqualFunc(y, t.y, slices.Equal)) {
		return nil
	}
	return y
}
