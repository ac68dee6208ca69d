package draw

import (
	"image/color"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/simple"
	"gonum.org/v1/plot/vg"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

const mostVertices = 40 // beyond this the edges are a blur

// graphs shows matrices with entries −1, 0 and 1 as signed graphs with loops. The
// vertices stand on a circle, in the same places on each side.
type graphs []side

// newGraphs reports false unless every side is a graph of a size worth drawing.
// Sides that are all the given kind of matrix of a graph are drawn as those graphs.
func newGraphs(sides []side, kind string) (graphs, bool) {
	if len(sides[0].matrix) > mostVertices {
		return nil, false
	}
	g := graphs(slices.Clone(sides))
	for i := range g {
		if g[i].matrix = adjacency(g[i].matrix, algorithm.GraphMatrix(kind)); g[i].matrix == nil {
			return sides, !graphs(sides).hasEntry(func(entry string) bool { return !isSign(entry) })
		}
	}
	return g, true
}

// adjacency returns the adjacency matrix of the simple graph that m is the given
// kind of matrix of, or nil.
func adjacency(m record.Matrix, kind algorithm.GraphMatrix) record.Matrix {
	edge := "1"
	if kind == algorithm.Laplacian || kind == algorithm.Seidel {
		edge = "-1"
	}
	a, vertices := make(record.Matrix, len(m)), simple.NewUndirectedGraph()
	for i, row := range m {
		a[i] = slices.Repeat([]string{"0"}, len(m))
		vertices.AddNode(simple.Node(i))
		for j, entry := range row[:i] {
			if entry == edge {
				a[i][j], a[j][i] = "1", "1"
				vertices.SetEdge(simple.Edge{F: simple.Node(i), T: simple.Node(j)})
			}
		}
	}
	if rebuilt, err := algorithm.FromGraph(vertices, kind); err != nil || !slices.EqualFunc(record.NewMatrix(rebuilt), m, slices.Equal) {
		return nil
	}
	return a
}

func (g graphs) hasEntry(test func(string) bool) bool {
	return slices.ContainsFunc(g, func(s side) bool {
		return slices.ContainsFunc(s.matrix, func(row []string) bool { return slices.ContainsFunc(row, test) })
	})
}

func (g graphs) legend() string {
	var parts []string
	if g[0].hasBlock() {
		parts = append(parts, "Orange vertices: the block of Q.")
	}
	if len(g) > 1 {
		parts = append(parts, "Blue edges: on one side only.")
	}
	if g.hasEntry(func(entry string) bool { return entry == "-1" }) {
		parts = append(parts, "Dashed edges: −1.")
	}
	return strings.Join(parts, "   ")
}

func (g graphs) paint(c *canvas, corner point, index int) {
	own, other := g[index], g[len(g)-1-index]
	n := len(own.matrix)
	const ring = panel/2 - 28
	radius := min(10, 0.8*math.Pi*ring/float64(n))
	around := func(vertex int, distance float64) point {
		sin, cos := math.Sincos(2 * math.Pi * float64(vertex) / float64(n))
		return corner.plus(panel/2+distance*sin, panel/2-distance*cos)
	}
	// The edges that differ go on top.
	for _, pen := range []struct {
		shared bool
		colour color.Color
		width  float64
	}{{true, grey, min(1, 12/float64(n))}, {false, blue, 1.6}} {
		for i, row := range own.matrix {
			for j, entry := range row[:i+1] {
				if entry == "0" || (other.matrix[i][j] != "0") != pen.shared {
					continue
				}
				path := c.line(around(i, ring), around(j, ring))
				if i == j {
					path = c.circle(around(i, ring+1.3*radius), 0.9*radius)
				}
				var dashes []vg.Length
				if entry == "-1" {
					dashes = []vg.Length{4, 2.5}
				}
				c.stroke(pen.colour, pen.width, path, dashes...)
			}
		}
	}
	for i, inBlock := range own.block {
		disc, colour := c.circle(around(i, ring), radius), white
		if inBlock {
			colour = orange
		}
		c.fill(colour, disc)
		c.stroke(ink, 0.8, disc)
		c.text(ink, radius, around(i, ring), centred, strconv.Itoa(i+1))
	}
}
