package matrixtree

import "math"

// beginCursor takes the cursor to the first finished row that a slot touches.
func (t *Tree) beginCursor(l *tier) bool {
	k := t.depth
	if !l.inside {
		return true
	}
	a := int64(l.row[0])
	fixed := l.cells[0].length + a*a
	if !l.cursor.Begin(float64(a), float64(fixed+l.mass.low), float64(fixed+l.mass.high)) {
		return false
	}
	t.work.Add(k * k)
	own := t.y[k][:k]
	for i, entry := range own {
		l.cursor.Y[i], l.cursor.YY[i] = float64(entry), float64(dot(own, t.y[i])+a*entry)
	}
	return k == 0 || t.aim(l, 0) && t.settle(l, 0, t.firstAt(l, 0))
}

// firstAt returns the first finished row that the slots from s on can still add to.
func (t *Tree) firstAt(l *tier, s int) int {
	if s == len(l.slots) {
		return t.depth
	}
	return l.slots[s].first
}

func (t *Tree) aim(l *tier, i int) bool {
	t.work.Add(insideRowTests * (6 + i/2))
	low, high := l.cursor.Aim(i)
	if low > high {
		return false
	}
	// No inner product of two rows is larger, nor any part of one.
	bound := float64(t.longest)
	l.aims[i] = span{int64(math.Ceil(min(max(low, -bound), bound+1))), int64(math.Floor(max(min(high, bound), -bound-1)))}
	return l.aims[i].low <= l.aims[i].high
}

// settle fixes the rows from one that is aimed at up to another, and aims at that.
func (t *Tree) settle(l *tier, from, to int) bool {
	for i := from; i < to; i++ {
		if l.added[i] < l.aims[i].low || l.added[i] > l.aims[i].high {
			return false
		}
		if !l.cursor.Fix(i, float64(l.added[i])) || i+1 < t.depth && !t.aim(l, i+1) {
			return false
		}
	}
	return true
}

// rank orders the entries of a cell: downwards, but with 0 last, so that the cells stay
// sorted by their first rows.
func rank(a int64) int64 {
	if a == 0 {
		return math.MinInt64
	}
	return a
}

// chooseEntries fills the slots from s on. Those before have that sum of squares.
func (t *Tree) chooseEntries(l *tier, s int, mass int64) {
	if s == len(l.slots) {
		if mass >= l.mass.low {
			t.tryRow(l)
		}
		return
	}
	here, values := &l.slots[s], t.valuesAt(l, s, mass)
	column := t.y[t.depth+s+1][:t.depth]
	// Smaller magnitudes would leave the row too short.
	least := root(l.mass.low-mass-here.rest.high-1) + 1
	for a := values.high; a >= values.low && !t.work.Stopped; a-- {
		t.work.Add(8)
		if -least < a && a < least {
			a = 1 - least
			continue
		}
		if here.follows && rank(a) > rank(int64(l.row[s])) {
			continue
		}
		t.work.Add(20 + 2*len(column))
		l.row[s+1] = int32(a)
		for i, b := range column {
			l.added[i] += a * b
		}
		if !l.inside || t.settle(l, here.first, t.firstAt(l, s+1)) {
			t.chooseEntries(l, s+1, mass+a*a)
		}
		for i, b := range column {
			l.added[i] -= a * b
		}
	}
}

// valuesAt bounds a slot by the length that is left, and by the inner product at hand: by
// Cauchy and Schwarz, the later slots change that by at most √(length · tail).
func (t *Tree) valuesAt(l *tier, s int, mass int64) span {
	here := &l.slots[s]
	left := l.mass.high - mass
	reach := root(left - here.rest.low)
	values := here.values.within(-reach, reach)
	if !l.inside || here.first == t.depth || reach < 0 {
		return values
	}
	slack := int64(math.Sqrt(float64(left)*float64(here.tail))) + min(here.tail, 1)
	aim, added, b := l.aims[here.first], l.added[here.first], t.y[here.first][t.depth+s+1]
	low, high := aim.low-added-slack, aim.high-added+slack
	if b < 0 {
		low, high, b = -high, -low, -b
	}
	// Division towards 0 rounds outwards, or to the nearest integer inside.
	return values.within(low/b, high/b)
}
