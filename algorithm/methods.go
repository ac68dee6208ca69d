package algorithm

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/krylov"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

var methods = map[Method]search.Method{MethodLattice: lattice.Search, MethodKrylov: krylov.Search}

// method resolves MethodAuto. The lattice method is never much slower, and makes
// its own choices between envelopes, cosets and reduction.
func (o *Options) method() Method {
	if o.Method == MethodKrylov {
		return MethodKrylov
	}
	return MethodLattice
}

// findConjugators searches the selected primes.
func (j *job) findConjugators(ctx context.Context) error {
	method := j.options.method()
	outcome, err := j.run(ctx, method)
	if err == nil || len(outcome.Conjugators) > len(j.outcome.Conjugators) {
		j.outcome, j.counted = outcome, true
	}
	if err != nil || !j.options.CrossCheck {
		return err
	}
	other := MethodKrylov
	if method == MethodKrylov {
		other = MethodLattice
	}
	second, err := j.run(ctx, other)
	if err != nil {
		return err
	}
	found := map[Method][]*Matrix{method: j.arranged(outcome.Conjugators), other: j.arranged(second.Conjugators)}
	byLattice, byKrylov := found[MethodLattice], found[MethodKrylov]
	if slices.CompareFunc(byLattice, byKrylov, compareConjugators) != 0 {
		return &CrossCheckError{OnlyLattice: without(byLattice, byKrylov), OnlyKrylov: without(byKrylov, byLattice)}
	}
	return nil
}

func (j *job) run(ctx context.Context, method Method) (search.Outcome, error) {
	outcome, err := methods[method](ctx, &j.problem)
	if level := exact.FromUint64(j.options.Level); !level.IsZero() {
		outcome.Conjugators = slices.DeleteFunc(outcome.Conjugators, func(q *field.Matrix) bool { return !level.Mod(q.Den).IsZero() })
	}
	return outcome, err
}

// arranged gives each conjugator its canonical columns, and sorts them with the
// identity first.
func (j *job) arranged(conjugators []*field.Matrix) []*Matrix {
	out := make([]*Matrix, len(conjugators))
	for i, q := range conjugators {
		out[i] = j.options.Field.fromInner(classes.Arrange(j.problem.Field, q))
	}
	slices.SortFunc(out, compareConjugators)
	return out
}

func compareConjugators(a, b *Matrix) int {
	nonZero := func(m *Matrix) (count int) {
		for entry := range slices.Chunk(m.num, m.terms) {
			if !exact.IsZero(entry) {
				count++
			}
		}
		return count
	}
	return cmp.Or(cmp.Compare(nonZero(a), nonZero(b)), a.den.Cmp(b.den), exact.Compare(a.num, b.num))
}

// without returns the members of a sorted list that another one lacks.
func without(list, other []*Matrix) []*Matrix {
	return slices.DeleteFunc(slices.Clone(list), func(q *Matrix) bool {
		_, found := slices.BinarySearchFunc(other, q, compareConjugators)
		return found
	})
}
