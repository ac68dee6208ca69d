package switching

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// simplicity is what a set of values contributes to the choice of a simplest
// conjugator: its level ideal, and whether it is rational.
type simplicity struct {
	key        string
	irrational bool
	norm       exact.Int
	witnesses  []exact.Int           // some values that have this simplicity
	with       map[int32]*simplicity // by value up to sign
}

// simplicityOf returns the worker's one copy of a simplicity.
func (w *walk) simplicityOf(witnesses []exact.Int, irrational bool) *simplicity {
	ideal := w.k.LevelIdeal(witnesses, exact.New(w.level))
	key := fmt.Sprintf("%v%t", ideal.Basis, irrational)
	if w.simplicities[key] == nil {
		w.simplicities[key] = &simplicity{key, irrational, ideal.Norm(), witnesses, map[int32]*simplicity{}}
	}
	return w.simplicities[key]
}

// join returns s with the values of c.
func (w *walk) join(s *simplicity, c column) *simplicity {
	for _, e := range c {
		next := s.with[e.value/2]
		if next == nil {
			a := w.values[e.value].element
			next = w.simplicityOf(slices.Concat(s.witnesses, a), s.irrational || !field.IsRational(a))
			s.with[e.value/2] = next
		}
		s = next
	}
	return s
}

// witness is the simplest conjugator met of one class.
type witness struct {
	*simplicity
	columns []column
	// position is its place in the order of a search by one worker.
	position int64
}

// isSimplerThan breaks ties by position, so that the number of workers does not matter.
func (a witness) isSimplerThan(b witness) bool {
	if a.irrational != b.irrational {
		return b.irrational
	}
	if c := a.norm.Cmp(b.norm); c != 0 {
		return c < 0
	}
	return cmp.Or(cmp.Compare(len(a.columns), len(b.columns)), cmp.Compare(a.position, b.position)) < 0
}
