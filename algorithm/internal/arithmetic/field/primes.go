package field

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/memo"
	"github.com/cospec/cospec/internal/exact"
)

// Prime is a prime ideal of O_K. Its members never change.
type Prime struct {
	P    exact.Int // the rational prime below
	E, F int       // ramification index and residue degree
	// Uniformizer has valuation 1 here and 0 at the other primes above P.
	Uniformizer Element
	// Idempotent is 1 modulo the E-th power of this prime and 0 modulo the rest of P.
	Idempotent Element
	// Basis is a Z-basis in Hermite normal form; row i starts at column i.
	Basis []Element
}

// Primes returns the prime ideals above the prime p, in an order that depends on
// the field's polynomial alone. The result is shared and must not be changed.
func (k *Field) Primes(ctx context.Context, p exact.Int) ([]*Prime, error) {
	if k.Degree == 1 {
		generator := Element{p}
		return []*Prime{{P: p, E: 1, F: 1, Uniformizer: generator, Idempotent: k.hermite[0], Basis: []Element{generator}}}, nil
	}
	return k.primes.Get(primeKey{p.String(), k.byFormula(ctx)}, func() ([]*Prime, error) { return k.sortedPrimes(ctx, p) })
}

func (k *Field) sortedPrimes(ctx context.Context, p exact.Int) ([]*Prime, error) {
	primes, err := k.decompose(ctx, p)
	if err != nil {
		return nil, err
	}
	forms := map[*Prime][]Element{}
	for _, prime := range primes {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		prime.Basis = startingForm(k.Multiples(prime.Uniformizer), p)
		forms[prime] = k.canonicalForm(prime.Basis, p)
	}
	slices.SortFunc(primes, func(a, b *Prime) int {
		return cmp.Or(cmp.Compare(a.F, b.F), cmp.Compare(a.E, b.E), slices.CompareFunc(forms[a], forms[b], exact.Compare))
	})
	return primes, nil
}

// decompose returns the ideals above p in any order, and without their Basis.
func (k *Field) decompose(ctx context.Context, p exact.Int) ([]*Prime, error) {
	if k.byFormula(ctx) {
		return k.quadraticPrimes(p), nil
	}
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	found, err := nf.Primes(ctx, p.Big())
	primes := make([]*Prime, len(found))
	for i, q := range found {
		primes[i] = &Prime{P: p, E: q.E, F: q.F, Uniformizer: exact.FromBigs(q.Uniformizer), Idempotent: exact.FromBigs(q.Idempotent)}
	}
	return primes, err
}

// primeKey keeps our decompositions from a search that asks for PARI's.
type primeKey struct {
	p         string
	byFormula bool
}

// cachedEntries bounds the integers in the cache; 16 MiB if they are words.
const cachedEntries = 1 << 20

func newPrimeCache() *memo.Table[primeKey, []*Prime] {
	const overhead = 16 // the size of a Prime and of its place in the map, in entries
	return memo.New[primeKey](cachedEntries, func(primes []*Prime) int {
		r := len(primes[0].Basis)
		return len(primes) * (r*(r+4) + overhead)
	})
}
