package lattice

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/tower"
)

// conjugates is the action of the automorphisms of K on lattices. For rational X
// those take candidates to candidates, so one lattice of an orbit is enough. It is for one goroutine.
type conjugates struct {
	group     tower.Group
	frontiers []*descent.Frontier
	// members holds whole orbits of nodes, and moves[j][i] the image of member i under generator j.
	members []member
	moves   [][]int
	byNode  map[*descent.Node]int
	byKey   map[siteKey]int
	// images[g][i] is that under any automorphism.
	images [][]int
}

type member struct {
	*descent.Node
	site int
}

type siteKey struct {
	site int
	key  string
}

func (c *columns) newConjugates() *conjugates {
	group := tower.Trivial()
	if !c.IsRebased() && c.X.IsRational() {
		group = c.subfields.Group
	}
	return &conjugates{
		group: group, frontiers: c.planner.Frontiers(), moves: make([][]int, len(group.Generators)),
		byNode: map[*descent.Node]int{}, byKey: map[siteKey]int{},
	}
}

func (a *conjugates) number(m member) int {
	key := siteKey{m.site, m.Key()}
	if _, known := a.byKey[key]; !known {
		a.byKey[key], a.members = len(a.members), append(a.members, m)
	}
	return a.byKey[key]
}

// meet finds the orbits of some nodes at each site.
func (a *conjugates) meet(ctx context.Context, stages [][]*descent.Node) error {
	old := len(a.members)
	for site, nodes := range stages {
		for _, n := range nodes {
			if _, known := a.byNode[n]; !known {
				a.byNode[n] = a.number(member{n, site})
			}
		}
	}
	for i := old; i < len(a.members) && ctx.Err() == nil; i++ {
		for j, g := range a.group.Generators {
			site, image := a.members[i].Image(a.group.Automorphisms[g], a.frontiers)
			a.moves[j] = append(a.moves[j], a.number(member{image, site}))
		}
	}
	if len(a.members) > old && ctx.Err() == nil {
		a.images = a.group.Action(len(a.members), a.moves)
	}
	return ctx.Err()
}

// orbit returns the automorphisms that keep a lattice whose nodes were met, and a name for its orbit.
func (a *conjugates) orbit(nodes []*descent.Node) (stabilizer []int, name string) {
	own, image := make([]int, len(nodes)), make([]int, len(nodes))
	for site, n := range nodes {
		own[site] = a.byNode[n]
	}
	least := slices.Clone(own)
	for g, images := range a.images {
		for _, i := range own {
			image[a.members[images[i]].site] = images[i]
		}
		if slices.Equal(image, own) {
			stabilizer = append(stabilizer, g)
		} else if slices.Compare(image, least) < 0 {
			copy(least, image)
		}
	}
	var key []byte
	for _, i := range least {
		key = binary.AppendUvarint(key, uint64(i))
	}
	return stabilizer, string(key)
}

// closure returns some nodes that were met, and their images, site by site.
func (a *conjugates) closure(nodes map[*descent.Node]bool) [][]*descent.Node {
	stages := make([][]*descent.Node, len(a.frontiers))
	included := make([]bool, len(a.members))
	for n := range nodes {
		for _, images := range a.images {
			included[images[a.byNode[n]]] = true
		}
	}
	for i, m := range a.members {
		if included[i] {
			stages[m.site] = append(stages[m.site], m.Node)
		}
	}
	return stages
}

// offerImages closes the candidates under the automorphisms. A nil *conjugates has none.
func (a *conjugates) offerImages(ctx context.Context, c *columns) error {
	if a == nil {
		return nil
	}
	for i := 0; i < len(c.found) && ctx.Err() == nil; i++ {
		for _, g := range a.group.Generators {
			if err := c.keep(field.Vector{Num: field.Entrywise(a.group.Automorphisms[g], c.found[i].Num), Den: c.found[i].Den}); err != nil {
				return err
			}
		}
	}
	return ctx.Err()
}
