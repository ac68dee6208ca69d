package realize

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/algorithm/internal/shared/unlabelled"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// WrongGraphError reports a graph that does not have the spectrum.
type WrongGraphError struct{ Graph6 string }

func (e *WrongGraphError) Error() string {
	return fmt.Sprintf("%.40q is not a graph with this spectrum", e.Graph6)
}

// Collection holds graphs with one spectrum, each checked exactly and each once.
type Collection struct {
	kind      graphs.Kind
	phi       []exact.Int
	canonical map[string]bool
}

// NewCollection returns an empty collection. It admits nothing if the question has a flaw.
func (q *Question) NewCollection() *Collection {
	return &Collection{kind: q.Kind, phi: q.Spectrum.Expand(), canonical: map[string]bool{}}
}

// Add takes graphs in graph6, or stops at a *WrongGraphError.
func (c *Collection) Add(ctx context.Context, all ...string) error {
	for _, graph6 := range all {
		if err := c.add(ctx, graph6); err != nil {
			return err
		}
	}
	return nil
}

func (c *Collection) add(ctx context.Context, graph6 string) error {
	if n, ok := graphs.Graph6Order(graph6); !ok || n == 0 || n != len(c.phi)-1 {
		return &WrongGraphError{graph6}
	}
	m := graphs.FromGraph6(graph6)
	if graphs.Convert(m, c.kind) != nil {
		return &WrongGraphError{graph6}
	}
	phi, err := spectrum.IntegerCharpoly(ctx, exact.Ints(slices.Concat(m...)...), len(m))
	if err != nil {
		return err
	}
	if !exact.Equal(phi, c.phi) {
		return &WrongGraphError{graph6}
	}
	canonical, err := unlabelled.Graph6(ctx, m, c.kind)
	if err == nil {
		c.canonical[canonical] = true
	}
	return err
}

// Graph6 returns the canonical copies, sorted.
func (c *Collection) Graph6() []string { return slices.Sorted(maps.Keys(c.canonical)) }
