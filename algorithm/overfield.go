package algorithm

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/methods/krylov"
	"github.com/cospec/cospec/algorithm/internal/methods/lattice"
	"github.com/cospec/cospec/algorithm/internal/methods/switching"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// bySwitching is the route for a repeated eigenvalue and a given level.
func (q *question) bySwitching(ctx context.Context) (findings, error) {
	conjugators, err := switching.Search(ctx, q.k, q.x, q.Level, q.filter, q.resources)
	return findings{conjugators: conjugators, claim: claim{status: Bounded, level: q.Level}, work: work{method: MethodLevel}}, err
}

// withinBound is the route that searches the primes within easy reach.
func (q *question) withinBound(ctx context.Context) (findings, error) {
	selected, covered, err := q.selectPrimes(ctx)
	if err != nil {
		return findings{}, err
	}
	return q.searchAt(ctx, selected, covered)
}

// selectPrimes chooses the primes, and says what a search of them proves.
func (q *question) selectPrimes(ctx context.Context) (_ []exact.Int, covered claim, err error) {
	q.resources.Report("discriminant", 0, 0)
	var selection primes.Selection
	switch {
	case q.Level != 0:
		covered = claim{status: Bounded, level: q.Level}
		selection.Primes, err = primes.Of(ctx, exact.FromUint64(q.Level))
	case q.PrimeBound != 0:
		covered = claim{status: Bounded, primeBound: q.PrimeBound}
		selection, err = primes.UpTo(ctx, q.k, q.phi, q.PrimeBound)
	default:
		covered = claim{status: Bounded, primeBound: primes.DefaultBound}
		selection, err = primes.Default(ctx, q.k, q.phi)
		for _, p := range selection.Primes {
			if p.Cmp(exact.New(primes.DefaultBound)) > 0 && !primes.IsRamified(q.k, p) {
				covered.extraPrimes = append(covered.extraPrimes, p.Big())
			}
		}
	}
	if selection.Complete {
		covered = claim{status: Complete}
	}
	return selection.Primes, covered, err
}

// withProof is the route that searches every prime. Those within easy reach go first,
// so that their mates outlive a factoring that runs out of time.
func (q *question) withProof(ctx context.Context) (findings, error) {
	if found, applies, err := q.provedByWalks(ctx); applies || err != nil {
		return found, err
	}
	easy, covered, err := q.selectPrimes(ctx)
	if err != nil {
		return findings{}, err
	}
	found, err := q.searchAt(ctx, easy, covered)
	if err != nil || found.status == Complete {
		return found, err
	}
	bounded, err := q.earn(ctx, found)
	if err != nil {
		return found, err
	}
	q.resources.Report("factoring the discriminant", 0, 0)
	discriminant, err := primes.All(ctx, q.k, q.phi)
	if err != nil {
		return findings{earned: bounded}, err
	}
	if all := discriminant.Suspects(); slices.ContainsFunc(all, func(p exact.Int) bool { return !slices.ContainsFunc(easy, p.Equal) }) {
		found, err = q.searchAt(ctx, all, claim{})
	}
	found.claim, found.earned, found.discriminant = claim{status: Complete}, bounded, discriminant
	return found, err
}

// searchAt searches the given primes, which cover the claim. The lattice method is the
// default, since it is never much slower than Algorithm 1.
func (q *question) searchAt(ctx context.Context, selected []exact.Int, covered claim) (findings, error) {
	method, check := MethodLattice, MethodKrylov
	if q.Method == MethodKrylov {
		method, check = MethodKrylov, MethodLattice
	} else if q.keepsToIntegers() {
		method, check = MethodFrames, MethodLattice
	}
	found, err := q.run(ctx, method, selected)
	found.claim = covered
	if err == nil && q.CrossCheck {
		found.checked, err = true, q.checkConjugators(ctx, found, check, selected)
	}
	return found, err
}

// run finds the conjugators whose level lies above the given primes.
func (q *question) run(ctx context.Context, method Method, selected []exact.Int) (findings, error) {
	solve := lattice.Search
	switch method {
	case MethodKrylov:
		solve = krylov.Search
	case MethodFrames:
		solve = q.byTwistsOverField
	}
	outcome, err := solve(ctx, &search.Problem{
		Field: q.k, X: q.x, Phi: q.phi, Primes: selected, Level: q.Level,
		Filter: q.filter, NoCount: q.NoCount, Explain: q.Explain, Resources: q.resources,
	})
	if level := exact.FromUint64(q.Level); !level.IsZero() {
		outcome.Conjugators = slices.DeleteFunc(outcome.Conjugators, func(c *field.Matrix) bool { return !level.Mod(c.Den).IsZero() })
	}
	return findings{
		conjugators: outcome.Conjugators, counted: !q.NoCount,
		work: work{method: method, places: outcome.Places, lattices: outcome.Lattices, columns: outcome.Columns},
	}, err
}
