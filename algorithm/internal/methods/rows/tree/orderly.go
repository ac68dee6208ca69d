package tree

import "github.com/cospec/cospec/algorithm/internal/shared/canon"

// Labellings is a state seen through trial labellings: other sequences of its
// finished vertices, built one place at a time.
type Labellings interface {
	// Vertex returns the vertex that the state itself has at a place.
	Vertex(place int) int32
	// Rewind makes the trial equal to the state's own labelling before a place.
	Rewind(place int)
	// Ties appends, in increasing order, the finished vertices that the trial may take
	// at a place and that give the state's own row there. It reports instead if one
	// gives an earlier row.
	Ties(place int, ties []int32) (_ []int32, beaten bool)
	// Take puts a tie at a place that is not the last. It may report false if the
	// trial then has no vertex for the next place.
	Take(place int, vertex int32) bool
	// Twins reports whether swapping two finished vertices is an automorphism.
	Twins(u, v int32) bool
	// Describe returns the state as a labelled graph, and its rows as a sequence that is
	// larger for an earlier labelling.
	Describe() (state canon.Graph, rows []int64)
}

// Orderly looks for a labelling that comes before a state's own.
//
// Lemma. Of all labellings that the search can give a matrix, take the one whose
// sequence of rows comes first. No trial beats any of its states, for a trial that
// did could be continued to an earlier labelling of the whole. So each matrix
// survives, however many trials are left out.
type Orderly struct {
	labellings Labellings
	work       *Work
	depth      int
	ties       [][]int32
	image      []int32 // by vertex
	orbit      []int32 // a union–find whose roots are least
	// Bit g speaks of the automorphism found last with number g modulo 64: moving says
	// that it moves the vertex, and lowering that its cycle holds a smaller vertex.
	moving, lowering []uint64
	found            int
	trials           int
}

// NewOrderly returns the test for states on n vertices.
func NewOrderly(labellings Labellings, n int, work *Work) *Orderly {
	vertices, masks := make([]int32, 2*n), make([]uint64, 2*n)
	return &Orderly{
		labellings: labellings, work: work, ties: make([][]int32, n),
		image: vertices[:n], orbit: vertices[n:], moving: masks[:n], lowering: masks[n:],
	}
}

type verdict int8

const (
	undecided verdict = iota
	automorphic
	beaten
)

// trialsPerPair bounds the trials, by the square of the depth; beyond it a canonical
// form takes their place. Only graphs of large girth get there. The Perkel graph's tree
// stops shrinking at 32.
const trialsPerPair = 32

// IsFirst reports whether no trial beats the state with that many finished rows.
func (o *Orderly) IsFirst(depth int) bool {
	o.depth, o.found, o.trials = depth, 0, trialsPerPair*depth*depth
	for place := range depth {
		v := o.labellings.Vertex(place)
		o.orbit[v], o.image[v], o.moving[v], o.lowering[v] = v, v, 0, 0
	}
	// From the last place back, so that the automorphisms found fix all earlier places.
	for place := depth - 2; place >= 0; place-- {
		o.labellings.Rewind(place)
		ties, lost := o.labellings.Ties(place, o.ties[place][:0])
		if lost {
			return false
		}
		o.ties[place] = ties
		own := o.labellings.Vertex(place)
		for _, u := range ties {
			if u == own || o.root(u) != u {
				continue
			}
			if o.labellings.Twins(own, u) {
				o.keepSwap(own, u)
			} else if o.try(place, u, ^o.moving[u]) == beaten {
				return false
			}
		}
	}
	if o.trials >= 0 || o.work.Beaten == nil {
		return true
	}
	o.work.Add(40 * len(o.orbit) * len(o.orbit))
	return !o.work.Beaten(o.labellings.Describe())
}

// try goes on from a tie. Fixing holds the automorphisms that fix the trial so far.
func (o *Orderly) try(place int, u int32, fixing uint64) verdict {
	o.image[o.labellings.Vertex(place)] = u
	if place+1 == o.depth {
		o.keepImage()
		return automorphic
	}
	o.trials--
	if o.trials < 0 || !o.labellings.Take(place, u) {
		return undecided
	}
	ties, lost := o.labellings.Ties(place+1, o.ties[place+1][:0])
	if lost {
		return beaten
	}
	o.ties[place+1] = ties
	for _, w := range ties {
		if o.lowering[w]&fixing != 0 {
			continue
		}
		// An automorphism maps this branch to the state's own, which is done.
		if outcome := o.try(place+1, w, fixing&^o.moving[w]); outcome != undecided {
			return outcome
		}
	}
	return undecided
}

func (o *Orderly) keepSwap(u, v int32) {
	for place := range o.depth {
		w := o.labellings.Vertex(place)
		o.image[w] = w
	}
	o.image[u], o.image[v] = v, u
	o.keepImage()
}

func (o *Orderly) keepImage() {
	bit := uint64(1) << (o.found % 64)
	o.found++
	for place := range o.depth {
		v := o.labellings.Vertex(place)
		o.moving[v] &^= bit
		o.lowering[v] &^= bit
		if o.image[v] == v {
			continue
		}
		o.moving[v] |= bit
		w := o.image[v]
		for w > v {
			w = o.image[w]
		}
		if w < v {
			o.lowering[v] |= bit
		}
		a, b := o.root(v), o.root(o.image[v])
		o.orbit[max(a, b)] = min(a, b)
	}
}

func (o *Orderly) root(v int32) int32 {
	for o.orbit[v] != v {
		o.orbit[v] = o.orbit[o.orbit[v]]
		v = o.orbit[v]
	}
	return v
}
