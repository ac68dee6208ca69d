package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// graph collects the vertices and edges of any format, in memory that the number of
// vertices bounds. It keeps its first fault, and ignores what it is given after that.
type graph struct {
	r     *Reader
	start int
	fault *fault

	index map[string]int
	names []string
	// rank orders the vertices that are not all numbers; by default as they first appear.
	rank []int
	// weight[i][j] is set if listed[i][j] is: the edge was given from i to j. Rows grow on demand.
	weight [][]int64
	listed [][]bool
	// edges counts the edges, and mentions how often they were given.
	edges, mentions int
	// low and high bound the names, if they are all numbers.
	low, high int
	numbered  bool
}

const longestName = 1024

func (r *Reader) newGraph(start int) *graph {
	return &graph{r: r, start: start, index: map[string]int{}, numbered: true, low: 1 << 62, high: -1}
}

func (g *graph) fail(f *fault) { g.fault = cmp.Or(g.fault, f) }

func (g *graph) failAt(line int, format string, args ...any) { g.fail(faultAt(line, format, args...)) }

func directedFault(line int) *fault {
	return faultAt(line, "this is a directed graph; only undirected graphs have a symmetric matrix")
}

func notAnEdge(line int, shown string) *fault {
	return faultAt(line, "an edge is two vertices and perhaps a weight, but this is %s", shown)
}

// vertexNumber reads a label that is a natural number in its plain spelling.
func vertexNumber(label string) (int, bool) {
	if len(label) > wordDigits || !isDigits(label) || label[0] == '0' && label != "0" {
		return 0, false
	}
	v, _ := strconv.Atoi(label)
	return v, true
}

func isVertexNumber(label string) bool {
	_, ok := vertexNumber(label)
	return ok
}

func (g *graph) has(name string) bool {
	_, known := g.index[name]
	return known
}

// vertex returns the index of a vertex, which it adds if it is new.
func (g *graph) vertex(line int, name string) int {
	if i, known := g.index[name]; known || g.fault != nil {
		return i
	}
	if len(name) > longestName {
		g.failAt(line, "the name %.40q… is too long for a vertex", name)
	} else if len(g.names) == g.r.options.MaxSize {
		g.fail(g.r.tooMany(line, "vertices"))
	}
	if g.fail(g.r.checkSize(line, len(g.names)+1)); g.fault != nil {
		return 0
	}
	i, name := len(g.names), strings.Clone(name)
	g.index[name], g.names, g.rank = i, append(g.names, name), append(g.rank, i)
	g.weight, g.listed = append(g.weight, nil), append(g.listed, nil)
	v, isNumber := vertexNumber(name)
	g.numbered, g.low, g.high = g.numbered && isNumber, min(g.low, v), max(g.high, v)
	return i
}

// declare adds a vertex that the input lists, which it may do once.
func (g *graph) declare(line int, name string) {
	if g.has(name) {
		g.failAt(line, "the vertex %.40q is listed twice", name)
	}
	g.vertex(line, name)
}

// declareNumbers adds the n vertices from first on.
func (g *graph) declareNumbers(line, first, n int) {
	g.fail(g.r.checkSize(line, n))
	for v := first; v < first+n && g.fault == nil; v++ {
		g.vertex(line, strconv.Itoa(v))
	}
}

// needs refuses an edge with an end that was not declared.
func (g *graph) needs(line int, from, to string) {
	if !g.has(from) || !g.has(to) {
		g.failAt(line, "the edge %.20s %.20s has an end that is not among the %d vertices", from, to, len(g.names))
	}
}

func (g *graph) isListed(i, j int) bool { return j < len(g.listed[i]) && g.listed[i][j] }

func (g *graph) isJoined(from, to string) bool {
	i, j := g.index[from], g.index[to]
	return g.has(from) && g.has(to) && (g.isListed(i, j) || g.isListed(j, i))
}

// join adds an edge, which may be given once in each direction.
func (g *graph) join(line int, from, to string, weight int64) {
	i, j := g.vertex(line, from), g.vertex(line, to)
	switch {
	case g.fault != nil:
		return
	case g.isListed(i, j):
		g.failTwice(line, from, to)
	case !g.isListed(j, i):
		g.edges++
	case g.weight[j][i] != weight:
		g.failAt(line, "the edge %.20s %.20s has the weights %d and %d", from, to, g.weight[j][i], weight)
	}
	if missing := j + 1 - len(g.listed[i]); missing > 0 {
		g.listed[i], g.weight[i] = append(g.listed[i], make([]bool, missing)...), append(g.weight[i], make([]int64, missing)...)
	}
	g.listed[i][j], g.weight[i][j] = true, weight
	g.mentions++
}

// joinOnce adds an edge in a format where the other direction would be a second edge.
func (g *graph) joinOnce(line int, from, to string, weight int64) {
	if g.isJoined(from, to) {
		g.failTwice(line, from, to)
	}
	g.join(line, from, to, weight)
}

func (g *graph) failTwice(line int, from, to string) {
	g.failAt(line, "the edge %.20s %.20s is listed twice; give a multigraph as its matrix", from, to)
}

// weightOf reads the weight of an edge. Weights are entries, or ignored, only if the user says which.
func (g *graph) weightOf(line int, text string) int64 {
	r := g.r
	weight, small := smallInteger(text, r.options.MaxDigits)
	if r.options.Format == formatUnweighted && isEntry(text) {
		return 1
	}
	if !small {
		x, err := r.options.parseEntry(text)
		if weight, small = x.Int64(); err != nil && isEntry(text) {
			g.failAt(line, "the weight %.40q %v; --input-format unweighted ignores the weights", text, err)
		} else if err != nil {
			g.failAt(line, "the weight %.40q %v", text, err)
		} else if !small {
			g.failAt(line, "the weight %.40q is not a small integer; give the graph as its matrix", text)
		}
	}
	if weight != 1 && !r.wantsEdges() {
		g.failAt(line, "the edges have weights; --input-format edges makes them the entries of the matrix, and unweighted ignores them")
	}
	return weight
}

func (g *graph) isGivenBothWays() bool {
	loops := 0
	for i := range g.names {
		if g.isListed(i, i) {
			loops++
		}
	}
	return g.mentions == 2*g.edges-loops
}

// checkEdgeCount compares the edges with their declared number.
func (g *graph) checkEdgeCount(line, m int) {
	if m != g.edges && m != g.mentions {
		g.failAt(line, "this line announces %d edges, but %d follow", m, g.edges)
	}
}

// fits reports whether the vertices could be among n that are numbered from 0 or 1.
func (g *graph) fits(n int) bool {
	return len(g.names) == n || len(g.names) < n && (!g.numbered || g.high < n || g.high == n && g.low > 0)
}

// setOrder adds the isolated vertices that make n in all. They are counted from
// first unless the edges or the user show otherwise; either way the graph is the same.
func (g *graph) setOrder(line, n, first int) {
	if g.fail(g.r.checkSize(line, n)); g.fault != nil {
		return
	}
	switch format := g.r.options.Format; {
	case !g.fits(n):
		g.failAt(line, "%d vertices are declared, but the edges need more", n)
	case len(g.names) == n:
	case !g.numbered:
		for v := 1; len(g.names) < n && g.fault == nil; v++ {
			g.vertex(line, strconv.Itoa(v))
		}
	case g.low == 0 || g.high < n && (format == formatEdges0 || first == 0 && format != formatEdges1):
		g.declareNumbers(line, 0, n)
	default:
		g.declareNumbers(line, 1, n)
	}
}

// takeOrderFromHeading honours a number of vertices that stands above the graph,
// and reports whether there is one.
func (g *graph) takeOrderFromHeading() bool {
	r, h := g.r, &g.r.above
	order, line := h.order, cmp.Or(h.last.number, g.start)
	if order > 0 && !h.firm && !g.fits(order) {
		order = 0
	}
	if order == 0 && (h.counts.edges == g.edges || h.counts.edges == g.mentions) && g.fits(h.counts.vertices) {
		order = h.counts.vertices
	}
	if last := len(h.numbers) - 1; last >= 0 {
		v, _ := strconv.Atoi(h.numbers[last].text)
		switch isCount := v == g.edges || v == g.mentions; {
		case isCount && (last > 0 || order > 0):
			if h.numbers = h.numbers[:last]; order == 0 {
				return g.takeOrderFromHeading()
			}
		case order > 0 && v != order && h.touches && (len(h.numbers) > 1 || v == 0):
			g.failAt(h.numbers[last].number, "%d counts neither the vertices nor the edges", v)
		case order > 0 || r.isRunning(v) && v > 0 && (r.before.running > 0 || v == 1):
		case isCount && !g.fits(v):
			h.numbers = h.numbers[:last]
		case isCount && v > len(g.names) && r.isAuto():
			g.failAt(h.numbers[last].number, "%d could count the vertices or the edges; write both on one line, as \"n m\"", v)
		case g.fits(v):
			order, line = v, h.numbers[last].number
		}
	}
	if order == 0 {
		return false
	}
	if len(g.names) < order && !h.firm {
		r.remark("the %d above it was read as the number of vertices, which leaves %d isolated", order, order-len(g.names))
	}
	if h.firm && !g.fits(order) {
		g.failAt(line, "the heading says %d vertices, but the graph has more", order)
	}
	g.setOrder(line, order, 1)
	return true
}

// settleVertices decides the vertices of a list of edges that declares none, and
// so cannot show an isolated one.
func (g *graph) settleVertices() {
	if g.fault != nil || g.takeOrderFromHeading() || len(g.names) == 0 {
		return
	}
	switch format, first := g.r.options.Format, min(g.low, 1); {
	case format == formatEdges0 || format == formatEdges1:
		if first = int(format[len(format)-1] - '0'); !g.numbered || g.low < first {
			g.failAt(g.start, "with --input-format %s the vertices must be numbers from %d up", format, first)
		}
		g.declareNumbers(g.start, first, g.high-first+1)
	case g.r.wantsEdges() || !g.numbered:
	case len(g.names)-1 != g.high-first:
		g.failAt(g.start, "some numbers up to %d are in no edge; --input-format edges0 or edges1 makes them "+
			"isolated vertices, counted from 0 or 1, and edges leaves them out", g.high)
	case first == 1:
		g.r.remark("the vertices were counted from 1; --input-format edges1 confirms it, and edges0 adds an isolated vertex 0")
	}
}

// order lists the vertices by value if all are numbers, and else by rank.
func (g *graph) order() []int {
	order, key := make([]int, len(g.names)), slices.Clone(g.rank)
	for i, name := range g.names {
		if order[i] = i; g.numbered {
			key[i], _ = vertexNumber(name)
		}
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(key[i], key[j]) })
	return order
}

func (g *graph) result() (parsed, *fault) {
	if g.fault != nil {
		return parsed{}, g.fault
	}
	order := g.order()
	adjacency, names, simple := g.r.scratch.square(len(order)), make([]string, len(order)), true
	for a, i := range order {
		names[a] = g.names[i]
		for b, j := range order[:a+1] {
			var weight int64
			if g.isListed(i, j) {
				weight = g.weight[i][j]
			} else if g.isListed(j, i) {
				weight = g.weight[j][i]
			}
			adjacency[a][b], adjacency[b][a] = weight, weight
			simple = simple && (weight == 0 || weight == 1 && a != b)
		}
	}
	p, f := g.r.adjacencyMatrix(g.start, adjacency, simple)
	p.vertices = names
	return p, f
}
