package zlattice

import (
	"context"
	"errors"
	"math"
	"slices"
)

// Pruned blocks below the first size do little that LLL has not done. A tour of the last takes minutes.
const firstBlock, lastBlock = 20, 60

// improve is block reduction (Schnorr and Euchner) with growing blocks.
func (own) improve(ctx context.Context, l *Lattice, budget float64) error {
	for ; l.block <= min(len(l.norms), lastBlock) && l.work < budget && l.Cost() > 3*l.work+1e5 && !l.open().spoilt; l.block += 2 {
		if err := l.pending.tour(ctx, l.block); err != nil {
			return err
		}
		l.work, l.pending.work = l.work+l.pending.work, 0
	}
	return nil
}

var errCrowded = errors.New("the block has too many nodes")

// blockSearch looks for short vectors in the blocks of a triangle.
type blockSearch struct {
	mu           [][]float64
	bounds, best []float64
}

// tour improves each block in turn.
func (t *triangle) tour(ctx context.Context, block int) error {
	m := len(t.rows)
	s := blockSearch{mu: slices.Collect(slices.Chunk(make([]float64, block*(block+lane)), block+lane)), bounds: make([]float64, block)}
	t.lll(ctx, 0, 1, block-1)
	for k := 0; k < m-1 && !t.spoilt; k++ {
		end := min(k+block, m)
		t.shorten(end-1, 0)
		t.lll(ctx, k, max(end-1, k+1), end)
		if t.spoilt {
			break
		}
		x, err := s.shorter(ctx, t, k, end)
		if err != nil {
			return err
		}
		if last := k + len(x) - 1; last > k {
			for j, c := range x[:len(x)-1] {
				if c != 0 {
					t.subtract(last, -c, k+j)
				}
			}
			for ; last > k; last-- {
				t.swap(last)
			}
			t.lll(ctx, k, k+1, end)
		}
		t.shorten(k, 0)
	}
	t.shorten(m-1, 0)
	return ctx.Err()
}

// shorter returns the coefficients of a vector that is shorter than the first of a block, and whose last is 1.
// The search is pruned linearly, so it is quick and may miss one.
func (s *blockSearch) shorter(ctx context.Context, t *triangle, first, end int) ([]float64, error) {
	size, least := end-first, min(lovasz*t.norms[first], likelyMinimum(t.norms[first:end]))
	for j := range size {
		inverse := 1 / t.rows[first+j][t.at+first+j]
		for i := j + 1; i < size; i++ {
			s.mu[i][j] = t.rows[first+i][t.at+first+j] * inverse
		}
		s.bounds[j] = least * min(1, float64(size-j+3)/float64(size))
	}
	s.best = s.best[:0]
	// A block that holds a dense sublattice has far more nodes than its size suggests.
	left := nodeWork * math.Exp2(float64(size)/2)
	search := tree{mu: s.mu, norms: t.norms[first:end], bounds: s.bounds, Spend: func(work float64) error {
		if left -= work; left < 0 {
			return errCrowded
		}
		return nil
	}}
	nodes, err := search.walk(ctx, func(x []float64, norm float64) error {
		for x[len(x)-1] == 0 {
			x = x[:len(x)-1]
		}
		if norm < least && x[len(x)-1] == 1 {
			s.best, least = append(s.best[:0], x...), norm
		}
		return nil
	})
	t.work += nodeWork * float64(nodes+size*size/4)
	if errors.Is(err, errCrowded) {
		err = nil
	}
	return s.best, err
}

// likelyMinimum is a little above the Gaussian heuristic for a block, which is poor for a short one.
func likelyMinimum(norms []float64) float64 {
	size, volume := float64(len(norms)), 1.0
	for _, norm := range norms {
		volume *= norm / norms[0]
	}
	return norms[0] * math.Pow(volume, 1/size) * (size + 12) / (2 * math.Pi * math.E) * 1.1
}
