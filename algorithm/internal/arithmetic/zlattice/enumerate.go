package zlattice

import (
	"cmp"
	"context"
	"math"
	"sync/atomic"

	"github.com/cospec/cospec/internal/exact"
)

// Listing is an enumeration that any number of goroutines may share.
type Listing struct {
	*tree
	lattice *Lattice
}

// Short prepares to list, up to sign, every non-zero vector whose norm is at most the
// bound, and perhaps a few more.
//
// Lemma (the margin). Let u = 2⁻⁵³, η = 16(m+2)²u and S = Σ Gᵢᵢxᵢ². The computed
// decomposition of G − η·diag(G) is exact for a matrix within 2(m+2)u·√(GᵢᵢGⱼⱼ) of
// it in each entry, so its form is at most G(x) − ηS/2. Rounding in the centres
// moves the vector of the m scaled offsets by at most (m+2)u·√(2mS), which adds at
// most ηS/4 + m·u·G(x) to its square. So no partial sum for x is computed above
// G(x)·(1 + 4mu). The proof is in docs/lattice-method.md.
func (l *Lattice) Short() (Listing, error) {
	m := len(l.rows)
	eta := 16 * float64((m+2)*(m+2)) * 0x1p-53
	t := newTree(m, l.bound*(1+0x1p-20))
	mu, r := make([]float64, m*m), l.scratch
	for i, b := range l.rows {
		own := mu[i*m : i*m+i]
		for j, earlier := range l.rows[:i] {
			r[j] = b.gram[earlier.id].Scaled64(l.shift) - dot(mu[j*m:j*m+j], r)
			own[j] = r[j] / t.norms[j]
		}
		norm := b.gram[b.id].Scaled64(l.shift)*(1-eta) - dot(own, r)
		if !(norm > 0 && norm <= math.MaxFloat64) {
			return Listing{}, errPrecision
		}
		t.set(i, own, norm)
	}
	t.split = t.wideIndex(l.subtrees)
	return Listing{t, l}, nil
}

func (own) list(ctx context.Context, l Listing, visit func([]exact.Int) error) error {
	rows := l.lattice.rows
	v := make([]exact.Int, len(rows[0].vector))
	_, err := l.walk(ctx, func(x []float64, _ float64) error {
		clear(v)
		for i, c := range x {
			exact.AddMul(v, whole(c), rows[i].vector)
		}
		return visit(v)
	})
	return err
}

// tree is the enumeration of Schnorr and Euchner for the form
// Σ norms[k]·(x[k] + Σ_{j>k} mu[k·m+j]·x[j])².
type tree struct {
	mu, norms []float64
	bound     float64
	// Walkers share the subtrees below index split by taking tickets. The first is
	// for the x that are zero from there on.
	split   int
	tickets atomic.Int64
	// Spend, if set, hears the time for the nodes in nanoseconds, and may end the walk. The
	// total does not depend on the number of walkers.
	Spend func(work float64) error
}

func (t *tree) spend(nodes int) error {
	if t.Spend == nil {
		return nil
	}
	return t.Spend(nodeWork * float64(nodes))
}

func newTree(m int, bound float64) *tree {
	return &tree{mu: make([]float64, m*m), norms: make([]float64, m), bound: bound, split: m}
}

func (t *tree) set(i int, mu []float64, norm float64) {
	for k, c := range mu {
		t.mu[k*len(t.norms)+i] = c
	}
	t.norms[i] = norm
}

// wideIndex returns the last index at which the tree has that many nodes, or else its height.
func (t *tree) wideIndex(subtrees float64) int {
	m := len(t.norms)
	for depth, nodes := range profile(m, func(i int) float64 { return math.Log2(t.norms[i]/t.bound) / 2 }) {
		if nodes >= subtrees && depth < m {
			return m - depth
		}
	}
	return m
}

// tier is the state of one coordinate.
type tier struct {
	// The coordinate zigzags around centre, by step and then by turn − step.
	centre, step, turn float64
	// above is the part of the form that the later coordinates fix.
	above float64
	// The sums of the tier below are out of date from index stale down.
	stale int
}

// walk visits the x within the bound whose last non-zero entry is positive, and
// returns the number of nodes. Visit may lower the bound.
func (t *tree) walk(ctx context.Context, visit func(x []float64, norm float64) error) (nodes int, err error) {
	m := len(t.norms)
	x, tiers := make([]float64, m), make([]tier, m)
	// sums[k·(m+1)+j] is −Σ_{i≥j} mu[k·m+i]·x[i].
	sums := make([]float64, m*(m+1))
	for k := range tiers {
		tiers[k].stale = k
	}
	first, subtree, ticket := 0, int64(0), t.tickets.Add(1)-1
	// All walkers pass the nodes from index split up, and the first one pays for them.
	paidTiers := m
	if ticket > 0 {
		if first, paidTiers = t.split, t.split; first == m {
			return 0, nil
		}
	}
	// mine moves on to the next subtree, and reports whether this walker has its ticket.
	mine := func() bool {
		if subtree++; ticket < subtree {
			ticket = t.tickets.Add(1) - 1
		}
		return ticket == subtree
	}
	x[first] = 1
	for k, top, unpaid := first, first, 0; ; {
		if k < paidTiers {
			unpaid++
		}
		if nodes++; nodes&0xffff == 0 {
			if err := cmp.Or(t.spend(unpaid), ctx.Err()); err != nil {
				return nodes, err
			}
			unpaid = 0
		}
		here := &tiers[k]
		offset := x[k] - here.centre
		norm := here.above + offset*offset*t.norms[k]
		switch {
		case norm > t.bound:
			if k++; k == m {
				return nodes, t.spend(unpaid)
			}
			here = &tiers[k]
		case k == 0:
			if err := visit(x, norm); err != nil {
				return nodes, err
			}
		default:
			if k == t.split && !mine() {
				break
			}
			k--
			sum, mu, below := sums[k*(m+1):][:m+1], t.mu[k*m:][:m], &tiers[k]
			centre := sum[here.stale+1]
			for j := here.stale; j > k; j-- {
				centre -= x[j] * mu[j]
				sum[j] = centre
			}
			below.stale, here.stale = max(below.stale, here.stale), k+1
			x[k] = math.RoundToEven(centre)
			below.centre, below.above, below.step = centre, norm, 1
			if centre < x[k] {
				below.step = -1
			}
			below.turn = -below.step
			continue
		}
		if k >= top {
			top = k
			x[k]++
		} else {
			x[k] += here.step
			here.step, here.turn = here.turn-here.step, -here.turn
		}
	}
}
