package level

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/canon"
)

// representatives returns one of the options from each orbit under the
// automorphisms of the state of f.
func (p *problem) representatives(ctx context.Context, f *frame, s state, generators []canon.Automorphism, options []column) ([]column, error) {
	if s.Signed {
		generators = generators[1:] // −I moves no column
	}
	actions := p.actions(f, s, generators)
	if len(actions) == 0 || len(options) < 2 {
		return options, nil
	}
	held := p.held
	defer func() { p.release(p.held - held) }()
	o := orbitSet{problem: p, frame: f, seen: map[string]bool{}}
	var kept, pending []column
	var image column
	for _, c := range options {
		if !o.add(append(image[:0], c...)) {
			continue
		}
		kept, pending = append(kept, c), append(pending, c)
		for len(pending) > 0 {
			c, pending = pending[len(pending)-1], pending[:len(pending)-1]
			if err := cmp.Or(ctx.Err(), p.reserve(keyBytes+entryBytes*len(c))); err != nil {
				return nil, err
			}
			for _, action := range actions {
				image = image[:0]
				for _, e := range c {
					image = append(image, entry{int32(action[e.at].Vertex()), e.value ^ int32(action[e.at]&1)})
				}
				if !slices.Equal(image, c) && o.add(image) {
					pending = append(pending, slices.Clone(image))
				}
			}
		}
	}
	return kept, nil
}

// actions returns the signed permutations of the coordinates that the
// generators induce, leaving out the trivial ones.
func (p *problem) actions(f *frame, s state, generators []canon.Automorphism) [][]canon.Point {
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

// orbitSet is a set of columns up to sign and permutations of fresh twins.
type orbitSet struct {
	*problem
	frame *frame
	seen  map[string]bool
	keys  [2][]byte
}

// add reports whether c is new. It may reorder c and negate it.
func (o *orbitSet) add(c column) bool {
	slices.SortFunc(c, func(a, b entry) int { return cmp.Compare(a.at, b.at) })
	key := o.key(0, c)
	if !o.filter.Generalized {
		for i := range c {
			c[i].value ^= 1
		}
		if opposite := o.key(1, c); bytes.Compare(opposite, key) < 0 {
			key = opposite
		}
	}
	if o.seen[string(key)] {
		return false
	}
	o.seen[string(key)] = true
	return true
}

// key sorts the values of c on each class of fresh twins, and spells it out.
func (o *orbitSet) key(buffer int, c column) []byte {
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
