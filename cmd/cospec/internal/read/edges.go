package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file reads tables of edges.

const (
	// edgeCells is the most cells of an edge without a header: two vertices and a weight.
	edgeCells = 3
	// edgeColumns is the most with one, as Gephi writes them.
	edgeColumns = 8
)

var (
	networkxWeight = pattern.Lazy(`['"]weight['"] *: *([^,}]*)`)

	fromColumn   = pattern.Lazy(`^(?i:source|src|from|tail|start|(?:node|vertex|id)[ _]?(?:1|a|from)|(?:from|source)[ _]?(?:node|vertex)?[ _]?(?:id)?)$`)
	toColumn     = pattern.Lazy(`^(?i:target|dst|dest|destination|to|head|end|(?:node|vertex|id)[ _]?(?:2|b|to)|(?:to|target)[ _]?(?:node|vertex)?[ _]?(?:id)?)$`)
	inertColumn  = pattern.Lazy(`^(?i:id|index|label|name|colou?r|timeset|unnamed: 0)$`)
	weightColumn = pattern.Lazy(`^(?i:weight|value|w|sign)$`)
)

// looksLikeEdges reports whether the rows are pairs of different vertex numbers.
func looksLikeEdges(rows []row) bool { return len(rows) > 0 && all(rows, looksLikeEdge) }

func looksLikeEdge(t row) bool {
	return (len(t.cells) == 2 || hasEdgeData(t)) && all(t.cells[:2], isVertexNumber) && t.cells[0] != t.cells[1]
}

// hasEdgeData reports whether the third cell is what networkx or Sage puts after an edge.
func hasEdgeData(t row) bool {
	return len(t.cells) == edgeCells && (strings.HasPrefix(t.cells[2], "{") || t.cells[2] == "None")
}

// edgeHint is the advice for rows that are no matrix, if they could be edges.
func edgeHint(rows []row) string {
	if len(rows) < 2 || slices.ContainsFunc(rows, func(t row) bool { return len(t.cells) == 0 }) {
		return ""
	}
	isShort := func(t row) bool { return len(t.cells) == 2 || len(t.cells) == edgeCells }
	body := rows[1:]
	switch width := len(body[0].cells); {
	case haveWidth(body, width) && isShort(rows[0]) && isShort(body[0]):
		if len(rows) != width || looksLikeEdges(rows) || width == edgeCells && looksLikeEdges(dropLastColumn(withoutCounts(rows))) {
			return "; if it is a list of edges, say so with --input-format edges"
		}
	case len(rows) > 2 && isCount(firstColumn(rows), fromZeroOrOne):
		return "; if each row is a vertex and its neighbours, say so with --input-format lists"
	}
	return ""
}

// withoutCounts drops a first row that counts the others.
func withoutCounts(rows []row) []row {
	if _, m, ok := countsOf(rows[0]); ok && m == len(rows)-1 {
		return rows[1:]
	}
	return rows
}

func dropLastColumn(rows []row) []row {
	return mapped(rows, func(t row) row { return row{t.cells[:len(t.cells)-1], t.line} })
}

// namesColumns reports whether a line is a header that names the ends of edges.
func namesColumns(t tableRow) bool {
	return t.width >= 2 && t.width <= edgeColumns &&
		slices.ContainsFunc(t.cells, fromColumn().MatchString) && slices.ContainsFunc(t.cells, toColumn().MatchString)
}

// isEdgeHeader is namesColumns for a line that may also be a sentence, as "from 1 to 5" is.
func isEdgeHeader(t tableRow) bool {
	return namesColumns(t) && (t.delimiter != ' ' || t.width == 2 || t.width == edgeCells && weightColumn().MatchString(t.cells[2]))
}

// expectsEdges reports whether the user or a header has said that the rows to come are edges.
func (r *Reader) expectsEdges() bool { return r.wantsEdges() || r.above.namesEdges && r.isAuto() }

// edgeLayout says which cells of a row are its edge.
type edgeLayout struct {
	header  []string // nil if the columns are two vertices and perhaps a weight
	indexed bool     // whether a running number starts each row
}

// cellsOf returns the ends of an edge, and its weight if it has one.
func (e edgeLayout) cellsOf(g *graph, t row) []string {
	cells := t.cells
	if e.indexed {
		cells = cells[1:]
	}
	if e.header == nil {
		return cells
	}
	edge := make([]string, 2, edgeCells)
	if len(cells) > len(e.header) || len(cells) < len(e.header) && !all(e.header[len(cells):], inertColumn().MatchString) {
		g.failAt(t.line, "the row has %d values, but its header names %d", len(cells), len(e.header))
		return edge
	}
	for i, cell := range cells {
		switch name := e.header[i]; {
		case fromColumn().MatchString(name) && edge[0] == "":
			edge[0] = cell
		case toColumn().MatchString(name) && edge[1] == "":
			edge[1] = cell
		case strings.EqualFold(name, "type"):
			if !strings.EqualFold(cell, "undirected") {
				g.fail(directedFault(t.line))
			}
		case inertColumn().MatchString(name):
		case len(edge) == 2 && (weightColumn().MatchString(name) || len(e.header) == edgeCells):
			edge = append(edge, cell)
		default:
			g.failAt(t.line, "the column %.40q is not understood; keep the source, the target and any weight", name)
		}
	}
	return edge
}

// layoutOf finds the header and the index of a table, and reports whether they show it to hold edges.
func (r *Reader) layoutOf(table []tableRow) (layout edgeLayout, body []tableRow, sure bool) {
	title, body := r.titleCells(table[0]), table
	if len(table) > 1 && table[0].hasCorner() && table[0].width+1 == table[1].width {
		title, body = table[0], table[1:]
	}
	named := namesColumns(title)
	if named {
		layout.header = title.cells
	}
	layout.indexed = title.width > 0 && title.width+1 == body[0].width && (named || title.hasCorner() && title.width <= edgeCells && len(body) != title.width)
	if labels := firstColumn(rowsOfTable(body)); layout.indexed && !named && !isCount(labels, fromZeroOrOne) && !rIndex().MatchString(labels[0]) {
		return edgeLayout{}, table, false
	}
	if !layout.indexed {
		body = table
	}
	return layout, body, named
}

// tryEdges reads a table as edges, unless it may be a matrix or is neither.
func (r *Reader) tryEdges(table []tableRow, more, afterCounted bool) bool {
	if table[0].packed || table[0].width > edgeColumns {
		return false
	}
	if r.isChain(table, more, afterCounted) {
		r.unread(table[1:])
		r.readCounted(table[0])
		return true
	}
	layout, body, sure := r.layoutOf(table)
	rows := rowsOfTable(body)
	if layout.indexed {
		rows = dropFirstColumn(rows)
	}
	if !sure && !r.wantsEdges() {
		// One bare pair is as likely a lost row, and two are a matrix.
		bare := len(rows) <= 2 && !hasEdgeData(rows[0]) && r.declaredSize() <= 2
		if _, m, isCounts := countsOf(rows[0]); isCounts && (m == len(rows)-1 || more) && len(rows) > 2 {
			rows = rows[1:]
		}
		if bare || !looksLikeEdges(rows) || r.isNumberedPair(table) {
			return false
		}
	}
	r.readEdges(layout, body, more)
	return true
}

// isNumberedPair reports whether three rows are the header 0,1 above a matrix of size 2.
func (r *Reader) isNumberedPair(table []tableRow) bool {
	return len(table) == 3 && table[0].width == 2 && table[0].delimiter != ' ' && r.above.last.number == 0 &&
		isCount(table[0].cells, fromZeroOrOne) && isSymmetric(rowsOfTable(table[1:]))
}

// countsOf reads "n m", or "n n m" as Matrix Market has it.
func countsOf(t row) (n, m int, ok bool) {
	if len(t.cells) == edgeCells && t.cells[0] == t.cells[1] {
		t.cells = t.cells[1:]
	}
	return t.isPair()
}

// readEdges reads a list of edges, of which the table is the start.
func (r *Reader) readEdges(layout edgeLayout, table []tableRow, more bool) {
	g := r.newGraph(table[0].line)
	g.fail(r.checkFragment(table[0].source))
	if l := r.above.rowLike; l.number > 0 && !table[0].source.spaced {
		g.failAt(l.number, "%.40q is neither an edge nor a title; if it is a title, put # before it", l.text)
	}
	// The first row may be a line of sizes or a header, which only the others can show.
	first, held := table[0], layout.header == nil && !layout.indexed && len(table) > 1
	if held {
		table = table[1:]
	}
	var facts edgeFacts
	add := func(t tableRow) {
		if held && t.line > first.line && slices.Equal(t.cells, first.cells) {
			first.line = t.line // if it is an edge, this is where it is repeated
		}
		g.fail(r.checkDigits(t.line, t.cells[len(t.cells)-1]))
		facts.add(g, row{layout.cellsOf(g, t.row), t.line}, layout.header != nil)
	}
	for _, t := range table {
		add(t)
	}
	for recent := table[max(0, len(table)-edgeColumns):]; more && g.fault == nil; {
		var t tableRow
		if t, more = r.nextRow(recent); more && t.source.cut {
			g.fail(r.tooLong(t.source))
		} else if more {
			add(t)
		}
	}
	if more {
		r.lines.skipBlock()
	}
	if held {
		r.takeFirstRow(g, first, facts)
	} else {
		g.settleVertices()
	}
	r.emit(g.result())
}

// edgeFacts is what the edges of a table have shown.
type edgeFacts struct {
	rows, widest int
	loops        bool
}

func (e *edgeFacts) add(g *graph, t row, named bool) {
	if !named && !g.r.wantsEdges() && !looksLikeEdge(t) {
		g.failAt(t.line, "%s is not an edge like those above it; for loops, weights or names, use --input-format edges", t.quoted())
	}
	if g.addEdge(t); g.fault == nil {
		if !g.numbered && g.high > 0 && !g.r.wantsEdges() {
			g.failAt(t.line, "with %s, some vertices are numbers and some are names; if that is meant, use --input-format edges", t.quoted())
		}
		e.rows, e.loops = e.rows+1, e.loops || t.cells[0] == t.cells[1]
		if !hasEdgeData(t) {
			e.widest = max(e.widest, len(t.cells))
		}
	}
}

// addEdge reads two vertices and perhaps a weight.
func (g *graph) addEdge(t row) {
	if len(t.cells) != 2 && len(t.cells) != edgeCells || t.cells[0] == "" || t.cells[1] == "" {
		g.fail(notAnEdge(t.line, t.quoted()))
		return
	}
	for _, name := range t.cells[:2] {
		if strings.Count(name, "(") != strings.Count(name, ")") {
			g.failAt(t.line, "%s is part of a name that was split; put the names in quotes, or number the vertices", quoted(name))
		}
	}
	weight := int64(1)
	if len(t.cells) == edgeCells && t.cells[2] != "None" {
		weight = g.weightInData(t.line, t.cells[2])
	}
	g.join(t.line, t.cells[0], t.cells[1], weight)
}

// weightInData reads a weight, which may stand in networkx's dictionary.
func (g *graph) weightInData(line int, text string) int64 {
	if !strings.HasPrefix(text, "{") {
		return g.weightOf(line, text)
	}
	m := networkxWeight().FindStringSubmatch(text)
	switch {
	case !strings.HasSuffix(text, "}") || m == nil && strings.Contains(text, "'weight'"):
		g.failAt(line, "%.40q is not the data of an edge", text)
	case m != nil:
		return g.weightOf(line, strings.TrimSpace(m[1]))
	}
	return 1
}

// takeFirstRow reads the first row of a table as a line of sizes, a header or an edge,
// and settles the vertices.
func (r *Reader) takeFirstRow(g *graph, first tableRow, facts edgeFacts) {
	if g.fault != nil {
		return
	}
	n, m, isCounts := countsOf(first.row)
	// Where the list reads without a flag, --input-format edges can only mean that this is an edge too.
	plain := g.numbered && !facts.loops && facts.widest <= 2 && first.width == 2
	switch words := !slices.ContainsFunc(first.cells, g.has); {
	case isCounts && (m == g.edges || m == g.mentions) && g.fits(n) && (r.options.Format != formatEdges || !plain || n == m):
		if plain && n != m {
			r.remark("the first line was read as the numbers of vertices and edges; --input-format edges makes it an edge")
		} else if first.width == facts.widest && (n != m || facts.loops) {
			r.remark("the first line was read as the numbers of vertices and edges; if it is an edge, move it down")
		}
		g.setOrder(first.line, n, 1)
	case isCounts && first.width == 2 && (facts.widest == edgeCells && facts.rows > 1 && g.fits(n) || !g.numbered && words) && n >= len(g.names),
		isCounts && r.isAuto() && g.low == 0 && n == g.high+1 && m > n:
		g.failAt(first.line, "this line seems to announce %d edges, but %d follow; if it is an edge, move it down", m, g.edges)
	case g.numbered && words && (first.isWords() || len(first.cells[0]) > 3 && spelledLikeAWord().MatchString(first.cells[0])):
		r.remark("the first line, %.40q, was read as a header; if it is an edge, move it down", first.source.text)
		r.above.takeRemark(first.source.text)
		g.settleVertices()
	default:
		if isCounts && m == g.edges && g.fits(n) {
			r.remark("the first line was read as an edge; if it gives the numbers of vertices and edges, leave out --input-format edges")
		}
		if words && !g.numbered {
			r.remark("the first line, %.40q, was read as an edge; if it is a header, put # before it", first.source.text)
		}
		facts.add(g, first.row, false)
		if g.fault == nil { // its vertices come first
			g.rank[g.index[first.cells[1]]], g.rank[g.index[first.cells[0]]] = -1, -2
		}
		g.settleVertices()
	}
}
