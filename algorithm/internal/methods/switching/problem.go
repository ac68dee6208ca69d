package switching

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// problem holds what does not change during a search.
type problem struct {
	k    *field.Field
	n, r int
	// x has its coordinates reordered so that twins are neighbours. Two coordinates
	// are twins if swapping them fixes X, which is an equivalence relation.
	x        *field.Matrix
	original []int // where each coordinate was in the caller's matrix
	// The twins of i are the coordinates from start[i] up to end[i], exclusive.
	start, end []int32

	level  int64
	filter classes.Filter
	values []value
	ring
	powers [][]int64 // X, X², … in the ring

	search.Resources
	tuning
	memory *search.Meter
	cores  *pool.Pool

	// Scratch space for one element and one column.
	product field.Element
	dealt   column
}

// column is ℓq for a unit vector q: its non-zero entries, by increasing coordinate.
type column []entry

// entry puts problem.values[value] at a coordinate.
type entry struct{ at, value int32 }

// Sizes for the memory meter.
const (
	entryBytes  = 8
	columnBytes = 24
	keyBytes    = 64 // of a map, for each key besides its text
)

// tuning chooses between paths that give the same conjugators.
type tuning struct {
	// Congruences are taken modulo a divisor of the level up to maxRoot.
	maxRoot int64
	// Workers share the frames once the search has branched this many ways.
	taskWays int
	// Below this many vectors of length ℓ², or candidates, a stage stays on one core.
	sharedVectors    float64
	sharedCandidates int
}

func tuned() tuning {
	return tuning{
		maxRoot:          1 << 13, // keeps residues below 2²⁶, so that products stay below 2⁵²
		taskWays:         1 << 15, // large tasks repeat states, and small ones the top; set on T(8) and the 4-cube
		sharedVectors:    1e5,     // either takes about a millisecond, far more than waking the workers
		sharedCandidates: 100,
	}
}

// forWorker returns the same problem with scratch space of its own.
func (p *problem) forWorker() *problem {
	own := *p
	own.product, own.dealt = make(field.Element, p.r), make(column, 0, p.n)
	return &own
}

func (p *problem) reserve(bytes int) error { return p.memory.Reserve(int64(bytes)) }

func newProblem(k *field.Field, x *field.Matrix, f classes.Filter, r search.Resources, t tuning) *problem {
	p := &problem{k: k, n: x.N, r: k.Degree, filter: f, Resources: r, tuning: t, memory: r.Memory.Account(), cores: pool.New(r.Workers)}
	placed := make([]bool, p.n)
	for i := range p.n {
		if placed[i] {
			continue
		}
		start := len(p.original)
		for j := i; j < p.n; j++ {
			if !placed[j] && areTwins(x, i, j) {
				placed[j], p.original = true, append(p.original, j)
			}
		}
		for range p.original[start:] {
			p.start, p.end = append(p.start, int32(start)), append(p.end, int32(len(p.original)))
		}
	}
	p.x = k.NewMatrix(p.n)
	for i, row := range p.original {
		for j, column := range p.original {
			copy(p.x.At(i, j), x.At(row, column))
		}
	}
	return p
}

func areTwins(x *field.Matrix, i, j int) bool {
	for l := range x.N {
		if l != i && l != j && !exact.Equal(x.At(i, l), x.At(j, l)) {
			return false
		}
	}
	return exact.Equal(x.At(i, i), x.At(j, j))
}

// isRigid reports whether every conjugator gives X back. If all coordinates are
// twins then X = aI + bJ, and QᵀJQ = J when Q fixes the all-ones vector.
func (p *problem) isRigid() bool {
	return p.n < 2 || int(p.end[0]) == p.n && (p.filter.Generalized || exact.IsZero(p.x.At(0, 1)))
}

// fullWeight is Tr(ℓ²): the weight of a whole column or row of ℓQ.
func (p *problem) fullWeight() int64 { return int64(p.r) * p.level * p.level }

// rationalValue returns the value with an index over Q.
func rationalValue(index int32) int64 { return int64(index>>1+1) * int64(index&1*2-1) }

// dot returns cᵀv exactly, in scratch space.
func (p *problem) dot(c column, v []exact.Int) field.Element {
	if p.r == 1 {
		var sum exact.Int
		for _, e := range c {
			if x := v[e.at]; !x.IsZero() {
				sum = sum.Add(x.Mul(exact.New(rationalValue(e.value))))
			}
		}
		p.product[0] = sum
		return p.product
	}
	clear(p.product)
	for _, e := range c {
		p.k.AddMul(p.product, p.values[e.value].element, v[int(e.at)*p.r:][:p.r])
	}
	return p.product
}

// admits divides num by den in place, and reports whether the quotient may be an entry of a mate.
func (p *problem) admits(num field.Element, den int64, diagonal bool) bool {
	for l, c := range num {
		quotient, remainder := c.DivMod(exact.New(den))
		if !remainder.IsZero() {
			return false
		}
		num[l] = quotient
	}
	return p.filter.Admits(num, diagonal)
}

// conjugator completes the columns of a closed frame by the untouched coordinates.
func (p *problem) conjugator(columns []column) *field.Matrix {
	q := p.k.NewMatrix(p.n)
	touched := make([]bool, p.n)
	for j, c := range columns {
		for _, e := range c {
			touched[e.at] = true
			copy(q.At(p.original[e.at], j), p.values[e.value].element)
		}
	}
	for j := len(columns); j < p.n; j++ {
		i := slices.Index(touched, false)
		touched[i] = true
		q.At(p.original[i], j)[0] = exact.New(p.level)
	}
	q.Den = exact.LowestTerms(q.Num, exact.New(p.level))
	return q
}
