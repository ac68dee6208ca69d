package field

import (
	"context"
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Automorphisms returns σ(ω₀), σ(ω₁), … for every automorphism σ: the identity
// first, then in the order of the coefficients of σ(a). The result is shared.
func (k *Field) Automorphisms(ctx context.Context) ([][]Element, error) {
	return k.automorphisms.get(func() ([][]Element, error) {
		if k.Degree == 1 {
			return [][]Element{{{exact.One}}}, nil
		}
		if k.byFormula(ctx) {
			return [][]Element{exact.Identity(2), {exact.Ints(1, 0), {k.omegaTrace(), exact.New(-1)}}}, nil
		}
		nf, err := k.PARI(ctx)
		if err != nil {
			return nil, err
		}
		found, err := nf.Automorphisms(ctx)
		if err != nil {
			return nil, err
		}
		type automorphism struct {
			images []Element
			key    []exact.Int // empty for the identity
		}
		all, root := make([]automorphism, len(found)), k.powers.powers[1]
		for s, images := range found {
			all[s].images = exact.FromBigRows(images)
			if image := combine(root, all[s].images); !exact.Equal(image, root) {
				all[s].key = k.ToPowers(image)
			}
		}
		slices.SortFunc(all, func(a, b automorphism) int { return exact.Compare(a.key, b.key) })
		sorted := make([][]Element, len(all))
		for s := range all {
			sorted[s] = all[s].images
		}
		return sorted, nil
	})
}

// Embeddings returns the values of ω₀, ω₁, … at each root a, in increasing order
// of the roots, with a relative error below 2⁻⁵². The result is shared.
func (k *Field) Embeddings(ctx context.Context) ([][]float64, error) {
	return k.embeddings.get(func() ([][]float64, error) {
		if k.Degree == 1 {
			return [][]float64{{1}}, nil
		}
		if k.byFormula(ctx) {
			return k.quadraticEmbeddings(), nil
		}
		nf, err := k.PARI(ctx)
		if err != nil {
			return nil, err
		}
		values, err := nf.Embeddings(ctx)
		rounded := make([][]float64, len(values))
		for m, row := range values {
			rounded[m] = make([]float64, len(row))
			for l, x := range row {
				rounded[m][l], _ = x.Float64()
			}
		}
		return rounded, err
	})
}
