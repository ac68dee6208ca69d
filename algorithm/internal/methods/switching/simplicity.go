package switching

import (
	"cmp"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// simplicity is what a set of values contributes to the choice of a simplest
// conjugator: its level ideal, and whether it is rational.
type simplicity struct {
	number     int
	irrational bool
	norm       exact.Int
	witnesses  []exact.Int           // some values that have this simplicity
	with       map[int32]*simplicity // by value up to sign
}

// simplicities holds each simplicity once.
type simplicities struct {
	*problem
	mutex sync.Mutex
	known map[string]*simplicity
}

func (all *simplicities) of(witnesses []exact.Int, irrational bool) *simplicity {
	ideal := all.k.LevelIdeal(witnesses, exact.New(all.level))
	key := exact.AppendKey(nil, slices.Concat(ideal.Basis...))
	if irrational {
		key = append(key, 'i')
	}
	s := all.known[string(key)]
	if s == nil {
		s = &simplicity{len(all.known), irrational, ideal.Norm(), witnesses, map[int32]*simplicity{}}
		all.known[string(key)] = s
	}
	return s
}

// join returns s with the values of c.
func (all *simplicities) join(s *simplicity, c column) *simplicity {
	all.mutex.Lock()
	defer all.mutex.Unlock()
	for _, e := range c {
		next := s.with[e.value/2]
		if next == nil {
			a := all.values[e.value].element
			next = all.of(slices.Concat(s.witnesses, a), s.irrational || !field.IsRational(a))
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
