package algorithm

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/internal/exact"
)

// checkConjugators compares what one method found with a second method's search of the
// same primes, on PARI's arithmetic.
func (q *question) checkConjugators(ctx context.Context, first findings, method Method, selected []exact.Int) (err error) {
	wide := *q
	if wide.x, err = widen(q.k, q.x, q.resources.Memory); err != nil {
		return err
	}
	second, err := wide.run(arithmetic.WithPARI(ctx), method, selected)
	if err != nil {
		return err
	}
	return disagreement(first, second, func(found findings) ([]*Matrix, error) {
		kept, err := wide.common(ctx, first.method, found.conjugators)
		return q.arranged(kept), err
	})
}

// common returns those of some conjugators that both the first method and its check must find.
func (q *question) common(ctx context.Context, first Method, conjugators []*field.Matrix) (kept []*field.Matrix, err error) {
	switch {
	case !q.NoCount:
		return conjugators, nil
	case first != MethodFrames: // each may skip what the filter refuses
		return classes.Kept(ctx, q.k, q.x, conjugators, q.filter)
	}
	// The frames skip the class of X too, so each mate's simplest conjugator is compared.
	mates, err := classes.Sort(ctx, q.k, q.x, conjugators, q.filter)
	for _, m := range mates {
		kept = append(kept, m.Q)
	}
	return kept, err
}

// checkIntegerMates compares the classes that two methods found over any field.
func (q *question) checkIntegerMates(ctx context.Context, first, second findings) error {
	return disagreement(first, second, func(found findings) (list []*Matrix, err error) {
		sorted, err := q.integerClasses(ctx, found)
		for _, m := range sorted {
			list = append(list, q.Field.fromInner(m.Y))
		}
		slices.SortFunc(list, compareMatrices)
		return list, err
	})
}

// disagreement returns a *CrossCheckError if the sorted lists of two findings differ.
func disagreement(first, second findings, list func(findings) ([]*Matrix, error)) error {
	a, errFirst := list(first)
	b, errSecond := list(second)
	if err := cmp.Or(errFirst, errSecond); err != nil || slices.CompareFunc(a, b, compareMatrices) == 0 {
		return err
	}
	e := &CrossCheckError{Methods: [2]Method{first.method, second.method}, Only: [2][]*Matrix{without(a, b), without(b, a)}}
	if at := slices.Index(e.Methods[:], MethodKrylov); at >= 0 {
		e.OnlyKrylov, e.OnlyLattice = e.Only[at], e.Only[1-at]
	}
	return e
}

// arranged gives each conjugator its canonical columns, and sorts them with the
// identity first.
func (q *question) arranged(conjugators []*field.Matrix) []*Matrix {
	out := make([]*Matrix, len(conjugators))
	for i, c := range conjugators {
		out[i] = q.Field.fromInner(classes.Arrange(q.k, c))
	}
	slices.SortFunc(out, compareMatrices)
	return out
}

func compareMatrices(a, b *Matrix) int {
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
	return slices.DeleteFunc(slices.Clone(list), func(m *Matrix) bool {
		_, found := slices.BinarySearchFunc(other, m, compareMatrices)
		return found
	})
}
