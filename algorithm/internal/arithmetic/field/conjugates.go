package field

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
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

// ShortElements visits one of ±x for each x ≠ 0 with Tr(x²) ≤ bound that a basis spans over Z.
// It uses up the basis, and reuses the element.
func (k *Field) ShortElements(ctx context.Context, basis []Element, bound exact.Int, visit func(Element) error) error {
	form := func(x []exact.Int) []exact.Int { return combine(x, k.TraceForm) }
	if k.Degree > 1 && !k.quadratic { // the form may then pass the range of our floats
		gram := make([][]exact.Int, len(basis))
		for i, a := range basis {
			paired := form(a)
			for _, b := range basis {
				gram[i] = append(gram[i], exact.Dot(b, paired))
			}
		}
		found, err := pari.ShortVectors(ctx, exact.BigRows(gram), bound.Big())
		for i := 0; i < len(found) && err == nil; i++ {
			err = visit(combine(exact.FromBigs(found[i]), basis))
		}
		return err
	}
	reduced, err := zlattice.Reduce(ctx, basis, form, bound)
	if err != nil {
		return err
	}
	listing, err := reduced.Short(ctx)
	if err != nil {
		return err
	}
	return listing.Run(ctx, func(x []exact.Int) error {
		if exact.Dot(x, form(x)).Cmp(bound) > 0 {
			return nil
		}
		return visit(x)
	})
}
