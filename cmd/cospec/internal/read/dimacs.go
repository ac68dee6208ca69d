package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// DIMACS has a line "p edge n m", then "e u v" for each edge, and comments "c …". The PACE
// challenges name their problem in place of "edge", and leave out the "e".

var dimacsStart = pattern.Lazy(`^p\s+(?:edge\b|[A-Za-z]+\s+\d+\s+\d+)`)

func isDIMACSComment(text string) bool {
	return text == "c" || strings.HasPrefix(text, "c ") || strings.HasPrefix(text, "c\t")
}

// skipDIMACSComments passes over lines of "c …" if the problem line follows them.
func (r *Reader) skipDIMACSComments(first line) bool {
	if !isDIMACSComment(first.text) {
		return false
	}
	// A longer run is comments or a title, unless it could be the edges of a vertex c.
	most := 8
	if r.wantsEdges() {
		most = r.window()
	}
	var seen []line
	for l, ok := r.lines.nextContent(); ok; l, ok = r.lines.nextContent() {
		if dimacsStart().MatchString(opening(l.text)) || len(seen) == most && !r.wantsEdges() {
			r.lines.push(l)
			return true
		}
		if seen = append(seen, l); !isDIMACSComment(l.text) || len(seen) > most || r.hold(l.number, 0) != nil {
			break
		}
	}
	r.lines.push(seen...)
	return false
}

func (r *Reader) readDIMACS(first line) {
	if isDIMACSComment(first.text) {
		return
	}
	g, words := r.newGraph(first.number), strings.Fields(opening(first.text))
	n, m, ok := row{cells: words[min(2, len(words)):]}.isPair()
	switch {
	case !ok || words[0] != "p":
		g.failAt(first.number, `expected the DIMACS line "p edge VERTICES EDGES", but found %.40q`, first.text)
	case !slices.Contains([]string{"edge", "edges", "col", "clq", "graph", "tw", "td", "tdp", "tww", "ds", "vc", "cep"}, words[1]):
		g.failAt(first.number, "this DIMACS file is a problem of the kind %.20q, not an undirected graph", words[1])
	}
	g.declareNumbers(first.number, 1, n)
	for g.fault == nil {
		// Once it has its edges, a blank line ends the graph.
		l := r.lines.peekInBlock()
		if l.text == "" && g.edges < m {
			l = r.lines.peek()
		}
		if l.text == "" || dimacsStart().MatchString(opening(l.text)) || l.spaced && g.mentions == m && !strings.HasPrefix(l.text, "e ") {
			break
		}
		if r.lines.nextContent(); isDIMACSComment(l.text) {
			r.lines.skipPieces(l)
		} else {
			g.addDIMACSLine(l)
		}
	}
	if g.fault != nil {
		r.lines.skipUntil(func(l line) bool {
			return dimacsStart().MatchString(opening(l.text)) || l.spaced && strings.IndexByte("acen0123456789", l.text[0]) < 0
		})
	}
	if 2*g.edges != m || g.mentions != g.edges { // some collections count each edge twice
		g.checkEdgeCount(first.number, m)
	}
	r.emit(g.result())
}

func (g *graph) addDIMACSLine(l line) {
	cells := strings.Fields(opening(l.text))
	if len(cells) > 0 && cells[0] == "e" {
		cells = cells[1:]
	}
	if len(cells) < 2 || len(cells) > edgeCells || !isVertexNumber(cells[0]) || len(l.text) > len(opening(l.text)) {
		g.failAt(l.number, `expected the DIMACS edge "e U V", but found %.40q`, l.text)
		return
	}
	g.needs(l.number, cells[0], cells[1])
	g.addEdge(row{cells, l.number})
}
