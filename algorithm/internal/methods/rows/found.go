package rows

import (
	"context"
	"maps"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/shared/canon"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// found is a set of matrices in canonical form, by their keys.
type found map[string][][]int64

// add keeps a matrix that is new, and reserves its memory.
func (f found) add(key string, y [][]int64, memory *search.Meter) error {
	if f[key] != nil {
		return nil
	}
	if err := memory.Reserve(int64(len(key) + 8*len(y)*(len(y)+3) + 100)); err != nil {
		return err
	}
	f[key] = y
	return nil
}

func (f found) sorted() [][][]int64 {
	return slices.SortedFunc(maps.Values(f), func(a, b [][]int64) int {
		return slices.CompareFunc(a, b, slices.Compare)
	})
}

// answer decides exactly whether y has the spectrum, and if so returns its canonical form.
func (p *Problem) answer(ctx context.Context, y [][]int64) (key string, form [][]int64, err error) {
	for plus, want := range [][]exact.Int{p.Phi, p.PhiPlusJ} {
		if want == nil {
			break
		}
		if phi, err := charpoly(ctx, y, int64(plus)); err != nil || !exact.Equal(phi, want) {
			return "", nil, err
		}
	}
	return p.canonical(ctx, y)
}

// charpoly returns that of y + plus·J.
func charpoly(ctx context.Context, y [][]int64, plus int64) ([]exact.Int, error) {
	entries := make([]exact.Int, 0, len(y)*len(y))
	for _, row := range y {
		for _, a := range row {
			entries = append(entries, exact.New(a+plus))
		}
	}
	return spectrum.IntegerCharpoly(ctx, entries, len(y))
}

// hasFreeSigns reports whether a class holds the changes of sign of its matrices.
func (p *Problem) hasFreeSigns() bool {
	return p.PhiPlusJ == nil && (p.Entries == Signed || p.Entries == Integer || p.Entries == Graph && p.Matrix == graphs.Seidel)
}

// canonical returns the one matrix that stands for the class of y, and its key.
func (p *Problem) canonical(ctx context.Context, y [][]int64) (string, [][]int64, error) {
	n := len(y)
	// The diagonal may be large, but not its spread. The trace fixes the least entry.
	least := y[0][0]
	for i, row := range y {
		least = min(least, row[i])
	}
	g := canon.Graph{N: n, Labels: make([]int32, n*n), Signed: p.hasFreeSigns()}
	for i, row := range y {
		for j, a := range row {
			g.Labels[i*n+j] = int32(a)
		}
		g.Labels[i*n+i] = int32(row[i] - least)
	}
	form, err := canon.Label(ctx, g)
	if err != nil {
		return "", nil, err
	}
	ordered := graphs.Empty(n)
	for i, u := range form.Order {
		for j, v := range form.Order {
			ordered[i][j] = int64(u.Sign()*v.Sign()) * y[u.Vertex()][v.Vertex()]
		}
	}
	return string(g.AppendKey(nil, form.Order)), ordered, nil
}
