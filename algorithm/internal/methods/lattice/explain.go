package lattice

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/planner"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// explain describes every prime ideal modulo which φ has a repeated factor.
func (c *columns) explain(ctx context.Context, plan planner.Plan) ([]search.Place, error) {
	var places []search.Place
	for _, p := range c.Primes {
		ideals, err := c.Field.Primes(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, prime := range ideals {
			local := dvr.Complete(c.Field, prime, 2)
			gamma, err := local.Residue.SquareRoot(ctx, local.Reduce(local.Embed(slices.Concat(c.Phi...))))
			if err != nil {
				return nil, err
			}
			if local.Residue.Degree(gamma) == 0 {
				continue
			}
			place := search.Place{Prime: prime, Gamma: local.Representatives(c.Field, gamma)}
			for _, stage := range plan.Stages {
				if slices.EqualFunc(stage[0].Prime.Basis, prime.Basis, exact.Equal) {
					place.Envelopes = append(place.Envelopes, len(stage))
					for _, n := range stage {
						place.Exponent = max(place.Exponent, n.Depth())
					}
				}
			}
			places = append(places, place)
		}
	}
	return places, nil
}
