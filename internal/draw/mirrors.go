package draw

import (
	"math/cmplx"
	"slices"
)

// A mirror is a reflection or a half turn of the plane that nearly maps a layout to itself.
type mirror struct {
	move  func(complex128) complex128
	image []int
}

// mirrors finds those that keep the axes, in a layout that is centred and level.
func (g *network) mirrors(l layout) (found []mirror) {
	const tolerance = 0.3 // edges
	for _, move := range []func(complex128) complex128{
		cmplx.Conj,
		func(z complex128) complex128 { return -cmplx.Conj(z) },
		func(z complex128) complex128 { return -z },
	} {
		image, fits := make([]int, len(l)), true
		for v, z := range l {
			for w := range l {
				if norm(l[w]-move(z)) < norm(l[image[v]]-move(z)) {
					image[v] = w
				}
			}
			fits = fits && length(l[image[v]]-move(z)) < tolerance
		}
		for v, w := range image {
			fits = fits && image[w] == v
		}
		breaks := func(e [2]int) bool { return g.distance[image[e[0]]][image[e[1]]] != 1 }
		if fits && !slices.ContainsFunc(g.edges, breaks) {
			found = append(found, mirror{move, image})
		}
	}
	return found
}

// impose makes the symmetry exact.
func (m mirror) impose(l layout) {
	for v, w := range m.image {
		l[v] = (l[v] + m.move(l[w])) / 2
		l[w] = m.move(l[v])
	}
}
