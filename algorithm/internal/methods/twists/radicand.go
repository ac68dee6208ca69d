package twists

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/pair"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// Relate returns an invertible T with XT = TY, orthogonal if it can be, and the least
// square-free d such that X and Y are cospectral over Q(√d), or nil. It needs all the
// primes of Δ.
//
// Lemma. That field suffices when the pair's class c, or cd, is a square in each
// factor of Q[x]/φ. Since c has even valuations away from Δ, d divides Δ. And if c
// is not a square modulo a prime ℓ ∤ 2Δ at some root of φ, then d is not one either.
func Relate(ctx context.Context, p *search.Problem, y *field.Matrix, deltaPrimes []exact.Int) (*field.Matrix, *big.Int, error) {
	rational, err := pair.New(ctx, p.Field, p.X, y, p.Phi)
	if err != nil {
		return nil, nil, err
	}
	t := rational.Intertwiner()
	if !exact.Equal(p.Field.Product(p.X, t).Num, p.Field.Product(t, y).Num) {
		return nil, nil, errors.New("internal error: a twisted matrix is not similar to X")
	}
	phi, _ := spectrum.OverZ(p.Phi)
	class, _ := spectrum.OverZ(rational.Class())
	// characters[i] says modulo which of the telling primes deltaPrimes[i] is no square.
	characters, tried, telling := make([]dvr.Vector, len(deltaPrimes)), 0, 0
	for l := range primes.Odd(ctx, math.MaxUint32) {
		if slices.ContainsFunc(deltaPrimes, exact.FromUint64(l).Equal) {
			continue
		}
		if hasNonResidue(class, phi, l) {
			for i, q := range deltaPrimes {
				characters[i] = append(characters[i], toVector([]bool{isNonResidue(q.ModWord(l), l)})...)
			}
			if telling++; telling == len(deltaPrimes)+spareCharacters {
				break
			}
		}
		if tried++; tried == primesBeforeRoot && telling == 0 {
			if q, err := rational.Orthogonal(ctx); q != nil || err != nil {
				return q, big.NewInt(1), err
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, nil, err
	}
	for _, d := range radicands(deltaPrimes, characters) {
		if suffices, err := cospectralOver(ctx, p, y, d); suffices || err != nil {
			return t, d.Big(), err
		}
	}
	return t, nil, nil
}

// These only set how many exact tests are spent.
const (
	spareCharacters  = 10
	primesBeforeRoot = 20
)

func isNonResidue(a, l uint64) bool {
	return big.Jacobi(new(big.Int).SetUint64(a), new(big.Int).SetUint64(l)) < 0
}

// hasNonResidue reports whether c is no square at some root of φ modulo l.
func hasNonResidue(c, phi []exact.Int, l uint64) bool {
	residues := residuesModulo(c, l)
	return slices.ContainsFunc(rootsModulo(phi, l), func(root uint64) bool { return isNonResidue(valueModulo(residues, root, l), l) })
}

// radicands returns, in increasing order, the products of primes that are no square
// under any of the characters.
func radicands(factors []exact.Int, characters []dvr.Vector) []exact.Int {
	if len(factors) == 0 {
		return nil
	}
	system := f2.NewSystem(characters)
	exponents, solvable := system.Solve(slices.Repeat([]exact.Int{exact.One}, len(characters[0])))
	if !solvable {
		return nil
	}
	var products []exact.Int
	rows := append(system.Kernel().Basis(), exponents)
	for choice := range f2.Vectors(len(rows) - 1) {
		d := exact.One
		for i, e := range f2.Combine(append(slices.Clip(choice), exact.One), rows) {
			if e.IsOne() {
				d = d.Mul(factors[i])
			}
		}
		products = append(products, d)
	}
	slices.SortFunc(products, exact.Int.Cmp)
	return products
}

func cospectralOver(ctx context.Context, p *search.Problem, y *field.Matrix, d exact.Int) (bool, error) {
	k, err := field.New(ctx, exact.Rats([]exact.Int{d.Neg(), {}, exact.One}, exact.One))
	if err != nil {
		return false, err
	}
	extend := func(m *field.Matrix) *field.Matrix {
		wide := k.NewMatrix(m.N)
		for i, a := range m.Num {
			wide.Num[i*k.Degree] = a
		}
		return wide
	}
	phi := make([]field.Element, len(p.Phi))
	for i, c := range p.Phi {
		phi[i] = k.Integer(c[0])
	}
	over, err := pair.New(ctx, k, extend(p.X), extend(y), phi)
	if err != nil {
		return false, err
	}
	q, err := over.Orthogonal(ctx)
	return q != nil, err
}
