package krylov

import (
	"context"
	"iter"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// level is the level ideal 𝓛 = Π Pᵉ of a column.
type level struct {
	// factors go by increasing p.
	factors []factor
	// ell is the least positive rational integer in 𝓛. Step 3 depends only on the
	// fractions W/ℓ modulo O_Kⁿ, so it serves whether or not 𝓛 is principal.
	ell, norm exact.Int
}

type factor struct {
	prime *field.Prime
	layer
}

// exponentSequences yields every level that Step 2 allows, but for O_K itself.
// Those of small primes come first.
func exponentSequences(places []*place) iter.Seq[level] {
	return func(yield func(level) bool) {
		exponents := make([]int, len(places))
		for {
			i := 0
			for ; i < len(places) && exponents[i] == len(places[i].layers); i++ {
				exponents[i] = 0
			}
			if i == len(places) {
				return
			}
			exponents[i]++
			l := level{ell: exact.One, norm: exact.One}
			for i, e := range exponents {
				if e > 0 {
					f := factor{places[i].prime, places[i].layers[e-1]}
					l.factors = append(l.factors, f)
					l.ell, l.norm = exact.LCM(l.ell, f.den), l.norm.Mul(f.prime.P.Pow(e*f.prime.F))
				}
			}
			if !yield(l) {
				return
			}
		}
	}
}

// scaledInverse returns a Z-basis of ℓ·𝓛⁻¹ in Hermite normal form.
func (l level) scaledInverse(k *field.Field) []field.Element {
	var fractions []exact.Int
	for _, f := range l.factors {
		fractions = append(fractions, exact.Scaled(l.ell.Div(f.den), f.numerators[0])...)
	}
	return k.LevelIdeal(slices.Concat(k.LevelIdeal(fractions, l.ell).Basis...), l.ell).Basis
}

// candidateResidues is Step 3a. It yields, in one slice of coordinates in [0, ℓ),
// each W for which W/ℓ is a sum of one fraction from every 𝕎_P(e). That is the
// Chinese remainder theorem in partial fractions. Where 𝓛 has an odd prime it
// yields one of ±W. It ends early when the context is done.
//
// ℓ must have at most maxLevelBits bits.
func (s *solver) candidateResidues(ctx context.Context, l level) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		o := &odometer{solver: s, level: l, yield: yield}
		o.modulus, _ = l.ell.Int64()
		size := s.X.N * s.Field.Degree
		for _, f := range l.factors {
			for range f.digits {
				o.wheels = append(o.wheels, wheel{step: make([]int64, size), sum: make([]int64, size)})
			}
		}
		o.zero, o.product = make([]int64, size), make([]exact.Int, s.Field.Degree)
		o.choose(ctx, 0, o.wheels)
	}
}

// odometer runs through unit multiples by additions alone. It has a wheel for
// each digit of each multiplier, and that of the largest prime turns fastest.
type odometer struct {
	*solver
	level   level
	modulus int64
	wheels  []wheel
	yield   func([]int64) bool
	// count is the number of residues so far.
	count   int64
	zero    []int64
	product field.Element
}

// wheel adds step from first to last times, where first is 0 or 1.
type wheel struct {
	step, sum   []int64
	first, last int64
}

// choose picks a vector and the position of its multiplier's first digit for the
// factors from i on, whose wheels are given. It reports whether to go on.
func (o *odometer) choose(ctx context.Context, i int, wheels []wheel) bool {
	if i == len(o.level.factors) {
		return o.turn(ctx, o.wheels, o.zero)
	}
	f := o.level.factors[i]
	own, rest := wheels[:len(f.digits)], wheels[len(f.digits):]
	p, _ := f.prime.P.Int64()
	for _, w := range f.numerators {
		o.setSteps(own, f, w)
		for lead := range f.prime.F {
			for j := range own {
				own[j].first, own[j].last = 0, p-1
				if j < lead {
					own[j].last = 0
				}
			}
			own[lead].first = 1
			if len(rest) == 0 {
				own[lead].last = p / 2 // the other half are the negatives
			}
			if !o.choose(ctx, i+1, rest) {
				return false
			}
		}
	}
	return true
}

func (o *odometer) setSteps(wheels []wheel, f factor, w []exact.Int) {
	r := o.Field.Degree
	den, _ := f.den.Int64()
	for j, digit := range f.digits {
		for at := 0; at < len(w); at += r {
			clear(o.product)
			o.Field.AddMul(o.product, w[at:at+r], digit)
			for c, x := range o.product {
				wheels[j].step[at+c] = int64(x.ModWord(uint64(den))) * (o.modulus / den)
			}
		}
	}
}

// turn yields start plus every setting of the wheels, and reports whether to go on.
func (o *odometer) turn(ctx context.Context, wheels []wheel, start []int64) bool {
	const pollEvery = 1 << 12
	w, modulus := &wheels[0], o.modulus
	sum := w.sum
	copy(sum, start)
	for digit := int64(0); ; digit++ {
		switch {
		case digit < w.first:
		case len(wheels) > 1:
			if !o.turn(ctx, wheels[1:], sum) {
				return false
			}
		case !o.yield(sum):
			return false
		default:
			if o.count++; o.count%pollEvery == 0 {
				if o.Report("residues", o.count, 0); ctx.Err() != nil {
					return false
				}
			}
		}
		if digit == w.last {
			return true
		}
		for c, x := range w.step[:len(sum)] {
			x += sum[c] - modulus
			sum[c] = x + x>>63&modulus
		}
	}
}
