package graphtree

import (
	"math"
	"math/bits"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// counter chooses how many neighbours the next vertex has in each cell. Each finished
// vertex must come to share with it a number of neighbours in some span.
//
// Those bounds are kept in lanes of machine words, one lane for each finished vertex
// from the place base on. Each lane has a top bit that is lost when it goes below 0.
type counter struct {
	free []freeCell
	// forced counts the neighbours that the row must have, capacity those that it may.
	forced, capacity int32
	forcedWalks      walks
	// By place: the common neighbours that the forced cells add, those that the free cells
	// can add, the span for those, and its top after the cursor has narrowed it.
	given, available, ceiling []int32
	spans                     []span

	base, words int
	lanes       []lane // by place
	guards      []uint64
	// columns has a 1 in the lane of each neighbour of a free cell.
	columns []uint64
	// slack holds for each free cell, and for the end, how many more common neighbours
	// each lane may take, and then how many of the possible ones it may pass up.
	slack []uint64
}

type lane struct{ word, shift uint16 }

type freeCell struct {
	index, size, first, degree int32
	// after is the size of the later free cells.
	after int32
	// cost is the least that each new neighbour here closes.
	cost walks
}

// listCells sorts the cells into forced, barred and free. It reports false if a cell can
// be neither joined nor left.
func (t *Tree) listCells(l *tier) bool {
	k := t.depth
	l.free, l.forced, l.capacity, l.forcedWalks = l.free[:0], 0, 0, walks{}
	l.given, l.available = zeroed(l.given, k), zeroed(l.available, k)
	l.base = k
	for c, cell := range l.cells {
		_, size := l.members(c)
		l.row[rowHeader+c] = 0
		switch {
		case size == 0 || l.barred[c] == cannotJoin:
		case l.barred[c] == 0:
			l.base = min(l.base, int(cell.first))
			l.capacity += size
			l.free = append(l.free, freeCell{index: int32(c), size: size, first: min(cell.first, int32(k)), degree: cell.degree})
		case l.barred[c] == mustJoin:
			l.forced += size
			l.row[rowHeader+c] = size
			for u := range t.neighbours(cell.start).all {
				i := t.place[u]
				l.given[i] += size
				l.forcedWalks.triangles += int64(size * l.joined[i])
				l.forcedWalks.quadrangles += int64(size) * int64(l.common[i])
			}
		default:
			return false
		}
	}
	t.layOutLanes(l)
	after := l.capacity
	for f := range l.free {
		free, column := &l.free[f], l.columns[f*l.words:]
		after -= free.size
		free.after = after
		for u := range t.neighbours(l.cells[free.index].start).all {
			i := t.place[u]
			column[l.lanes[i].word] |= 1 << (l.lanes[i].shift & 63)
			l.available[i] += free.size
			free.cost.triangles += int64(l.joined[i])
			free.cost.quadrangles += int64(l.common[i] + l.given[i])
		}
	}
	return true
}

func (t *Tree) laneWidth() int { return bits.Len(uint(t.n)) + 1 }

func (t *Tree) layOutLanes(l *tier) {
	k, width := t.depth, t.laneWidth()
	if l.lanes == nil {
		l.lanes, l.spans, l.ceiling = make([]lane, k), make([]span, k), make([]int32, k)
	}
	l.guards = append(l.guards[:0], 0)
	word, shift := 0, 0
	for i := l.base; i < k; i++ {
		if shift+width > 64 {
			word, shift, l.guards = word+1, 0, append(l.guards, 0)
		}
		l.lanes[i] = lane{uint16(word), uint16(shift)}
		shift += width
		l.guards[word] |= 1 << (shift - 1)
	}
	l.words = len(l.guards)
	l.columns, l.slack = zeroed(l.columns, len(l.free)*l.words), zeroed(l.slack, 2*(len(l.free)+1)*l.words)
}

// countRows tries every row with the degree and loop at hand.
func (t *Tree) countRows(l *tier) {
	k, v := t.depth, t.vertices[t.depth]
	left := v.degree - l.cells[l.target].degree - l.forced
	room := walks{l.room.triangles - l.forcedWalks.triangles, l.room.quadrangles - l.forcedWalks.quadrangles}
	if room.triangles < 0 || room.quadrangles < 0 {
		return
	}
	t.work.Add(20 + 12*k)
	take, pass := l.slack[:l.words], l.slack[l.words:2*l.words]
	copy(take, l.guards)
	copy(pass, l.guards)
	for i := range k {
		s, have := t.commonSpan(t.vertices[i], v, l.joined[i]), l.common[i]+l.given[i]
		s = span{max(s.low-have, left-l.capacity+l.available[i], 0), min(s.high-have, l.available[i], left)}
		if s.low > s.high {
			return
		}
		l.spans[i] = s
		if at := l.lanes[i]; i >= l.base {
			take[at.word] |= uint64(s.high) << (at.shift & 63)
			pass[at.word] |= uint64(l.available[i]-s.low) << (at.shift & 63)
		}
	}
	if l.inside > 0 && !t.beginCursor(l) {
		return
	}
	t.chooseCounts(l, 0, left, room)
}

// commonSpan bounds the neighbours that two vertices share.
func (t *Tree) commonSpan(u, v vertex, joined int32) span {
	if !t.Cuts.Has(tree.Minors) {
		return span{0, int32(t.n)}
	}
	u.side, v.side = u.side*v.side, 1
	known := &t.minors[uint32(u.degree*11+v.degree*4+u.loop*29+v.loop*37+u.side)%uint32(len(t.minors))]
	if known.u != u || known.v != v {
		*known = minor{u, v, [2]span{t.commonNeighbours(u, v, 0), t.commonNeighbours(u, v, 1)}}
	}
	return known.spans[joined]
}

// minor remembers commonNeighbours for two vertices, apart and joined.
type minor struct {
	u, v  vertex
	spans [2]span
}

// beginCursor takes the cursor past the finished vertices that no free cell touches.
func (t *Tree) beginCursor(l *tier) bool {
	z, v, cursor := &t.views[0], t.vertices[t.depth], &l.cursor
	if !cursor.Begin(z.diagonal(v), z.length(v), z.length(v)) {
		return false
	}
	cursor.Side = float64(v.side)
	for i, u := range t.vertices[:t.depth] {
		cursor.Y[i], cursor.YY[i] = z.entries(u, v, l.joined[i], l.common[i]+l.given[i])
	}
	for i := range l.base {
		t.work.Add(l.inside * (10 + i/2))
		if low, high := cursor.Aim(i); low > 0 || high < 0 || !cursor.Fix(i, 0) {
			return false
		}
	}
	return l.base == t.depth || t.narrow(l, l.slack, l.base)
}

// narrow asks the cursor about a place, and tightens its lane in the slack.
func (t *Tree) narrow(l *tier, slack []uint64, i int) bool {
	t.work.Add(l.inside * (10 + i/2))
	low, high := l.cursor.Aim(i)
	unit, s := t.views[0].step*t.views[0].step, l.spans[i]
	low, high = max(math.Ceil(low/unit), float64(s.low)), min(math.Floor(high/unit), float64(s.high))
	if low > high {
		return false
	}
	at := l.lanes[i]
	take, pass := &slack[at.word], &slack[l.words+int(at.word)]
	l.ceiling[i] = int32(high)
	*take -= uint64(s.high-int32(high)) << (at.shift & 63)
	*pass -= uint64(int32(low)-s.low) << (at.shift & 63)
	return l.guards[at.word]&^(*take&*pass) == 0
}

// settle fixes the places from one that is narrowed up to another, and narrows that.
func (t *Tree) settle(l *tier, slack []uint64, from, to int) bool {
	mask, unit := uint64(1)<<(t.laneWidth()-1)-1, t.views[0].step*t.views[0].step
	for i := from; i < to; i++ {
		added := l.ceiling[i] - int32(slack[l.lanes[i].word]>>(l.lanes[i].shift&63)&mask)
		if !l.cursor.Fix(i, unit*float64(added)) || i+1 < t.depth && !t.narrow(l, slack, i+1) {
			return false
		}
	}
	return true
}

// chooseCounts chooses the counts from free cell f on, with left neighbours to go.
func (t *Tree) chooseCounts(l *tier, f int, left int32, room walks) {
	words := l.words
	slack := l.slack[2*f*words:][:2*words]
	if l.inside > 0 && f > 0 {
		from, to := int(l.free[f-1].first), t.depth
		if f < len(l.free) {
			to = int(l.free[f].first)
		}
		if from < to && !t.settle(l, slack, from, to) {
			return
		}
	}
	if f == len(l.free) {
		t.tryRow(l)
		return
	}
	t.work.Add(8 + 4*words)
	free, column, guards := &l.free[f], l.columns[f*words:][:words], l.guards[:words]
	next := l.slack[2*(f+1)*words:][:2*words]
	for count := min(free.size, left); count >= 0 && left-count <= free.after && !t.work.Stopped; count-- {
		c := int64(count)
		rest := walks{room.triangles - c*free.cost.triangles, room.quadrangles - c*free.cost.quadrangles - c*(c-1)/2*int64(free.degree)}
		lost := uint64(rest.triangles|rest.quadrangles) >> 63
		for w, ones := range column {
			take, pass := slack[w]-uint64(count)*ones, slack[words+w]-uint64(free.size-count)*ones
			next[w], next[words+w] = take, pass
			lost |= guards[w] &^ (take & pass)
		}
		if lost == 0 {
			l.row[rowHeader+free.index] = count
			t.chooseCounts(l, f+1, left-count, rest)
		}
	}
}
