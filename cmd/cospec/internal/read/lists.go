package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	listsStart = pattern.Lazy(`^\d+[ \t]*:[\d\s,;]*$`)
	// magmaHeading is what Magma prints above lists that have no colons.
	magmaHeading = pattern.Lazy(`^Vertex\s+Neighbours$`)
	// invariant matches a line of those that the House of Graphs puts below the lists.
	invariant = pattern.Lazy(`^([A-Z][-\w ()']+): +\S.*$`)
)

// lists builds a graph from each vertex's neighbours. They must give every edge
// at both ends, or every edge at one.
type lists struct {
	*graph
	lineOf  map[int]int // of each vertex that has a list
	current string
}

func (r *Reader) newLists(start int) *lists {
	return &lists{graph: r.newGraph(start), lineOf: map[int]int{}}
}

func (g *lists) hasList(vertex string) bool { return g.has(vertex) && g.lineOf[g.index[vertex]] > 0 }

// begin starts the list of a vertex. Vertices with lists come first, in the order of those.
func (g *lists) begin(line int, vertex string) {
	if g.hasList(vertex) {
		g.failAt(line, "vertex %.20s has a second list; put a blank line between graphs", vertex)
	}
	if i := g.vertex(line, vertex); g.fault == nil {
		g.current, g.rank[i], g.lineOf[i] = vertex, len(g.lineOf)-1<<30, line
	}
}

// check refuses lists that are not symmetric. If complete is set, each vertex must have one.
func (g *lists) check(complete bool) {
	var oneWay *fault
	for i := 0; i < len(g.names) && g.fault == nil; i++ {
		for j, listed := range g.listed[i] {
			switch {
			case !listed:
			case g.lineOf[j] == 0 && complete:
				g.failAt(g.lineOf[i], "the neighbour %.20q has no list of its own; if none is missing, use --input-format lists", g.names[j])
			case g.lineOf[j] > 0 && !g.isListed(j, i) && oneWay == nil:
				oneWay = faultAt(g.lineOf[i], "the lists are not symmetric: %.20s has the neighbour %.20s, but not the other way round", g.names[i], g.names[j])
			}
		}
	}
	if g.mentions > g.edges {
		g.fail(oneWay)
	}
}

func (r *Reader) startsLists(text string) bool {
	text = opening(text)
	return isDigit(text[0]) && (strings.Contains(text, ":") && listsStart().MatchString(text) || r.isBelowMagmaHeading())
}

func (r *Reader) isBelowMagmaHeading() bool {
	return strings.HasPrefix(r.above.last.text, "Vertex") && magmaHeading().MatchString(r.above.last.text)
}

// readListsOrTitle reads lists of any names, with or without colons, as the user has asked.
func (r *Reader) readListsOrTitle(first line) {
	next := strings.TrimSpace(r.lines.peek().text)
	switch aboveColons := !strings.Contains(first.text, ":") && listsStart().MatchString(opening(next)); {
	case aboveColons && isVertexNumber(first.text):
		r.takeNumber(first)
	case aboveColons, listgHeading().MatchString(first.text), magmaHeading().MatchString(first.text):
		r.takeTitle(first)
	default:
		r.readLists(first)
	}
}

// readLists reads lines of "vertex: neighbours". A line without a colon goes on with
// the list above it, unless a semicolon has closed that or no line has a colon.
func (r *Reader) readLists(first line) {
	r.before.shape, r.above.touches = anyShape, !first.spaced
	g, asked := r.newLists(first.number), r.options.Format == formatLists
	if len(r.above.numbers) == 0 && !r.above.firm {
		g.fail(r.checkFragment(first))
	}
	if l := r.above.rowLike; l.number > 0 && !first.spaced {
		g.failAt(l.number, "%.40q is neither a list nor a title; if it is a title, put # before it", l.text)
	}
	checkName := func(line int, name string) {
		if name == "" || !asked && !isVertexNumber(name) {
			g.failAt(line, "%.40q is not the number of a vertex; for names, use --input-format lists", name)
		}
	}
	colons, closed := strings.Contains(first.text, ":"), true
	semicolons := r.isBelowMagmaHeading()
	for l, ok := first, true; ok; l, ok = r.lines.nextInBlock() {
		text := strings.TrimSpace(l.text)
		vertex, rest, hasColon := strings.Cut(text, ":")
		if vertex = strings.TrimSpace(vertex); !hasColon {
			rest = text
		}
		if l != first && r.endsLists(g, l, vertex, hasColon, closed && colons) {
			r.lines.push(l)
			break
		}
		if !colons && (closed || !semicolons) {
			vertex, rest = nextString(rest)
			hasColon = true
		}
		if hasColon {
			checkName(l.number, vertex)
			g.begin(l.number, vertex)
		}
		for neighbour := range strings.FieldsFuncSeq(rest, isListSeparator) {
			checkName(l.number, neighbour)
			g.join(l.number, g.current, neighbour, 1)
		}
		if closed = strings.HasSuffix(text, ";"); l.cut {
			g.fail(r.tooLong(l))
		}
	}
	g.check(!asked)
	if len(r.above.numbers) > 0 && r.declaredSize() > len(g.names) && closed {
		g.failAt(first.number, "the heading says %d vertices, but %d have a list", r.declaredSize(), len(g.names))
	}
	if !r.above.firm || !listgHeading().MatchString(r.above.last.text) {
		g.takeOrderFromHeading()
	}
	g.takeInvariants()
	r.emit(g.result())
}

// endsLists reports whether a line starts the next graph.
func (r *Reader) endsLists(g *lists, l line, vertex string, hasColon, closed bool) bool {
	whole := g.fault == nil && len(g.lineOf) == len(g.names) && !looksLikeRow(vertex)
	switch {
	case listgHeading().MatchString(l.text):
		return true
	case hasColon && isVertexNumber(vertex):
		// After the last vertex, the first starts again.
		return whole && g.numbered && g.edges > 0 && vertex == g.names[0] && vertex != g.current
	case hasColon:
		return whole && r.options.Format != formatLists && !strings.ContainsAny(vertex[max(0, len(vertex)-1):], "0123456789") && invariant().MatchString(opening(l.text))
	case closed && g.fault != nil:
		return len(r.above.numbers) > 0 && isVertexNumber(vertex) && len(g.names) > 0 && strings.HasPrefix(r.lines.peekInBlock().text, g.names[0]+" :")
	}
	// What follows must not be the rest of this graph.
	next, _, isList := strings.Cut(r.lines.peekInBlock().text, ":")
	return whole && (closed || g.edges > 0 && !isEntry(vertex) && r.options.Format != formatLists) && (!isList || g.hasList(strings.TrimSpace(next)))
}

// takeInvariants passes over what the House of Graphs says about a graph, but checks its counts.
func (g *lists) takeInvariants() {
	lines := g.r.lines
	if first := lines.peek(); !invariant().MatchString(opening(first.text)) || !isInvariantName().MatchString(opening(first.text)) {
		return
	}
	for l, ok := lines.nextContent(); ok; l, ok = lines.nextInBlock() {
		if !invariant().MatchString(opening(l.text)) {
			lines.push(l)
			return
		}
		name, value, _ := strings.Cut(l.text, ":")
		count, isCount := vertexNumber(strings.TrimSpace(value))
		if isCount && (name == "Number of Vertices" && count != len(g.names) || name == "Number of Edges" && count != g.edges) {
			g.failAt(l.number, "the lists have %d vertices and %d edges, which contradicts %.40q", len(g.names), g.edges, l.text)
		}
	}
}

// isInvariantName matches the names that such a block may start with.
var isInvariantName = pattern.Lazy(`^(?:Acyclic|Algebraic|Average|Bipartite|Chromatic|Circumference|Claw|Clique|Connected|Degeneracy|Density|Diameter|Number of)\b`)
