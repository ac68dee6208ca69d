package draw

import (
	"image/color"
	"math"
	"math/cmplx"
	"slices"
	"strconv"

	"gonum.org/v1/plot/vg"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/record"
)

// signed is a signed graph with loops, by its entries −1, 0 and 1.
type signed [][]int64

func (g signed) joined(i, j int) bool { return g[i][j] != 0 }

func (g signed) edges() (count int) {
	for i := range g {
		for j := range i {
			if g.joined(i, j) {
				count++
			}
		}
	}
	return count
}

func (g signed) isForest() bool { return g.edges() == len(g)-len(components(len(g), g.joined)) }

func (g signed) hasNegative() bool {
	return slices.ContainsFunc(g, func(row []int64) bool { return slices.Contains(row, -1) })
}

// isLegible is false where the edges would be a blur.
func (g signed) isLegible() bool {
	return g != nil && (len(g) <= 40 || len(g) <= 100 && g.edges() <= 400)
}

// integers returns nil if an entry is not a machine integer.
func integers(m record.Matrix) [][]int64 {
	rows := graphs.Empty(len(m))
	for i, row := range m {
		for j, entry := range row {
			var err error
			if rows[i][j], err = strconv.ParseInt(entry, 10, 64); err != nil {
				return nil
			}
		}
	}
	return rows
}

// asSigned returns nil if an entry is not −1, 0 or 1.
func asSigned(m record.Matrix) signed {
	for _, row := range m {
		if slices.ContainsFunc(row, func(entry string) bool { return !isSign(entry) }) {
			return nil
		}
	}
	return integers(m)
}

// asSimple returns the simple graph that m is the given kind of matrix of, or nil.
func asSimple(m record.Matrix, kind graphs.Kind) signed {
	rows := integers(m)
	if rows == nil {
		return nil
	}
	g := graphs.Empty(len(m))
	for i, row := range rows {
		for j, entry := range row {
			if i != j && entry == kind.Edge() {
				g[i][j] = 1
			}
		}
	}
	if rebuilt, err := matrixOf(g, kind); err != nil || !slices.EqualFunc(rebuilt, rows, slices.Equal) {
		return nil
	}
	return g
}

func matrixOf(g signed, kind graphs.Kind) ([][]int64, error) {
	rows := graphs.Empty(len(g))
	for i := range rows {
		copy(rows[i], g[i])
	}
	return rows, graphs.Convert(rows, kind)
}

// A drawing is a graph with its places and its marks.
type drawing struct {
	graph  signed
	places layout
	names  []string
	// block marks vertices, and the edges that other lacks are marked too. Both may be nil.
	block []bool
	other signed
}

// fit returns the places within a square, and the radius of a vertex.
func (d *drawing) fit(corner point, size float64) (layout, float64) {
	const margin, longestEdge, roomy = 26, 85, 22
	places := slices.Clone(d.places)
	scale := func() float64 {
		_, extent := places.box()
		return min(longestEdge, (size-2*margin)/max(real(extent), imag(extent)))
	}
	// A long, thin graph has more room on the diagonal.
	if _, extent := places.box(); scale() < roomy && real(extent) > 4*imag(extent) {
		places.times(cmplx.Rect(1, math.Pi/4))
	}
	places.times(complex(scale(), 0))
	low, extent := places.box()
	places.shift(complex(corner.x+size/2, corner.y+size/2) - low - extent/2)
	return places, max(3, min(discShare(len(places))*(size-2*margin), 0.4*places.closest()))
}

func (d *drawing) paint(c *canvas, corner point, size float64) {
	places, radius := d.fit(corner, size)
	width := min(1.1, 7/math.Sqrt(float64(d.graph.edges())))
	d.paintEdges(c, places, radius, false, grey, width)
	d.paintEdges(c, places, radius, true, blue, max(1.2, 1.8*width))
	for v, z := range places {
		disc, colour := c.circle(pointAt(z), radius), white
		if d.block != nil && d.block[v] {
			colour = orange
		}
		c.fill(colour, disc)
		c.stroke(ink, 0.8, disc)
	}
	inside := !slices.ContainsFunc(d.names, func(name string) bool { return c.textWidth(1, name) > 2 })
	for v, z := range places {
		if name := d.names[v]; inside {
			c.text(ink, c.fitted(1.15*radius, 1.6*radius, name), pointAt(z), centred, name)
		} else {
			name = shortened(name, 12)
			c.text(ink, c.fitted(8, 50, name), pointAt(z).plus(0, d.nameSide(places, v)*(radius+6)), centred, name)
		}
	}
}

// paintEdges paints the marked edges, or the others.
func (d *drawing) paintEdges(c *canvas, places layout, radius float64, marked bool, colour color.Color, width float64) {
	for i, row := range d.graph {
		for j, entry := range row[:i+1] {
			if entry == 0 || marked != (d.other != nil && !d.other.joined(i, j)) {
				continue
			}
			path := c.line(pointAt(places[i]), pointAt(places[j]))
			if i == j {
				path = c.circle(pointAt(places[i]+cmplx.Rect(1.3*radius, d.freeAngle(places, i))), 0.9*radius)
			}
			var dashes []vg.Length
			if entry < 0 {
				dashes = []vg.Length{4, 2.5}
			}
			c.stroke(colour, width, path, dashes...)
		}
	}
}

// nameSide is −1 to write a long name above v, and 1 for below: on the side that
// the edges leave free, unless a loop has it.
func (d *drawing) nameSide(places layout, v int) float64 {
	freeAbove := math.Sin(d.freeAngle(places, v)) < -0.1
	if freeAbove != d.graph.joined(v, v) {
		return -1
	}
	return 1
}

// freeAngle returns the middle of the widest angle between the edges at v.
func (d *drawing) freeAngle(places layout, v int) float64 {
	var angles []float64
	for w, z := range places {
		if w != v && d.graph.joined(v, w) {
			angles = append(angles, cmplx.Phase(z-places[v]))
		}
	}
	if angles == nil {
		return -math.Pi / 2
	}
	slices.Sort(angles)
	var middle, widest float64
	previous := angles[len(angles)-1] - 2*math.Pi
	for _, angle := range angles {
		if angle-previous > widest {
			middle, widest = (angle+previous)/2, angle-previous
		}
		previous = angle
	}
	return middle
}

func pointAt(z complex128) point { return point{real(z), imag(z)} }

func shortened(name string, most int) string {
	if runes := []rune(name); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return name
}

// numbered returns the names of n vertices, counted from first.
func numbered(n, first int) []string {
	names := make([]string, n)
	for v := range names {
		names[v] = strconv.Itoa(first + v)
	}
	return names
}
