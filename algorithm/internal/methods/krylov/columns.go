package krylov

import (
	"context"
	"iter"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// unitVectors is Step 3b. It yields the V/ℓ with V ≡ W mod ℓ and VᵀV = ℓ² for each
// of the residues W. It ends early when the context is done.
func (s *solver) unitVectors(ctx context.Context, closest *table, ell exact.Int, residues iter.Seq[[]int64]) iter.Seq[field.Vector] {
	return func(yield func(field.Vector) bool) {
		b := newBudget(s.Field, closest, ell, s.X.N)
		b.found = yield
		promising := b.withinTraceBound
		if word, _ := ell.Int64(); s.Field.Degree == 1 && ell.BitLen() <= maxWordLevelBits {
			promising = wordSieve{word, make([]int64, s.X.N)}.hasLift
		}
		for w := range residues {
			if promising(w) && b.listOptions(w) && !b.assign(ctx, w, 0, b.trace) {
				return
			}
		}
	}
}

// budget spends the 1 that each embedding allows on the entries of V/ℓ.
//
// Floating point only discards, with a margin. An entry of a unit vector has
// |σ_m| ≤ 1, computed to within ε = table.rounding, so its square is within
// 3ε(1 + ε). A test adds or subtracts at most 2nr such squares, and each step
// rounds a number of size about r by less than ε(1 + ε). So a true solution passes
// every test that allows 8nr·ε(1 + ε). A test with a NaN discards nothing.
type budget struct {
	*table
	k      *field.Field
	r      int
	ell    exact.Int
	perEll float64 // 1/ℓ
	scales []float64
	margin float64
	// trace is r, the budget of all embeddings together, plus the margin.
	trace float64
	found func(field.Vector) bool

	// The entries of W that are not zero. The others are integers of size less
	// than 1 in every embedding, so they stay zero.
	entries []entry
	// options holds the lifts of all entries, and squares their r values σ_m(v/ℓ)².
	options []option
	squares []float64
	// left has r budgets for each depth.
	left  []float64
	sigma []float64
	steps int
}

type entry struct {
	at          int // the first coordinate in W
	first, last int // in options
	// tau is τ_ℓ(w), and ahead is its sum over the later entries.
	tau, ahead float64
	chosen     *lift
}

type option struct {
	*lift
	cost float64 // T_ℓ(v²)
}

func newBudget(k *field.Field, t *table, ell exact.Int, n int) *budget {
	r := k.Degree
	margin := 8 * float64(n*r) * t.rounding * (1 + t.rounding)
	return &budget{
		table: t, k: k, r: r, ell: ell, perEll: 1 / ell.Float64(), scales: t.scales(ell.Float64()),
		margin: margin, trace: float64(r) + margin,
		left: slices.Repeat([]float64{1 + margin}, (n+1)*r), sigma: make([]float64, r),
	}
}

// withinTraceBound tests Σ τ_ℓ(wᵢ) ≤ r by the table's lower bounds alone.
func (b *budget) withinTraceBound(w []int64) bool {
	left, r := b.trace, b.r
	for at := 0; at < len(w); at += r {
		if left -= b.tau[b.cell(w[at:at+r], b.scales)]; left < 0 {
			return false
		}
	}
	return true
}

// listOptions finds the lifts of each entry into the box, and with them τ_ℓ. It
// reports whether Σ τ_ℓ(wᵢ) ≤ r.
func (b *budget) listOptions(w []int64) bool {
	b.entries, b.options, b.squares = b.entries[:0], b.options[:0], b.squares[:0]
	r, total := b.r, 0.0
	for at := 0; at < len(w); at += r {
		x := w[at : at+r]
		if slices.Max(x) == 0 {
			continue
		}
		for m, row := range b.embeddings {
			b.sigma[m] = dot(row, x) * b.perEll
		}
		e, lifts := entry{at: at, first: len(b.options), tau: math.Inf(1)}, b.lifts[b.cell(x, b.scales)]
		for i := range lifts {
			if cost, ok := b.addOption(&lifts[i]); ok {
				e.tau = min(e.tau, cost)
			}
		}
		if total += e.tau; total > b.trace {
			return false
		}
		e.last = len(b.options)
		b.entries = append(b.entries, e)
	}
	for i := len(b.entries) - 2; i >= 0; i-- {
		b.entries[i].ahead = b.entries[i+1].ahead + b.entries[i+1].tau
	}
	return true
}

// addOption keeps the lift by y if it lies in the box.
func (b *budget) addOption(y *lift) (cost float64, ok bool) {
	squares := b.squares
	for m, value := range y.values {
		square := (b.sigma[m] + value) * (b.sigma[m] + value)
		if square > 1+b.margin {
			return 0, false
		}
		squares, cost = append(squares, square), cost+square
	}
	b.squares, b.options = squares, append(b.options, option{y, cost})
	return cost, true
}

// assign tries the lifts of the entries from depth on, with the given trace left
// to spend. It reports whether to go on.
func (b *budget) assign(ctx context.Context, w []int64, depth int, trace float64) bool {
	const pollEvery = 1 << 16
	if b.steps++; b.steps%pollEvery == 0 && ctx.Err() != nil {
		return false
	}
	if depth == len(b.entries) {
		return trace > 2*b.margin || b.checkExactly(w)
	}
	e, r := &b.entries[depth], b.r
	left, next := b.left[depth*r:][:r], b.left[(depth+1)*r:][:r]
options:
	for i := e.first; i < e.last; i++ {
		o := b.options[i]
		if o.cost > trace-e.ahead { // the lookahead constraint
			continue
		}
		for m, square := range b.squares[i*r:][:r] {
			if next[m] = left[m] - square; next[m] < 0 { // the spent budget constraints
				continue options
			}
		}
		e.chosen = o.lift
		if !b.assign(ctx, w, depth+1, trace-o.cost) {
			return false
		}
	}
	return true
}

// checkExactly passes the chosen V/ℓ on if VᵀV = ℓ², and reports whether to go on.
func (b *budget) checkExactly(w []int64) bool {
	v := make([]exact.Int, len(w))
	for _, e := range b.entries {
		for l, y := range e.chosen.offset {
			v[e.at+l] = exact.New(y).Mul(b.ell).Add(exact.New(w[e.at+l]))
		}
	}
	return !exact.Equal(b.k.Dot(v, v), b.k.Integer(b.ell.Mul(b.ell))) || b.found(field.Vector{Num: v, Den: b.ell})
}
