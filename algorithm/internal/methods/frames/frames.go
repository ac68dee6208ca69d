// Package frames finds every symmetric integer matrix with the characteristic
// polynomial φ of X, provided that φ has a simple root. docs/any-field.md has the proofs.
//
// Let g hold the simple roots. Projected to the kernel of g(Y), the standard basis is a
// tight frame in A = Q[x]/g for a form Tr(cuv). The twist c matters only modulo squares,
// and has finitely many values, which are sifted site by site. For each survivor the
// frame's vectors are among the short ones of one ideal, the envelope. Each frame is
// then finished to the matrices that have it.
//
// It is slow where a factor of φ has a large discriminant, since it needs the class
// group, and where few eigenvalues are simple, since a frame then says little.
package frames

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// ErrOutOfReach reports a matrix with no simple eigenvalue, or a factorization or class
// group that would take months at the least.
var ErrOutOfReach = errors.New("the search over any field is out of reach")

// Problem asks for the integer matrices that are cospectral with X.
type Problem struct {
	// X is symmetric over Z.
	X *field.Matrix
	// Phi is its characteristic polynomial, constant term first.
	Phi []exact.Int
	// Filter cuts the search. With Generalized, each Y + J is cospectral with X + J too.
	Filter classes.Filter
	// NoGRH certifies every class group, and not only the cheap ones.
	NoGRH bool
	search.Resources
}

// Outcome is what a search found.
type Outcome struct {
	// Matrices has at least one of each class that the filter keeps, X's included, and
	// may have others. A class is taken under permutations if the filter is Generalized,
	// and else under signed permutations.
	Matrices   []*field.Matrix
	AssumesGRH bool
	// Lattices and Columns count the lattices searched and the candidates, over all twists.
	Lattices, Columns int
}

// searcher is one search. Nothing in it changes once the twists are known, but for the
// caches of the factors and the outcome.
type searcher struct {
	*Problem
	tuning
	parts
	rules   rules
	windows windows
	sites   []site
	factors []*factor
	// patch is set if the envelopes are right only at the sites: see Over.
	patch *patch

	// spent counts the operations of the searches of twists, which end once they pass the budget.
	spent, budget float64

	memory *search.Meter
	found  Outcome
	known  map[string]bool
}

// Search lists the mates over all fields. When it is stopped it returns the matrices
// found so far with the error.
func Search(ctx context.Context, problem *Problem) (Outcome, error) {
	return defaultTuning().search(ctx, problem)
}

func (t tuning) search(ctx context.Context, problem *Problem) (Outcome, error) {
	s, err := t.newSearcher(ctx, problem)
	if err != nil {
		return Outcome{}, err
	}
	defer s.memory.Close()
	if err := s.findFactors(ctx); err != nil {
		return Outcome{}, err
	}
	if err := s.findAllTwists(ctx); err != nil {
		return Outcome{}, err
	}
	err = s.searchAllTwists(ctx)
	return s.found, err
}

// searchAllTwists ends with a test of the whole search: it must have come upon X itself.
func (s *searcher) searchAllTwists(ctx context.Context) error {
	if err := s.siftTwists(ctx); err != nil || !s.Filter.Holds(s.X) {
		return err
	}
	for _, y := range s.found.Matrices {
		if same, err := classes.Equivalence(ctx, field.Rationals(), s.X, y); same != nil || err != nil {
			return err
		}
	}
	return errors.New("internal error: the frames missed the input itself")
}

func (t tuning) newSearcher(ctx context.Context, problem *Problem) (*searcher, error) {
	s := &searcher{Problem: problem, tuning: t, budget: math.Inf(1), known: map[string]bool{}}
	if spectrum.DiscriminantBits(problem.Phi) > t.discriminantBits {
		return nil, ErrOutOfReach
	}
	var err error
	if s.parts, err = s.splitSpectrum(ctx); err != nil {
		return nil, err
	}
	if s.rules, err = s.newRules(ctx); err != nil {
		return nil, err
	}
	s.windows = newWindows(s.repeated)
	s.memory = problem.Memory.Account()
	return s, nil
}

var errBudget = errors.New("the frames passed their budget")

// spend counts operations, of about a nanosecond each, and says whether to go on.
func (s *searcher) spend(ctx context.Context, operations float64) error {
	if s.spent += operations; s.spent > s.budget {
		return errBudget
	}
	return ctx.Err()
}

// searchTwist finds the matrices of one twist.
func (s *searcher) searchTwist(ctx context.Context, envelope space) error {
	memory := s.memory.Account()
	defer memory.Close()
	rows, err := s.listCandidates(ctx, envelope, memory)
	if err != nil {
		return err
	}
	s.found.Columns += len(rows.list)
	return rows.tightFrames(ctx, func(frame []*row) error {
		return rows.finish(ctx, frame, func(y [][]exact.Int) error { return s.keep(ctx, y) })
	})
}

// keep takes a matrix that is right on the simple eigenvalues, if it is so on the others.
func (s *searcher) keep(ctx context.Context, y [][]exact.Int) error {
	if err := s.spend(ctx, matrixWork(len(y))); err != nil {
		return err
	}
	phi, err := spectrum.IntegerCharpoly(ctx, slices.Concat(y...), len(y))
	if err != nil || !exact.Equal(phi, s.Phi) {
		return err
	}
	return s.withSigns(ctx, y, func(entries []exact.Int) error {
		key := string(exact.AppendKey(nil, entries))
		if s.known[key] {
			return nil
		}
		s.known[key] = true
		s.found.Matrices = append(s.found.Matrices, &field.Matrix{N: len(y), R: 1, Num: entries, Den: exact.One})
		// The matrix lives on as a canonical form and as text.
		return s.memory.Reserve(int64(len(key) + 3*len(entries)*search.IntBytes))
	})
}
