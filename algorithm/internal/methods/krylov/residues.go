package krylov

import (
	"context"
	"iter"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/internal/exact"
)

// ideal is 𝓛 = Π Pᵉ, the denominator of a column.
type ideal struct {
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

// exponentSequences yields every ideal that Step 2 allows, but for O_K itself.
// Those of small primes come first.
func exponentSequences(places []*place) iter.Seq[ideal] {
	return func(yield func(ideal) bool) {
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
			l := ideal{ell: exact.One, norm: exact.One}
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

// residues estimates the number of W in Step 3a.
func (l ideal) residues() float64 {
	count := l.norm.Float64()
	for _, f := range l.factors {
		count *= float64(len(f.numerators))
	}
	return count
}

// scaledInverse returns a Z-basis of ℓ·𝓛⁻¹ in Hermite normal form.
func (l ideal) scaledInverse(k *field.Field) []field.Element {
	var fractions []exact.Int
	for _, f := range l.factors {
		fractions = append(fractions, exact.Scaled(l.ell.Div(f.den), f.numerators[0])...)
	}
	return k.LevelIdeal(slices.Concat(k.LevelIdeal(fractions, l.ell).Basis...), l.ell).Basis
}

// candidateResidues is Step 3a. It yields, in one slice of coordinates in [0, ℓ),
// each W for which W/ℓ is a sum of one fraction from every 𝕎_P(e). That is the
// Chinese remainder theorem in partial fractions. Where 𝓛 has an odd prime it
// yields one of ±W. It leaves out the tasks of other workers, and ends early when the
// context is done.
//
// ℓ must have at most maxLevelBits bits.
func (s *solver) candidateResidues(ctx context.Context, l ideal, tasks *pool.Walker) iter.Seq[[]int64] {
	return func(yield func([]int64) bool) {
		o := &odometer{solver: s, ideal: l, tasks: tasks, yield: yield}
		o.modulus, _ = l.ell.Int64()
		size := s.X.N * s.Field.Degree
		for _, f := range l.factors {
			for range f.digits {
				o.wheels = append(o.wheels, wheel{step: make([]int64, size), sum: make([]int64, size)})
			}
		}
		o.zero, o.product = make([]int64, size), make([]exact.Int, size)
		o.choose(ctx, 0, o.wheels)
	}
}

// odometer runs through unit multiples by additions alone. It has a wheel for
// each digit of each multiplier, and that of the largest prime turns fastest.
type odometer struct {
	*solver
	ideal   ideal
	tasks   *pool.Walker
	modulus int64
	wheels  []wheel
	yield   func([]int64) bool
	// count is the number of residues so far.
	count   int64
	zero    []int64
	product []exact.Int
}

// wheel adds step from first to last times, where first is 0 or 1.
type wheel struct {
	step, sum   []int64
	first, last int64
	// stride is 0, except on the one wheel where that many settings make a task.
	stride int64
}

// choose picks a vector and the position of its multiplier's first digit for the
// factors from i on, whose wheels are given. It reports whether to go on.
func (o *odometer) choose(ctx context.Context, i int, wheels []wheel) bool {
	if i == len(o.ideal.factors) {
		o.cutIntoTasks()
		return o.turn(ctx, o.wheels, o.zero)
	}
	f := o.ideal.factors[i]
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
	den, _ := f.den.Int64()
	for j, digit := range f.digits {
		clear(o.product)
		o.Field.AddScaled(o.product, digit, w)
		for c, x := range o.product {
			wheels[j].step[c] = int64(x.ModWord(uint64(den))) * (o.modulus / den)
		}
	}
}

// cutIntoTasks sets the strides so that a task has up to taskResidues residues.
func (o *odometer) cutIntoTasks() {
	left := o.taskResidues
	for i := len(o.wheels) - 1; i >= 0; i-- {
		w := &o.wheels[i]
		settings := max(w.last-w.first+1, 1)
		w.stride = 0
		if settings > left || i == 0 {
			w.stride = left
		}
		left /= settings
	}
}

// turn yields start plus every setting of the wheels, and reports whether to go on.
func (o *odometer) turn(ctx context.Context, wheels []wheel, start []int64) bool {
	w := &wheels[0]
	if w.stride == 0 {
		return o.run(ctx, wheels, start, w.first, w.last)
	}
	for from := w.first; from <= w.last; from += w.stride {
		if o.tasks.Mine() && !o.run(ctx, wheels, start, from, min(from+w.stride-1, w.last)) {
			return false
		}
	}
	return true
}

// run is turn for some settings of the first wheel.
func (o *odometer) run(ctx context.Context, wheels []wheel, start []int64, from, to int64) bool {
	const pollEvery = 1 << 12
	step, sum, modulus := wheels[0].step, wheels[0].sum, o.modulus
	copy(sum, start)
	for c := 0; from > 0 && c < len(sum); c++ {
		sum[c] = (sum[c] + int64(word.Mul(uint64(step[c]), uint64(from), uint64(modulus)))) % modulus
	}
	for digit := from; ; digit++ {
		if len(wheels) > 1 {
			if !o.turn(ctx, wheels[1:], sum) {
				return false
			}
		} else if !o.yield(sum) {
			return false
		} else if o.count++; o.count%pollEvery == 0 {
			o.Report("residues", o.residues.Add(pollEvery), 0)
			if ctx.Err() != nil {
				return false
			}
		}
		if digit >= to {
			return true
		}
		for c, x := range step[:len(sum)] {
			x += sum[c] - modulus
			sum[c] = x + x>>63&modulus
		}
	}
}
