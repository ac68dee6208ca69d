package algorithm

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// docs/generalized.md has the proofs for this file.

// charpolyPlusJ returns the characteristic polynomial of X + J, for X over Z.
func (q *question) charpolyPlusJ(ctx context.Context) ([]exact.Int, error) {
	entries := make([]exact.Int, len(q.x.Num))
	for at, c := range q.x.Num {
		entries[at] = c.Add(exact.One)
	}
	return spectrum.IntegerCharpoly(ctx, entries, q.x.N)
}

// walkPrimes returns gcd(det W², Δ) factored with the fixed effort, where W is the walk
// matrix [1, X1, …, Xⁿ⁻¹1] of an X over Z. It returns nil if X is not controllable: det W = 0.
//
// Lemma. φ − φ_{X+J} = φ·1ᵀ(x − X)⁻¹1 has the value φ′(λ)·w_λ at an eigenvalue, where the
// weights w_λ ≥ 0 sum to n. So its resultant with φ is Δ·∏w_λ = ±det W², and at most |Δ|.
func (q *question) walkPrimes(ctx context.Context) (*primes.Factorization, error) {
	q.resources.Report("walk matrix", 0, 0)
	phi, _ := spectrum.OverZ(q.phi)
	difference, err := q.charpolyPlusJ(ctx)
	if err != nil {
		return nil, err
	}
	exact.AddMul(difference, exact.New(-1), phi)
	walks, err := spectrum.Resultant(ctx, phi, difference[:q.x.N], spectrum.DiscriminantBits(phi))
	if err != nil || walks.IsZero() {
		return nil, err
	}
	q.resources.Report("discriminant", 0, 0)
	delta, err := spectrum.Discriminant(ctx, q.k, q.phi)
	if err != nil {
		return nil, err
	}
	return primes.Attempt(ctx, exact.GCD(walks, delta[0]))
}

// walkBits is the size of a rest of gcd(det W², Δ) that a search over any field still
// factors. For a random graph the rest is 1; this takes PARI a few seconds.
const walkBits = 200

// byWalks finds every conjugator that fixes the all-ones vector, if X is over Z and
// controllable. With insist it factors whatever that takes.
//
// Lemma. Such a Q has QᵀW(X) = W(Y). So its level divides det W, and it is rational if Y
// is. The square of a prime ideal of the level divides Δ as well.
func (q *question) byWalks(ctx context.Context, insist bool) (found findings, applies bool, err error) {
	asked := q.overQ().pinned()
	rational, err := asked.asAdjacency(ctx)
	if err != nil {
		return found, false, err
	}
	common, err := rational.walkPrimes(ctx)
	if common == nil || err != nil || !insist && common.Rest.BitLen() > walkBits {
		return found, false, err
	}
	if err := common.Finish(ctx); err != nil {
		return found, true, err
	}
	irrational := q.k.Degree > 1 && q.filter.AdmitsAll()
	var selected []exact.Int
	for _, power := range common.Powers {
		if power.Exponent > 1 || irrational && primes.IsRamified(q.k, power.Base) {
			selected = append(selected, power.Base)
		}
	}
	if irrational {
		uncounted := *q
		uncounted.NoCount = true
		found, err = uncounted.searchAt(ctx, selected, claim{status: Complete})
		return found, true, err
	}
	found, stop := rational.searchAt(ctx, selected, claim{status: Complete})
	if rational != asked {
		// Only what fixes the all-ones vector is a conjugator of the Seidel matrix too.
		if found.conjugators, err = classes.Kept(context.WithoutCancel(ctx), rational.k, rational.x, found.conjugators, rational.filter); err != nil {
			return findings{}, true, err
		}
	}
	if q.k.Degree > 1 || rational != asked {
		found.places = nil // they are those of another field or matrix
	}
	if found.conjugators, err = q.widenAll(found.conjugators); err != nil {
		return findings{}, true, err
	}
	return found, true, stop
}

// pinned returns the question about the generalized spectrum.
func (q *question) pinned() *question {
	generalized := *q
	generalized.Generalized, generalized.filter.Generalized = true, true
	return &generalized
}

// asAdjacency turns a question about the generalized spectrum of a Seidel matrix
// J − I − 2A into the one about A, which has the same answer and far fewer conjugators
// and choices of signs. It returns any other question as it is.
func (q *question) asAdjacency(ctx context.Context) (*question, error) {
	if !q.Generalized || q.Entries != EntriesGraph || q.GraphMatrix != Seidel || !q.filter.Holds(q.x) {
		return q, nil
	}
	a, err := q.about(ctx, offDiagonal(q.x, func(s exact.Int) exact.Int { return exact.One.Sub(s).Div(exact.New(2)) }))
	a.GraphMatrix, a.filter.GraphMatrix = "", ""
	return a, err
}

// about returns the same question about another matrix.
func (q *question) about(ctx context.Context, x *field.Matrix) (_ *question, err error) {
	other := *q
	other.x = x
	other.phi, err = spectrum.Charpoly(ctx, q.k, x)
	return &other, err
}

// seidelOf undoes asAdjacency on a matrix.
func seidelOf(a *field.Matrix) *field.Matrix {
	return offDiagonal(a, func(edge exact.Int) exact.Int { return exact.One.Sub(edge).Sub(edge) })
}

// offDiagonal applies f to the entries of an integer matrix that are not on its diagonal.
func offDiagonal(m *field.Matrix, f func(exact.Int) exact.Int) *field.Matrix {
	image := &field.Matrix{N: m.N, R: 1, Num: slices.Clone(m.Num), Den: m.Den}
	for at, c := range m.Num {
		if at%(m.N+1) != 0 {
			image.Num[at] = f(c)
		}
	}
	return image
}

// countableBits is the size of a rest of Δ that is factored for the sake of the count of
// all conjugators, which the walks cannot give. It takes PARI about a second.
const countableBits = 180

// provedByWalks answers a question with Prove and Generalized without factoring Δ,
// where that can be done and is worth the loss of the count.
func (q *question) provedByWalks(ctx context.Context) (found findings, applies bool, err error) {
	if !q.Generalized || q.AllConjugators || !q.x.IsRational() {
		return found, false, nil
	}
	// A Δ whose bound is far above that size is not even computed.
	if phi, _ := spectrum.OverZ(q.phi); !q.NoCount && spectrum.DiscriminantBits(phi) < 20*countableBits {
		d, err := q.factorDiscriminant(ctx, q.phi)
		if err != nil || d.Rest.BitLen() <= countableBits {
			return found, false, err
		}
	}
	return q.byWalks(ctx, true)
}
