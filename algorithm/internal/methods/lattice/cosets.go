package lattice

import (
	"context"
	"math/bits"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/internal/exact"
)

// Over Q with the standard form, a lattice L close to Zⁿ needs no reduction: the
// entries of a new unit vector lie strictly between −1 and 1, so each coset of
// L + Zⁿ modulo Zⁿ leaves two choices an entry, and most cosets are too long.

// walkCosets offers every unit vector of L + Zⁿ outside Zⁿ. The planner keeps the
// denominator below 2³⁰, so sums of squares up to 2·den² fit.
func (c *columns) walkCosets(ctx context.Context, nodes []*descent.Node, t *trial) error {
	var steps []field.Vector
	var orders []int64
	for _, n := range nodes {
		more, theirs := n.CosetSteps()
		steps, orders = append(steps, more...), append(orders, theirs...)
	}
	n, common := c.X.N, descent.CommonDenominator(exact.One, steps)
	den, _ := common.Int64()
	increments := make([]int64, (len(steps)+2)*n)
	for i, step := range steps {
		scale, _ := common.Div(step.Den).Int64()
		for j, x := range step.Num {
			residue, _ := x.Mod(step.Den).Int64()
			increments[i*n+j] = residue * scale
		}
	}
	w := cosetWalk{columns: c, trial: t, den: den, residues: increments[len(steps)*n:][:n], chosen: increments[(len(steps)+1)*n:]}
	// In this Gray code each coset differs from the one before by one generator.
	counters := make([]int64, len(steps))
	for count := 1; ; count++ {
		i := 0
		for ; i < len(steps) && counters[i] == orders[i]-1; i++ {
			counters[i] = 0
		}
		if i == len(steps) {
			return nil
		}
		counters[i]++
		// The cosets with the last counter at d and at −d are opposite, so half of them will do.
		last := len(steps) - 1
		if 2*counters[last] > orders[last] {
			return nil
		}
		if count&0xfff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// The longer choice for an entry adds a multiple of den to the norm.
		if spare := w.advance(increments[i*n:]); spare >= 0 && spare%den == 0 {
			if err := w.choose(0, spare, 2*counters[last]%orders[last] != 0); err != nil {
				return err
			}
		}
	}
}

type cosetWalk struct {
	columns *columns
	trial   *trial
	den     int64
	// residues lie in [0, den); chosen is a vector with those residues.
	residues, chosen []int64
	// x is X modulo den², once it is needed, followed by room for two vectors.
	x []int64
	// offered is room for chosen.
	offered []exact.Int
}

// advance moves to the next coset, and returns den² less its least norm, or some
// negative number.
func (w *cosetWalk) advance(increment []int64) int64 {
	den := w.den
	for j, x := range increment[:len(w.residues)] {
		x += w.residues[j] - den
		w.residues[j] = x + x>>63&den
	}
	spare := den * den
	for _, x := range w.residues {
		x = min(x, den-x)
		if spare -= x * x; spare < 0 {
			break
		}
	}
	return spare
}

// choose spends the spare norm exactly, by giving entries from j on their longer
// choice. That of a zero residue would be all of a standard basis vector. Where
// the walk meets both q and −q, the first entry that is not zero is taken positive; started
// says that the signs are free.
func (w *cosetWalk) choose(j int, spare int64, started bool) error {
	for ; j < len(w.residues); j++ {
		short, long := w.residues[j], w.residues[j]-w.den
		if 2*short > w.den {
			short, long = long, short
		}
		if extra := long*long - short*short; short != 0 && extra <= spare && (started || long > 0) {
			w.chosen[j] = long
			if err := w.choose(j+1, spare-extra, true); err != nil {
				return err
			}
		}
		if !started && short < 0 {
			return nil
		}
		w.chosen[j], started = short, started || short != 0
	}
	if spare != 0 {
		return nil
	}
	hasMoments := w.columns.isCandidate
	// Residues are below den² in magnitude, so a sum of n products of two then fits a word.
	if 4*bits.Len64(uint64(w.den))+bits.Len(uint(len(w.chosen))) <= 63 {
		if !w.hasMoments() {
			return nil
		}
		hasMoments = func(field.Vector) bool { return true }
	}
	if err := w.trial.spend(zlattice.VectorWork(len(w.chosen))); err != nil {
		return err
	}
	w.offered = slices.Grow(w.offered[:0], len(w.chosen))
	for _, x := range w.chosen {
		w.offered = append(w.offered, exact.New(x))
	}
	return w.columns.offerIf(hasMoments, w.offered, exact.New(w.den))
}

// hasMoments is isCandidate for the chosen vector, in machine words.
func (w *cosetWalk) hasMoments() bool {
	n, square := len(w.chosen), w.den*w.den
	if w.x == nil {
		w.x = make([]int64, n*n+2*n)
		for i, a := range w.columns.X.Num {
			w.x[i] = int64(a.ModWord(uint64(square)))
		}
	}
	reduce := func(x int64) int64 {
		if square&(square-1) == 0 {
			return x & (square - 1)
		}
		return x % square
	}
	for j, v := 1, w.chosen; j < w.columns.moments; j += 2 {
		image := w.x[n*n+j/2%2*n:][:n]
		var odd, even int64 // the moments j and j + 1
		for i := range image {
			var sum int64
			for l, a := range w.x[i*n:][:len(v)] {
				sum += a * v[l]
			}
			sum = reduce(sum)
			image[i], odd, even = sum, odd+sum*v[i], even+sum*sum
		}
		if reduce(odd) != 0 || reduce(even) != 0 {
			return false
		}
		v = image
	}
	return true
}
