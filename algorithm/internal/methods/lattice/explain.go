package lattice

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// explain describes every prime ideal modulo which φ has a repeated factor.
func (s *Space) explain(ctx context.Context, stages []stage) ([]search.Place, error) {
	var places []search.Place
	for _, p := range s.Primes {
		ideals, err := s.Field.Primes(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, prime := range ideals {
			c := dvr.Complete(s.Field, prime, 2)
			gamma := c.Residue.SquareRoot(c.Reduce(c.Embed(slices.Concat(s.Phi...))))
			if c.Residue.Degree(gamma) == 0 {
				continue
			}
			place := search.Place{Prime: prime, Gamma: c.Representatives(s.Field, gamma)}
			for _, stage := range stages {
				if slices.EqualFunc(stage.nodes[0].Prime.Basis, prime.Basis, exact.Equal) {
					place.Envelopes = append(place.Envelopes, len(stage.nodes))
					place.Exponent = max(place.Exponent, stage.depth())
				}
			}
			places = append(places, place)
		}
	}
	return places, nil
}

// depth returns the least e with πᵉM ⊂ Λ for all the nodes.
func (s stage) depth() int {
	depth := 0
	for _, n := range s.nodes {
		depth = max(depth, n.ring.Length()/2-n.ring.Valuation(slices.Concat(n.lattice.Rows...)))
	}
	return depth
}
