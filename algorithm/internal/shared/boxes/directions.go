package boxes

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
)

// The dual is reduced over a subfield, at a rank between these if it can be. LLL takes
// about a millisecond at the one, and a tenth of a second at the other.
const leastDualRank, mostDualRank = 24, 128

// shortDuals returns short vectors of a multiple of the dual lattice. They only steer, so the
// lattice may be replaced by seeded members, which generate it but for a chance of 2⁻⁸.
func (f *Field) shortDuals(ctx context.Context, lattice Lattice) ([][]exact.Int, error) {
	k, m := f.tower.Field, len(lattice.Numerators.Rows)
	n, j := m/f.r, 0
	for j+1 < len(f.tower.Traces) && n*f.tower.Degree(j+1) <= mostDualRank &&
		(n*f.tower.Degree(j) < leastDualRank || !f.tower.Holds(j, lattice.Symmetries)) {
		j++
	}
	members, random := exact.Rows(n+8, m), rand.New(rand.NewPCG(1, 1))
	for _, v := range members {
		for i, row := range lattice.Numerators.Rows {
			exact.AddMul(v, exact.New(random.Int64N(1<<10)), row[:i+1])
		}
	}
	// The traces span an ideal of the subfield's integers, which holds the index.
	degree := f.tower.Degree(j)
	modulus := lattice.Numerators.Exponent.Mul(exact.New(int64(f.r / degree)))
	traces := make([]field.Element, degree)
	for l, b := range f.tower.Basis[f.r-degree:] {
		traces[l] = field.Entrywise(f.tower.Traces[j], b)
	}
	// The first rows of a Hermite form of the (w, ⟨w, v⟩, …) are the w with no products.
	rank := n * degree
	graph := zlattice.NewSparse(rank+len(members)*f.r, modulus)
	for at := range rank {
		row := make([]exact.Int, len(graph.Rows))
		row[at] = exact.One
		for i, v := range members {
			k.AddMul(row[rank+i*f.r:][:f.r], traces[at/n], v[at%n*f.r:][:f.r])
		}
		graph.Insert(row)
	}
	kernel := zlattice.NewTriangular(rank, modulus, modulus)
	for i, row := range graph.Rows[:rank] {
		copy(kernel.Rows[i], row)
	}
	kernel.Normalize()
	basis := exact.Rows(rank, m)
	for i, row := range kernel.Rows {
		for at, c := range row {
			exact.AddMul(basis[i][at%n*f.r:], c, traces[at/n])
		}
	}
	reduced, err := zlattice.Reduce(ctx, basis, func(v []exact.Int) []exact.Int { return field.Entrywise(k.TraceForm, v) }, exact.One)
	if err != nil {
		return nil, err
	}
	return slices.Clone(reduced.Basis()), nil
}
