package graphtree

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
	"github.com/cospec/cospec/internal/graphs"
)

// plenty is a number of walks that no graph in memory reaches.
const plenty = math.MaxInt64 / 4

// openDegrees bounds the degrees of the vertices that stay open after the next one.
type openDegrees struct {
	count, sum int64
	low, high  int64 // of them all
	// These bound the sums of the squares and the cubes.
	least, most [2]int64
}

// room returns how many more triangles and quadrangles the graph may get, if the next
// vertex has that degree. It reports false if the degrees cannot add up.
func (t *Tree) room(l *tier, degree int32) (room walks, ok bool) {
	room = walks{plenty, plenty}
	if t.edges == unknown {
		return room, true
	}
	d, twiceEdges := int64(degree), int64(2*t.edges)
	squares, cubes := l.powers[2]+d*d, l.powers[3]+d*d*d
	open := openDegrees{count: int64(t.n - t.depth - 1), sum: twiceEdges - l.powers[1] - d, most: [2]int64{plenty, plenty}}
	if t.degree != unknown {
		open.least[0] = open.count * d * d
	} else if t.Cuts.Has(tree.Sums) && (!open.bound(t, l, degree) || t.squares != unknown && !open.fixSquares(t.squares-squares)) {
		return room, false
	}
	if !t.Cuts.Has(tree.Walks) {
		return room, true
	}
	switch t.Kind {
	case graphs.Laplacian: // tr L³ = Σd³ + 3Σd² − 6t
		room.triangles = (cubes + open.most[1] + 3*t.squares - t.third) / 6
	case graphs.Signless: // tr Q³ = Σd³ + 3Σd² + 6t
		room.triangles = floorDiv(t.third-3*t.squares-cubes-open.least[1], 6)
	default: // tr A³ = 6t and tr A⁴ = 2Σd² − Σd + 8q; loops only add walks
		room.triangles = floorDiv(t.third-int64(t.loops), 6)
		room.quadrangles = floorDiv(t.fourth-int64(t.loops)+twiceEdges-2*(squares+open.least[0]), 8)
	}
	room.triangles -= l.triangles
	room.quadrangles -= l.quadrangles
	return room, room.triangles >= 0 && room.quadrangles >= 0
}

func floorDiv(a, b int64) int64 {
	if a < 0 {
		return -1 - (-1-a)/b
	}
	return a / b
}

// bound reports whether the degrees can reach their sum. The sums of their powers are
// least when the degrees are as equal as their ranges allow.
func (o *openDegrees) bound(t *Tree, l *tier, degree int32) bool {
	// rising[h] becomes the number of vertices that can go from degree h to h + 1.
	l.rising = zeroed(l.rising, t.maxDegree+2)
	o.low, o.high = int64(t.maxDegree), 0
	left := o.sum
	for c, cell := range l.cells {
		_, size := l.members(c)
		if size == 0 {
			continue
		}
		low, high := max(cell.degree, int32(t.minDegree)), min(cell.limit, cell.degree+int32(o.count))
		if l.barred[c]&cannotJoin != 0 {
			high = min(high, cell.degree+int32(o.count)-1)
		}
		if c == l.target && t.Cuts.Has(tree.Isomorphs) {
			high = min(high, degree)
		}
		if low > high {
			return false
		}
		l.rising[low] += size
		l.rising[high] -= size
		a, s := int64(low), int64(size)
		o.low, o.high = min(o.low, a), max(o.high, int64(high))
		left -= s * a
		o.least[0] += s * a * a
		o.least[1] += s * a * a * a
	}
	for h, able := o.low, int64(0); h < o.high && left > 0; h++ {
		able += int64(l.rising[h])
		raised := min(able, left)
		left -= raised
		o.least[0] += raised * (2*h + 1)
		o.least[1] += raised * (3*h*(h+1) + 1)
	}
	// Σ(d − low)(high − d) ≥ 0.
	o.most[0] = (o.low+o.high)*o.sum - o.low*o.high*o.count
	return left == 0
}

// fixSquares reports whether the squares can have that sum, and bounds the cubes by it:
// for an integer c, the product (d − c)(d − c − 1) is never negative, and neither is its
// product with d − low or with high − d.
func (o *openDegrees) fixSquares(squares int64) bool {
	if squares < o.least[0] || squares > o.most[0] {
		return false
	}
	o.least[0] = squares
	// cubes returns the sum of cubes at which Σ(d − end)(d − c)(d − c − 1) is 0, for the best c.
	cubes := func(end int64) int64 {
		c := end
		if weight := o.sum - end*o.count; weight != 0 {
			c = (squares - end*o.sum) / weight
		}
		return (2*c+1+end)*squares - (c*(c+1)+end*(2*c+1))*o.sum + end*c*(c+1)*o.count
	}
	o.least[1], o.most[1] = max(o.least[1], cubes(o.low)), cubes(o.high)
	return o.least[1] <= o.most[1]
}
