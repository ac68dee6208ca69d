package read

import (
	"strconv"
	"strings"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// dotInert matches the strings and comments, whose braces do not count.
	dotInert     = pattern.Lazy(`"(?:[^"\\]|\\.)*"|//.*|/\*.*?\*/`)
	dotErrorLine = pattern.Lazy(`line=(\d+)|^(\d+):\d+`)
)

// readDOT reads one Graphviz graph, up to the brace that closes it.
func (r *Reader) readDOT(first line) {
	r.oneLine = false
	var text strings.Builder
	depth, deepest := 0, 0
	for l, ok := first, true; ok; l, ok = r.lines.next() {
		text.WriteString(l.text + "\n")
		for _, c := range dotInert().ReplaceAllString(l.text, "") {
			switch c {
			case '{':
				depth++
			case '}':
				depth--
			}
			deepest = max(deepest, depth)
		}
		if deepest > 0 && depth <= 0 || text.Len() > r.lines.longest {
			break
		}
	}
	switch {
	case text.Len() > r.lines.longest:
		r.lines.err = r.lines.tooLong(first.number)
	case deepest > maxNesting:
		r.refuse(faultAt(first.number, "the subgraphs are nested too deeply"))
	case depth > 0:
		r.refuse(faultAt(first.number, "the DOT graph is cut short: a brace is never closed"))
	default:
		r.parseDOT(first.number, text.String())
	}
}

func (r *Reader) parseDOT(start int, text string) {
	file, err := dot.ParseString(text)
	if err != nil {
		if m := dotErrorLine().FindStringSubmatch(err.Error()); m != nil {
			offset, _ := strconv.Atoi(m[1] + m[2])
			start += max(offset, 1) - 1
		}
		r.refuse(faultAt(start, "this is not valid DOT: %.120q", err.Error()))
		return
	}
	for _, g := range file.Graphs {
		w := dotWalk{line: start, strict: g.Strict, joined: map[[2]string]bool{}, maxSize: r.options.MaxSize}
		if g.Directed {
			r.refuse(faultAt(start, "this is a directed graph; only undirected graphs have a symmetric matrix"))
			continue
		}
		vertices := orderLabels(w.statements(g.Stmts))
		if w.weighted {
			r.note = "the weights of the edges were ignored; to use them, give a list of edges with --input-format edges"
		}
		p, f := r.fromEdges(start, vertices, w.edges)
		r.emit(start, p, f)
	}
}

// dotWalk collects the edges of a graph.
type dotWalk struct {
	line, maxSize    int
	strict, weighted bool
	joined           map[[2]string]bool
	edges            []edge
}

// statements returns the vertices that the statements mention.
func (w *dotWalk) statements(list []ast.Stmt) (vertices []string) {
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.NodeStmt:
			vertices = append(vertices, w.end(s.Node)...)
		case *ast.Subgraph:
			vertices = append(vertices, w.end(s)...)
		case *ast.EdgeStmt:
			from := w.end(s.From)
			vertices = append(vertices, from...)
			for link := s.To; link != nil; link = link.To {
				to := w.end(link.Vertex)
				w.join(from, to)
				vertices, from = append(vertices, to...), to
			}
			for _, attribute := range s.Attrs {
				w.weighted = w.weighted || attribute.Key == "weight"
			}
		}
	}
	return vertices
}

func (w *dotWalk) end(v ast.Vertex) []string {
	if node, ok := v.(*ast.Node); ok {
		return []string{strings.Trim(node.ID, `"`)}
	}
	return orderLabels(w.statements(v.(*ast.Subgraph).Stmts))
}

func (w *dotWalk) join(from, to []string) {
	for _, u := range from {
		for _, v := range to {
			// With so many edges, one is repeated or the size is too large: both are refused later.
			if len(w.edges)/(w.maxSize+1) > w.maxSize {
				return
			}
			// In DOT, u -- v and v -- u are two edges unless the graph is strict.
			if pair := [2]string{min(u, v), max(u, v)}; !w.strict || !w.joined[pair] {
				w.edges, w.joined[pair] = append(w.edges, edge{pair[0], pair[1], 1, w.line}), true
			}
		}
	}
}
