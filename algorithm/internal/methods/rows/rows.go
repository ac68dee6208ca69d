// Package rows finds every symmetric integer matrix of a class with a given spectrum,
// by finishing one row at a time. It needs no hypothesis and no matrix to start from.
// docs/row-search.md has the proofs.
//
// The trees are in graphtree and matrixtree, and the cut by eigenvalues in inertia. This
// package shares a tree out among shards and workers, and checks its leaves exactly.
package rows

import (
	"context"
	"errors"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/graphtree"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/matrixtree"
	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// ErrBudget reports a search that needs more than Problem.Budget.
var ErrBudget = errors.New("the row search passed its budget")

// ErrTooLarge reports a spectrum whose matrices have entries too large to list.
var ErrTooLarge = matrixtree.ErrTooLarge

// Entries is a class of matrices.
type Entries int

// The classes.
const (
	Graph   Entries = iota // Problem.Matrix of a simple graph
	Loops                  // 0 and 1
	Signed                 // −1, 0 and 1
	Integer                // any
)

// Shard is one of Count parts of a tree, from 0. The zero value is the whole.
type Shard struct{ Index, Count int }

// Problem asks for the matrices Y of a class with the characteristic polynomial Phi.
type Problem struct {
	// Phi is monic, with the constant term first. PhiPlusJ, if set, is that of Y + J;
	// classes are then taken under permutations, without changes of sign.
	Phi, PhiPlusJ []exact.Int
	Entries       Entries
	Matrix        graphs.Kind
	// Budget, if not 0, bounds the operations, of a few nanoseconds each. It leaves one
	// worker, so that it always suffices or never does. A small graph has none.
	Budget int64
	// Reach, if not 0, ends a long search with ErrBudget if it is estimated at more operations.
	Reach float64

	Shard Shard
	// Planned is told the number of the shard's tasks, and a digest of those of all
	// shards. Skip says which tasks an earlier run has finished. Finished gets the
	// matrices of each task, one call at a time.
	Planned  func(numbering string, tasks int) error
	Skip     func(task int) bool
	Finished func(task, tasks int, found [][][]int64)

	search.Resources
	// without lists the cuts that are switched off.
	without tree.Cuts
}

// Outcome is what a search found.
type Outcome struct {
	// Matrices holds one of each class, in canonical form and sorted.
	Matrices   [][][]int64
	States     int64
	operations int64
}

// hasFixedTasks reports whether other runs rely on how the tree is cut into tasks.
func (p *Problem) hasFixedTasks() bool {
	return p.Shard.Count > 1 || p.Planned != nil || p.Skip != nil || p.Finished != nil
}

// question makes trees.
type question interface {
	// Tree takes the vertices by one of so many rules. The leaves are the same under each.
	Tree(work *tree.Work, rule int) tree.Tree
	Rules() int
	// Bytes bounds the memory of each.
	Bytes() int64
}

// cuts leaves only those in integers to a user who asks for PARI's arithmetic.
func (p *Problem) cuts(ctx context.Context) tree.Cuts {
	if arithmetic.UsesPARI(ctx) {
		return tree.AllCuts &^ p.without &^ tree.FloatingPoint
	}
	return tree.AllCuts &^ p.without
}

// ask returns nil if no matrix has that spectrum, or if the work is stopped.
func (p *Problem) ask(ctx context.Context, work *tree.Work) (question, error) {
	cuts := p.cuts(ctx)
	if p.Entries == Loops || p.Entries == Graph && p.Matrix != graphs.Distance {
		wanted := graphtree.Wanted{Phi: p.Phi, PhiPlusJ: p.PhiPlusJ, Kind: p.Matrix, Loops: p.Entries == Loops, Cuts: cuts}
		if q := graphtree.New(wanted, work); q != nil {
			return q, nil
		}
		return nil, nil
	}
	class := map[Entries]matrixtree.Class{Graph: matrixtree.Distance, Signed: matrixtree.Signed, Integer: matrixtree.Integer}[p.Entries]
	q, err := matrixtree.New(matrixtree.Wanted{Phi: p.Phi, PhiPlusJ: p.PhiPlusJ, Class: class, Cuts: cuts}, work)
	if q == nil {
		return nil, err
	}
	return q, nil
}

// Search returns every class. When it is stopped it returns those found so far with the
// error, except that ErrBudget comes with none.
func Search(ctx context.Context, p *Problem) (Outcome, error) {
	if p.listsTrees() {
		return searchTrees(ctx, p)
	}
	if p.isSmallGraph() {
		return searchSmall(ctx, p)
	}
	return searchTree(ctx, p)
}

func searchTree(ctx context.Context, p *Problem) (Outcome, error) {
	workers := max(p.Workers, 1)
	if p.Budget > 0 {
		workers = 1
	}
	outcome, err := newRun(p, workers).search(ctx)
	// One worker needs less memory, and stops at the same place on every run.
	if errors.Is(err, search.ErrMemory) && workers > 1 && p.Finished == nil {
		return newRun(p, 1).search(ctx)
	}
	return outcome, err
}
