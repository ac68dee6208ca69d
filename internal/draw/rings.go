package draw

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
)

// A rotation is an automorphism whose cycles all have one length, apart from at
// most one fixed vertex. It is drawn as a turn of the plane: each cycle on a ring,
// and the fixed vertex at the centre.
type rotation [][]int

func (r rotation) order() int { return len(r[0]) }

// rotations finds some of the graph's rotations among the powers of random automorphisms.
func (g *network) rotations(random *rand.Rand) (found []rotation) {
	const samples, mostOfAKind = 60, 2
	kinds := map[string]int{}
	for range samples {
		image := g.automorphism(random)
		if image == nil {
			continue
		}
		power := slices.Clone(image)
		for range g.size() {
			if r := asRotation(power); r != nil {
				kind := g.kindOf(r)
				if kinds[kind]++; kinds[kind] <= mostOfAKind {
					found = append(found, r)
				}
			}
			for v, w := range power {
				power[v] = image[w]
			}
		}
	}
	slices.SortStableFunc(found, func(r, s rotation) int { return s.order() - r.order() })
	return found
}

// kindOf is equal for conjugate rotations, which give the same drawings.
func (g *network) kindOf(r rotation) string {
	var steps []int
	for _, cycle := range r {
		steps = append(steps, g.distance[cycle[0]][cycle[1]])
	}
	slices.Sort(steps)
	return fmt.Sprint(r.order(), steps)
}

// asRotation returns nil unless the permutation is a rotation of order 3 or more.
func asRotation(image []int) (r rotation) {
	seen, fixed := make([]bool, len(image)), 0
	for first := range image {
		var cycle []int
		for v := first; !seen[v]; v = image[v] {
			seen[v], cycle = true, append(cycle, v)
		}
		switch {
		case len(cycle) == 0:
		case len(cycle) == 1 && fixed == 0:
			fixed++
		case len(cycle) < 3, r != nil && len(cycle) != r.order():
			return nil
		default:
			r = append(r, cycle)
		}
	}
	return r
}

// automorphism returns a random permutation that keeps all distances, or nil if
// a short search finds none.
func (g *network) automorphism(random *rand.Rand) []int {
	n := g.size()
	image, targets, steps := make([]int, n), random.Perm(n), 40*n
	var extend func(v int) bool
	extend = func(v int) bool {
		if steps--; v == n || steps < 0 {
			return v == n
		}
		offset := random.IntN(n)
		for i := range n {
			w := targets[(i+offset)%n]
			fits := len(g.neighbours[w]) == len(g.neighbours[v])
			for u := 0; fits && u < v; u++ {
				fits = g.distance[u][v] == g.distance[image[u]][w]
			}
			if image[v] = w; fits && extend(v+1) {
				return true
			}
		}
		return false
	}
	if !extend(0) {
		return nil
	}
	return image
}

// symmetric returns the best layout on rings that it finds, or nil.
func (g *network) symmetric(random *rand.Rand) (best layout) {
	const mostRotations, starts = 12, 4
	found := g.rotations(random)
	found = found[:min(len(found), mostRotations)]
	least := math.Inf(1)
	for _, r := range found {
		trials := min(100*len(r)*len(r), 4*layoutWork/(g.costWork()*len(found)*starts))
		for range starts {
			l, cost := g.onRings(r, trials, random)
			// A higher symmetry is worth a few more crossings.
			if cost *= 1 + 1/float64(r.order()); cost < least-1e-9 {
				best, least = l, cost
			}
		}
	}
	return best
}

// onRings improves the radius and the phase of one ring at a time. Phases are
// whole numbers of half steps, so that mirror symmetries show too.
func (g *network) onRings(r rotation, trials int, random *rand.Rand) (layout, float64) {
	const radii = 20
	l, order := make(layout, g.size()), r.order()
	turn := cmplx.Rect(1, 2*math.Pi/float64(order))
	place := func(cycle []int, first complex128) {
		for _, v := range cycle {
			l[v], first = first, first*turn
		}
	}
	anyRadius := func() float64 { return float64(3+random.IntN(radii-2)) / radii }
	anyPhase := func() float64 { return math.Pi * float64(random.IntN(2*order)) / float64(order) }
	for _, cycle := range r {
		place(cycle, cmplx.Rect(anyRadius(), anyPhase()))
	}
	least := g.cost(l)
	for trial := range trials {
		cycle := r[trial%len(r)]
		old := l[cycle[0]]
		radius, phase := cmplx.Polar(old)
		change := random.IntN(3)
		if change != 0 {
			radius = anyRadius()
		}
		if change != 1 {
			phase = anyPhase()
		}
		place(cycle, cmplx.Rect(radius, phase))
		if cost := g.cost(l); cost < least {
			least = cost
		} else {
			place(cycle, old)
		}
	}
	// An outermost vertex goes to the top, but a square stands on its side.
	outermost := slices.MaxFunc(l, func(z, w complex128) int { return int(1e6 * (norm(z) - norm(w))) })
	top := -math.Pi / 2
	if order == 4 {
		top = -3 * math.Pi / 4
	}
	l.times(cmplx.Rect(1, top-cmplx.Phase(outermost)))
	return l, least
}
