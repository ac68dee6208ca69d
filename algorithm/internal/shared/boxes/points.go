package boxes

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// grid is a lattice in floats, whose points in a box are to be listed.
type grid struct {
	// traces holds its basis, and columns the transpose.
	traces, columns [][]float64
	// A point's coefficients are at most reach times its greatest entry. With coefficients up
	// to 1, an entry adds up magnitudes of at most mass, and errs by at most drift times that.
	reach, mass, drift float64
	plain              normals
}

// normals are one functional for each basis vector, which nearly vanishes on those before it.
type normals struct {
	order []int
	// triangle[i][l] is vectors[i] on basis vector order[l].
	vectors, triangle [][]float64
	// leak bounds the sum of a line's magnitudes for l < i, and largest the entries of vectors.
	leak, largest float64
}

// prepare stores a left inverse of the basis, and reports whether it bounds the coefficients.
//
// For any C, x = CAx − (CA − I)x gives ‖x‖ ≤ 2‖C‖‖Ax‖ once ‖CA − I‖ ≤ 1/2.
func (g *grid) prepare(mass, drift float64, inverse *mat.Dense) bool {
	size, width := len(g.traces), len(g.traces[0])
	g.columns, g.mass, g.drift = rowsOfFloats(width, size), mass, drift
	for i, trace := range g.traces {
		for j, x := range trace {
			g.columns[j][i] = x
		}
	}
	if !g.plain.orthogonalize(g.traces, slices.Repeat([]float64{1}, width)) {
		return false
	}
	inverse.ReuseAs(size, width)
	for i, line := range slices.Backward(g.plain.triangle) {
		row := inverse.RawRowView(g.plain.order[i])
		copy(row, g.plain.vectors[i])
		for l := i + 1; l < size; l++ {
			addScaled(row, -line[l], inverse.RawRowView(g.plain.order[l]))
		}
		floats.Scale(1/line[i], row)
		norm := floats.Norm(row, 1)
		residual := norm * drift * mass
		for l, trace := range g.traces {
			if l == g.plain.order[i] {
				residual += math.Abs(dot(row, trace) - 1)
			} else {
				residual += math.Abs(dot(row, trace))
			}
		}
		if g.reach = max(g.reach, 2*norm); !(residual <= 0.25) {
			return false
		}
	}
	return true
}

// orthogonalize makes the normals for a box with about the given half-widths. It takes the
// shortest vector that is left each time, so that the sparse directions are searched first.
func (n *normals) orthogonalize(basis [][]float64, half []float64) bool {
	if n.order == nil {
		n.order, n.vectors, n.triangle = make([]int, len(basis)), rowsOfFloats(len(basis), len(half)), rowsOfFloats(len(basis), len(basis))
	}
	// Very thin boxes would only spoil the precision.
	thinnest, squares := slices.Max(half)/1024, n.triangle[0]
	for i, v := range n.vectors {
		for j, x := range basis[i] {
			v[j] = x / max(half[j], thinnest)
		}
		n.order[i], squares[i] = i, dot(v, v)
	}
	for i := range n.vectors {
		at := i + floats.MinIdx(squares[i:])
		n.order[i], n.order[at] = n.order[at], n.order[i]
		n.vectors[i], n.vectors[at], squares[at] = n.vectors[at], n.vectors[i], squares[i]
		v := n.vectors[i]
		floats.Scale(1/math.Sqrt(dot(v, v)), v)
		for l := i + 1; l < len(basis); l++ {
			c := dot(v, n.vectors[l])
			addScaled(n.vectors[l], -c, v)
			squares[l] -= c * c
		}
	}
	n.leak, n.largest = 0, 0
	for i, v := range n.vectors {
		for j := range v {
			v[j] /= max(half[j], thinnest)
			n.largest = max(n.largest, math.Abs(v[j]))
		}
		for l, at := range n.order {
			n.triangle[i][l] = dot(v, basis[at])
		}
		if n.leak = max(n.leak, floats.Norm(n.triangle[i][:i], 1)); !(n.triangle[i][i] > 0) {
			return false
		}
	}
	return true
}

// lister lists the points of one grid in one box after another.
type lister struct {
	*grid
	*meter
	centre, half []float64

	scaled  normals
	normals *normals
	// x is in the order of the normals, and point in that of the basis. sums[i] is the
	// combination of the normals from i on by the offsets of x from the centre.
	x, point, offsets []float64
	sums              [][]float64
	margin            float64
	// While the plain normals are tried, tests counts down and found holds the points.
	tests int
	found []float64
	visit func(point []float64) error
}

func newLister(g *grid, m *meter) *lister {
	size, width := len(g.traces), len(g.columns)
	return &lister{
		grid: g, meter: m, centre: make([]float64, width), half: make([]float64, width),
		x: make([]float64, size), point: make([]float64, size), offsets: make([]float64, size), sums: rowsOfFloats(size+1, width),
	}
}

var errLopsided = errors.New("the box needs normals of its own")

// list visits the coefficients of the points in the box. It gives the box normals of its own
// once the plain ones have cost as much as those would.
func (l *lister) list() error {
	farthest := 0.0
	for j, half := range l.half {
		farthest = max(farthest, math.Abs(l.centre[j])+half)
	}
	coefficient := l.reach * farthest
	if !(coefficient <= maxEntry) {
		return ErrSkew
	}
	magnitude := coefficient*l.mass + farthest
	floats.AddConst(l.drift*magnitude, l.half)
	size := len(l.x)
	l.tests, l.found = 8+size*size/2, l.found[:0]
	err := l.walk(&l.plain, coefficient, magnitude)
	if errors.Is(err, errLopsided) {
		l.work += (size + 8) * size * (len(l.half) + 8)
		if !l.scaled.orthogonalize(l.traces, l.half) {
			return ErrSkew
		}
		l.tests, l.found = -1, l.found[:0]
		err = l.walk(&l.scaled, coefficient, magnitude)
	}
	for at := 0; at < len(l.found) && err == nil; at += size {
		err = l.visit(l.found[at : at+size])
	}
	return err
}

func (l *lister) walk(n *normals, coefficient, magnitude float64) error {
	for i, v := range n.vectors {
		l.offsets[i] = dot(v, l.centre)
	}
	l.work += len(l.x) * (4 + len(l.half)/2)
	l.normals, l.margin = n, 3*(coefficient*n.leak+l.drift*float64(len(l.half))*n.largest*magnitude)
	return l.choose(len(l.x)-1, 0)
}

// choose tries the coefficient at i, outwards in both directions.
//
// Lemma (Hölder). Let z be a point's offset from the centre, and tᵢ = ⟨nᵢ, z⟩ for any vectors
// nᵢ. For p = Σ tᵢnᵢ over any of them, Σ tᵢ² = ⟨p, z⟩ ≤ Σ |pⱼ|·halfⱼ. If that fails, the same p
// rules out every point whose last tᵢ has the same sign and is larger.
func (l *lister) choose(i int, square float64) error {
	if i < 0 {
		return l.settle()
	}
	line, half := l.normals.triangle[i], l.half
	normal, above, here := l.normals.vectors[i][:len(half)], l.sums[i+1][:len(half)], l.sums[i][:len(half)]
	centre := l.offsets[i] - dot(l.x[i+1:], line[i+1:])
	first := math.Ceil(centre / line[i])
	for c, direction := first, 1.0; ; c += direction {
		if l.tests--; l.tests == 0 {
			return errLopsided
		}
		if err := l.spend(10 + len(half)); err != nil {
			return err
		}
		t, bound := c*line[i]-centre, 0.0
		for j, h := range half {
			p := above[j] + t*normal[j]
			here[j] = p
			bound += math.Abs(p) * h
		}
		switch sum := square + math.Abs(t)*(math.Abs(t)-l.margin); {
		case sum <= bound:
			l.x[i] = c
			if err := l.choose(i-1, sum); err != nil {
				return err
			}
		case t*direction < 0:
		case direction < 0:
			return nil
		default:
			c, direction = first, -1
		}
	}
}

// settle keeps x if its point lies in the box.
func (l *lister) settle() error {
	for i, at := range l.normals.order {
		l.point[at] = l.x[i]
	}
	for j, half := range l.half {
		if l.work += 4 + len(l.x)/2; math.Abs(dot(l.point, l.columns[j])-l.centre[j]) > half {
			return nil
		}
	}
	if l.tests < 0 {
		return l.visit(l.point)
	}
	l.found = append(l.found, l.point...)
	return nil
}

// meter counts operations, in units of about a nanosecond.
type meter struct {
	work, due int
	// pause is called now and then. Once it returns an error, the walk unwinds.
	pause func() error
}

func (m *meter) spend(work int) error {
	if m.work += work; m.work < m.due {
		return nil
	}
	m.due = m.work + 1<<18
	return m.pause()
}
