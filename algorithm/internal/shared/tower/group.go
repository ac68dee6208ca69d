package tower

import (
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// Group is the automorphisms of a field. A subgroup lists their numbers, from the identity's 0.
type Group struct {
	// Automorphisms[g] lists the images of the integral basis.
	Automorphisms [][]field.Element
	// Generators generate the group.
	Generators []int
	products   [][]int
}

// newGroup knows an automorphism by the image, modulo 2⁶⁴, of an element that tells them all apart.
func newGroup(all [][]field.Element) Group {
	matrices := make([][]uint64, len(all))
	for g, sigma := range all {
		matrices[g] = exact.Wrapped(slices.Concat(sigma...))
	}
	r := len(all[0])
	apply := func(g int, a []uint64) []uint64 {
		image := make([]uint64, r)
		for l, c := range a {
			for i, x := range matrices[g][l*r:][:r] {
				image[i] += c * x
			}
		}
		return image
	}
	images := make([][]uint64, 0, len(all))
	find := func(a []uint64) int {
		return slices.IndexFunc(images, func(b []uint64) bool { return slices.Equal(a, b) })
	}
	for random, generic := rand.NewPCG(1, 1), make([]uint64, r); len(images) < len(all); {
		for l := range generic {
			generic[l] = random.Uint64()
		}
		images = images[:0]
		for g := 0; g < len(all) && find(apply(g, generic)) < 0; g++ {
			images = append(images, apply(g, generic))
		}
	}
	group := Group{Automorphisms: all, products: make([][]int, len(all))}
	for g := range all {
		for _, image := range images {
			group.products[g] = append(group.products[g], find(apply(g, image)))
		}
	}
	group.Generators = group.generators()
	return group
}

// with returns the subgroup that a subgroup and one more member generate.
func (g Group) with(subgroup []int, member int) []int {
	generators, members := append(slices.Clone(subgroup), member), slices.Clone(subgroup)
	for at := 0; at < len(members); at++ {
		for _, a := range generators {
			if product := g.products[a][members[at]]; !slices.Contains(members, product) {
				members = append(members, product)
			}
		}
	}
	return members
}

// Product returns the member that applies b and then a.
func (g Group) Product(a, b int) int { return g.products[a][b] }

// Order returns the number of members.
func (g Group) Order() int { return len(g.products) }

// Subgroup returns some members as a group of their own, numbered in their order.
func (g Group) Subgroup(members []int) Group {
	sub := Group{products: make([][]int, len(members))}
	for i, a := range members {
		if a < len(g.Automorphisms) {
			sub.Automorphisms = append(sub.Automorphisms, g.Automorphisms[a])
		}
		for _, b := range members {
			sub.products[i] = append(sub.products[i], slices.Index(members, g.products[a][b]))
		}
	}
	sub.Generators = sub.generators()
	return sub
}

// Trivial returns the group of the identity alone, which has no need of its images.
func Trivial() Group { return Group{products: [][]int{{0}}} }

// generators are few, since each is the member that generates most.
func (g Group) generators() (generators []int) {
	for subgroup := []int{0}; len(subgroup) < len(g.products); {
		var best []int
		generators = append(generators, 0)
		for a := 0; a < len(g.products) && len(best) < len(g.products); a++ {
			if wider := g.with(subgroup, a); len(wider) > len(best) {
				best, generators[len(generators)-1] = wider, a
			}
		}
		subgroup = best
	}
	return generators
}

// Action returns how each member permutes some points, given how the generators move them.
func (g Group) Action(points int, moves [][]int) [][]int {
	action := make([][]int, len(g.products))
	for i := range points {
		action[0] = append(action[0], i)
	}
	for reached := []int{0}; len(reached) > 0 && points > 0; reached = reached[1:] {
		for j, a := range g.Generators {
			if product := g.products[a][reached[0]]; action[product] == nil {
				for _, i := range action[reached[0]] {
					action[product] = append(action[product], moves[j][i])
				}
				reached = append(reached, product)
			}
		}
	}
	return action
}

// chain climbs from the trivial group to the whole one in least steps.
func (g Group) chain() [][]int {
	chain := [][]int{{0}}
	for group := chain[0]; len(group) < len(g.Automorphisms); chain = append(chain, group) {
		var best []int
		for a := 0; a < len(g.Automorphisms) && len(best) != 2*len(group); a++ {
			if wider := g.with(group, a); len(wider) > len(group) && (best == nil || len(wider) < len(best)) {
				best = wider
			}
		}
		group = best
	}
	return chain
}
