package read

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"gonum.org/v1/gonum/graph/formats/dot"
	"gonum.org/v1/gonum/graph/formats/dot/ast"

	"github.com/cospec/cospec/internal/pattern"
)

// gonum parses DOT. This file hands it a few statements at a time, which bounds the
// memory, and spells all strings one way, since Graphviz takes a, "a" and <a> for one name.

const dotHeader = `^(?i:(?:strict\s+)?(?:di)?graph)(?:\s+[\w.\pL]+|\s*"(?:[^"\\]|\\.)*")?`

var dotErrorLine = pattern.Lazy(`line=(\d+)|^(\d+):\d+`)

const (
	// dotBatchBytes is how much text is parsed at a time, if semicolons allow.
	dotBatchBytes = 64 << 10
	// dotTreeBytes is about what gonum allocates for a byte of text, and keeps until the batch is done.
	dotTreeBytes = 48
	// dotComma stands for the comma in a list of nodes, as in a -- b, c, which Graphviz
	// takes and gonum does not. It is a node that strconv.Quote would spell otherwise.
	dotComma = `"\x2c"`
)

// dotReader reads one Graphviz graph.
type dotReader struct {
	scanner
	g         *graph
	batch     strings.Builder
	batchLine int
	depth     int
	// inAttributes is set between square brackets.
	inAttributes bool

	strict, weighted bool
	// members holds the vertices of each named subgraph, which may be opened again.
	members map[string][]string
	// weight is the default for the edges to come.
	weight string
}

func (r *Reader) readDOT(first line) {
	d := dotReader{scanner: r.newRawScanner(first), g: r.newGraph(first.number), batchLine: first.number, members: map[string][]string{}}
	g := d.g
	for closed := false; !closed; {
		if d.rest == "" && !d.nextLine() {
			g.failAt(first.number, "the DOT graph is cut short: a brace or a quotation mark is never closed")
			break
		}
		closed = d.scan()
	}
	d.parseBatch()
	d.rest = strings.TrimLeft(d.rest, "; \t")
	if rest := strings.TrimSpace(d.rest); rest != "" && !startsComment(rest) && blockCommentEnd(rest) == "" && r.formOf(d.line.from(rest)) == nil {
		g.failAt(d.number(), "%.40q follows the graph", rest)
		d.skipLine()
	}
	if d.leaveRest(); g.fault != nil || isRestOfDOT(r.lines.glimpse()) {
		g.failAt(d.number(), "a brace closes the graph before its last statements")
		for isRestOfDOT(r.lines.glimpse()) {
			r.lines.next()
		}
	}
	if d.weighted && r.isAuto() {
		r.remark("the weights of the edges were ignored; --input-format edges makes them the entries of the matrix")
	}
	if g.fault == nil && !g.takeOrderFromHeading() && g.numbered && len(g.names) > 0 && len(g.names) <= g.high-min(g.low, 1) {
		if format := r.options.Format; format == formatEdges0 || format == formatEdges1 {
			g.settleVertices()
		} else if r.isAuto() {
			r.remark("some numbers up to %d name no vertex; if they are isolated vertices, use --input-format edges0 or edges1", g.high)
		}
	}
	r.emit(g.result())
}

func isRestOfDOT(text string) bool {
	return closesMore(text) && !isComment(text) || strings.HasSuffix(text, ";") && !strings.ContainsAny(text, "[({=") || strings.Contains(text, " -- ") && !strings.Contains(text, "graph")
}

func (d *dotReader) nextLine() bool {
	if !d.line.cut {
		d.write("\n")
	}
	if !d.advance() {
		return false
	}
	if strings.HasPrefix(d.line.text, "#") {
		d.skipLine()
	}
	return true
}

func (d *dotReader) write(text string) {
	if d.g.fault != nil {
		return
	}
	if d.batch.WriteString(text); int64(d.batch.Len())*dotTreeBytes > d.r.meter.limit {
		d.g.failAt(d.batchLine, "%v, or end its statements with semicolons", d.r.tooLarge(0))
	}
}

// scan copies a token to the batch, and reports whether it closes the graph.
func (d *dotReader) scan() (closed bool) {
	end := strings.IndexFunc(d.rest, func(c rune) bool { return strings.ContainsRune(`"</{}[];,`, c) || c >= utf8.RuneSelf || c < ' ' })
	if end < 0 {
		end = len(d.rest)
	}
	if d.write(d.rest[:end]); end > 0 || d.rest == "" {
		d.rest = d.rest[end:]
		return false
	}
	from := d.number()
	switch c, length := utf8.DecodeRuneInString(d.rest); {
	case c == '"' || c == '<':
		d.write(strconv.Quote(d.quoted()))
	case c == ',' && !d.inAttributes:
		d.rest = d.rest[1:]
		d.write(" -- " + dotComma + " -- ")
	case strings.HasPrefix(d.rest, "//"):
		d.skipLine()
	case strings.HasPrefix(d.rest, "/*"):
		d.rest = d.rest[2:]
		d.skipPast("*/")
		d.write(" ")
	default:
		if d.rest = d.rest[length:]; !isDash(c) {
			c = plainRune(c)
		}
		if c >= 0 {
			d.write(string(c))
		}
		return d.takeMark(c)
	}
	d.write(strings.Repeat("\n", min(d.number()-from, dotBatchBytes)))
	return false
}

func (d *dotReader) takeMark(c rune) (closed bool) {
	d.inAttributes = c == '[' || d.inAttributes && c != ']'
	switch c {
	case '{', '[':
		if d.depth++; d.depth > maxNesting {
			d.g.failAt(d.number(), "the subgraphs are nested too deeply")
		}
	case '}', ']':
		d.depth--
		return d.depth <= 0
	case ';':
		if d.depth == 1 && d.batch.Len() > dotBatchBytes {
			d.write("}")
			d.parseBatch()
			d.write("graph {")
		}
	}
	return false
}

// quoted reads a string in quotes, with those that + joins to it, or an HTML string.
func (d *dotReader) quoted() string {
	var text strings.Builder
	open, depth := d.rest[0], 1
	for d.rest = d.rest[1:]; ; {
		if d.rest == "" && (!d.advance() || d.rest == "") {
			if d.r.lines.err != nil && d.rest == "" {
				return ""
			}
			continue
		}
		c := d.rest[0]
		d.rest = d.rest[1:]
		switch {
		case open == '<' && c == '<':
			depth++
		case open == '<' && c == '>':
			if depth--; depth == 0 {
				return text.String()
			}
		case open == '<':
		case c == '\\' && d.rest == "":
			continue
		case c == '\\' && (d.rest[0] == '"' || d.rest[0] == '\\'):
			c, d.rest = d.rest[0], d.rest[1:]
		case c == '"':
			rest, joined := strings.CutPrefix(skipBlanks(d.rest), "+")
			if rest = skipBlanks(rest); !joined || !strings.HasPrefix(rest, `"`) {
				return text.String()
			}
			d.rest = rest[1:]
			continue
		}
		if text.Len() <= longestName { // a longer one is refused if it names a vertex
			text.WriteByte(c)
		}
	}
}

func (d *dotReader) parseBatch() {
	text, start := d.batch.String(), d.batchLine
	d.batch.Reset()
	if d.batchLine = d.number(); d.g.fault != nil {
		return
	}
	if header, _, _ := strings.Cut(text, "{"); strings.HasPrefix(strings.TrimSpace(strings.TrimPrefix(strings.ToLower(strings.TrimSpace(header)), "strict")), "digraph") {
		d.g.fail(directedFault(start))
		return
	}
	file, err := dot.ParseString(text)
	if err != nil {
		if m := dotErrorLine().FindStringSubmatch(err.Error()); m != nil {
			offset, _ := strconv.Atoi(m[1] + m[2])
			start += max(offset, 1) - 1
		}
		d.g.failAt(start, "this is not valid DOT: %.120q", err.Error())
		return
	}
	d.strict = d.strict || file.Graphs[0].Strict
	d.statements(file.Graphs[0].Stmts, "")
}

func dotName(id string) string {
	if name, err := strconv.Unquote(id); err == nil {
		return name
	}
	return id
}

func dotWeight(attributes []*ast.Attr, weight string) string {
	for _, a := range attributes {
		if dotName(a.Key) == "weight" {
			weight = dotName(a.Val)
		}
	}
	return weight
}

// statements returns the vertices that the statements mention. The scope is the path of their subgraph.
func (d *dotReader) statements(list []ast.Stmt, scope string) (vertices []string) {
	seen := map[string]bool{}
	mention := func(v ast.Vertex) []string {
		names := d.end(v, scope)
		for _, name := range names {
			if !seen[name] {
				seen[name], vertices = true, append(vertices, name)
			}
		}
		return names
	}
	for _, statement := range list {
		switch s := statement.(type) {
		case *ast.NodeStmt:
			mention(s.Node)
		case *ast.Subgraph:
			mention(s)
		case *ast.AttrStmt:
			if s.Kind == ast.EdgeKind {
				d.weight = dotWeight(s.Attrs, d.weight)
			}
		case *ast.EdgeStmt:
			ends := [][]string{mention(s.From)}
			for link := s.To; link != nil; link = link.To {
				if comma, ok := link.Vertex.(*ast.Node); ok && comma.ID == dotComma && link.To != nil {
					link = link.To
					ends[len(ends)-1] = append(slices.Clip(ends[len(ends)-1]), mention(link.Vertex)...)
				} else {
					ends = append(ends, mention(link.Vertex))
				}
			}
			for i := range len(ends) - 1 {
				d.join(ends[i], ends[i+1], dotWeight(s.Attrs, d.weight))
			}
		}
	}
	return vertices
}

// end returns the vertices that one end of an edge stands for.
func (d *dotReader) end(v ast.Vertex, scope string) []string {
	subgraph, ok := v.(*ast.Subgraph)
	if !ok {
		name := dotName(v.(*ast.Node).ID)
		if d.g.vertex(d.g.start, name); d.g.fault != nil {
			return nil
		}
		return []string{d.g.names[d.g.index[name]]}
	}
	defer func(weight string) { d.weight = weight }(d.weight)
	if subgraph.ID == "" {
		return d.statements(subgraph.Stmts, scope+"\x00"+strconv.Itoa(len(d.members)))
	}
	scope += "\x00\x00" + dotName(subgraph.ID)
	members := d.members[scope]
	for _, name := range d.statements(subgraph.Stmts, scope) {
		if !slices.Contains(members, name) {
			members = append(members, name)
		}
	}
	d.r.meter.start = d.r.lines.offset
	if d.g.fail(d.r.hold(d.g.start, len(scope)+nodeBytes+cellBytes*(len(members)-len(d.members[scope])))); d.g.fault == nil {
		d.members[scope] = members
	}
	return members
}

func (d *dotReader) join(from, to []string, weightText string) {
	g, weight := d.g, int64(1)
	if weightText != "" && d.r.wantsEdges() {
		weight = g.weightOf(g.start, weightText)
	}
	d.weighted = d.weighted || weightText != ""
	for _, u := range from {
		for _, v := range to {
			if g.fault != nil {
				return
			}
			// In DOT, u -- v and v -- u are two edges unless the graph is strict.
			if !d.strict || !g.isJoined(u, v) {
				g.joinOnce(g.start, u, v, weight)
			}
		}
	}
}
