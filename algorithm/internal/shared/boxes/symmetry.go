package boxes

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// symmetry is the group H of automorphisms that keep both the lattice and the line of
// the first axis, without the identity.
//
// That line holds a vector w that H fixes, so ⟨h(v), w⟩ = h⟨v, w⟩. Hence each orbit of
// unit vectors has a member whose product with w is, up to sign, the least of its images.
type symmetry struct {
	group [][]field.Element
	// products[i] is ⟨rows[i], w⟩ for the rows of the first coordinate; it is 0 for the others.
	products []field.Element
}

func (s *Search) findSymmetry(k *field.Field, automorphisms [][]field.Element) {
	w := s.directions[0]
	at := slices.IndexFunc(w, func(c exact.Int) bool { return !c.IsZero() }) / s.r * s.r
	for _, h := range automorphisms {
		if image := field.Entrywise(h, w); exact.Equal(scaled(k, w[at:at+s.r], image), scaled(k, image[at:at+s.r], w)) {
			s.group = append(s.group, h)
		}
	}
	for _, omega := range exact.Identity(s.r) {
		multiple := scaled(k, omega, w)
		fixed := slices.Clone(multiple)
		for _, h := range s.group {
			exact.AddMul(fixed, exact.One, field.Entrywise(h, multiple))
		}
		// The trace is not the zero map, so some multiple gives a vector.
		if !exact.IsZero(fixed) {
			for _, row := range s.rows[:s.r] {
				s.products = append(s.products, k.Dot(row, fixed))
			}
			return
		}
	}
}

func scaled(k *field.Field, c field.Element, v []exact.Int) []exact.Int {
	product := make([]exact.Int, len(v))
	k.AddScaled(product, c, v)
	return product
}

// isLeast reports whether the first coordinate, once settled, stands for its orbit.
func (w *walker) isLeast() bool {
	if len(w.group) == 0 {
		return true
	}
	product := make(field.Element, w.r)
	for i, x := range w.x[:w.r] {
		exact.AddMul(product, exact.New(int64(x)), w.products[i])
	}
	product = exact.UpToSign(product)
	return !slices.ContainsFunc(w.group, func(h []field.Element) bool {
		w.work += w.r * w.r
		return exact.Compare(exact.UpToSign(field.Entrywise(h, product)), product) < 0
	})
}
