// Package trees lists the trees that may have a given distance spectrum. No other graph has
// the distance spectrum of a tree: see filters.OnlyTrees.
package trees

import (
	"context"
	"math"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// MaxSize is the most vertices. There are 10¹¹ trees on 32, which take over an hour.
const MaxSize = 32

// Count estimates the trees on n vertices, by Otter's formula.
func Count(n int) float64 {
	return 0.5349 * math.Pow(2.9558, float64(n)) / math.Pow(float64(n), 2.5)
}

// Bytes bounds the memory of a listing. The branches on up to h vertices are fewer than 3ʰ/h.
func Bytes(n int) int64 {
	h := float64(n / 2)
	return int64(32 * math.Pow(3, h) / h)
}

// branch is a rooted tree. The last child of its root is the branch child, and without that
// it is the branch rest.
type branch struct {
	rest, child  int32
	size, degree int32
	// The sums of the depths and of their squares, with the root at depth 0, of the squared
	// distances of all pairs, and of the squared degrees below the root.
	depths, squares, distances, degrees int32
}

// joined returns b with the root of c as one more child.
func (b branch) joined(c branch) branch {
	depths, squares := c.depths+c.size, c.squares+2*c.depths+c.size
	b.distances += c.distances + b.size*squares + c.size*b.squares + 2*b.depths*depths
	b.degrees += c.degrees + (c.degree+1)*(c.degree+1)
	b.size, b.degree, b.depths, b.squares = b.size+c.size, b.degree+1, b.depths+depths, b.squares+squares
	return b
}

// lister builds each tree once, from its centroid.
type lister struct {
	n                  int32
	distances, degrees int64
	// branches holds those on up to n/2 vertices. The ones below size s end at starts[s].
	branches []branch
	starts   []int32
	chosen   []int32
	visit    func([][]int64) error
}

// WithSpectrum visits the adjacency matrix of each tree whose distance matrix D has the traces
// of D² and D⁻¹ that φ gives. φ has a degree from 2 to MaxSize, and is not zero at 0.
//
// Lemma. 2D⁻¹ = ττᵀ/(n − 1) − L, where τ is 2 less the degrees. So the
// trace of D⁻¹ gives the sum of the squared degrees.
func WithSpectrum(ctx context.Context, phi []exact.Int, visit func([][]int64) error) error {
	n := int64(len(phi) - 1)
	distances, fits := phi[n-2].Neg().Int64()
	fromTrace, small := phi[1].Mul(exact.New(2 - 2*n)).Div(phi[0]).Int64()
	if !fits || !small {
		return nil
	}
	l := &lister{n: int32(n), distances: distances, degrees: fromTrace + 2*n*n - 6, visit: visit}
	l.growBranches()
	if err := l.attach(ctx, l.branches[0], l.starts[(l.n+1)/2]); err != nil || n%2 == 1 {
		return err
	}
	// A tree with two centroids is two halves.
	for i := l.starts[l.n/2]; int(i) < len(l.branches) && ctx.Err() == nil; i++ {
		for j := l.starts[l.n/2]; j <= i; j++ {
			if l.matches(l.branches[i].joined(l.branches[j])) {
				if err := visit(l.adjacency(i, []int32{j})); err != nil {
					return err
				}
			}
		}
	}
	return ctx.Err()
}

// growBranches lists the rooted trees by size. The children of a root never rise in the list.
func (l *lister) growBranches() {
	l.branches, l.starts = []branch{{size: 1, child: math.MaxInt32}}, []int32{0, 0, 1}
	for size := int32(2); size <= l.n/2; size++ {
		for i, rest := range l.branches[:l.starts[size]] {
			missing := size - rest.size
			for j := l.starts[missing]; j < l.starts[missing+1] && j <= rest.child; j++ {
				b := rest.joined(l.branches[j])
				b.rest, b.child = int32(i), j
				l.branches = append(l.branches, b)
			}
		}
		l.starts = append(l.starts, int32(len(l.branches)))
	}
}

// attach finishes a tree by branches before end, in falling order.
func (l *lister) attach(ctx context.Context, tree branch, end int32) error {
	missing := l.n - tree.size
	if int(missing)+1 < len(l.starts) {
		for i := l.starts[missing]; i < min(end, l.starts[missing+1]); i++ {
			if l.matches(tree.joined(l.branches[i])) {
				if err := l.visit(l.adjacency(0, append(l.chosen, i))); err != nil {
					return err
				}
			}
		}
		end = min(end, l.starts[missing])
	}
	if len(l.chosen) <= 2 && ctx.Err() != nil {
		return ctx.Err()
	}
	for i := range end {
		l.chosen = append(l.chosen, i)
		if err := l.attach(ctx, tree.joined(l.branches[i]), i+1); err != nil {
			return err
		}
		l.chosen = l.chosen[:len(l.chosen)-1]
	}
	return nil
}

func (l *lister) matches(tree branch) bool {
	return int64(tree.distances) == l.distances && int64(tree.degrees+tree.degree*tree.degree) == l.degrees
}

// adjacency returns the tree of a branch with more children at its root.
func (l *lister) adjacency(base int32, children []int32) [][]int64 {
	a, last := graphs.Empty(int(l.n)), 0
	var hang func(root int, child int32)
	grow := func(root int, b int32) {
		for ; b != 0; b = l.branches[b].rest {
			hang(root, l.branches[b].child)
		}
	}
	hang = func(root int, child int32) {
		last++
		a[root][last], a[last][root] = 1, 1
		grow(last, child)
	}
	grow(0, base)
	for _, child := range children {
		hang(0, child)
	}
	return a
}
