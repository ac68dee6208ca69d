package draw

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

const (
	// layoutWork bounds the steps of each search for a layout, to some tens of
	// milliseconds. Steps are counted, not timed, so a graph always gets one picture.
	layoutWork = 12_000_000
	// symmetryBonus is how many times as costly a layout on rings may be and still win.
	symmetryBonus = 1.5
	// gap is the room between components, in edges.
	gap = 0.7
)

// layOut places the vertices of a graph, with edges of about unit length and the
// components side by side.
func layOut(n int, joined func(i, j int) bool) layout {
	parts := components(n, joined)
	slices.SortStableFunc(parts, func(p, q []int) int { return cmp.Compare(len(q), len(p)) })
	pieces := make([]layout, len(parts))
	for i, part := range parts {
		pieces[i] = newNetwork(part, joined).layOut()
	}
	pack(pieces)
	whole := make(layout, n)
	for i, part := range parts {
		for j, v := range part {
			whole[v] = pieces[i][j]
		}
	}
	return whole
}

func (g *network) layOut() layout {
	if g.size() <= 2 {
		return layout{0, 1}[:g.size()]
	}
	random := rand.New(rand.NewPCG(1, 2))
	l := g.relaxed(random)
	if rings := g.symmetric(random); rings != nil && g.cost(rings) <= symmetryBonus*g.cost(l) {
		l = rings
	}
	mean := g.meanEdge(l)
	// In a dense graph the edges are long beside the room between vertices.
	l.times(complex(1/min(mean, max(1.2*l.closest(), mean/4)), 0))
	return l
}

// pack moves the pieces into rows, of the width that makes the whole most nearly square.
func pack(pieces []layout) {
	bestWidth, least, width := 0.0, math.Inf(1), 0.0
	for _, piece := range pieces {
		_, extent := piece.box()
		width += real(extent) + gap
		// Side by side reads better than stacked, so height counts for more.
		whole := shelve(pieces, width)
		if side := max(real(whole), 1.4*imag(whole)); side < least {
			bestWidth, least = width, side
		}
	}
	shelve(pieces, bestWidth)
}

// shelve moves the pieces into centred rows of about the given width, and returns
// the extent of the whole.
func shelve(pieces []layout, width float64) complex128 {
	var top, widest float64
	for len(pieces) > 0 {
		var used, height float64
		count := 0
		for _, piece := range pieces {
			corner, extent := piece.box()
			if count > 0 && used+real(extent) > width {
				break
			}
			piece.shift(complex(used, -imag(extent)/2) - corner)
			used, height, count = used+real(extent)+gap, max(height, imag(extent)), count+1
		}
		for _, piece := range pieces[:count] {
			piece.shift(complex(-used/2, top+height/2))
		}
		pieces, top, widest = pieces[count:], top+height+gap, max(widest, used)
	}
	return complex(widest, top)
}
