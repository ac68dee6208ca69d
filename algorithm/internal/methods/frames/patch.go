package frames

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// patch makes an envelope that is right only at some primes into X's own lattice at the
// others, in the foreign factors.
type patch struct {
	primes  []exact.Int
	factors []pair.RationalFactor
	// krylov holds w, Xw, X²w, …, a basis of Qⁿ. X's twist is that of w, so w stands for 1.
	krylov matrix
}

func (s *searcher) newPatch(factors []pair.RationalFactor) *patch {
	p := &patch{factors: factors}
	for _, at := range s.sites {
		p.primes = append(p.primes, at.p)
	}
	// A walk of single steps soon leaves the subspaces in which some factor is zero.
	w := make([]exact.Int, s.X.N)
	random := rand.New(rand.NewPCG(1, 1))
	for w[0] = exact.One; slices.ContainsFunc(s.simple, func(f []exact.Int) bool { return exact.IsZero(s.gamma(w, w, f)) }); {
		at := random.IntN(len(w))
		w[at] = w[at].Add(exact.One)
	}
	p.krylov = krylov(w, rowsOf(s.X))
	return p
}

func krylov(w []exact.Int, x matrix) matrix {
	rows := matrix{w}
	for len(rows) < len(x) {
		rows = append(rows, apply(rows[len(rows)-1], x))
	}
	return rows
}

// apply takes the sum of the blocks.
func (p *patch) apply(ctx context.Context, sum space, blocks []pari.Lattice) (space, error) {
	n := len(sum.x)
	var one []*big.Rat
	var kept matrix
	for i, b := range blocks {
		if p.factors[i].IsForeign {
			one = append(one, b.One...)
			continue
		}
		// This block is right at all primes.
		one = append(one, exact.Rats(make([]exact.Int, len(b.X)), exact.One)...)
		kept = append(kept, exact.Identity(n)[sum.starts[i]:sum.starts[i+1]]...)
	}
	num, den := exact.FromRats(one)
	from := exact.Identity(n + len(kept))
	for i, row := range p.krylov {
		copy(from[i], exact.Scaled(den, row))
	}
	whole := pari.Lattice{Gram: exact.BigRows(sum.gram), Den: sum.den.Big(), X: exact.BigRows(sum.x)}
	patched, err := whole.Patch(ctx, exact.BigRows(from), exact.BigRows(append(krylov(num, sum.x), kept...)), exact.Bigs(p.primes))
	if err != nil {
		return space{}, err
	}
	return orthogonalSum([]pari.Lattice{patched}), nil
}
