package bundles

import "slices"

// Division divides a lattice, which has one bundle at each site, at an orbit of sites. A part is a
// choice from the cover at each of those, and they are chosen one site after the other.
type Division struct {
	// Sites are those that are divided, and Covers has the choices at each.
	Sites  []int
	Covers [][]*Bundle
	ties   []tie
}

// tie is an automorphism that permutes the parts. The image of a part has at position i the
// choice to[i][c], if the part has the choice c at position from[i].
type tie struct {
	g    int
	from []int
	to   [][]int
}

// Divide takes a cover of the bundle at one site, and its images under the lattice's symmetries.
func (s *Sites) Divide(lattice []*Bundle, symmetries []int, site, cover int) *Division {
	d := &Division{Sites: []int{site}}
	// In this order the first sites form orbits of subgroups, so that few choices settle a comparison.
	for _, g := range symmetries {
		for i := 0; i < len(d.Sites); i++ {
			if image := s.moves[g][d.Sites[i]]; !slices.Contains(d.Sites, image) {
				d.Sites = append(d.Sites, image)
			}
		}
	}
	numbers := make([]map[*Bundle]int, len(d.Sites))
	for i, site := range d.Sites {
		d.Covers, numbers[i] = append(d.Covers, lattice[site].Covers()[cover]), map[*Bundle]int{}
		for c, b := range d.Covers[i] {
			numbers[i][b] = c
		}
	}
	for _, g := range symmetries {
		t := tie{g, make([]int, len(d.Sites)), make([][]int, len(d.Sites))}
		for from, site := range d.Sites {
			i := slices.Index(d.Sites, s.moves[g][site])
			t.from[i] = from
			for _, b := range d.Covers[from] {
				c, isPart := numbers[i][b.images()[s.twists[g][site]]]
				if !isPart {
					panic("an automorphism does not permute the parts of a division")
				}
				t.to[i] = append(t.to[i], c)
			}
		}
		d.ties = append(d.ties, t)
	}
	return d
}

// Automorphisms returns the number of those that permute the parts.
func (d *Division) Automorphisms() int { return len(d.ties) }

// IsFirst reports whether some choices at the first sites may begin a part that comes before all its images.
func (d *Division) IsFirst(choices []int) bool {
	return !slices.ContainsFunc(d.ties, func(t tie) bool { return t.compare(choices) < 0 })
}

// Symmetries returns the automorphisms that keep the lattice with those choices, which is undivided at the other sites.
func (d *Division) Symmetries(choices []int) (symmetries []int) {
	for _, t := range d.ties {
		if t.compare(choices) == 0 {
			symmetries = append(symmetries, t.g)
		}
	}
	return symmetries
}

// compare returns the sign of the first difference between the image and the choices. A choice
// that is not yet made counts as the greatest.
func (t tie) compare(choices []int) int {
	for i, c := range choices {
		if t.from[i] >= len(choices) {
			return 1
		}
		if difference := t.to[i][choices[t.from[i]]] - c; difference != 0 {
			return difference
		}
	}
	return 0
}
