package planner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/bundles"
	"github.com/cospec/cospec/algorithm/internal/shared/descent"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
)

// Divider is the planner over a large field. There the lattices of one density differ in cost
// by factors of a thousand. So each is measured, and only a slow one is divided further.
// Apart from Descend, it is safe for concurrent use.
type Divider struct {
	*Planner
	orbits *bundles.Sites
	// wholes has the bundle of all leaves for each orbit, and leaves the frontier that it was made from.
	wholes []*bundles.Bundle
	leaves [][]*descent.Node
	// ladders keeps the stages of each bundle's covers, and randoms the results of random.
	ladders, randoms sync.Map
}

// IsLarge reports whether a search with some sites needs a Divider.
func (t Tuning) IsLarge(space *descent.Space) bool {
	return space.Field.Degree > 2 && space.X.N*space.Field.Degree >= t.LargeRank
}

// NewDivider takes over the first site of each orbit.
func NewDivider(ctx context.Context, space *descent.Space, sites *bundles.Sites, cores *pool.Pool, tuning Tuning) *Divider {
	count := len(sites.Firsts)
	return &Divider{Planner: New(ctx, space, sites.Firsts, cores, tuning), orbits: sites, wholes: make([]*bundles.Bundle, count), leaves: make([][]*descent.Node, count)}
}

// With its images and its sums, a leaf takes several times as long as its split.
const upkeep = 4

// Deepens reports whether the descent has a step that is cheap beside a search of that time.
func (d *Divider) Deepens(search float64) bool {
	next, spent := d.nextSite()
	return next != nil && spent+next.next <= d.tuning.DescentShare*search/upkeep
}

// Descend goes on while that is cheap beside a search of the given time, and returns all the leaves at each site,
// or nil if some site has none. An estimate far above the time so far is too rough to plan by, so it
// stops at a few times that. wasted is the time of the measurements.
func (d *Divider) Descend(ctx context.Context, search, wasted float64) ([]*bundles.Bundle, error) {
	search /= upkeep
	if next, spent := d.nextSite(); next != nil && wasted > 0 {
		search = min(search, (3*(spent+wasted/upkeep)+next.next)/d.tuning.DescentShare)
	}
	plan, err := d.descend(ctx, func() (Plan, float64) { return Plan{Stages: [][]*descent.Node{}, Time: search}, search })
	if plan.Stages == nil {
		return nil, err
	}
	for i, h := range d.sites {
		if slices.Equal(d.leaves[i], h.Nodes) {
			continue
		}
		// Each stage costs a sum of all the leaves, and those of like size give like covers.
		var stages [][]*descent.Node
		for _, s := range h.stages {
			if len(stages) == 0 || 7*len(s.nodes) > 8*len(stages[len(stages)-1]) {
				stages = append(stages, s.nodes)
			}
		}
		if d.wholes[i], err = d.orbits.Whole(ctx, i, stages, h.split); err != nil {
			return nil, err
		}
		d.leaves[i] = h.Nodes
	}
	root := make([]*bundles.Bundle, len(d.orbits.Orbit))
	for site, orbit := range d.orbits.Orbit {
		root[site] = d.wholes[orbit]
	}
	return root, nil
}

// Division is the best way that is known to divide a lattice.
type Division struct {
	// Time is that of all its last parts if they keep the structure of the whole, and Random if they have none.
	// Both are infinite if the lattice cannot be divided.
	Time, Random float64
	// The first step takes a cover of the bundle at a site.
	Site, Cover int
}

// Divide looks ahead along the steps that shed most density for their number of parts. The
// parts that some automorphisms permute are searched once.
func (d *Divider) Divide(m Measure, automorphisms int) Division {
	ladders := make([][]stage, len(m.Bundles))
	for site, b := range m.Bundles {
		ladders[site] = d.ladder(b)
	}
	best := Division{Time: math.Inf(1), Random: math.Inf(1), Site: -1}
	for s := range steps(ladders) {
		if s.count == 0 {
			continue
		}
		if best.Site < 0 {
			best.Site = slices.IndexFunc(s.at, func(at int) bool { return at > 0 })
			best.Cover = s.at[best.Site] - 1
		}
		count := Orbits(math.Exp2(s.count), automorphisms)
		// The lattices on the way down are reduced too, and boxes take a few set-ups to sample and to search.
		inBall, inBoxes := 1.5*d.SetUpTime(InBall, true), 3*d.SetUpTime(InBoxes, true)
		best.Time = min(best.Time, count*min(inBall+d.extrapolate(m, InBall, s.density), inBoxes+d.extrapolate(m, InBoxes, s.density)))
		best.Random = min(best.Random, count*(inBall+d.random(s.density)))
	}
	return best
}

// Orbits guesses their number among so many parts, as if each automorphism but the identity kept the square root.
func Orbits(parts float64, automorphisms int) float64 {
	return (parts + float64(automorphisms-1)*math.Sqrt(parts)) / float64(automorphisms)
}

// ladder returns the stages of a bundle: itself, and then its covers.
func (d *Divider) ladder(b *bundles.Bundle) []stage {
	known, _ := d.ladders.Load(b)
	if stages, isKnown := known.([]stage); isKnown {
		return stages
	}
	stages := []stage{{density: b.Density()}}
	for _, cover := range b.Covers() {
		stages = append(stages, stage{count: math.Log2(float64(len(cover))), density: typical(cover, (*bundles.Bundle).Density)})
	}
	d.ladders.Store(b, stages)
	return stages
}

// Draw returns one of some parts, by the weights of typical, and the chance of drawing it.
func Draw(random *rand.Rand, parts []*bundles.Bundle) (choice int, chance float64) {
	mean, left := typical(parts, (*bundles.Bundle).Density), random.Float64()
	for choice = range parts {
		chance = math.Exp2((parts[choice].Density()-mean)/2) / float64(len(parts))
		if left -= chance; left < 0 {
			break
		}
	}
	return choice, chance
}
