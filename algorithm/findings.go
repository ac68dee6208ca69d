package algorithm

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// findings is what a route found, and what that proves if the route came to its end.
type findings struct {
	// conjugators lie over the question's field. If counted is set they are all that
	// the claim covers; otherwise some that the filter refuses may be missing.
	conjugators []*field.Matrix
	counted     bool
	// matrices are integer matrices with the spectrum of X that come with no conjugator.
	matrices []*field.Matrix
	claim
	// checked says that a second method has agreed.
	checked bool
	// earned is what an earlier, smaller search has proved, and stands if this one stops.
	earned *earned
	work
}

func (f findings) size() int { return len(f.conjugators) + len(f.matrices) }

// first returns at most so many of the findings, conjugators before matrices.
func (f findings) first(count int) findings {
	f.conjugators = f.conjugators[:min(count, len(f.conjugators))]
	f.matrices = f.matrices[:min(count-len(f.conjugators), len(f.matrices))]
	return f
}

// claim says which mates are proved to be among the findings.
type claim struct {
	status      Status
	assumesGRH  bool
	primeBound  uint64
	extraPrimes []*big.Int
	level       uint64
}

// earned is a claim with its mates, checked and ready to be reported.
type earned struct {
	Partial
	conjugators []*field.Matrix
	mates       []Mate
}

// work is what an Explanation tells.
type work struct {
	method            Method
	places            []search.Place
	lattices, columns int
	states            int64
	// discriminant is Δ, if the route has factored it in full.
	discriminant *primes.Discriminant
}

// result checks the findings of a route that came to its end.
func (q *question) result(ctx context.Context, found findings) (_ *Result, err error) {
	r := &Result{
		Status: found.status, AssumesGRH: found.assumesGRH, PrimeBound: found.primeBound, ExtraPrimes: found.extraPrimes,
		Level: found.level, OutsideClass: !q.filter.Holds(q.x), Unchecked: q.CrossCheck && !found.checked,
	}
	if q.AnyField {
		r.Mates, err = q.integerMates(ctx, found, true)
	} else {
		r.Mates, err = q.mates(ctx, found.conjugators)
	}
	if err != nil {
		return nil, err
	}
	if found.counted {
		r.Conjugators = big.NewInt(int64(len(found.conjugators)))
	}
	if found.counted && q.AllConjugators {
		r.AllConjugators = q.arranged(found.conjugators)
	}
	if q.Explain {
		if r.Explanation, err = q.explain(ctx, found.work); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// mates checks conjugators, and returns the mates that they give. With ErrMemory it
// returns those of the first conjugators that fit.
func (q *question) mates(ctx context.Context, conjugators []*field.Matrix) ([]Mate, error) {
	if len(conjugators) == 0 {
		return []Mate{}, nil
	}
	memory := q.resources.Memory.Account()
	defer memory.Close()
	x, err := widen(q.k, q.x, memory)
	if err != nil {
		return nil, err
	}
	sorted, err := classes.SortWithin(ctx, q.k, x, conjugators, q.filter, memory.Reserve)
	mates := make([]Mate, len(sorted))
	for i, m := range sorted {
		mate := Mate{Y: q.Field.fromInner(m.Y), Entries: Entries(m.Entries)}
		if q.AnyField {
			mate.T, mate.Radicand = q.Field.fromInner(m.Q), big.NewInt(1)
		} else {
			mate.Q, mate.Level, mate.LevelIdeal, mate.BlockSize = q.Field.fromInner(m.Q), m.Q.Den.Big(), q.Field.ideal(m.Level), m.BlockSize
		}
		mates[i] = mate
	}
	return mates, err
}

// earn checks the findings of a search over the field, so that they outlive a later stop.
func (q *question) earn(ctx context.Context, found findings) (*earned, error) {
	mates, err := q.mates(ctx, found.conjugators)
	if err != nil {
		return nil, err
	}
	return &earned{Partial{OverField: found.status, PrimeBound: found.primeBound, ExtraPrimes: found.extraPrimes}, found.conjugators, mates}, nil
}
