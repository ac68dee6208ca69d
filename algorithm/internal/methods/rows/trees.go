package rows

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/shared/filters"
	"github.com/cospec/cospec/algorithm/internal/shared/trees"
	"github.com/cospec/cospec/internal/graphs"
)

// treeWork is the operations for one tree, as measured on 24 vertices.
const treeWork = 20

// listsTrees reports whether the spectrum leaves only trees, few enough to go through them all.
func (p *Problem) listsTrees() bool {
	return p.Entries == Graph && p.Matrix == graphs.Distance && len(p.Phi)-1 <= trees.MaxSize &&
		!p.hasFixedTasks() && p.without == 0 && filters.OnlyTrees(p.Phi)
}

func (p *Problem) sizeOfTrees() Size { return Size{Operations: treeWork * trees.Count(len(p.Phi)-1)} }

// searchTrees checks exactly each tree that passes the tests of package trees.
func searchTrees(ctx context.Context, p *Problem) (outcome Outcome, err error) {
	if p.Budget > 0 && !p.isSmallGraph() && p.sizeOfTrees().Operations > float64(p.Budget) {
		return outcome, ErrBudget
	}
	memory := p.Memory.Account()
	defer memory.Close()
	if err := memory.Reserve(trees.Bytes(len(p.Phi) - 1)); err != nil {
		return outcome, err
	}
	all := found{}
	err = trees.WithSpectrum(ctx, p.Phi, func(y [][]int64) error {
		if err := graphs.Convert(y, graphs.Distance); err != nil {
			return err
		}
		outcome.States++
		key, form, err := p.answer(ctx, y)
		if form == nil {
			return err
		}
		return all.add(key, form, memory)
	})
	outcome.Matrices = all.sorted()
	return outcome, err
}
