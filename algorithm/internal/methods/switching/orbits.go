package switching

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// sortByOrbit reorders f.live, whose first entries are the options, so that it
// begins with the orbits of the options under the automorphisms of the state, one
// after another. It returns where each orbit starts.
func (p *problem) sortByOrbit(ctx context.Context, f *frame, s state, generators []canon.Automorphism, options int) ([]int, error) {
	actions := p.actions(f, s, generators)
	if len(actions) == 0 || options < 2 {
		starts := make([]int, options)
		for i := range starts {
			starts[i] = i
		}
		return starts, nil
	}
	memory := p.memory.Account()
	defer memory.Close()
	o := orbitTable{problem: p, memory: memory, frame: f, actions: actions, numbers: map[string]int{}}
	var orbits [][]column
	var others []column
	for i, c := range f.live {
		number, known := o.numbers[string(o.key(c))]
		if !known && i >= options {
			others = append(others, c)
			continue
		}
		if !known {
			number, orbits = len(orbits), append(orbits, nil)
			if err := o.addOrbit(ctx, c, number); err != nil {
				return nil, err
			}
		}
		orbits[number] = append(orbits[number], c)
	}
	starts := make([]int, len(orbits))
	f.live = f.live[:0]
	for i, orbit := range orbits {
		starts[i], f.live = len(f.live), append(f.live, orbit...)
	}
	f.live = append(f.live, others...)
	return starts, nil
}

// actions returns the signed permutations of the coordinates that the
// generators induce, leaving out the trivial ones.
func (p *problem) actions(f *frame, s state, generators []canon.Automorphism) [][]canon.Point {
	if s.Signed {
		generators = generators[1:] // −I moves no column
	}
	var actions [][]canon.Point
	for _, g := range generators {
		if int(g[0].From) >= len(s.coordinates) {
			continue
		}
		action := make([]canon.Point, p.n)
		for i := range action {
			action[i] = canon.NewPoint(i, 1)
		}
		for _, m := range g {
			if int(m.From) >= len(s.coordinates) {
				break
			}
			from, to := s.coordinates[m.From], s.coordinates[m.To.Vertex()]
			for i := from; i == from || f.isFresh(from) && i < p.end[from]; i++ {
				action[i] = canon.NewPoint(int(to+i-from), m.To.Sign())
			}
		}
		actions = append(actions, action)
	}
	return actions
}

// orbitTable numbers the orbits of columns.
type orbitTable struct {
	*problem
	memory  *search.Meter
	frame   *frame
	actions [][]canon.Point
	numbers map[string]int
	// Scratch space.
	sorted column
	keys   [2][]byte
}

func (o *orbitTable) addOrbit(ctx context.Context, c column, number int) error {
	o.numbers[string(o.key(c))] = number
	size := len(c)
	pending, image := slices.Clone(c), make(column, size) // pending holds columns end to end
	for c = slices.Clone(c); len(pending) > 0; {
		pending = pending[:len(pending)-copy(c, pending[len(pending)-size:])]
		if err := cmp.Or(ctx.Err(), o.memory.Reserve(int64(keyBytes+columnBytes+entryBytes*size))); err != nil {
			return err
		}
		for _, action := range o.actions {
			for i, e := range c {
				image[i] = entry{int32(action[e.at].Vertex()), e.value ^ int32(action[e.at]&1)}
			}
			if slices.Equal(image, c) {
				continue
			}
			key := o.key(image)
			if _, known := o.numbers[string(key)]; !known {
				o.numbers[string(key)], pending = number, append(pending, image...)
			}
		}
	}
	return nil
}

// key identifies c up to sign and permutations of fresh twins.
func (o *orbitTable) key(c column) []byte {
	o.sorted = append(o.sorted[:0], c...)
	slices.SortFunc(o.sorted, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
	key := o.spell(0)
	if o.filter.Generalized {
		return key
	}
	for i := range o.sorted {
		o.sorted[i].value ^= 1
	}
	if opposite := o.spell(1); bytes.Compare(opposite, key) < 0 {
		return opposite
	}
	return key
}

// spell orders the values of o.sorted on each class of fresh twins, and writes it out.
func (o *orbitTable) spell(buffer int) []byte {
	c := o.sorted
	for i := range c {
		for j := i; j > 0 && c[j].at > o.frame.fresh[c[j].at] && c[j].value > c[j-1].value; j-- {
			c[j].value, c[j-1].value = c[j-1].value, c[j].value
		}
	}
	key := o.keys[buffer][:0]
	for _, e := range c {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(e.at)), uint64(e.value))
	}
	o.keys[buffer] = key
	return key
}
