package matrixtree

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/inertia"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// insideRowTests is the most tests that run inside a row: the semidefinite ones of a
// small matrix. More did not pay on random matrices of size 5.
const insideRowTests = 6

// builder is a tier's working space for its rows.
type builder struct {
	visit  func()
	tight  [2][]*inertia.Factor
	cursor inertia.Cursor
	inside bool
	// slots has one for each open vertex after the next.
	slots []slot
	// mass bounds the sum of the squares right of the diagonal.
	mass span
	// added is the part of the inner product with each finished row that the slots have
	// given, and aims bounds it at the end.
	added []int64
	aims  []span
}

// slot is an entry right of the diagonal.
type slot struct {
	values span
	// first is the first finished row that is not 0 here, or the depth.
	first int
	// follows says that the slot before is in the same cell.
	follows bool
	// tail is the sum of the squares of that first row in the later slots, and rest bounds
	// that of the new row.
	tail int64
	rest span
}

// Expand tries each diagonal entry, and then each row with it.
func (t *Tree) Expand(visit func()) {
	k := t.depth
	l := &t.tiers[k]
	t.work.Add(100 + 10*t.n + 2*k*len(l.cells))
	if !t.listSlots(l) {
		return
	}
	l.visit, l.inside = visit, t.Cuts.Has(tree.Inertia) && t.Cuts.Has(tree.InsideRow)
	if t.Cuts.Has(tree.Inertia) {
		for j, block := range t.blocks {
			l.tight[j] = block.Tight(k, l.tight[j][:0])
			t.work.Add(min(len(t.tests[j]), 4*k) * (10 + k*k/3))
		}
		l.cursor.Use(t.blocks[0], l.tight[0][:min(len(l.tight[0]), insideRowTests)], k)
	}
	others, inner := int64(t.n-k-1), t.innerSquares(l)
	diagonal := t.diagonal
	if t.Cuts.Has(tree.Sums) {
		diagonal = diagonal.within(l.trace-others*t.diagonal.high, l.trace-others*t.diagonal.low)
	}
	for a := diagonal.high; a >= diagonal.low && !t.work.Stopped; a-- {
		t.work.Add(40)
		l.row[0], l.mass = int32(a), t.massOf(l, a, inner)
		if l.mass.low <= l.mass.high && t.beginCursor(l) {
			t.chooseEntries(l, 0, 0)
		}
	}
}

// between bounds the entry of two open vertices, for distances by the triangle inequality.
func (t *Tree) between(u, v int) span {
	values := t.entries
	if t.Class == Distance && t.Cuts.Has(tree.Cycles) {
		for i, a := range t.y[u][:t.depth] {
			b := t.y[v][i]
			values = values.within(max(a-b, b-a), a+b)
		}
	}
	return values
}

// squared bounds the squares of the values.
func (s span) squared() span {
	nearest := max(s.low, -s.high, 0)
	return span{nearest * nearest, max(s.low*s.low, s.high*s.high)}
}

// listSlots reports false if one has no value.
func (t *Tree) listSlots(l *tier) bool {
	k := t.depth
	if l.slots == nil {
		l.slots, l.added, l.aims = make([]slot, t.n-k-1), make([]int64, k), make([]span, k)
	}
	for _, c := range l.cells {
		values := t.between(k, c.start)
		if t.freeSigns && c.first >= k {
			values.low = 0 // a vertex without entries so far can be negated
		}
		if t.Cuts.Has(tree.Sums) {
			reach := root(c.limit - c.length)
			values = values.within(-reach, reach)
		}
		for j := max(c.start, k+1); j < c.end; j++ {
			if values.low > values.high {
				return false
			}
			l.slots[j-k-1] = slot{values: values, first: min(c.first, k), follows: j > max(c.start, k+1)}
		}
	}
	for s := len(l.slots) - 2; s >= 0; s-- {
		here, next := &l.slots[s], l.slots[s+1]
		squares := next.values.squared()
		here.rest = span{next.rest.low + squares.low, next.rest.high + squares.high}
		if next.first == here.first && here.first < k {
			a := t.y[here.first][k+s+2]
			here.tail = next.tail + a*a
		}
	}
	return true
}

// root returns the integer part of a square root below 2⁵², and −1 for a negative number.
func root(a int64) int64 {
	if a < 0 {
		return -1
	}
	return int64(math.Sqrt(float64(a)))
}

// innerSquares bounds the sum of the squares off the diagonal among the vertices that
// stay open.
func (t *Tree) innerSquares(l *tier) (sum span) {
	if t.Class == Integer {
		return span{0, l.squares * int64(min(max(len(l.slots)-1, 0), 1))}
	}
	t.work.Add(len(l.cells) * len(l.cells) * (2 + t.depth/2))
	size := func(c cell) int64 { return int64(c.end - max(c.start, t.depth+1)) }
	for i, a := range l.cells {
		for j, b := range l.cells[:i+1] {
			pairs := 2 * size(a) * size(b)
			if i == j {
				pairs = size(a) * (size(a) - 1)
			}
			squares := t.between(a.start, b.start).squared()
			sum = span{sum.low + pairs*squares.low, sum.high + pairs*squares.high}
		}
	}
	return sum
}

// massOf bounds the sum of the squares right of the diagonal entry a.
func (t *Tree) massOf(l *tier, a int64, inner span) span {
	own := l.cells[0]
	fixed := own.length + a*a
	mass := span{0, own.limit - fixed}
	if t.Cuts.Has(tree.Minors) {
		low, high := inertia.Lengths(t.tests[0], float64(a))
		mass = mass.within(int64(math.Ceil(low))-fixed, int64(math.Floor(min(high, float64(own.limit))))-fixed)
	}
	if !t.Cuts.Has(tree.Sums) {
		return mass
	}
	// The open block has its sum of squares, and the rest of its diagonal has its sum.
	others, trace := int64(len(l.slots)), l.trace-a
	diagonal := span{0, others * t.diagonal.squared().high}
	if others > 0 {
		diagonal.low = trace * trace / others
	}
	if others == 1 {
		diagonal.high = diagonal.low
	}
	left := l.squares - a*a
	mass = mass.within((left-inner.high-diagonal.high+1)>>1, (left-inner.low-diagonal.low)>>1)
	// The lengths of the open rows have their sum too, and none passes its limit.
	left, peers := l.squares, int64(own.end-own.start)
	if !t.Cuts.Has(tree.Isomorphs) {
		return mass
	}
	for i, c := range l.cells {
		left += int64(c.end-c.start) * c.length
		if i > 0 {
			left -= int64(c.end-c.start) * c.limit
		}
	}
	return mass.within(left/peers-fixed, mass.high)
}

// tryRow runs the cuts that need a whole row, and visits the child.
func (t *Tree) tryRow(l *tier) {
	k := t.depth
	t.work.Add(30 + t.n*(k+4))
	t.measureRow(l)
	if t.Class == Distance && t.Cuts.Has(tree.Cycles) && !t.hasPaths() {
		return
	}
	for j, block := range t.blocks {
		for _, test := range l.tight[j] {
			t.work.Add(10 + k*(3+k/3))
			if !block.Admits(test, k) {
				return
			}
		}
	}
	t.advance(l)
	if !t.Cuts.Has(tree.Isomorphs) || t.orderly.IsFirst(t.depth) {
		l.visit()
	}
	t.Pop()
}

// hasPaths reports whether the new row and each finished one, at a distance d, have a
// vertex at each distance i from the one and d − i from the other. It also asks that the
// new row skips no distance.
func (t *Tree) hasPaths() bool {
	own := t.y[t.depth]
	for i, row := range t.y[:t.depth+1] {
		var steps uint64
		for j, a := range own {
			if i == t.depth || a+row[j] == own[i] {
				steps |= 1 << min(a, 63)
			}
		}
		if steps&(steps+1) != 0 {
			return false
		}
	}
	return true
}
