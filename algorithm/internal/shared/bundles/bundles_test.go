package bundles

import (
	"maps"
	"math"
	"slices"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/fixture"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// An example has its sites above one prime. The count of its stable self-dual lattices is 0 if no formula gives it.
type example struct {
	polynomial []int64
	rows       [][]int64
	prime      int64
	count      int
}

var (
	// These are the splitting fields of x³ − 4x − 1 and x⁴ − 6x² + 7.
	symmetric = []int64{-1, -2, 14, 0, -14, -2, 1}
	dihedral  = []int64{2, 0, -20, -16, 30, 24, -8, -4, 1}
	twoRoots  = []int64{1, 0, -10, 0, 1}
)

// At an odd unramified prime whose residue field has a root of −1, diag(p²ᵉ, 0) has 2e + 1 lattices. If p ≡ 3
// modulo 4, the Frobenius automorphism moves all of them but one. In the first two fields its group is not normal.
var examples = map[string]example{
	"three sites":          {symmetric, [][]int64{{49, 0}, {0, 0}}, 7, 3 * 3 * 3},
	"four sites":           {dihedral, [][]int64{{9, 0}, {0, 0}}, 3, 3 * 3 * 3 * 3},
	"two deep sites":       {twoRoots, [][]int64{{7 * 7 * 7 * 7 * 7 * 7, 0}, {0, 0}}, 7, 7 * 7},
	"a split prime":        {twoRoots, [][]int64{{73 * 73, 0}, {0, 0}}, 73, 3 * 3 * 3 * 3},
	"a ramified prime":     {twoRoots, [][]int64{{0, 2, 0}, {2, 2, 2}, {0, 2, 6}}, 2, 0},
	"nearly scalar":        {[]int64{-2, 0, 1}, [][]int64{{0, 9, 0}, {9, 9, 9}, {0, 9, 27}}, 3, 0},
	"a factor that splits": {twoRoots, [][]int64{{0, 1, 0, 0}, {1, 1, 0, 49}, {0, 0, 49, 1}, {0, 49, 1, 1}}, 7, 0},
}

// setting is a descent with its bundles. It finds the images of a lattice from its vectors over O_K, one by one.
type setting struct {
	*descent.Space
	*Sites
	root []*Bundle
	// scale clears the denominators of all the lattices.
	scale exact.Int
}

// descend takes at most so many steps, and returns the frontier before each and the nodes that were split. It
// splits one at a time, so that the automorphisms need not keep a frontier.
func descend(t *testing.T, f *descent.Frontier, steps int) (stages [][]*descent.Node, split []*descent.Node) {
	t.Helper()
	for open := f.Open(); open != nil && len(stages) < steps; open = f.Open() {
		stages, split = append(stages, f.Nodes), append(split, open[0])
		if err := (descent.Splitting{Frontier: f, Nodes: open[:1], Limits: descent.DefaultLimits()}).Run(t.Context(), nil); err != nil {
			t.Fatal(err)
		}
	}
	return stages, split
}

func newSetting(t *testing.T, e example, steps int) *setting {
	t.Helper()
	k := fixture.Field(t, e.polynomial...)
	problem := search.Problem{Field: k, X: fixture.Matrix(k, e.rows), Primes: exact.Ints(e.prime)}
	problem.Phi = testkit.Must(spectrum.Charpoly(t.Context(), k, problem.X))
	s := &setting{Space: &descent.Space{Problem: problem, Limits: descent.DefaultLimits()}}
	envelopes := testkit.Must(s.Start(t.Context()))
	s.Sites = testkit.Must(NewSites(t.Context(), testkit.Must(tower.New(t.Context(), k)).Group, envelopes))
	var wholes []*Bundle
	for orbit, f := range s.Firsts {
		stages, split := descend(t, f, steps)
		wholes = append(wholes, testkit.Must(s.Whole(t.Context(), orbit, stages, split)))
	}
	for _, orbit := range s.Orbit {
		s.root = append(s.root, wholes[orbit])
	}
	_, s.scale = s.Glue(s.nodesOf(s.root))
	return s
}

func (s *setting) nodesOf(lattice []*Bundle) (nodes []*descent.Node) {
	for site, b := range lattice {
		nodes = append(nodes, s.Node(site, b))
	}
	return nodes
}

// moved returns the image of a glued lattice, times the scale.
func (s *setting) moved(nodes []*descent.Node, g int) zlattice.Triangular {
	lattice, den := s.Glue(nodes)
	square := s.scale.Mul(s.scale)
	image := zlattice.NewTriangular(len(lattice.Rows), square, square)
	for _, row := range lattice.Rows {
		image.Insert(exact.Scaled(s.scale.Div(den), field.Entrywise(s.group.Automorphisms[g], row)))
	}
	image.Normalize()
	return image
}

func (s *setting) key(lattice []*Bundle, g int) string {
	return string(exact.AppendKey(nil, slices.Concat(s.moved(s.nodesOf(lattice), g).Rows...)))
}

func (s *setting) everyAutomorphism() (all []int) {
	for g := range s.group.Order() {
		all = append(all, g)
	}
	return all
}

// integral returns the lattices at the end of a descent that is made at every site, with no automorphisms. All their
// vectors are integral, so any descent must keep them.
func (s *setting) integral(t *testing.T) (lattices []zlattice.Triangular) {
	t.Helper()
	tuples := [][]*descent.Node{nil}
	for _, f := range testkit.Must(s.Start(t.Context())) {
		descend(t, f, math.MaxInt)
		if len(f.Stuck()) > 0 {
			t.Fatal("the descent has not reached its end")
		}
		var longer [][]*descent.Node
		for _, n := range f.Nodes {
			for _, tuple := range tuples {
				longer = append(longer, append(slices.Clip(tuple), n))
			}
		}
		tuples = longer
	}
	for _, tuple := range tuples {
		lattices = append(lattices, s.moved(tuple, 0))
	}
	return lattices
}

func holds(whole, part zlattice.Triangular) bool {
	return !slices.ContainsFunc(part.Rows, func(row []exact.Int) bool { return !whole.Contains(row) })
}

// walk visits the lattices with some choices made, and goes on from those for which visit says so.
func (d *Division) walk(lattice []*Bundle, made []int, visit func(part []*Bundle, choices []int) bool) {
	for choice, b := range d.Covers[len(made)] {
		part, choices := slices.Clone(lattice), append(slices.Clip(made), choice)
		part[d.Sites[len(made)]] = b
		if visit(part, choices) && len(choices) < len(d.Sites) {
			d.walk(part, choices, visit)
		}
	}
}

func TestEachCoverHoldsEveryLeaf(t *testing.T) {
	for name, e := range examples {
		s, seen := newSetting(t, e, math.MaxInt), map[*Bundle]bool{}
		for queue := slices.Clone(s.root); len(queue) > 0; queue = queue[1:] {
			b := queue[0]
			if seen[b] {
				continue
			}
			seen[b] = true
			if covers := b.Covers(); (len(covers) == 0) != (len(b.members) == 1) {
				t.Fatalf("%s: the leaves %v have %d covers", name, b.members, len(covers))
			}
			for i, cover := range b.Covers() {
				union := map[int]bool{}
				for _, part := range cover {
					for _, leaf := range part.members {
						union[leaf] = true
					}
				}
				if got := slices.Sorted(maps.Keys(union)); !slices.Equal(got, b.members) || slices.Contains(cover, b) {
					t.Errorf("%s: cover %d of %v holds %v, or is not proper", name, i, b.members, got)
				}
				if i > 0 && len(cover) <= len(b.Covers()[i-1]) {
					t.Errorf("%s: cover %d of %v has no more parts than the one before", name, i, b.members)
				}
				queue = append(queue, cover...)
			}
		}
	}
}

func TestADivisionKeepsOnePartOfEachOrbit(t *testing.T) {
	for name, e := range examples {
		s := newSetting(t, e, math.MaxInt)
		group, site := s.everyAutomorphism(), len(s.root)-1
		for cover := range s.root[site].Covers() {
			// The least key of a lattice's images names its orbit.
			firsts, keys, parts := map[string]int{}, map[string]bool{}, 0
			d := s.Divide(s.root, group, site, cover)
			d.walk(s.root, nil, func(part []*Bundle, choices []int) bool {
				var images []string
				for _, g := range group {
					images = append(images, s.key(part, g))
				}
				for _, g := range d.Symmetries(choices) {
					if images[g] != images[0] {
						t.Fatalf("%s: automorphism %d moves the part %v of cover %d", name, g, choices, cover)
					}
				}
				if last := len(choices) - 1; d.IsFirst(choices) && !d.IsFirst(choices[:last]) {
					t.Fatalf("%s: the part %v of cover %d is first, and its beginning is not", name, choices, cover)
				}
				if orbit := slices.Min(images); len(choices) == len(d.Sites) {
					keys[images[0]], parts = true, parts+1
					count := firsts[orbit]
					if d.IsFirst(choices) {
						count++
					}
					firsts[orbit] = count
				}
				return true
			})
			// Only parts that have the same lattice may be kept twice.
			counts := slices.Collect(maps.Values(firsts))
			if slices.Min(counts) < 1 || slices.Max(counts) > 1 && len(keys) == parts {
				t.Errorf("%s: the orbits of cover %d keep from %d to %d parts", name, cover, slices.Min(counts), slices.Max(counts))
			}
		}
	}
}

// The descent stops after some steps, and seeded divisions go on until none is left, as in a search.
func TestRepeatedDivisionsLoseNoLattice(t *testing.T) {
	for name, e := range examples {
		for _, steps := range []int{3, 6, math.MaxInt} {
			s, random := newSetting(t, e, steps), testkit.Random(1)
			var ends []zlattice.Triangular
			var divide func(lattice []*Bundle, symmetries []int)
			divide = func(lattice []*Bundle, symmetries []int) {
				for _, site := range random.Perm(len(lattice)) {
					if covers := lattice[site].Covers(); len(covers) > 0 {
						d := s.Divide(lattice, symmetries, site, random.IntN(1+len(covers)/2)%len(covers))
						d.walk(lattice, nil, func(part []*Bundle, choices []int) bool {
							if d.IsFirst(choices) && len(choices) == len(d.Sites) {
								divide(part, d.Symmetries(choices))
							}
							return d.IsFirst(choices)
						})
						return
					}
				}
				for _, g := range s.everyAutomorphism() {
					ends = append(ends, s.moved(s.nodesOf(lattice), g))
				}
			}
			divide(s.root, s.everyAutomorphism())
			all := s.integral(t)
			if e.count != 0 && len(all) != e.count || len(all) < 2 {
				t.Errorf("%s: %d lattices, want %d", name, len(all), e.count)
			}
			for i, lattice := range all {
				if !slices.ContainsFunc(ends, func(end zlattice.Triangular) bool { return holds(end, lattice) }) {
					t.Fatalf("%s, after %d steps: lattice %d of %d is lost", name, steps, i, len(all))
				}
			}
		}
	}
}
