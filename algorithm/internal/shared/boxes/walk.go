package boxes

import (
	"context"
	"math"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/internal/exact"
)

// state is what the blocks before one have settled, in each embedding.
type state struct {
	// value is the coordinate so far, width the bound on it, and room the part of the
	// norm 1 that the earlier coordinates leave.
	value, width, room []float64
	// started says that some coefficient is not zero.
	started bool
}

// box is the range of a block's traces, and offsets are its centre on the normals.
type box struct{ centre, half, offsets []float64 }

type walker struct {
	*Search
	x      []float64
	states []state
	boxes  []box
	// next hears that the blocks before the given one are settled. Once it or pause
	// returns an error, the walk unwinds.
	next  func(block int) error
	pause func() error
	// work counts operations, in units of about a nanosecond, and due is that of the next pause.
	work, due int
}

func (s *Search) newWalker() *walker {
	w := &walker{Search: s, x: make([]float64, len(s.rows))}
	vector := func() []float64 { return make([]float64, s.r) }
	for range len(s.blocks) + 1 {
		w.states = append(w.states, state{value: vector(), width: vector(), room: vector()})
		w.boxes = append(w.boxes, box{vector(), vector(), vector()})
	}
	for sigma := range s.r {
		w.states[0].room[sigma] = 1 + s.spare
	}
	w.open(0, &w.states[0])
	return w
}

// open starts a coordinate, given the room.
func (w *walker) open(coordinate int, at *state) {
	first := coordinate * w.r
	clear(at.value)
	for i, x := range w.x[:first] {
		addScaled(at.value, x, w.images[i][first:])
	}
	for sigma, room := range at.room {
		at.width[sigma] = math.Sqrt(max(room, 0)) * w.lengths[first+sigma]
	}
	w.work += (first/2 + 4) * w.r
}

func addScaled(dst []float64, x float64, src []float64) {
	if x != 0 {
		for i, y := range src[:len(dst)] {
			dst[i] += x * y
		}
	}
}

func dot(a, b []float64) (sum float64) {
	for i, y := range b[:len(a)] {
		sum += a[i] * y
	}
	return sum
}

// expand lists the choices in a block. The box of a trace is the sum of the boxes of its
// terms, and what its siblings can reach narrows it.
func (w *walker) expand(index int) error {
	b, at, box := &w.blocks[index], &w.states[index], &w.boxes[index]
	box.centre, box.half = b.trace(box.centre, at.value), b.trace(box.half, at.width)
	square, total, reach := 0.0, 0.0, math.Inf(1)
	for i, half := range box.half {
		if b.siblings > 0 && i%b.siblings == 0 {
			total, reach = 0, 0
			for j := i; j < i+b.siblings; j++ {
				total, reach = total+box.centre[j], reach+box.half[j]
			}
		}
		low, high := max(-half, total-reach+half), min(half, total+reach-half)
		box.centre[i], box.half[i] = (low+high)/2-box.centre[i], (high-low)/2+w.slack
		square += box.half[i] * box.half[i]
	}
	for i, normal := range b.normals {
		box.offsets[i] = dot(box.centre, normal)
	}
	w.work += 40 + 2*w.r + (8+b.size)*len(box.half)
	radius := math.Sqrt(square) + w.slack
	return w.choose(index, b.size-1, radius*radius, at.started)
}

// choose lists the points in the ball around the box, as Fincke and Pohst do. Of a
// vector and its negative, it takes the one whose first coefficient is positive.
func (w *walker) choose(index, i int, square float64, started bool) error {
	if w.work += 30; w.work > w.due {
		w.due = w.work + 1<<18
		if err := w.pause(); err != nil {
			return err
		}
	}
	if i < 0 {
		return w.settle(index, started)
	}
	b := &w.blocks[index]
	x, line := w.x[b.start:][:b.size], b.triangle[i]
	centre, radius := w.boxes[index].offsets[i]-dot(x[i+1:], line[i+1:]), math.Sqrt(square)
	c := math.Ceil((centre - radius) / line[i])
	if !started {
		c = max(c, 0)
	}
	for offset := c*line[i] - centre; offset <= radius; offset = c*line[i] - centre {
		x[i] = c
		if err := w.choose(index, i-1, max(square-offset*offset, 0), started || c != 0); err != nil {
			return err
		}
		c++
	}
	return nil
}

// settle goes on from a point of the ball if it lies in the box.
func (w *walker) settle(index int, started bool) error {
	b, box := &w.blocks[index], &w.boxes[index]
	x := w.x[b.start:][:b.size]
	for j, half := range box.half {
		if w.work += 4 + b.size; math.Abs(dot(x, b.columns[j])-box.centre[j]) > half {
			return nil
		}
	}
	from, to, first := &w.states[index], &w.states[index+1], b.coordinate*w.r
	to.started = started
	copy(to.value, from.value)
	for i, c := range x {
		addScaled(to.value, c, w.images[b.start+i][first:])
	}
	w.work += (2 + b.size/2) * w.r
	if b.run > 1 {
		copy(to.width, from.width)
		copy(to.room, from.room)
		return w.next(index + 1)
	}
	for sigma, value := range to.value {
		value /= w.lengths[first+sigma]
		to.room[sigma] = from.room[sigma] - value*value
	}
	if b.coordinate == 0 && !w.isLeast() {
		return nil
	}
	if b.coordinate+1 < w.n {
		w.open(b.coordinate+1, to)
	} else if slices.Max(to.room) > 2*w.spare {
		return nil
	}
	return w.next(index + 1)
}

// Listing is a search that any number of goroutines may share.
type Listing struct {
	*Search
	// A ticket stands for one value of the first coordinate.
	tickets atomic.Int64
}

// Units prepares to list Den times every unit vector, up to sign and the symmetries,
// and perhaps a few more vectors.
func (s *Search) Units() *Listing { return &Listing{Search: s} }

// Run visits the vectors that no other call takes, until visit returns an error. The
// slice is reused.
func (l *Listing) Run(ctx context.Context, visit func(v []exact.Int) error) error {
	w, v := l.newWalker(), make([]exact.Int, len(l.rows))
	seen, ticket := int64(0), int64(0)
	w.pause = ctx.Err
	w.next = func(index int) error {
		if index == len(w.blocks)/w.n {
			if seen++; ticket < seen {
				ticket = l.tickets.Add(1)
			}
			if ticket != seen {
				return nil
			}
		}
		if index < len(w.blocks) {
			return w.expand(index)
		}
		clear(v)
		for i, x := range w.x {
			exact.AddMul(v, exact.New(int64(x)), w.rows[i])
		}
		return visit(v)
	}
	return w.expand(0)
}
