// Package krylov is Algorithm 1 of A. Van Werde, "Finding all cospectral mates
// over a number field", for X over the ring of integers of a totally real field.
//
// It lists vectors, so its time grows with the norm of the largest level that
// Step 2 allows, and exponentially with the degree of Γ. It shares no search code
// with the lattice method. docs/algorithm-1.md says where it departs from the paper.
package krylov

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Search is a search.Method.
func Search(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	s := &solver{Problem: problem}
	defer func() { s.Memory.Release(s.reserved) }()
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
		at.gamma = at.approximateSquareRoot()            // Step 2a
		if err := s.boundExponent(ctx, at); err != nil { // Steps 2b and 2c
			return err
		}
	}
	for level := range exponentSequences(places) {
		residues := s.candidateResidues(ctx, level)                    // Step 3a
		for column, err := range s.unitVectors(ctx, level, residues) { // Step 3b
			if err == nil {
				err = frames.completeWith(ctx, column) // Step 3c
			}
			if err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}

// solver is one run of the algorithm.
type solver struct {
	*search.Problem
	// bounded holds the places whose exponent Step 2 has settled.
	bounded  []*place
	reserved int64
}

// proceed returns the reason to stop, if there is one, and otherwise accounts for
// memory until it is dropped or the search ends.
func (s *solver) proceed(ctx context.Context, bytes int64) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	err := s.Memory.Reserve(bytes)
	if err == nil {
		s.reserved += bytes
	}
	return err
}

func (s *solver) drop(bytes int64) {
	s.Memory.Release(bytes)
	s.reserved -= bytes
}

// bytesOf estimates a slice of word-size integers with its header, in a list
// that grows by doubling.
func bytesOf(integers int) int64 { return int64(integers)*search.IntBytes + 48 }
