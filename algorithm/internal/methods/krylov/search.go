// Package krylov is Algorithm 1 of A. Van Werde, "Finding all cospectral mates
// over a number field", for X over the ring of integers of a totally real field.
//
// It lists vectors, so its time grows with the norm of the largest level that
// Step 2 allows, and exponentially with the degree of Γ. It shares no search code
// with the lattice method. docs/algorithm-1.md says where it departs from the paper.
package krylov

import (
	"context"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Search is a search.Method.
func Search(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	return newSolver(problem, tuned()).solve(ctx)
}

func (s *solver) solve(ctx context.Context) (search.Outcome, error) {
	defer s.memory.Close()
	frames := newFrames(s)
	err := s.algorithm1(ctx, frames)
	outcome := search.Outcome{Conjugators: frames.conjugators, Columns: len(frames.seen)}
	if s.Explain {
		for _, at := range s.bounded {
			outcome.Places = append(outcome.Places, at.explain(s.Field))
		}
	}
	return outcome, err
}

// algorithm1 leaves the conjugators in frames.
func (s *solver) algorithm1(ctx context.Context, frames *frames) error {
	places, err := s.primesWithSquareInDiscriminant(ctx) // Step 1
	if err != nil {
		return err
	}
	for _, at := range places {
		if at.gamma, err = at.approximateSquareRoot(ctx); err != nil { // Step 2a
			return err
		}
		if err := s.boundExponent(ctx, at); err != nil { // Steps 2b and 2c
			return err
		}
	}
	for ideal := range exponentSequences(places) {
		if err := s.searchIdeal(ctx, ideal, frames); err != nil { // Step 3
			return err
		}
	}
	return ctx.Err()
}

// searchIdeal adds to frames the columns whose level is the given ideal.
func (s *solver) searchIdeal(ctx context.Context, ideal ideal, frames *frames) error {
	memory := s.memory.Account()
	defer memory.Close()
	closest, err := s.closestVectors(ctx, ideal, memory)
	if err != nil {
		return err
	}
	return s.cores.If(ideal.residues() > s.sharedResidues).Walk(ctx, func(ctx context.Context, tasks *pool.Walker) error {
		residues := s.candidateResidues(ctx, ideal, tasks)                     // Step 3a
		for column := range s.unitVectors(ctx, closest, ideal.ell, residues) { // Step 3b
			if err := frames.completeWith(ctx, column); err != nil { // Step 3c
				return err
			}
		}
		return ctx.Err()
	})
}

// solver is one run of the algorithm.
type solver struct {
	*search.Problem
	tuning
	memory *search.Meter
	cores  *pool.Pool
	// bounded holds the places whose exponent Step 2 has settled.
	bounded []*place
	// residues counts those of Step 3a, for reports.
	residues atomic.Int64
}

func newSolver(problem *search.Problem, t tuning) *solver {
	return &solver{Problem: problem, tuning: t, memory: problem.Memory.Account(), cores: pool.New(problem.Workers)}
}

// proceed returns the reason to stop, if there is one, and otherwise accounts for
// memory until it is released or the search ends.
func (s *solver) proceed(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	return s.memory.Reserve(bytes)
}

// bytesOf estimates a slice of word-size integers with its header, in a list
// that grows by doubling.
func bytesOf(integers int) int64 { return int64(integers)*search.IntBytes + 48 }
