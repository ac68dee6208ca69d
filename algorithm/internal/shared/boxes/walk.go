package boxes

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/internal/exact"
)

// state is what the blocks before one have chosen: the sum of their rows, and the ties left.
type state struct {
	y    []float64
	ties []tie
}

// coordinate holds one value for each embedding.
type coordinate struct {
	// room is the part of the norm 1 that the earlier coordinates leave. It confines value,
	// once that is known, to centre ± half. The last coordinate is at least near from its centre.
	room, centre, half, near, value []float64
}

type walker struct {
	*Search
	meter
	states       []state
	listers      []*lister
	coordinates  []coordinate
	centre, half []float64
	signs        signs
	// next hears that the blocks before the given one are settled.
	next func(block int) error
}

func (s *Search) newWalker() *walker {
	w := &walker{Search: s, centre: make([]float64, s.r), half: make([]float64, s.r)}
	for _, y := range rowsOfFloats(len(s.blocks)+1, s.n*s.r) {
		w.states = append(w.states, state{y: y})
	}
	for index := range s.blocks {
		l := newLister(&s.blocks[index].grid, &w.meter)
		l.visit = func(x []float64) error { return w.advance(index, x) }
		w.listers = append(w.listers, l)
	}
	for range s.n + 1 {
		rows := rowsOfFloats(5, s.r)
		w.coordinates = append(w.coordinates, coordinate{rows[0], rows[1], rows[2], rows[3], rows[4]})
	}
	for sigma := range s.r {
		w.coordinates[0].room[sigma] = 1 + s.spare
	}
	w.states[0].ties, w.signs.meter = s.ties, &w.meter
	w.open(0)
	return w
}

// open finds the box of a coordinate, given the room.
func (w *walker) open(k int) {
	at, own := &w.coordinates[k], w.axes[k][k]
	clear(at.centre)
	for j, earlier := range w.coordinates[:k] {
		for sigma, c := range w.axes[k][j] {
			at.centre[sigma] -= c * earlier.value[sigma]
		}
	}
	for sigma, room := range at.room {
		at.centre[sigma] /= own[sigma]
		at.half[sigma] = (math.Sqrt(room) + 4*tolerance) / own[sigma]
		if k == w.n-1 {
			at.near[sigma] = (math.Sqrt(max(room-2*w.spare, 0)) - 4*tolerance) / own[sigma]
		}
	}
	w.work += (8 + k) * w.r
}

// close takes a coordinate as settled, and reports whether a unit vector can have it.
func (w *walker) close(k int, y []float64) bool {
	at, left := &w.coordinates[k], w.coordinates[k+1].room
	clear(at.value)
	for l, c := range y[w.offset(k):][:w.r] {
		addScaled(at.value, c, w.values[l])
	}
	w.work += (6 + w.r/4) * w.r
	for sigma, value := range at.value {
		z := (value - at.centre[sigma]) * w.axes[k][k][sigma]
		if left[sigma] = at.room[sigma] - z*z; left[sigma] < 0 {
			return false
		}
	}
	if k+1 == w.n {
		return slices.Max(left) <= 2*w.spare
	}
	w.open(k + 1)
	return true
}

// box returns that of a block's trace, less what y has of it. It is the sum of the boxes of the terms.
func (w *walker) box(b *block, y []float64) (centre, half []float64) {
	at := &w.coordinates[b.coordinate]
	centre, half = w.centre[:w.r-b.start], w.half[:w.r-b.start]
	b.sum(centre, at.centre)
	b.sum(half, at.half)
	for i := b.start; i < w.r; i++ {
		addScaled(centre, -y[i], b.sums[i])
	}
	w.work += 60 + 4*w.r + len(half)*(8+len(half)/4)
	return centre, half
}

// expand lists the choices in a block. Its rows add nothing to a sum of siblings, which narrows the box.
func (w *walker) expand(index int) error {
	b, l := &w.blocks[index], w.listers[index]
	y := w.states[index].y[b.offset:][:w.r]
	if w.mass(y, 0) > w.maxMass {
		return ErrSkew
	}
	centre, half := w.box(b, y)
	total, reach := 0.0, math.Inf(1)
	bySigns := b.coordinate == w.n-1 && b.siblings > 0 && b.siblings*b.run <= mostSigns
	for j := 0; j < len(half); j += b.stride {
		if b.siblings > 0 && j%b.siblings == 0 {
			total, reach = 0, 0
			for i := j; i < j+b.siblings; i++ {
				total, reach = total+centre[i], reach+half[i]
			}
			if bySigns && !w.signs.match(&w.coordinates[b.coordinate], j*b.run, b.step, -total) {
				return nil
			}
		}
		others := reach - half[j]
		low, high := max(-half[j], -total-others), min(half[j], others-total)
		if bySigns {
			low, high = max(low, w.signs.low[j%b.siblings]), min(high, w.signs.high[j%b.siblings])
		}
		if low > high {
			return nil
		}
		l.centre[j/b.stride], l.half[j/b.stride] = centre[j]+(low+high)/2, (high-low)/2
	}
	return l.list()
}

// advance goes on from a point of a block's box.
func (w *walker) advance(index int, x []float64) error {
	b, from, to := &w.blocks[index], &w.states[index], &w.states[index+1]
	copy(to.y, from.y)
	for i, c := range x {
		addScaled(to.y[:len(b.rows[i])], c, b.rows[i])
	}
	w.work += 20 + (2+len(x))*len(b.rows[0])/8 + len(from.ties)*(10+w.r/2)
	y := to.y[b.offset:][:w.r]
	if w.mass(y, 0) > w.maxMass {
		return ErrSkew
	}
	to.ties = to.ties[:0]
	for _, t := range from.ties {
		if b.coordinate >= len(t.signs) {
			continue
		}
		if difference := t.compare(b, y); difference < 0 {
			return nil
		} else if difference == 0 {
			to.ties = append(to.ties, t)
		}
	}
	if b.start == 0 && !w.close(b.coordinate, to.y) {
		return nil
	}
	return w.next(index + 1)
}

// Listing is a search that any number of goroutines may share.
type Listing struct {
	*Search
	// spend hears the operations, whose total does not depend on the number of goroutines.
	spend            func(work float64) error
	tickets, walkers atomic.Int64
}

// Units prepares to list Den times every unit vector, up to sign and the symmetries, and
// perhaps a few more vectors. An error from spend ends the search, and so may ErrSkew.
func (s *Search) Units(spend func(work float64) error) *Listing {
	return &Listing{Search: s, spend: spend}
}

// Run visits the vectors that no other call takes, until visit returns an error.
func (l *Listing) Run(ctx context.Context, visit func(v []exact.Int) error) error {
	w := l.newWalker()
	var seen, ticket int64
	// All walkers pass the blocks before the split, and the first one pays for that.
	first, inside, paid := l.walkers.Add(1) == 1, false, 0
	pay := func() (err error) {
		if first || inside {
			err = l.spend(float64(w.work - paid))
		}
		if paid = w.work; err != nil {
			return err
		}
		return ctx.Err()
	}
	onward := func(index int) error {
		if index < len(w.blocks) {
			return w.expand(index)
		}
		return visit(w.numerator(w.states[index].y))
	}
	w.pause = pay
	w.next = func(index int) error {
		if index != w.split {
			return onward(index)
		}
		if seen++; ticket < seen {
			ticket = l.tickets.Add(1)
		}
		if ticket != seen {
			return nil
		}
		if !first {
			paid, inside = w.work, true
		}
		err := onward(index)
		if err == nil && !first {
			err = pay()
		}
		inside = false
		return err
	}
	if err := w.expand(0); err != nil {
		return err
	}
	return pay()
}
