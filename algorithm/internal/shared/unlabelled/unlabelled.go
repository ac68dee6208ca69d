// Package unlabelled names a graph up to isomorphism.
package unlabelled

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/internal/graphs"
)

// Graph6 returns a canonical copy of the graph whose matrix of that kind is m. Two
// graphs have the same copy exactly when they are isomorphic; for a Seidel matrix,
// when they are so after switching.
func Graph6(ctx context.Context, m [][]int64, kind graphs.Kind) (string, error) {
	n, edge := len(m), kind.Edge()
	g := canon.Graph{N: n, Labels: make([]int32, n*n), Signed: kind == graphs.Seidel}
	for i, row := range m {
		for j, x := range row {
			switch {
			case i == j:
			case x == edge:
				g.Labels[i*n+j] = 1
			case g.Signed:
				g.Labels[i*n+j] = -1
			}
		}
	}
	form, err := canon.Label(ctx, g)
	if err != nil {
		return "", err
	}
	return string(graphs.AppendGraph6(nil, n, func(i, j int) bool {
		p, q := form.Order[i], form.Order[j]
		return p.Sign()*q.Sign()*g.Labels[p.Vertex()*n+q.Vertex()] == 1
	})), nil
}
