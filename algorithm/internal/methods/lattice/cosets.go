package lattice

import (
	"context"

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
		if count&0xfff == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		// The longer choice for an entry adds a multiple of den to the norm.
		if spare := w.advance(increments[i*n:]); spare >= 0 && spare%den == 0 {
			if err := w.choose(0, spare, false); err != nil {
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
	// x is X modulo den², once it is needed, followed by room for a vector.
	x []int64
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
// choice. That of a zero residue would be all of a standard basis vector. The walk
// meets both q and −q, so the first entry that is not zero may be taken positive.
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
	if spare != 0 || !w.mayBeIntegral() {
		return nil
	}
	if err := w.trial.spend(zlattice.VectorWork(len(w.chosen))); err != nil {
		return err
	}
	return w.columns.offer(exact.Ints(w.chosen...), exact.New(w.den))
}

// mayBeIntegral tests the first moments in machine words, where they fit: with
// den ≤ 2¹⁰, an entry of X·chosen is below n·2³⁰, and reduced, its square below 2⁴⁰.
func (w *cosetWalk) mayBeIntegral() bool {
	n, square := len(w.chosen), w.den*w.den
	if w.den > 1<<10 {
		return true
	}
	if w.x == nil {
		w.x = make([]int64, n*n+n)
		for i, a := range w.columns.X.Num {
			w.x[i] = int64(a.ModWord(uint64(square)))
		}
	}
	image := w.x[n*n:]
	clear(image)
	for i, c := range w.chosen {
		if c != 0 {
			for j, a := range w.x[i*n:][:n] {
				image[j] += c * a
			}
		}
	}
	var first, second int64
	for j, c := range w.chosen {
		first += c * image[j]
	}
	if first%square != 0 {
		return false
	}
	for _, a := range image {
		a %= square
		second += a * a
	}
	return second%square == 0
}
