package graphtree

import (
	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// insideRowTests is the most tests that run inside a row. From 6 to 12 is best on
// named graphs; the rest wait for the whole row.
const insideRowTests = 10

// builder is a tier's working space for its rows.
type builder struct {
	visit func()
	// tight lists by view the tests that can cut the row. The first inside of the first
	// view run in the cursor.
	tight  [2][]*inertia.Factor
	inside int
	cursor inertia.Cursor
	// room is for the degree at hand.
	room           walks
	totals, rising []int32
	counter
}

// Expand tries each degree, and then each row of that degree.
func (t *Tree) Expand(visit func()) {
	k := t.depth
	l := t.prepare()
	t.work.Add(150 + (k+len(l.cells))*(10+len(t.fringes)*k/2))
	t.barCells(l)
	if !t.listCells(l) {
		return
	}
	l.visit = visit
	own := l.cells[l.target]
	low := max(own.degree+l.forced, int32(t.minDegree))
	high := min(own.degree+l.forced+l.capacity, own.limit)
	if t.edges != unknown {
		high = min(high, own.degree+int32(t.edges-l.edges))
	}
	if t.switching && k == 0 {
		low, high = 0, 0
	}
	ready := false
	for degree := high; degree >= low; degree-- {
		var ok bool
		t.work.Add(20 + 4*len(l.cells))
		if l.room, ok = t.room(l, degree); !ok {
			continue
		}
		if !ready {
			t.chooseTight(l)
			ready = true
		}
		for loop := min(t.loops-l.loops, 1); loop >= 0 && t.loops-l.loops-loop < t.n-k; loop-- {
			l.row[0], l.row[1] = degree, int32(loop)
			t.vertices[k].degree, t.vertices[k].loop = degree, int32(loop)
			t.countRows(l)
		}
	}
}

func (t *Tree) chooseTight(l *tier) {
	k := t.depth
	l.inside, l.tight[0], l.tight[1] = 0, l.tight[0][:0], l.tight[1][:0]
	if !t.Cuts.Has(tree.Inertia) {
		return
	}
	for j, block := range t.blocks {
		l.tight[j] = block.Tight(k, l.tight[j][:0])
		t.work.Add(min(len(t.views[j].tests), 4*k) * (10 + k*k/3))
	}
	if t.Cuts.Has(tree.InsideRow) {
		l.inside = min(len(l.tight[0]), insideRowTests)
		l.cursor.Use(t.blocks[0], l.tight[0][:l.inside], k)
	}
}

// tryRow runs the cuts that need a whole row, the cheapest first, and visits the child.
func (t *Tree) tryRow(l *tier) {
	k := t.depth
	t.work.Add(30 + 8*k)
	t.flipRow(l)
	t.measureRow(l)
	if t.passes(l) {
		t.work.Add(30 + 8*len(l.cells))
		t.advance(l)
		if !t.hasBarredCycle() && t.isFirst() {
			l.visit()
		}
		t.retreat()
	}
	t.flipRow(l)
}

func (t *Tree) passes(l *tier) bool {
	k := t.depth
	closed := t.tiers[k+1].walks
	if closed.quadrangles-l.quadrangles > l.room.quadrangles {
		return false
	}
	for j, block := range t.blocks {
		tight := l.tight[j]
		if j == 0 {
			tight = tight[l.inside:]
		}
		for _, test := range tight {
			t.work.Add(10 + k*(3+k/3))
			if !block.Admits(test, k) {
				return false
			}
		}
	}
	return true
}
