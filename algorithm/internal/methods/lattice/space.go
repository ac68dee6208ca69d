package lattice

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
)

// Site is descent.Site.
type Site = descent.Site

// Sites is descent.Sites.
var Sites = descent.Sites

// Space is the twists' view of descent.Space.
type Space struct {
	*search.Problem
	Gram *field.Matrix
}

// Frames calls Frames.
func (s *Space) Frames(ctx context.Context) (search.Outcome, error) {
	return Frames(ctx, s.Problem, s.Gram, planner.Default())
}

// HasSelfDual calls descent's.
func (s *Space) HasSelfDual(ctx context.Context, site Site) (bool, error) {
	space := descent.Space{Problem: *s.Problem, Gram: s.Gram, Limits: descent.DefaultLimits()}
	space.Memory = s.Memory.Account()
	defer space.Memory.Close()
	return space.HasSelfDual(ctx, site)
}
