package switching

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// frame is a partial conjugator: orthogonal columns, none of them ±ℓe_i, whose
// X-products may be entries of a mate. Each frame is its parent and one column.
//
// A coordinate is fresh while all the columns vanish there, and saturated when
// its row has full length. The fresh members of a class of twins are its last.
type frame struct {
	parent, child *frame // the child is reused for every next column
	column        column
	size          int

	dense  []exact.Int // the column, in full
	index  []int32     // its values by coordinate, or −1
	image  []exact.Int // X times the column
	krylov []int64     // the column times I, X, X², …, in the ring

	weight []int64 // by coordinate: the weight of its row so far
	fresh  []int32 // by coordinate: the first fresh one among its twins, or their end
	// forced marks the fresh coordinates i for which e_i cannot be a column.
	forced     []bool
	simplicity *simplicity

	// live holds the candidates that may still be added, up to permutations of fresh twins.
	live []column
	// toCoordinate and toColumn label the column's products, once labelled is set.
	toCoordinate, toColumn []int32
	labelled               bool
}

func (p *problem) newFrame(parent *frame) (*frame, error) {
	n, width := p.n, p.n*p.r
	f := &frame{
		parent: parent,
		dense:  make([]exact.Int, width), index: make([]int32, n), image: make([]exact.Int, width),
		krylov: make([]int64, width*(len(p.powers)+1)),
		weight: make([]int64, n), fresh: slices.Clone(p.start), forced: make([]bool, n),
		toCoordinate: make([]int32, n),
	}
	if parent != nil {
		f.size = parent.size + 1
	}
	f.toColumn = make([]int32, f.size)
	return f, p.reserve(32*width + 8*len(f.krylov) + 25*n)
}

func (f *frame) isFresh(i int32) bool { return i >= f.fresh[i] }

// columns returns the columns, last first.
func (f *frame) columns() []column {
	columns := make([]column, 0, f.size)
	for ; f.size > 0; f = f.parent {
		columns = append(columns, f.column)
	}
	return columns
}

// setColumn makes f its parent with the column c, if exact arithmetic allows that.
func (p *problem) setColumn(f *frame, c column) bool {
	for g := f.parent; g.size > 0; g = g.parent {
		if !exact.IsZero(p.dot(c, g.dense)) || !p.admits(p.dot(c, g.image), p.level*p.level, false) {
			return false
		}
	}
	f.column, f.labelled = c, false
	clear(f.dense)
	for i := range f.index {
		f.index[i] = -1
	}
	copy(f.weight, f.parent.weight)
	copy(f.fresh, f.parent.fresh)
	for _, e := range c {
		v := &p.values[e.value]
		copy(f.dense[int(e.at)*p.r:], v.element)
		f.index[e.at] = e.value
		f.weight[e.at] += v.weight
		for i := p.start[e.at]; i < p.end[e.at]; i++ {
			f.fresh[i] = max(f.fresh[i], e.at+1)
		}
	}
	p.setImages(f)
	for i := range int32(p.n) {
		f.forced[i] = f.isFresh(i) && (f.parent.forced[i] || p.forces(f, int(i)))
	}
	return true
}

func (p *problem) setImages(f *frame) {
	r, width := p.r, p.n*p.r
	clear(f.image)
	clear(f.krylov[:width])
	for _, e := range f.column {
		v := &p.values[e.value]
		p.k.AddScaled(f.image, v.element, p.x.Row(int(e.at)))
		copy(f.krylov[int(e.at)*r:], v.multiples[:r])
	}
	for j, power := range p.powers {
		for i := range p.n {
			for l := range r {
				f.krylov[(j+1)*width+i*r+l] = p.dotResidue(f.column, p.row(power, int32(i)), l)
			}
		}
	}
}

// forces reports whether the last column of f rules out e_i.
func (p *problem) forces(f *frame, i int) bool {
	for at := i * p.r; at < len(f.krylov); at += p.n * p.r {
		for _, c := range f.krylov[at : at+p.r] {
			if c%p.root != 0 {
				return true
			}
		}
	}
	copy(p.product, f.image[i*p.r:])
	return !p.admits(p.product, p.level, false)
}

// fits tests a live candidate of the parent of f against the last column.
func (p *problem) fits(f *frame, c column) bool {
	var trace int64
	for _, e := range c {
		if other := f.index[e.at]; other >= 0 {
			v := &p.values[e.value]
			if f.weight[e.at]+v.weight > p.fullWeight() {
				return false
			}
			trace += v.trace(&p.values[other])
		}
	}
	if trace != 0 {
		return false
	}
	// Over Q the trace was the product with the first vector.
	width := p.n * p.r
	for at := len(f.krylov) - width; at > 0 || at == 0 && p.r > 1; at -= width {
		if !p.annihilates(c, f.krylov[at:]) {
			return false
		}
	}
	return p.filter.AdmitsAll() || p.admits(p.dot(c, f.image), p.level*p.level, false)
}

// options moves the live candidates that need trying to the front and counts
// them. It also reports whether f is closed: the fresh coordinates complete it
// to a conjugator.
//
// Otherwise some coordinate is open, being forced or neither fresh nor saturated.
// Every completion has further columns that fill up that row, so it suffices to
// try those; the coordinate with fewest is taken.
func (p *problem) options(f *frame) (options int, closed bool) {
	counts, weights := make([]int32, p.n), slices.Clone(f.weight)
	for _, c := range f.live {
		// Such a candidate stands for several columns.
		several := slices.ContainsFunc(c, func(e entry) bool { return f.isFresh(e.at) && p.end[e.at]-f.fresh[e.at] > 1 })
		for _, e := range c {
			counts[e.at]++
			if weights[e.at] = min(weights[e.at]+p.values[e.value].weight, p.fullWeight()); several {
				weights[e.at] = p.fullWeight()
			}
		}
	}
	best := int32(-1)
	for i := range int32(p.n) {
		open := f.forced[i] && i == f.fresh[i] || !f.isFresh(i) && f.weight[i] < p.fullWeight()
		if open && weights[i] < p.fullWeight() {
			return 0, false
		}
		if open && (best < 0 || counts[i] < counts[best]) {
			best = i
		}
	}
	if best < 0 {
		return len(f.live), true
	}
	for next := 0; options < int(counts[best]); next++ {
		if c := f.live[next]; slices.ContainsFunc(c, func(e entry) bool { return e.at == best }) {
			f.live[next], f.live[options] = f.live[options], c
			options++
		}
	}
	return options, false
}
