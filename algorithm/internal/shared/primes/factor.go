package primes

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// The fixed effort factors a piece of up to easyBits and proves one of up to
// provableBits prime. Sizes decide, not time, so every machine gives one answer.
const (
	easyBits     = 100
	provableBits = 256
)

// Power is a prime power.
type Power struct {
	Base     exact.Int
	Exponent int
}

// Factorization is a positive integer as proved primes times an unfactored Rest.
type Factorization struct {
	Powers []Power
	Rest   exact.Int
}

// Of returns the primes of n > 0.
func Of(ctx context.Context, n exact.Int) ([]exact.Int, error) {
	f := Factorization{Rest: n}
	if err := f.trialDivide(ctx, DefaultBound); err != nil {
		return nil, err
	}
	err := f.factorRest(ctx, nil, true)
	return f.Primes(), err
}

// Attempt factors n > 0 as far as the fixed effort goes.
func Attempt(ctx context.Context, n exact.Int) (*Factorization, error) {
	f := &Factorization{Rest: n}
	if err := f.trialDivide(ctx, DefaultBound); err != nil || f.Rest.BitLen() > effortBits {
		return f, err
	}
	return f, f.factorRest(ctx, nil, false)
}

// Finish factors the rest, however long that takes.
func (f *Factorization) Finish(ctx context.Context) error { return f.factorRest(ctx, nil, true) }

// Primes returns the primes found so far.
func (f *Factorization) Primes() []exact.Int {
	primes := make([]exact.Int, len(f.Powers))
	for i, power := range f.Powers {
		primes[i] = power.Base
	}
	return primes
}

// takeOut moves the prime p from Rest to Powers, which stay in increasing order.
func (f *Factorization) takeOut(p exact.Int) {
	exponent, rest := f.Rest.Valuation(p)
	if exponent > 0 {
		at, _ := slices.BinarySearchFunc(f.Powers, p, func(a Power, p exact.Int) int { return a.Base.Cmp(p) })
		f.Powers, f.Rest = slices.Insert(f.Powers, at, Power{p, exponent}), rest
	}
}

// factorRest splits Rest along the hints, and factors the pieces: all of them, or
// those within the fixed effort.
func (f *Factorization) factorRest(ctx context.Context, hints []exact.Int, all bool) error {
	pieces := []exact.Int{f.Rest}
	for _, hint := range hints {
		pieces = append(pieces, exact.GCD(hint, f.Rest))
	}
	for _, piece := range coprimeBase(pieces) {
		if err := f.takeOutPrimesOf(ctx, piece, all); err != nil {
			return err
		}
	}
	return nil
}

// takeOutPrimesOf does nothing if n is beyond the effort.
func (f *Factorization) takeOutPrimesOf(ctx context.Context, n exact.Int, all bool) error {
	ours := !arithmetic.UsesPARI(ctx)
	switch {
	case n.BitLen() <= easyBits:
	case ours:
		n = lowestRoot(n)
	default:
		root, err := pari.LowestRoot(ctx, n.Big())
		if err != nil {
			return err
		}
		n = exact.FromBig(root)
	}
	switch bits := n.BitLen(); {
	case ours && bits <= 64 && word.IsPrime(n.Limb(0)):
		f.takeOut(n)
	case all || bits <= easyBits || bits <= provableBits && isProbablePrime(n.Big()):
		powers, err := pari.FactorInteger(ctx, n.Big())
		for _, power := range powers {
			f.takeOut(exact.FromBig(power.Prime))
		}
		return err
	}
	return nil
}

// isProbablePrime is the test of Baillie, Pomerance, Selfridge and Wagstaff, for an odd n of up to
// provableBits. Fermat's test turns most numbers away first, at a tenth of the cost.
func isProbablePrime(n *big.Int) bool { return newFermat(n).passes(2) && n.ProbablyPrime(0) }

// coprimeBase returns pairwise coprime numbers above 1 whose powers multiply to
// each of the given ones.
func coprimeBase(pending []exact.Int) []exact.Int {
	var base []exact.Int
	for len(pending) > 0 {
		a := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		if a.IsOne() {
			continue
		}
		at := slices.IndexFunc(base, func(b exact.Int) bool { return !exact.GCD(a, b).IsOne() })
		if at < 0 {
			base = append(base, a)
			continue
		}
		g := exact.GCD(a, base[at])
		pending = append(pending, g, a.Div(g), base[at].Div(g))
		base = slices.Delete(base, at, at+1)
	}
	return base
}

// lowestRoot returns the least r > 2¹³ of which n is a power, or else n.
func lowestRoot(n exact.Int) exact.Int {
	for e := 2; 13*e < n.BitLen(); e++ {
		if !word.IsPrime(uint64(e)) || !mayBePower(n, uint64(e)) {
			continue
		}
		if root := floorRoot(n, e); root.Pow(e).Equal(n) {
			return lowestRoot(root)
		}
	}
	return n
}

// mayBePower tests that n is an e-th power modulo three primes q ≡ 1 mod e.
func mayBePower(n exact.Int, e uint64) bool {
	for q, tests := 2*e+1, 0; tests < 3; q += 2 * e {
		if word.IsPrime(q) {
			if word.Pow(n.ModWord(q), (q-1)/e, q) > 1 {
				return false
			}
			tests++
		}
	}
	return true
}

// floorRoot is Newton's iteration, which falls to ⌊n^(1/e)⌋ from any start above it.
func floorRoot(n exact.Int, e int) exact.Int {
	size := n.Log2() / float64(e)
	shift := max(int(size)-20, 0)
	root := exact.New(int64(math.Exp2(size-float64(shift))) + 2).Mul(exact.New(2).Pow(shift))
	for {
		next := root.Mul(exact.New(int64(e - 1))).Add(n.Div(root.Pow(e - 1))).Div(exact.New(int64(e)))
		if next.Cmp(root) >= 0 {
			return root
		}
		root = next
	}
}
