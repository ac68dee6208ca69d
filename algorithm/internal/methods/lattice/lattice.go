// Package lattice finds conjugators as the orthonormal bases of X-stable self-dual
// lattices. docs/lattice-method.md has the proofs.
//
// Such a lattice differs from O_Kⁿ only at a few sites. At each, one envelope holds
// all the local lattices, and a descent splits it into smaller ones for as long as
// that saves time. The unit vectors of the lattices glued from these are the
// candidate columns, and cliques among them are the frames.
//
// It needs φ square-free. It is slow where many eigenvalues agree modulo a large
// prime, since the lattices there are about as many as the prime's powers.
package lattice

import (
	"cmp"
	"context"
	"sync/atomic"
	"time"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// salvageTime is how long a stopped search may take to make frames of what it has.
const salvageTime = 200 * time.Millisecond

// Space is a problem with any form in place of the standard one.
type Space struct {
	*search.Problem
	// Gram, if not nil, is a totally positive definite matrix over O_K for which X is
	// self-adjoint, and which is unimodular away from the sites above Primes. X itself
	// then need not be symmetric.
	Gram *field.Matrix

	watch dvr.Watch
	tower *tower
	// boxed is nil until that plan has been weighed, against a plan that takes boxRival.
	boxed    *plan
	boxRival float64
	// slope and crowding tune the estimates: see raiseEstimates.
	slope, crowding float64
	reserved        atomic.Int64
}

func (s *Space) reserve(bytes int64) error {
	err := s.Memory.Reserve(bytes)
	if err == nil {
		s.reserved.Add(bytes)
	}
	return err
}

func (s *Space) release() { s.Memory.Release(s.reserved.Swap(0)) }

// Search is the lattice method, a search.Method.
func Search(ctx context.Context, problem *search.Problem) (search.Outcome, error) {
	s := Space{Problem: problem}
	return s.Frames(ctx)
}

// Frames returns, as Conjugators, the orthonormal bases on which X is integral.
func (s *Space) Frames(ctx context.Context) (outcome search.Outcome, err error) {
	defer s.release()
	found := &columns{Space: s}
	chosen, stop := found.collect(ctx)
	if stop != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), salvageTime)
		defer cancel()
		s.release()
		for _, q := range found.setAside {
			if found.keep(q) != nil {
				break
			}
		}
	}
	outcome.Lattices, outcome.Columns = int(chosen.lattices()), len(found.found)+s.X.N
	if outcome.Conjugators, err = found.frames(ctx); stop != nil || err != nil {
		return outcome, cmp.Or(stop, err)
	}
	if s.Explain {
		outcome.Places, err = s.explain(ctx, chosen.stages)
	}
	return outcome, err
}

// collect finds all candidates.
func (c *columns) collect(ctx context.Context) (plan, error) {
	var places []*place
	err := c.watching(ctx, func() (err error) {
		places, err = c.places(ctx)
		return err
	})
	if err != nil {
		return plan{}, err
	}
	c.moments = momentsFor(places)
	p, err := c.planAndSearch(ctx, places)
	if len(p.stages) < len(places) {
		return plan{}, err
	}
	return p, err
}

// watching runs local work so that the context can end it inside the linear algebra.
func (s *Space) watching(ctx context.Context, work func() error) (err error) {
	if s.watch.Done = ctx.Done(); s.watch.Run(func() { err = work() }) {
		return ctx.Err()
	}
	return err
}

func (s *Space) places(ctx context.Context) ([]*place, error) {
	var places []*place
	for i, p := range s.Primes {
		s.Report("primes", int64(i), int64(len(s.Primes)))
		sites, err := Sites(ctx, s.Field, s.Phi, p)
		if err != nil {
			return nil, err
		}
		above, err := s.placesAt(ctx, sites)
		if err != nil {
			return nil, err
		}
		places = append(places, above...)
	}
	return places, ctx.Err()
}
