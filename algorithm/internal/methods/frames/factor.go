package frames

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/shared/primes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

var (
	two = exact.New(2)
	// f2 carries all the linear algebra on square classes.
	f2 = dvr.Integers(two, 1)
)

func toVector(flags []bool) dvr.Vector {
	v := f2.Zero(len(flags))
	for i, flag := range flags {
		if flag {
			v[i] = exact.One
		}
	}
	return v
}

// factor is one field of A, with its twists. A twist c is held as δ = cψ′.
type factor struct {
	polynomial []exact.Int
	order      *pari.Order
	// singular is S, the primes of the sites, and powers has the power of each one's set.
	// Site i has those from firsts[i] to firsts[i+1].
	singular []pari.PrimeIdeal
	powers   []int
	firsts   []int
	// The twists are own, which is X's, times the products of the generators.
	own        pari.Number
	generators []pari.Number

	blocks map[string]pari.Lattice
}

// findAllTwists sets up the factors. Nothing slow starts unless all of them are within reach.
func (s *searcher) findAllTwists(ctx context.Context, suspects []exact.Int) error {
	var open []*factor
	for _, polynomial := range s.simple {
		f, err := s.newFactor(ctx, polynomial, suspects)
		if err != nil {
			return err
		}
		own, isOnly := s.ownTwist(polynomial)
		if !isOnly {
			if f.order.Discriminant.BitLen() > s.fieldBits {
				return ErrOutOfReach
			}
			open = append(open, f)
		}
		if f.own, err = f.order.Reduce(ctx, []pari.Number{f.order.Element(exact.Bigs(own))}, f.singular); err != nil {
			return err
		}
		s.factors = append(s.factors, f)
	}
	for i, f := range open {
		s.Report("class groups", int64(i), int64(len(open)))
		certify := s.NoGRH || s.isCheapToCertify(f)
		s.found.AssumesGRH = s.found.AssumesGRH || !certify
		if err := s.findGenerators(ctx, f, certify); err != nil {
			return err
		}
	}
	return nil
}

func (t tuning) isCheapToCertify(f *factor) bool {
	return f.order.Discriminant.BitLen() <= t.certifiedBits
}

// newFactor finds the order that is maximal at the suspects, and the primes of the sites.
func (s *searcher) newFactor(ctx context.Context, polynomial, suspects []exact.Int) (*factor, error) {
	f := &factor{polynomial: polynomial, order: knownFields.order(polynomial), firsts: []int{0}, blocks: map[string]pari.Lattice{}}
	if f.order == nil {
		var err error
		if f.order, err = pari.NewOrder(ctx, exact.Bigs(polynomial), exact.Bigs(suspects)); err != nil {
			return nil, err
		}
	}
	for _, at := range s.sites {
		for _, set := range at.above {
			if !shareFactor(polynomial, set.polynomial, at.p) {
				continue
			}
			ideals, err := f.order.PrimesContaining(ctx, at.p.Big(), exact.Bigs(set.polynomial))
			if err != nil {
				return nil, err
			}
			f.singular = append(f.singular, ideals...)
			f.powers = append(f.powers, slices.Repeat([]int{set.power}, len(ideals))...)
		}
		f.firsts = append(f.firsts, len(f.singular))
	}
	return f, nil
}

func shareFactor(f, g []exact.Int, p exact.Int) bool {
	k := dvr.Integers(p, 1)
	return k.Degree(k.GCD(exact.Residues(f, p), exact.Residues(g, p))) > 0
}

// findGenerators finds a basis, modulo squares, of the totally positive numbers whose
// valuations are even outside S.
//
// Lemma. Add to S primes that generate the class group modulo squares. The S-class group
// is then odd, so a number with even valuations elsewhere is an S-unit times a square.
func (s *searcher) findGenerators(ctx context.Context, f *factor, certify bool) error {
	group, err := knownFields.classGroup(ctx, f, certify, s.cachedBytes)
	if err != nil {
		return err
	}
	extra, err := s.classGenerators(ctx, f.order, group)
	if err != nil {
		return err
	}
	units, err := group.Units(ctx, slices.Concat(f.singular, extra))
	if err != nil {
		return err
	}
	obstacles, err := f.order.Signs(ctx, units, exact.Bigs(exact.Ints(1)))
	if err != nil {
		return err
	}
	for _, ideal := range extra {
		local, err := f.order.SquareClasses(ctx, units, ideal)
		if err != nil {
			return err
		}
		for i, class := range local {
			obstacles[i] = append(obstacles[i], class[0])
		}
	}
	conditions := make([]dvr.Vector, len(units))
	for i := range units {
		conditions[i] = toVector(obstacles[i])
	}
	for _, exponents := range f2.NewSystem(conditions).Kernel().Basis() {
		generator, err := f.order.Reduce(ctx, chosen(units, exponents), f.singular)
		if err != nil {
			return err
		}
		f.generators = append(f.generators, generator)
	}
	return nil
}

func chosen(numbers []pari.Number, exponents dvr.Vector) (subset []pari.Number) {
	for i, e := range exponents {
		if e.IsOne() {
			subset = append(subset, numbers[i])
		}
	}
	return subset
}

// classGenerators returns primes outside S that generate the class group modulo squares.
func (s *searcher) classGenerators(ctx context.Context, order *pari.Order, group *pari.ClassGroup) ([]pari.PrimeIdeal, error) {
	if group.TwoRank == 0 {
		return nil, nil
	}
	var generators []pari.PrimeIdeal
	span := f2.Span(nil, group.TwoRank)
	for p := range primes.Odd(ctx, math.MaxUint32) {
		if slices.ContainsFunc(s.sites, func(at site) bool { return at.p.Equal(exact.FromUint64(p)) }) {
			continue
		}
		ideals, err := order.PrimesContaining(ctx, new(big.Int).SetUint64(p), nil)
		if err != nil {
			return nil, err
		}
		coordinates, err := group.Classes(ctx, ideals)
		if err != nil {
			return nil, err
		}
		for i, class := range coordinates {
			if wider := f2.Span(append(span.Basis(), toVector(class)), group.TwoRank); wider.Length() > span.Length() {
				span, generators = wider, append(generators, ideals[i])
			}
		}
		if span.Length() == group.TwoRank {
			return generators, nil
		}
	}
	return nil, cmp.Or(ctx.Err(), ErrOutOfReach)
}

// block returns the factor's part of the envelope, for one product of the generators.
// With sides it is the larger of their two envelopes, with the form of the first.
func (s *searcher) block(ctx context.Context, f *factor, exponents dvr.Vector) (pari.Lattice, error) {
	key := string(exact.AppendKey(nil, exponents))
	if known, ok := f.blocks[key]; ok {
		return known, nil
	}
	numbers, divisor := append(chosen(f.generators, exponents), f.own), poly.Derivative(poly.Z, s.minimal)
	if s.hasSides {
		_, t := poly.Divide(poly.Z, exact.Ints(0, 1), f.polynomial)
		numbers, divisor = append(numbers, f.order.Element(exact.Bigs(t))), timesPower(divisor, 1)
	}
	b, err := f.order.Envelope(ctx, numbers, exact.Bigs(divisor), f.singular, f.powers)
	if err != nil {
		return b, err
	}
	if len(f.blocks) >= s.cachedBlocks {
		clear(f.blocks)
	}
	f.blocks[key] = b
	return b, nil
}
