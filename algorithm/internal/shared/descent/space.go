// Package descent encloses the X-stable self-dual lattices, one site at a time.
// docs/lattice-method.md has the proofs.
//
// Such a lattice differs from O_Kⁿ only at a few sites. At each, one envelope holds all
// the local lattices, and splitting a lattice gives smaller ones that still do. So the
// descent may stop anywhere. Where to stop is for package planner to guess.
package descent

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Space is a problem as the descent sees it. What the descent keeps
// is charged to Memory, for the caller to release.
type Space struct {
	search.Problem
	// Gram is set in a rebased space. It is a totally positive definite matrix over O_K for which X is
	// self-adjoint, and which is unimodular away from the sites above Primes. X itself
	// then need not be symmetric.
	Gram   *field.Matrix
	Limits Limits
	Known

	watch dvr.Watch
	// atTwo is the space of Order. If that is rebased it has a base, and its Vector holds the
	// products of the known vector with the basis.
	atTwo *Space
	base  *base
}

// watching runs local work so that the context can end it inside the linear algebra.
func (s *Space) watching(ctx context.Context, work func() error) (err error) {
	if s.watch.Done = ctx.Done(); s.watch.Run(func() { err = work() }) {
		return ctx.Err()
	}
	return err
}
