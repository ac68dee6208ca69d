package krylov

import (
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// Both kinds of table must hold every y that a search of a large cube finds.
func TestTablesAgainstBruteForce(t *testing.T) {
	const reach = 4
	random := testkit.Random(1)
	for _, name := range []string{"x", "x^2 - 5", "x^2 - 79", "x^3 - x^2 - 2*x + 1", "x^4 - 10*x^2 + 1"} {
		k := fieldOf(name)
		r, embeddings := k.Degree, testkit.Must(k.Embeddings(t.Context()))
		for _, ell := range []int64{2, 7, 1<<maxLevelBits - 1} {
			lattices := []lattice{grid(k)}
			if den := exact.New(ell); ell < 10 {
				whole := factor{layer: layer{den: den, numerators: [][]exact.Int{k.Integer(exact.One)}}}
				lattices = append(lattices, inverseIdeal(k, ideal{[]factor{whole}, den, den.Pow(r)}))
			}
			for _, l := range lattices {
				table, found := testkit.Must(sharedTable(t.Context(), k, l)), 0
				for trial := range 100 * testkit.Effort() {
					w, y := make([]int64, r), make([]int64, r)
					for c := range w {
						if w[c] = random.Int64N(ell); trial < 10 {
							w[c] = w[c] % 2 * (ell - 1)
						}
					}
					cell := table.cell(w, table.scales(float64(ell)))
					listed := table.lifts[cell]
					for code := range int(math.Pow(2*reach+1, float64(r))) {
						for c := range y {
							y[c], code = int64(code%(2*reach+1)-reach), code/(2*reach+1)
						}
						trace, largest := 0.0, 0.0
						for _, sigma := range embeddings {
							value := dot(sigma, w)/float64(ell) + dot(sigma, y)
							trace, largest = trace+value*value, max(largest, math.Abs(value))
						}
						if largest > 1 {
							continue
						}
						if found++; table.tau[cell] > trace || !slices.ContainsFunc(listed, func(z lift) bool { return slices.Equal(y, z.offset) }) {
							t.Fatalf("%s, grid %v: %v/%d + %v has trace %v; the table has %v and %v", name, l.isGrid, w, ell, y, trace, listed, table.tau[cell])
						}
					}
				}
				if found == 0 {
					t.Errorf("%s, ℓ = %d: no point fell in the box", name, ell)
				}
			}
		}
	}
}
