package boxes

import (
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// tie is a map q ↦ ±g(q) that keeps the lattice, and has so far left the coordinates as they are.
//
// Lemma. If g(w) = ±w for a direction w, the image has the coordinate ±g(y) there. Order the
// vectors by their coordinates, as they are searched. A vector whose image comes earlier is
// not the first of its orbit, and may be skipped.
type tie struct {
	action [][]float64
	// signs has one for each of the first directions that g keeps up to sign.
	signs []float64
}

func (s *Search) findTies(symmetries []int) {
	for _, g := range symmetries {
		var signs, opposite []float64
		for _, w := range s.directions {
			image, sign := field.Entrywise(s.tower.Automorphisms[g], w), 1.0
			if !exact.Equal(image, w) {
				image, sign = exact.Scaled(exact.New(-1), image), -1
			}
			if !exact.Equal(image, w) {
				break
			}
			signs, opposite = append(signs, sign), append(opposite, -sign)
		}
		if s.actions[g] == nil || signs == nil {
			continue
		}
		if g != 0 {
			s.ties = append(s.ties, tie{s.actions[g], signs})
		}
		s.ties = append(s.ties, tie{s.actions[g], opposite})
	}
}

// compare returns the sign of the first difference between y's image and y in a block.
func (t *tie) compare(b *block, y []float64) float64 {
	for l := b.end - 1; l >= b.start; l-- {
		if difference := t.signs[b.coordinate]*dot(y[b.start:], t.action[l][b.start:]) - y[l]; difference != 0 {
			return difference
		}
	}
	return 0
}
