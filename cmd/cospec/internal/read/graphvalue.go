package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// This file reads graphs in brackets: those of Sage, networkx, igraph, Mathematica, Maple, Magma, GRAPE and JSON.

var (
	graphFunctions = []string{"graph", "edgeview", "edgedataview", "adjacencyview", "from_edgelist", "from_dict_of_lists", "from_graph6_bytes", "from_sparse6_bytes"}

	edgeMembers   = []string{"edges", "links", "adjacency"}
	vertexMembers = []string{"nodes", "vertices", "n", "order", "num_nodes", "num_vertices"}
	// inertGraphOptions change how a graph is stored or drawn. Loops and repeated edges are seen in the edges.
	inertGraphOptions = []string{"name", "id", "graph", "loops", "multiedges", "multigraph", "immutable", "sparse", "pos", "vertex_labels", "weighted"}
	// plainFormats are the values of Sage's format= that mean what the content shows.
	plainFormats = []string{"graph6", "sparse6", "adjacency_matrix", "list_of_edges", "dict_of_lists", "vertices_and_edges"}
)

// graphParts are the parts that a graph is given by. Any may be missing.
type graphParts struct {
	vertices *node // a list, or their number
	edges    *node
	lists    *node // a dictionary of neighbours
	// first is the number of the first vertex, where the edges do not show it.
	first int
	// keepsGaps is set if the vertices are those that occur, whatever their numbers.
	keepsGaps bool
	// bothWays is set if lists that give an edge at one end only are a directed graph.
	bothWays bool
	// fromZero is set if the vertices are 0 up to the largest that occurs.
	fromZero bool
	// rulesAreEdges is set if u -> v has no direction.
	rulesAreEdges bool
}

// isEdge reports whether a node is an edge in Mathematica's notation.
func isEdge(n node) bool {
	return n.link == '~' || n.open == '[' && (n.text == "UndirectedEdge" || n.text == "DirectedEdge" || n.text == "TwoWayRule")
}

func isFalse(n node) bool { return strings.EqualFold(n.text, "false") }

// takeOption accounts for a named argument or member of a graph.
func (parts *graphParts) takeOption(it, call node) *fault {
	value := it.unkeyed()
	switch {
	case slices.Contains(vertexMembers, it.key) && (parts.vertices == nil || parts.vertices.isLeaf() && cellOf(*parts.vertices) == strconv.Itoa(len(it.items))):
		parts.vertices = &value
	case slices.Contains(vertexMembers, it.key) && it.text == strconv.Itoa(len(parts.vertices.items)):
	case (slices.Contains(edgeMembers, it.key) || it.key == "data") && parts.edges == nil:
		parts.edges = &value
	case (it.key == "directed" || it.key == "DirectedEdges") && !isFalse(it):
		return directedFault(it.at())
	case it.key == "DirectedEdges":
		parts.rulesAreEdges = true
	case it.key == "directed", slices.Contains(inertGraphOptions, it.key), it.key == "format" && slices.Contains(plainFormats, it.text):
	case it.link == '>' && !strings.Contains(it.key, "Weight") && spelledLikeAnOption(it.key): // Mathematica's are about drawing
	case call.open == '{' && it.quoted && !isEntry(it.text) && it.key != "format": // a description
	case call.open == '{':
		return faultAt(it.at(), "the member %.40q of this graph is not understood", it.key)
	default:
		return unknownArgument(it, call)
	}
	return nil
}

func spelledLikeAnOption(key string) bool { return len(key) > 3 && 'A' <= key[0] && key[0] <= 'Z' }

// namedGraph reads an object with a member of edges, as networkx's node_link_data writes it.
func (r *Reader) namedGraph(v node) (parsed, *fault) {
	var parts graphParts
	edgeCount := member(v, "m", "num_edges")
	for _, it := range v.items {
		if it.key != "m" && it.key != "num_edges" {
			if f := parts.takeOption(it, v); f != nil {
				return parsed{}, f
			}
		}
	}
	if edgeCount != nil && edgeCount.text != strconv.Itoa(len(parts.edges.items)) {
		return parsed{}, faultAt(edgeCount.at(), "%s edges are announced, but %d follow", quoted(edgeCount.text), len(parts.edges.items))
	}
	if member(v, "adjacency") == nil {
		return r.graphOf(v.at(), parts)
	}
	// networkx's adjacency_data has the neighbours in the order of the nodes.
	lists := *parts.edges
	if parts.edges = nil; lists.isObject() {
		parts.lists = &lists
		return r.graphOf(v.at(), parts)
	}
	if parts.vertices == nil || len(parts.vertices.items) != len(lists.items) || len(lists.items) == 0 || !parts.vertices.items[0].isObject() {
		return parts.checkOrder(r.matrix(v.at(), rowsOf(lists)))
	}
	lists.items = slices.Clone(lists.items)
	for i, vertex := range parts.vertices.items {
		lists.items[i].key, _ = vertexName(vertex)
		lists.items[i].link = ':'
	}
	parts.lists = &lists
	return r.graphOf(v.at(), parts)
}

// graphCall reads Graph(…), with a number or a list of vertices before the edges, or neither.
func (r *Reader) graphCall(call node) (parsed, *fault) {
	if call.open == '<' {
		return r.magmaGraph(call)
	}
	parts := graphParts{keepsGaps: call.open == '[' || baseName(call) != "graph" || strings.HasPrefix(call.text, "nx."), fromZero: strings.HasPrefix(call.text, "ig")}
	var given []node
	for _, it := range call.items {
		switch {
		case it.before != 0 && it.before != ',':
			return parsed{}, unknownArgument(it, call)
		case it.link != 0:
			if f := parts.takeOption(it, call); f != nil {
				return parsed{}, f
			}
		case !it.isLeaf() || it.text != "undirected" && it.text != "unweighted":
			given = append(given, it)
		}
	}
	// Sage takes the vertices and the edges in one list.
	if len(given) == 1 && len(given[0].items) == 2 && given[0].isList() && !given[0].isObject() && isVerticesAndEdges(given[0].items) {
		given = given[0].items
	}
	if len(given) > 0 && parts.vertices == nil && (len(given) > 1 || parts.edges != nil || given[0].isLeaf() && !given[0].quoted) {
		parts.vertices, given = &given[0], given[1:]
	}
	if len(given) > 0 && parts.edges == nil {
		parts.edges, given = &given[0], given[1:]
	}
	if len(given) > 0 {
		return parsed{}, unknownArgument(given[0], call)
	}
	return r.graphOfCall(call, parts)
}

func isVerticesAndEdges(pair []node) bool {
	return (dimensions(pair[0]) == 1 && pair[0].open == '[' || isRange(pair[0])) && (dimensions(pair[1]) == 2 || pair[1].isList() && len(pair[1].items) == 0)
}

// graphOfCall tells what the argument in the place of the edges is.
func (r *Reader) graphOfCall(call node, parts graphParts) (parsed, *fault) {
	data := parts.edges
	switch {
	case data == nil && parts.vertices == nil:
		return parsed{}, faultAt(call.at(), "this call of %s has no vertices and no edges", call.text)
	case data == nil:
	case data.isLeaf() || data.text != "":
		return parts.checkOrder(r.interpret(*data))
	case parts.rulesAreEdges && data.isObject():
		for i := range data.items {
			if data.items[i].link == '>' {
				data.items[i].link = '~'
			}
		}
	case data.isObject():
		if f := checkMembers(*data); f != nil {
			return parsed{}, f
		}
		parts.edges, parts.lists = nil, data
	case call.open == '[' && len(data.items) == 2 && data.items[0].text == "Null" && parts.vertices != nil:
		// Mathematica's InputForm has the directed and the undirected edges, by the places of their ends.
		count := node{text: strconv.Itoa(len(parts.vertices.items)), line: data.line}
		parts.vertices, parts.edges, parts.first = &count, &data.items[1], 1
	case data.open == '{' && call.open == '(' && slices.ContainsFunc(data.items, func(it node) bool { return it.open == '[' }):
		return parsed{}, faultAt(data.at(), "in Maple, edges in square brackets are directed or weighted; give the graph as its matrix")
	case data.open == '{' && !slices.ContainsFunc(data.items, func(it node) bool { return it.open == '(' }):
		parts.first = 1
	}
	return r.graphOf(call.at(), parts)
}

// checkOrder checks a graph that has a size of its own against the declared vertices.
func (parts *graphParts) checkOrder(p parsed, f *fault) (parsed, *fault) {
	if v := parts.vertices; f == nil && v != nil && v.text != strconv.Itoa(p.size) && len(v.items) != p.size {
		return parsed{}, faultAt(v.at(), "the graph has %d vertices, but others are declared", p.size)
	}
	return p, f
}

// magmaGraph reads Graph<n | …>: a sequence of each vertex's neighbours, or sets that are edges.
func (r *Reader) magmaGraph(call node) (parsed, *fault) {
	if len(call.items) == 0 || len(call.items) > 1 && call.items[1].before != '|' {
		return parsed{}, faultAt(call.at(), "expected Graph<n | edges>")
	}
	parts := graphParts{vertices: &call.items[0], first: 1}
	data := node{open: '{', items: slices.Clone(call.items[1:]), line: call.line}
	if len(data.items) > 0 {
		data.items[0].before = 0
	}
	if len(data.items) == 1 && (dimensions(data.items[0]) == 2 || len(data.items[0].items) == 0) {
		data = data.items[0]
	}
	switch {
	case data.text != "":
		return parts.checkOrder(r.interpret(data))
	case data.open == '[' && len(data.items) > 0:
		return parts.checkOrder(r.graphOf(call.at(), numberedLists(data)))
	}
	parts.edges = &data
	return r.graphOf(call.at(), parts)
}

// numberedLists takes a sequence of lists as the neighbours of 1, 2, … in turn.
func numberedLists(sequence node) graphParts {
	sequence.items = slices.Clone(sequence.items)
	for i := range sequence.items {
		sequence.items[i].key, sequence.items[i].link = strconv.Itoa(i+1), ':'
	}
	return graphParts{vertices: &node{text: strconv.Itoa(len(sequence.items)), line: sequence.line}, lists: &sequence, first: 1}
}

// grapeGraph reads the record of a graph in GAP's package GRAPE.
func (r *Reader) grapeGraph(record node) (parsed, *fault) {
	order, lists, representatives := member(record, "order"), member(record, "adjacencies"), member(record, "representatives")
	if f := checkMembers(record); f != nil {
		return parsed{}, f
	}
	if order == nil || lists == nil || representatives == nil {
		return parsed{}, faultAt(record.at(), "this record is not a graph of GRAPE")
	}
	if representatives.text == "Immutable" && len(representatives.items) == 1 {
		representatives = &representatives.items[0]
	}
	g := r.newGraph(record.at())
	names := g.namesIn(*representatives)
	if len(names) == 0 || names[0] != "1" || !isCount(names, 1) || order.text != strconv.Itoa(len(names)) || len(lists.items) != len(names) {
		return parsed{}, cmp.Or(g.fault, faultAt(record.at(), "this graph of GRAPE needs its group to give all edges; print NewGroupGraph(Group(()), graph)"))
	}
	parts := numberedLists(*lists)
	parts.bothWays = true
	return r.graphOf(record.at(), parts)
}
