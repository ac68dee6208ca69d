package frames

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// margin covers the rounding in a deficit. Each weight is a quotient of exact integers, at
// most 1 and right to 2⁻⁵⁰, and a sum has at most n ≤ 2¹⁰ of them.
const margin = 0x1p-30

// framer lists the tight frames among the candidates: the n vectors, with repeats, whose
// Σ vvᵀ is the identity.
//
// Lemma. Vectors are part of such a frame only if Q = 1 − their Gram matrix is semidefinite
// of rank at most m. Then so is 1 − Σ vvᵀ, which is 0 once their squares sum to r = n − m.
//
// The search branches by probes. For any vector p the weights ⟨p, v⟩² sum to ⟨p, p⟩ over a
// frame, so if k vectors are left, one of them has a k-th of what is missing. Probe 0 has
// the weights ⟨v, v⟩, which sum to r.
type framer struct {
	*candidates
	// weights[i][p] is that of candidate i under probe p.
	weights [][]float64
	// zero is the zero vector, if it is a candidate.
	zero  *row
	visit func([]*row) error
}

// choice is a candidate that may join the vectors chosen so far.
type choice struct {
	index int
	projection
}

// partial is a part of a frame.
type partial struct {
	chosen []*row
	q      semidefinite
	// missing/den is r less the squares of the chosen, and deficits is the same for each probe.
	missing  exact.Int
	deficits []float64
}

// tightFrames visits each frame once, up to order, signs, and the sign of each block.
func (c *candidates) tightFrames(ctx context.Context, visit func([]*row) error) error {
	basis := c.basis()
	if len(basis) < len(c.x) {
		return nil
	}
	probes := slices.Concat(basis, c.list[:min(c.probes, len(c.list))])
	f := framer{candidates: c, zero: c.newRow(make([]exact.Int, len(c.x))), visit: visit}
	if err := c.memory.Reserve(int64(len(c.list) * (8*len(probes) + 40*c.X.N))); err != nil {
		return err
	}
	start := partial{missing: c.den.Mul(exact.New(int64(len(c.x)))), deficits: []float64{float64(len(c.x))}}
	for _, p := range probes {
		start.deficits = append(start.deficits, c.square(p))
	}
	live := make([]choice, len(c.list))
	for i, v := range c.list {
		weights := append(make([]float64, 0, len(start.deficits)), c.square(v))
		for _, p := range probes {
			product := c.ratio(overlap(p, v))
			weights = append(weights, product*product)
		}
		live[i], f.weights = choice{i, projection{residual: v.defect}}, append(f.weights, weights)
	}
	return f.extend(ctx, start, live)
}

func (c *candidates) ratio(a exact.Int) float64 {
	shift := c.den.BitLen()
	return a.Scaled64(shift) / c.den.Scaled64(shift)
}

func (c *candidates) square(v *row) float64 { return c.ratio(c.den.Sub(v.defect)) }

// basis returns as many candidates as are independent modulo a prime that does not divide
// den. The lattice of a frame holds den times the envelope, so a frame has r of them.
func (c *candidates) basis() (basis []*row) {
	p := uint64(2)
	for c.den.ModWord(p) == 0 || !word.IsPrime(p) {
		p++
	}
	k := dvr.Integers(exact.FromUint64(p), 1)
	span := k.Span(nil, len(c.x))
	for _, v := range c.list {
		if rest := span.Remainder(exact.Residues(v.vector, k.P)); !exact.IsZero(rest) {
			span, basis = k.Span(append(span.Basis(), rest), len(c.x)), append(basis, v)
		}
		if len(basis) == len(c.x) {
			break
		}
	}
	return basis
}

func (f *framer) extend(ctx context.Context, at partial, live []choice) error {
	left := f.X.N - len(at.chosen)
	if at.missing.IsZero() {
		if left > 0 && f.zero == nil {
			return nil
		}
		return f.visit(slices.Concat(at.chosen, slices.Repeat([]*row{f.zero}, left)))
	}
	probe := f.bestProbe(at.deficits, live, left)
	if probe < 0 {
		return nil
	}
	slices.SortStableFunc(live, func(a, b choice) int { return cmp.Compare(f.weights[b.index][probe], f.weights[a.index][probe]) })
	// A frame is found under the first of its vectors in this order.
	for len(live) > 0 && f.capacity(live, probe, left) >= at.deficits[probe]-margin {
		if err := f.spend(ctx, float64(len(live))*pairWork(len(f.x))); err != nil {
			return err
		}
		first := f.list[live[0].index]
		next, rest := f.take(at, live)
		if err := f.extend(ctx, next, rest); err != nil {
			return err
		}
		if live = live[1:]; len(at.chosen) == 0 {
			live = slices.DeleteFunc(live, func(v choice) bool { return f.list[v.index].orbit == first.orbit })
		}
	}
	return nil
}

// copies bounds how often a frame can hold a candidate.
func (f *framer) copies(index, left int) int {
	return int(min(float64(left), (1+margin)/f.weights[index][0]))
}

// capacity is the greatest weight of that many vectors from a sorted list.
func (f *framer) capacity(live []choice, probe, left int) (sum float64) {
	for i := 0; i < len(live) && left > 0; i++ {
		copies := f.copies(live[i].index, left)
		sum, left = sum+float64(copies)*f.weights[live[i].index][probe], left-copies
	}
	return sum
}

// bestProbe returns the probe with the fewest branches, or −1 if some deficit cannot be met.
func (f *framer) bestProbe(deficits []float64, live []choice, left int) int {
	if left == 0 {
		return -1
	}
	branches, totals := make([]int, len(deficits)), make([]float64, len(deficits))
	for _, v := range live {
		copies := float64(f.copies(v.index, left))
		for p, weight := range f.weights[v.index] {
			totals[p] += copies * weight
			if float64(left)*weight >= deficits[p]-margin {
				branches[p]++
			}
		}
	}
	best := 0
	for p, deficit := range deficits {
		// A total may have many terms, but it is below a deficit only if they are small.
		if deficit > margin && (branches[p] == 0 || totals[p]*(1+0x1p-10) < deficit-margin) {
			return -1
		}
		if deficit > margin && branches[p] < branches[best] {
			best = p
		}
	}
	return best
}

// take adds the first choice, and returns the choices that remain, perhaps it among them.
func (f *framer) take(at partial, live []choice) (partial, []choice) {
	first, u := live[0], f.list[live[0].index]
	next := partial{append(slices.Clip(at.chosen), u), at.q.with(first.projection), at.missing.Sub(f.den).Add(u.defect), slices.Clone(at.deficits)}
	for p, weight := range f.weights[first.index] {
		next.deficits[p] -= weight
	}
	var rest []choice
	for _, c := range live {
		v := f.list[c.index]
		qij := overlap(u, v)
		if !f.mayMeet(u, v, qij) {
			continue
		}
		c.projection = at.q.past(c.projection, first.projection, at.q.product(c.projection, first.projection, qij))
		if sign := c.residual.Sign(); sign == 0 || sign > 0 && len(next.q) < f.corank() {
			rest = append(rest, c)
		}
	}
	return next, rest
}
