package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// igraph prints a summary line, notes that start with +, and then "u--v" for each edge or "u -- v w" for each vertex.

var (
	igraphStart = pattern.Lazy(`^IGRAPH (?:\w+ )?([UD])([N-])([W-])[B-] (\d+) (\d+) --`)
	// igraphMargin is R's index of the first edge of a line.
	igraphMargin = pattern.Lazy(`^\[\d+\]`)
)

func (r *Reader) readIgraph(first line) {
	summary := igraphStart().FindStringSubmatch(first.start())
	n, m, _ := row{cells: summary[4:]}.isPair()
	g := r.newGraph(first.number)
	if summary[1] == "D" {
		g.fail(directedFault(first.number))
	}
	if summary[3] == "W" && r.options.Format != formatUnweighted {
		g.failAt(first.number, "igraph does not print the weights of this graph; --input-format unweighted reads it without them")
	}
	g.fail(r.checkSize(first.number, n))
	inEdges, base, from := false, 0, ""
	for l, ok := r.lines.nextInBlock(); ok; l, ok = r.lines.nextInBlock() {
		text := strings.TrimSpace(l.text)
		if strings.HasPrefix(text, "IGRAPH ") {
			r.lines.push(l)
			break
		}
		if margin := igraphMargin().FindString(opening(text)); margin != "" {
			text, base = text[len(margin):], 1
		}
		if strings.HasPrefix(text, "+ ") {
			inEdges = strings.HasPrefix(text, "+ edges")
		} else if inEdges {
			from = g.addIgraphLine(l.number, from, text)
		}
	}
	g.checkEdgeCount(first.number, m)
	g.setOrder(first.number, n, base)
	r.emit(g.result())
}

// addIgraphLine joins each name before a "--" to the names after it, up to the next such name.
// It takes and returns the last of those, since a long list is wrapped.
func (g *graph) addIgraphLine(line int, from, text string) string {
	pending := ""
	flush := func() {
		if pending != "" && from == "" {
			g.failAt(line, "%.40q is not part of an edge", pending)
		} else if pending != "" {
			g.join(line, from, pending, 1)
		}
	}
	for part := range strings.SplitAfterSeq(text, "--") {
		names, isHead := strings.CutSuffix(part, "--")
		for name := range strings.FieldsFuncSeq(names, isListSeparator) {
			flush()
			pending = name
		}
		if isHead {
			from, pending = pending, ""
			g.vertex(line, from)
		}
	}
	flush()
	return from
}
