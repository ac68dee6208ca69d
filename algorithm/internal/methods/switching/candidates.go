package switching

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/internal/exact"
)

// lister builds columns entry by entry.
type lister struct {
	*problem
	// forms[i] is a congruence modulo the ring's root that ends at coordinate i, or nil.
	forms [][]int64
	tasks *pool.Walker
	// room[d] bounds each conjugate of ℓ² minus the squares of the first d entries.
	room    [][]float64
	scratch []int64
	steps   int64
	found   []column
}

// candidates lists the columns, other than ±ℓe_i, that pass the tests on a single
// column. It lists them up to permutations of twins, in the form whose values do
// not increase along a class of twins, zeros last; and up to sign, or with sum ℓ
// for a generalized search.
func (p *problem) candidates(ctx context.Context) ([]column, error) {
	forms, err := p.congruences(ctx)
	if err != nil {
		return nil, err
	}
	var mutex sync.Mutex
	var found []column
	vectors := math.Pow(float64(p.n*p.r), min(float64(p.level*p.level), 8))
	err = p.cores.If(vectors > p.sharedVectors).Walk(ctx, func(ctx context.Context, tasks *pool.Walker) error {
		l := &lister{problem: p.forWorker(), forms: forms, tasks: tasks, scratch: make([]int64, p.n*p.r)}
		l.room = slices.Collect(slices.Chunk(slices.Repeat([]float64{p.ceiling()}, (p.n+1)*p.r), p.r))
		err := l.extend(ctx, make(column, 0, p.n), p.fullWeight())
		mutex.Lock()
		defer mutex.Unlock()
		found = append(found, l.found...)
		return err
	})
	// This is the order in which one worker finds them.
	slices.SortFunc(found, func(a, b column) int {
		return slices.CompareFunc(a, b, func(x, y entry) int { return cmp.Or(cmp.Compare(x.at, y.at), cmp.Compare(x.value, y.value)) })
	})
	return found, err
}

// extend tries every next entry of c, whose further entries must weigh that much.
func (l *lister) extend(ctx context.Context, c column, weight int64) error {
	next := int32(0)
	if len(c) > 0 {
		next = c[len(c)-1].at + 1
	}
	for at := next; int(at) < l.n; at++ {
		if at == l.start[at] || at == next {
			if err := l.tryValues(ctx, c, at, weight); err != nil {
				return err
			}
		}
		if !l.satisfiesForms(c, at) {
			break // the entry at this coordinate cannot be zero
		}
	}
	return nil
}

func (l *lister) tryValues(ctx context.Context, c column, at int32, weight int64) error {
	low, high := 0, len(l.values)
	if at > l.start[at] {
		high = int(c[len(c)-1].value) + 1
	}
	if int(at) == l.n-1 {
		low, _ = slices.BinarySearchFunc(l.values, weight, func(v value, w int64) int { return cmp.Compare(v.weight, w) })
	}
	longer := c[:len(c)+1] // c has room for n entries
	for i := low; i < high && l.values[i].weight <= weight; i++ {
		if l.steps++; l.steps%(1<<16) == 0 {
			l.Report("candidate columns", l.steps, 0)
			if err := ctx.Err(); err != nil {
				return err
			}
		}
		v := &l.values[i]
		longer[len(c)] = entry{at, int32(i)}
		if len(c) == 0 && i%2 == 0 && !l.filter.Generalized || !l.subtract(len(c), v) || !l.satisfiesForms(longer, at) {
			continue
		}
		// The first two entries make a task. No column has fewer, as no value has the full weight.
		if len(c) == 1 && !l.tasks.Mine() {
			continue
		}
		if v.weight < weight {
			if err := l.extend(ctx, longer, weight-v.weight); err != nil {
				return err
			}
		} else if l.isCandidate(longer) {
			if err := l.reserve(2*columnBytes + entryBytes*len(longer)); err != nil {
				return err
			}
			l.found = append(l.found, slices.Clone(longer))
		}
	}
	return nil
}

// subtract takes v² from what is left, and reports whether that may still be a sum of squares.
func (l *lister) subtract(depth int, v *value) bool {
	if l.r == 1 {
		return true // the weight says it all
	}
	for m, floor := range v.floor {
		l.room[depth+1][m] = l.room[depth][m] - floor
		if l.room[depth+1][m] < 0 {
			return false
		}
	}
	return true
}

// satisfiesForms checks the congruences that end at a coordinate.
func (l *lister) satisfiesForms(c column, at int32) bool {
	for _, form := range l.forms[int(at)*l.r:][:l.r] {
		if form == nil {
			continue
		}
		var sum int64
		for _, e := range c {
			coefficients := form[int(e.at)*l.r:]
			for m, residue := range l.values[e.value].multiples[:min(l.r, len(coefficients))] {
				sum += residue * coefficients[m]
			}
		}
		if sum%l.root != 0 {
			return false
		}
	}
	return true
}

// isCandidate tests a column of full weight.
func (l *lister) isCandidate(c column) bool {
	for m := 1; m < l.r; m++ { // its length must be rational
		var sum int64
		for _, e := range c {
			sum += l.values[e.value].square[m]
		}
		if sum != 0 {
			return false
		}
	}
	for _, power := range l.powers {
		if !l.hasIntegralMoment(c, power, l.scratch) {
			return false
		}
	}
	for at := c[len(c)-1].at + 1; int(at) < l.n; at++ {
		if !l.satisfiesForms(c, at) {
			return false
		}
	}
	return l.passesExactly(c)
}

// passesExactly checks the length and the sum of c, and its entry on the diagonal of a mate.
func (p *problem) passesExactly(c column) bool {
	norm, sum, moment := make(field.Element, p.r), make(field.Element, p.r), make(field.Element, p.r)
	for _, e := range c {
		a := p.values[e.value].element
		p.k.AddMul(norm, a, a)
		exact.AddMul(sum, exact.One, a)
		p.k.AddMul(moment, a, p.dot(c, p.x.Row(int(e.at))))
	}
	// The trace of the norm is that of ℓ² already.
	return field.IsRational(norm) && p.admits(moment, p.level*p.level, true) &&
		(!p.filter.Generalized || exact.Equal(sum, p.k.Integer(exact.New(p.level))))
}
