package read

import (
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var listgHeading = pattern.Lazy(`^Graph \d+, order (\d+)\.$`)

// neighbourList is a vertex with the vertices joined to it.
type neighbourList struct {
	vertex     string
	neighbours []string
	line       int
}

// readLists reads lines of "vertex: neighbours". Under its own format the colon
// may be missing, as networkx writes them.
func (r *Reader) readLists(first line) {
	r.oneLine = false
	var lists []neighbourList
	for l, ok := first, true; ok; l, ok = r.lines.nextInBlock() {
		if listgHeading().MatchString(l.text) && len(lists) > 0 {
			r.lines.push(l)
			break
		}
		vertex, rest, hasColon := strings.Cut(l.text, ":")
		if !hasColon {
			rest = vertex
		}
		neighbours := strings.FieldsFunc(rest, isListSeparator)
		switch last := len(lists) - 1; {
		case hasColon:
			lists = append(lists, neighbourList{strings.TrimSpace(vertex), neighbours, l.number})
		case len(neighbours) == 0:
		case r.options.Format == formatLists && !strings.Contains(first.text, ":"):
			lists = append(lists, neighbourList{neighbours[0], neighbours[1:], l.number})
		case last >= 0: // listg wraps long lists
			lists[last].neighbours = append(lists[last].neighbours, neighbours...)
		}
		if f := r.checkSize(first.number, len(lists)); f != nil {
			r.lines.skipBlock()
			r.refuse(f)
			return
		}
	}
	p, f := r.fromLists(first.number, lists, r.options.Format != formatLists)
	r.emit(first.number, p, f)
}

// fromLists builds a graph from lists that give every edge at both ends, or every
// edge at one. If complete is set, each vertex must have a list.
func (r *Reader) fromLists(start int, lists []neighbourList, complete bool) (parsed, *fault) {
	var labels []string
	var edges []edge
	listed, hasList := map[[2]string]bool{}, map[string]bool{}
	for _, l := range lists {
		if hasList[l.vertex] {
			return parsed{}, faultAt(l.line, "vertex %.20s has a second list; put a blank line between graphs", l.vertex)
		}
		labels, hasList[l.vertex] = append(labels, l.vertex), true
		for _, v := range l.neighbours {
			edges, listed[[2]string{l.vertex, v}] = append(edges, edge{l.vertex, v, 1, l.line}), true
		}
	}
	var oneWay *edge
	twoWay := false
	for i, e := range edges {
		if !hasList[e.to] && complete {
			return parsed{}, faultAt(e.line, "the neighbour %.20q has no list of its own; if none is missing, use --input-format lists", e.to)
		}
		labels = append(labels, e.to)
		if listed[[2]string{e.to, e.from}] {
			twoWay = twoWay || e.from != e.to
		} else if oneWay == nil && hasList[e.to] {
			oneWay = &edges[i]
		}
	}
	if oneWay != nil && twoWay {
		return parsed{}, faultAt(oneWay.line, "the lists are not symmetric: %.20s has the neighbour %.20s, but not the other way round", oneWay.from, oneWay.to)
	}
	return r.fromEdges(start, orderLabels(labels), edges)
}

// readListg reads what nauty's listg and showg write: a heading, and then lists,
// a matrix, or "n m" and m edges, several to a line.
func (r *Reader) readListg(heading line) {
	r.oneLine = false
	// Out of range, Atoi returns the largest int, which the limit refuses.
	n, _ := strconv.Atoi(listgHeading().FindStringSubmatch(strings.TrimSpace(heading.text))[1])
	if f := r.checkSize(heading.number, n); f != nil {
		r.lines.skipBlock()
		r.refuse(f)
		return
	}
	first, ok := r.lines.nextInBlock()
	switch fields := strings.Fields(first.text); {
	case !ok:
		r.refuse(faultAt(heading.number, "no graph follows this heading"))
		return
	case strings.Contains(first.text, ":"):
		r.readLists(first)
	case len(fields) == 2 && fields[0] == strconv.Itoa(n):
		p, f := r.listgEdges(first, n)
		r.emit(heading.number, p, f)
	default:
		r.readTable(first)
	}
	if last := len(r.ready) - 1; last >= 0 && r.ready[last].Err == nil && r.ready[last].Matrix.Size() != n {
		size := r.ready[last].Matrix.Size()
		r.ready = r.ready[:last]
		r.refuse(faultAt(heading.number, "the heading says %d vertices, but the graph has %d", n, size))
	} else if last >= 0 {
		r.ready[last].Note = "" // the heading settles what a table could mean
	}
}

func (r *Reader) listgEdges(counts line, n int) (parsed, *fault) {
	var edges []edge
	for l, ok := r.lines.nextInBlock(); ok; l, ok = r.lines.nextInBlock() {
		ends := strings.Fields(l.text)
		if len(ends)%2 != 0 || len(edges) > n*n {
			r.lines.skipBlock()
			return parsed{}, faultAt(l.number, "expected the edges of %d vertices, each a pair", n)
		}
		for i := 0; i < len(ends); i += 2 {
			edges = append(edges, edge{ends[i], ends[i+1], 1, l.number})
		}
	}
	if m := strings.Fields(counts.text)[1]; m != strconv.Itoa(len(edges)) {
		return parsed{}, faultAt(counts.number, "this line announces %.20s edges, but %d follow", m, len(edges))
	}
	first := 0
	if _, high, _ := labelRange(edges); high == n { // listg -o1
		first = 1
	}
	vertices, f := r.numberedVertices(counts.number, first, n)
	if f != nil {
		return parsed{}, f
	}
	return r.fromEdges(counts.number, vertices, edges)
}
