package frames

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/algorithm/internal/methods/frames/selmer"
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
	selmer.Field
	// singular is S, the primes of the sites. Site i has those from firsts[i] to firsts[i+1].
	singular []pari.PrimeIdeal
	firsts   []int
	// The twists are own, which is X's, times the products of the generators.
	own        pari.Number
	generators []pari.Number
	// isFixed says that every mate has X's twist here.
	isFixed bool

	forms  *pari.TraceForms
	blocks map[string]pari.Lattice
}

// findFactors sets up the sites and the factors, with X's own twist.
func (s *searcher) findFactors(ctx context.Context) error {
	suspects, err := s.factorDiscriminant(ctx)
	if err != nil {
		return err
	}
	if s.sites, err = s.sitesAbove(ctx, suspects); err != nil {
		return err
	}
	for _, polynomial := range s.simple {
		f, err := s.newFactor(ctx, polynomial, suspects)
		if err != nil {
			return err
		}
		own, isOnly := s.ownTwist(polynomial)
		if f.isFixed = isOnly; !isOnly && f.Order.Discriminant.BitLen() > s.fieldBits {
			return ErrOutOfReach
		}
		if f.own, err = f.Order.Reduce(ctx, []pari.Number{f.Order.Element(exact.Bigs(own))}, f.singular, false); err != nil {
			return err
		}
		s.factors = append(s.factors, f)
	}
	return nil
}

// findAllTwists finds the generators of every factor that may have other twists than X's.
func (s *searcher) findAllTwists(ctx context.Context) error {
	open := slices.DeleteFunc(slices.Clone(s.factors), func(f *factor) bool { return f.isFixed })
	for i, f := range open {
		s.Report("class groups", int64(i), int64(len(open)))
		certify := s.NoGRH || s.selmer.IsCheapToCertify(f.Field)
		s.found.AssumesGRH = s.found.AssumesGRH || !certify
		if err := s.findGenerators(ctx, f, certify); err != nil {
			return err
		}
	}
	return nil
}

// newFactor finds the order that is maximal at the suspects, and the primes of the sites.
func (s *searcher) newFactor(ctx context.Context, polynomial, suspects []exact.Int) (*factor, error) {
	field, err := selmer.NewField(ctx, polynomial, suspects)
	if err != nil {
		return nil, err
	}
	f := &factor{Field: field, firsts: []int{0}, blocks: map[string]pari.Lattice{}}
	var powers []int
	for _, at := range s.sites {
		for _, set := range at.above {
			if !shareFactor(polynomial, set.polynomial, at.p) {
				continue
			}
			ideals, err := f.Order.PrimesContaining(ctx, at.p.Big(), exact.Bigs(set.polynomial))
			if err != nil {
				return nil, err
			}
			f.singular = append(f.singular, ideals...)
			powers = append(powers, slices.Repeat([]int{set.power}, len(ideals))...)
		}
		f.firsts = append(f.firsts, len(f.singular))
	}
	divisor := poly.Derivative(poly.Z, s.minimal)
	if s.hasSides {
		divisor = timesPower(divisor, 1)
	}
	f.forms, err = f.Order.NewTraceForms(ctx, exact.Bigs(divisor), f.singular, powers)
	return f, err
}

func shareFactor(f, g []exact.Int, p exact.Int) bool {
	k := dvr.Integers(p, 1)
	return k.Degree(k.GCD(exact.Residues(f, p), exact.Residues(g, p))) > 0
}

// findGenerators finds a basis, modulo squares, of the totally positive numbers whose
// valuations are even outside S.
func (s *searcher) findGenerators(ctx context.Context, f *factor, certify bool) (err error) {
	scratch := s.memory.Account()
	defer scratch.Close()
	f.generators, err = s.selmer.Generators(ctx, f.Field, f.singular, certify, scratch.Reserve)
	return err
}

func chosen(numbers []pari.Number, exponents dvr.Vector) (subset []pari.Number) {
	for i, e := range exponents {
		if e.IsOne() {
			subset = append(subset, numbers[i])
		}
	}
	return subset
}

// block returns the factor's part of the envelope, for one product of the generators.
// With sides it is the larger of their two envelopes, with the form of the first.
func (s *searcher) block(ctx context.Context, f *factor, exponents dvr.Vector) (pari.Lattice, error) {
	key := string(exact.AppendKey(nil, exponents))
	if known, ok := f.blocks[key]; ok {
		return known, nil
	}
	numbers := append(chosen(f.generators, exponents), f.own)
	if s.hasSides {
		_, t := poly.Divide(poly.Z, exact.Ints(0, 1), f.Polynomial)
		numbers = append(numbers, f.Order.Element(exact.Bigs(t)))
	}
	b, err := f.forms.Envelope(ctx, numbers)
	if err != nil {
		return b, err
	}
	if len(f.blocks) >= s.cachedBlocks {
		clear(f.blocks)
	}
	f.blocks[key] = b
	return b, nil
}
