package read

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// This file builds a graph from the lists of vertices, edges and neighbours in a tree.

// vertexName returns the name of a vertex, which may be an object with an id.
func vertexName(n node) (string, bool) {
	if id := member(n, "id", "name"); id != nil && n.isObject() && checkMembers(n) == nil {
		return nameOf(*id)
	}
	name, ok := nameOf(n)
	// Without quotes, only numbers and identifiers are names.
	return name, ok && (!n.isLeaf() || n.quoted || !strings.ContainsFunc(strings.TrimPrefix(name, "-"), func(c rune) bool {
		return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c)
	}))
}

// checkList refuses a group whose items do not all have a comma between them, or none.
func (g *graph) checkList(list node) {
	if list.isLeaf() || list.text != "" && !isEdge(list) {
		g.failAt(list.at(), "%s is not a list of vertices or edges", quoted(cellOf(list)))
	}
	commas := list.hasSeparator(",")
	for _, it := range list.items {
		if it.before != 0 && it.before != ',' && (commas || list.open != '[' || it.before == ';') {
			g.failAt(it.at(), "a comma is missing before %s", quoted(cellOf(it)))
		}
	}
}

func (g *graph) nameIn(n node) string {
	name, ok := vertexName(n)
	if !ok || n.link != 0 {
		g.failAt(n.at(), "%s is not a vertex", quoted(cellOf(n)))
	}
	return name
}

// rangeOf reads the ends of a range: [1..5], [$1..5], [seq(1..5)], Range[5], Range@5, Range[1, 5] or range(5).
func rangeOf(n node) (low, high int, ok bool) {
	if len(n.items) == 1 && (n.text == "list" || n.text == "" && n.items[0].text == "seq") {
		return rangeOf(n.items[0])
	}
	if len(n.items) > 3 || slices.ContainsFunc(n.items, func(it node) bool { return !it.isLeaf() || it.quoted || it.link != 0 }) {
		return 0, 0, false
	}
	name, count, prefixed := strings.Cut(n.text, "@")
	ends := mapped(n.items, func(it node) string { return it.text })
	switch {
	case prefixed && n.isLeaf():
		ends = []string{count}
	case name == "" || name == "seq":
		if text := strings.TrimPrefix(strings.Join(ends, " "), "$"); !n.hasSeparator(",;") && strings.Contains(text, "..") {
			from, to, _ := strings.Cut(text, "..")
			return row{cells: []string{strings.TrimSpace(from), strings.TrimSpace(to)}}.isPair()
		}
	}
	first, known := map[string]string{"range": "0", "Range": "1"}[name]
	if len(ends) == 1 {
		ends = []string{first, ends[0]}
	}
	if low, high, ok = (row{cells: ends}).isPair(); name == "range" {
		high--
	}
	return low, high, ok && known && !n.hasSeparator(" \n;")
}

func isRange(n node) bool {
	_, _, ok := rangeOf(n)
	return ok
}

// namesIn returns the vertices of a list or a range.
func (g *graph) namesIn(list node) (names []string) {
	if low, high, ok := rangeOf(list); ok {
		g.fail(g.r.checkSize(list.at(), max(0, high-low+1)))
		for v := low; v <= high && g.fault == nil; v++ {
			names = append(names, strconv.Itoa(v))
		}
		return names
	}
	g.checkList(list)
	return mapped(list.items, g.nameIn)
}

// graphOf builds a graph from its parts.
func (r *Reader) graphOf(start int, parts graphParts) (parsed, *fault) {
	g := r.newLists(start)
	v := parts.vertices
	listed := v != nil && (!v.isLeaf() || isRange(*v))
	if listed {
		for _, name := range g.namesIn(*v) {
			g.declare(v.at(), name)
		}
	}
	declared := len(g.names)
	if parts.edges != nil {
		g.addEdges(*parts.edges)
	}
	if parts.lists != nil {
		g.addLists(*parts.lists)
	}
	switch {
	case g.fault != nil:
	case parts.bothWays && !g.isGivenBothWays():
		g.fail(directedFault(start))
	case v == nil && parts.fromZero && g.numbered:
		g.declareNumbers(start, 0, g.high+1)
	case v == nil && (parts.keepsGaps || parts.lists != nil):
		g.takeOrderFromHeading()
	case v == nil:
		g.settleVertices()
	case !listed:
		n, isNumber := vertexNumber(v.text)
		if !isNumber || !g.numbered || len(g.names) > 0 && g.high > n {
			g.failAt(v.at(), "the edges are not among %s vertices that are numbered from 0 or 1", quoted(v.text))
		}
		g.setOrder(v.at(), n, parts.first)
	case len(g.names) > declared:
		g.failAt(v.at(), "the vertex %.40q of an edge is not among the %d that are listed", g.names[declared], declared)
	}
	return g.result()
}

func (g *graph) addEdges(list node) {
	if len(list.items) > 0 && list.items[0].isLeaf() && list.items[0].link == 0 { // rows, as in [1 2; 2 3]
		for _, t := range rowsOf(list) {
			g.addEdge(t)
		}
		return
	}
	g.checkList(list)
	for _, it := range list.items {
		if g.fault != nil {
			return
		}
		g.addEdgeNode(it)
	}
}

func (g *graph) addEdgeNode(it node) {
	line := it.at()
	switch from, to := member(it, "source", "from"), member(it, "target", "to"); {
	case it.link == '>' || it.text == "DirectedEdge":
		g.fail(directedFault(line))
	case it.link == '~':
		g.joinOnce(line, it.key, g.nameIn(it.unkeyed()), 1)
	case it.link == 0 && from != nil && to != nil:
		g.join(line, g.nameIn(*from), g.nameIn(*to), g.weightIn(it))
	case it.link != 0 || len(it.items) != 2 && (len(it.items) != edgeCells || it.open == '{' || isEdge(it)):
		g.fail(notAnEdge(line, rowOf(it).quoted()))
	case isEdge(it):
		g.checkList(it)
		g.joinOnce(line, g.nameIn(it.items[0]), g.nameIn(it.items[1]), 1)
	default:
		weight := int64(1)
		if g.checkList(it); len(it.items) == edgeCells {
			weight = g.weightIn(it.items[2])
		}
		g.join(line, g.nameIn(it.items[0]), g.nameIn(it.items[1]), weight)
	}
}

// weightIn reads what comes with an edge: nothing, a weight, or attributes that may have one.
func (g *graph) weightIn(data node) int64 {
	if data.open == '{' && data.text == "" {
		g.fail(checkMembers(data))
		if weight := member(data, "weight", "value"); weight != nil {
			return g.weightOf(weight.at(), cellOf(*weight))
		}
		return 1
	}
	if data.text == "None" && data.isLeaf() && data.link == 0 {
		return 1
	}
	return g.weightOf(data.at(), cellOf(data))
}

// addLists reads a dictionary whose values are lists of neighbours, or dictionaries of them.
func (g *lists) addLists(dictionary node) {
	g.checkList(dictionary)
	for _, it := range dictionary.items {
		if g.begin(it.at(), it.key); it.open == '{' && it.isObject() {
			g.fail(checkMembers(it))
			for _, neighbour := range it.items {
				if neighbour.text == "0" && neighbour.isLeaf() { // pandas and Sage would differ on it
					g.failAt(neighbour.at(), "a dictionary of dictionaries with entries 0 is not read; give the matrix as a list of rows")
				}
				g.join(neighbour.at(), it.key, neighbour.key, g.weightIn(neighbour.unkeyed()))
			}
			continue
		}
		for i, name := range g.namesIn(it.unkeyed()) {
			weight := int64(1)
			if i < len(it.items) && it.items[i].isObject() {
				weight = g.weightIn(it.items[i])
			}
			g.join(it.at(), it.key, name, weight)
		}
	}
	g.check(false)
}
