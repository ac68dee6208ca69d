package zlattice

import "math"

// The loops that most of the time goes into. All lengths are multiples of a lane, and none is 0.

const lane = 4

func padded(length int) int { return (length + lane - 1) &^ (lane - 1) }

// subtractPlain takes x·src from dst.
func subtractPlain(dst []float64, x float64, src []float64) {
	for i, y := range src[:len(dst)] {
		dst[i] -= x * y
	}
}

// branchPlain sets row i of dst to the start of row parents[i] of src, less x[i]·mu.
// The rows of dst are as long as mu, and those of src are stride apart.
func branchPlain(dst, src []float64, stride int, parents []int32, x, mu []float64) {
	for i, parent := range parents {
		row := dst[i*len(mu):][:len(mu)]
		copy(row, src[int(parent)*stride:])
		subtractPlain(row, x[i], mu)
	}
}

// choice is the work on one coordinate, for the nodes of a batch from node to end.
type choice struct {
	// steps lead from the integer nearest to a centre to others, ever further. The first odd one is towards the centre.
	steps       [lane]float64
	norm, bound float64
	// at is the place of the centre in a node's row.
	at, node, end int
}

// choosePlain adds the children that the steps reach within the bound, until a batch is full. It
// also stops after a node for which all of them did, and then reports that.
func (c *choice) choosePlain(from, to *tier) (hasMore bool) {
	for ; c.node < c.end && to.count < batch && !hasMore; c.node++ {
		centre, before := from.centres[c.node*from.width+c.at], to.count
		nearest := math.RoundToEven(centre)
		for _, step := range c.steps {
			x := nearest + step*math.Copysign(1, centre-nearest)
			above := from.above[c.node] + (x-centre)*(x-centre)*c.norm
			if above > c.bound {
				break
			}
			to.add(c.node, x, above)
		}
		hasMore = to.count-before == lane
	}
	return hasMore
}

// reflectPlain takes the two entries (u, v) from index at of each row to (cu + sv, su − cv).
func reflectPlain(rows [][]float64, at int, c, s float64) {
	for _, row := range rows {
		u, v := row[at], row[at+1]
		row[at], row[at+1] = c*u+s*v, s*u-c*v
	}
}

func subtract(dst []float64, x float64, src []float64) {
	if hasVectors {
		subtractVectors(dst, x, src[:len(dst)])
	} else {
		subtractPlain(dst, x, src)
	}
}

func branch(dst, src []float64, stride int, parents []int32, x, mu []float64) {
	if hasVectors {
		branchVectors(dst[:len(parents)*len(mu)], src, stride, parents, x[:len(parents)], mu)
	} else {
		branchPlain(dst, src, stride, parents, x, mu)
	}
}

func (c *choice) choose(from, to *tier) (hasMore bool) {
	if hasVectors {
		return chooseVectors(c, from, to)
	}
	return c.choosePlain(from, to)
}

func reflect(rows [][]float64, at int, c, s float64) {
	if hasVectors {
		reflectVectors(rows, at, c, s)
	} else {
		reflectPlain(rows, at, c, s)
	}
}
