package twists

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// f2 carries all the linear algebra on square classes.
var f2 = dvr.Integers(exact.New(2), 1)

func toVector(bits []bool) dvr.Vector {
	v := f2.Zero(len(bits))
	for i, bit := range bits {
		if bit {
			v[i] = exact.One
		}
	}
	return v
}

// factor is one field of the algebra Q[x]/φ.
type factor struct {
	order *pari.Order
	// singular is S: the primes above the sites.
	singular []pari.PrimeIdeal
	// generators span, modulo squares, at least the numbers whose valuations are even
	// outside S.
	generators []pari.Number
	// A product of generators is a twist if their constraints sum to target.
	constraints []dvr.Vector
	target      dvr.Vector
	// classes[s][i] holds generator i's square classes at the primes above site s.
	classes [][]dvr.Vector
	// determinant[s] is the functional on those classes that gives the parity of the
	// valuation of the form's determinant there.
	determinant []dvr.Vector

	blocks map[string]block
}

// block is the part of a twisted lattice that lies in one factor.
type block struct{ gram, x [][]*big.Int }

func (t *twister) newFactor(ctx context.Context, order *pari.Order, certify bool) (*factor, error) {
	f := &factor{order: order, blocks: map[string]block{}}
	above := make([][]pari.PrimeIdeal, len(t.sites))
	for s, site := range t.sites {
		var err error
		if above[s], err = order.PrimesContaining(ctx, site.Prime.P.Big(), exact.Bigs(site.Factor)); err != nil {
			return nil, err
		}
		f.singular = append(f.singular, above[s]...)
	}
	group, err := order.ClassGroup(ctx, certify)
	if err != nil {
		return nil, err
	}
	extra, err := t.classGenerators(ctx, order, group)
	if err != nil {
		return nil, err
	}
	if f.generators, err = group.Units(ctx, slices.Concat(f.singular, extra)); err != nil {
		return nil, err
	}
	if err := f.constrain(ctx, t.derivative, extra); err != nil {
		return nil, err
	}
	for s, ideals := range above {
		classes := make([]dvr.Vector, len(f.generators))
		var determinant dvr.Vector
		for _, ideal := range ideals {
			bits, err := order.SquareClasses(ctx, f.generators, ideal)
			if err != nil {
				return nil, err
			}
			for i := range classes {
				classes[i] = append(classes[i], toVector(bits[i])...)
			}
			determinant = append(determinant, f2.Integer(int64(ideal.ResidueDegree/(len(t.sites[s].Factor)-1)))...)
			determinant = append(determinant, f2.Zero(len(bits[0])-1)...)
		}
		f.classes, f.determinant = append(f.classes, classes), append(f.determinant, determinant)
	}
	return f, nil
}

// classGenerators returns primes outside S that generate the class group modulo
// squares. With them the S-class group is odd, so that a number with even
// valuations elsewhere is an S-unit times a square.
func (t *twister) classGenerators(ctx context.Context, order *pari.Order, group *pari.ClassGroup) ([]pari.PrimeIdeal, error) {
	var chosen []pari.PrimeIdeal
	span := f2.Span(nil, group.TwoRank)
	for p := range primes.Odd(ctx, math.MaxUint32) {
		if span.Length() == group.TwoRank {
			break
		}
		if slices.ContainsFunc(t.problem.Primes, exact.FromUint64(p).Equal) {
			continue
		}
		ideals, err := order.PrimesContaining(ctx, new(big.Int).SetUint64(p), nil)
		if err != nil {
			return nil, err
		}
		classes, err := group.Classes(ctx, ideals)
		if err != nil {
			return nil, err
		}
		for i, class := range classes {
			if wider := f2.Span(append(span.Basis(), toVector(class)), group.TwoRank); wider.Length() > span.Length() {
				span, chosen = wider, append(chosen, ideals[i])
			}
		}
	}
	return chosen, ctx.Err()
}

// constrain asks for the signs of φ′ and for even valuations at the extra primes.
func (f *factor) constrain(ctx context.Context, derivative []*big.Int, extra []pari.PrimeIdeal) error {
	signs, err := f.order.Signs(ctx, f.generators, derivative)
	if err != nil {
		return err
	}
	for _, bits := range signs[:len(f.generators)] {
		f.constraints = append(f.constraints, toVector(bits))
	}
	f.target = append(toVector(signs[len(f.generators)]), f2.Zero(len(extra))...)
	for _, ideal := range extra {
		classes, err := f.order.SquareClasses(ctx, f.generators, ideal)
		if err != nil {
			return err
		}
		for i, class := range classes {
			f.constraints[i] = append(f.constraints[i], toVector(class[:1])...)
		}
	}
	return nil
}

// maxBlocks bounds the blocks that a factor remembers.
const maxBlocks = 1 << 10

// block returns the lattice for the product of the generators with exponent 1. If p
// is not 0 it need only be right at p.
func (f *factor) block(ctx context.Context, exponents dvr.Vector, derivative []*big.Int, p exact.Int) (b block, err error) {
	key := string(p.Append(exact.AppendKey(nil, exponents)))
	if known, ok := f.blocks[key]; ok {
		return known, nil
	}
	var chosen []pari.Number
	for i, e := range exponents {
		if e.IsOne() {
			chosen = append(chosen, f.generators[i])
		}
	}
	if p.IsZero() {
		b.gram, b.x, err = f.order.TraceLattice(ctx, chosen, derivative, f.singular)
	} else {
		b.gram, b.x, err = f.order.LocalTraceLattice(ctx, chosen, derivative, p.Big())
	}
	if len(f.blocks) >= maxBlocks {
		clear(f.blocks)
	}
	if err == nil {
		f.blocks[key] = b
	}
	return b, err
}
