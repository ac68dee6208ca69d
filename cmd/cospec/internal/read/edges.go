package read

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/graphs"
	"github.com/cospec/cospec/internal/pattern"
)

// edge joins two labelled vertices.
type edge struct {
	from, to string
	weight   int64
	line     int
}

var networkxWeight = pattern.Lazy(`['"]weight['"] *: *([^,}]*)`)

func (r *Reader) wantsEdges() bool { return strings.HasPrefix(r.options.Format, formatEdges) }

func isListSeparator(c rune) bool { return c == ' ' || c == '\t' || c == ',' || c == ';' }

// vertexNumber reads a label that is a natural number in its plain spelling.
func vertexNumber(label string) (int, bool) {
	v, err := strconv.Atoi(label)
	return v, err == nil && label[0] >= '0' && (label[0] != '0' || label == "0")
}

// looksLikeEdges reports whether the rows are pairs of different vertex numbers,
// apart from a first row that may give the numbers of vertices and edges.
func looksLikeEdges(rows []row) bool {
	for i, t := range rows {
		if len(t.cells) != 2 && (len(t.cells) != 3 || !strings.HasPrefix(t.cells[2], "{")) {
			return false
		}
		u, isFrom := vertexNumber(t.cells[0])
		v, isTo := vertexNumber(t.cells[1])
		if !isFrom || !isTo || u == v && (i > 0 || v != len(rows)-1) {
			return false
		}
	}
	// One bare pair is as likely a lost row of a matrix.
	return len(rows) > 1 || len(rows) == 1 && len(rows[0].cells) == 3
}

func (r *Reader) edgeTable(table []tableRow) (parsed, *fault) {
	rows := make([]row, len(table))
	for i, t := range table {
		rows[i] = t.row
	}
	if len(rows) > 1 && table[0].isWords() && looksLikeEdges(rows[1:]) { // "source,target"
		rows = rows[1:]
	}
	return r.edgeList(rows)
}

// edgeList reads rows of two vertices and perhaps a weight.
func (r *Reader) edgeList(rows []row) (parsed, *fault) {
	start := rows[0].line
	edges := make([]edge, len(rows))
	for i, t := range rows {
		if len(t.cells) != 2 && len(t.cells) != 3 {
			return parsed{}, faultAt(t.line, "an edge is two vertices and perhaps a weight, but this has %d values", len(t.cells))
		}
		edges[i] = edge{t.cells[0], t.cells[1], 1, t.line}
		if len(t.cells) == 3 {
			var f *fault
			if edges[i].weight, f = r.weight(t.line, t.cells[2]); f != nil {
				return parsed{}, f
			}
		}
	}
	declared := r.declaredOrder(rows, edges)
	if declared > 0 {
		edges = edges[1:]
	}
	vertices, f := r.verticesOf(start, edges, declared)
	if f != nil {
		return parsed{}, f
	}
	return r.fromEdges(start, vertices, edges)
}

func (r *Reader) weight(number int, text string) (int64, *fault) {
	if strings.HasPrefix(text, "{") {
		m := networkxWeight().FindStringSubmatch(text)
		if m == nil {
			return 1, nil
		}
		text = strings.TrimSpace(m[1])
	}
	x, err := r.options.parseEntry(text)
	weight, small := x.Int64()
	switch {
	case err != nil:
		return 0, faultAt(number, "the weight %.40q %v", text, err)
	case !small:
		return 0, faultAt(number, "the weight %.40q is not a small integer; give the graph as its matrix", text)
	case weight != 1 && !r.wantsEdges():
		return 0, faultAt(number, "the edges have weights; --input-format edges makes them the entries of the matrix")
	}
	return weight, nil
}

// declaredOrder returns n if the first row is "n m" before m edges on n vertices, and else 0.
func (r *Reader) declaredOrder(rows []row, edges []edge) int {
	n, _ := vertexNumber(edges[0].from)
	if len(rows[0].cells) != 2 || edges[0].to != strconv.Itoa(len(edges)-1) || len(edges) == 1 {
		return 0
	}
	low, high, numbered := labelRange(edges[1:])
	if !numbered || high > n || high == n && low == 0 {
		return 0
	}
	if n != len(edges)-1 { // it is no loop, so it could be an edge
		if r.options.Format == formatEdges {
			return 0
		}
		r.note = "the first line was read as the numbers of vertices and edges; --input-format edges makes it an edge"
	}
	return n
}

func labelRange(edges []edge) (low, high int, numbered bool) {
	for i, e := range edges {
		u, isFrom := vertexNumber(e.from)
		v, isTo := vertexNumber(e.to)
		if !isFrom || !isTo {
			return 0, 0, false
		}
		if high = max(high, u, v); i == 0 || min(u, v) < low {
			low = min(u, v)
		}
	}
	return low, high, true
}

// verticesOf lists the vertices of a list of edges, which cannot itself show an isolated one.
func (r *Reader) verticesOf(start int, edges []edge, declared int) ([]string, *fault) {
	low, high, numbered := labelRange(edges)
	first := min(low, 1)
	switch format := r.options.Format; {
	case format == formatEdges0 || format == formatEdges1:
		if first = int(format[len(format)-1] - '0'); !numbered || low < first {
			return nil, faultAt(start, "with --input-format %s the vertices must be numbers from %d up", format, first)
		}
		return r.numberedVertices(start, first, max(declared, high-first+1))
	case declared > 0:
		return r.numberedVertices(start, first, declared)
	}
	var labels []string
	for _, e := range edges {
		labels = append(labels, e.from, e.to)
	}
	vertices := orderLabels(labels)
	switch {
	case r.wantsEdges() || !numbered:
	case len(vertices)-1 != high-first:
		return nil, faultAt(start, "some numbers up to %d are in no edge; --input-format edges0 or edges1 makes them "+
			"isolated vertices, counted from 0 or 1, and edges leaves them out", high)
	case first == 1:
		r.note = "the vertices were counted from 1; --input-format edges1 confirms it, and edges0 adds an isolated vertex 0"
	}
	return vertices, nil
}

func (r *Reader) numberedVertices(start, first, n int) ([]string, *fault) {
	if f := r.checkSize(start, n); f != nil {
		return nil, f
	}
	vertices := make([]string, n)
	for i := range vertices {
		vertices[i] = strconv.Itoa(first + i)
	}
	return vertices, nil
}

// orderLabels lists each label once: by value if all are numbers, and else as they first appear.
func orderLabels(labels []string) []string {
	rank, numbered := map[string]int{}, true
	for _, label := range labels {
		if _, seen := rank[label]; !seen {
			_, isNumber := vertexNumber(label)
			rank[label], numbered = len(rank), numbered && isNumber
		}
	}
	for label := range rank {
		if numbered {
			rank[label], _ = vertexNumber(label)
		}
	}
	return slices.SortedFunc(maps.Keys(rank), func(a, b string) int { return cmp.Compare(rank[a], rank[b]) })
}

// fromEdges builds a graph. An edge may be listed once in each direction.
func (r *Reader) fromEdges(start int, vertices []string, edges []edge) (parsed, *fault) {
	if f := r.checkSize(start, len(vertices)); f != nil {
		return parsed{}, f
	}
	n := len(vertices)
	index := make(map[string]int, n)
	for i, label := range vertices {
		index[label] = i
	}
	adjacency, listed := graphs.Empty(n), make([]bool, n*n)
	for _, e := range edges {
		i, isFrom := index[e.from]
		j, isTo := index[e.to]
		switch {
		case !isFrom || !isTo:
			return parsed{}, faultAt(e.line, "the edge %.20s %.20s has an end that is not among the %d vertices", e.from, e.to, n)
		case listed[i*n+j]:
			return parsed{}, faultAt(e.line, "the edge %.20s %.20s is listed twice; give a multigraph as its matrix", e.from, e.to)
		case listed[j*n+i] && adjacency[i][j] != e.weight:
			return parsed{}, faultAt(e.line, "the edge %.20s %.20s has the weights %d and %d", e.from, e.to, adjacency[i][j], e.weight)
		}
		listed[i*n+j], adjacency[i][j], adjacency[j][i] = true, e.weight, e.weight
	}
	return r.graph(start, adjacency)
}
