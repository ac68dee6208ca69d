package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file gives a tree its meaning: a matrix, a graph, or a list of those.

// numberType matches the functions that leave a number as it is.
var numberType = pattern.Lazy(`^(?:ZZ|QQ|Integer|mpz|BigInt|(?:np\.|numpy\.|torch\.)?(?i:int|float)\d*)$`)

// isWrappedEntry reports whether a group is one entry, as np.int64(2) is.
func isWrappedEntry(n node) bool {
	return len(n.items) == 1 && n.open == '(' && n.items[0].isLeaf() && (n.text == "" || numberType().MatchString(n.text))
}

// cellOf returns the text of an entry. A group is none, and its text says what it was.
func cellOf(n node) string {
	switch {
	case n.link != 0:
		return n.key + ":" + n.text
	case n.isLeaf():
		return n.text
	case isWrappedEntry(n):
		return cellOf(n.items[0])
	}
	return n.text + string(n.open) + " " + string(closerOf(n.open))
}

func rowOf(n node) row {
	switch {
	case n.isLeaf() || n.link != 0 || n.text != "" && !slices.Contains(rowFunctions, baseName(n)) || n.hasSeparator(";"):
		return row{[]string{cellOf(n)}, n.at()}
	case n.text != "" && len(n.items) == 1 && n.items[0].isList(): // array([…])
		return rowOf(n.items[0])
	case n.text == "c": // R marks integers
		return row{mapped(n.items, func(it node) string { return strings.TrimSuffix(cellOf(it), "L") }), n.at()}
	}
	return row{mapped(n.items, cellOf), n.at()}
}

// rowsOf returns the rows of a list of lists, or of one list with breaks in it.
func rowsOf(v node) (rows []row) {
	if v.text == "c" {
		return []row{rowOf(v)}
	}
	if len(v.items) > 0 && !v.items[0].isLeaf() && (len(rowOf(v.items[0]).cells) != 1 || len(v.items) == 1 && dimensions(v.items[0]) > 0) {
		return mapped(v.items, rowOf)
	}
	for i, it := range v.items {
		if i == 0 || it.before == ';' || it.before == '\n' || it.before == '|' {
			rows = append(rows, row{line: it.at()})
		}
		rows[len(rows)-1].cells = append(rows[len(rows)-1].cells, cellOf(it))
	}
	return rows
}

// isGraphString reports whether a leaf is meant as graph6 or the like, good or bad.
func isGraphString(n node) bool {
	return n.quoted && n.text != "" && !isDigit(n.text[0]) && (isNautyString(n.text) || isPrintable6(n.text) && !isEntry(n.text) && len(n.text) > 1)
}

// dimensions is 0 for an entry, 1 for a row, 2 for a matrix or a graph, and more for lists of those.
func dimensions(n node) int {
	switch {
	case isGraphString(n):
		return 2
	case n.isLeaf() || isWrappedEntry(n):
		return 0
	case isEdge(n):
		return 1
	case n.text != "" && !slices.Contains(rowFunctions, baseName(n)):
		if isKnownFunction(n.text) && baseName(n) != "mod" || slices.ContainsFunc(n.items, func(it node) bool { return dimensions(it) > 0 }) {
			return 2
		}
		return 0
	case len(n.items) == 0:
		return 1
	case n.isObject() || n.hasSeparator(";") || isEdge(n.items[0]):
		return 2
	case n.text != "" && n.items[0].isList():
		return dimensions(n.items[0])
	}
	return 1 + dimensions(n.items[0])
}

// isListOfInputs reports whether each item is a matrix, a graph or such a list. Side
// by side or with semicolons, they would be the blocks of one matrix.
func isListOfInputs(v node) bool {
	isInput := func(it node) bool { return it.link == 0 && dimensions(it) >= 2 }
	return v.isList() && v.open != '<' && !v.hasSeparator(" ;|") && slices.ContainsFunc(v.items, isInput) &&
		all(v.items, func(it node) bool { return isInput(it) || it.isList() && len(it.items) == 0 })
}

// isTupleEdges reports whether a list could be edges between tuples, as a grid has them.
func isTupleEdges(v node) bool {
	isTupleEdge := func(it node) bool { return it.isTuple() && len(it.items) == 2 && it.items[0].isTuple() }
	return v.open != '(' && len(v.items) > 0 && all(v.items, isTupleEdge)
}

// emitValue queues the inputs of a value.
func (r *Reader) emitValue(v node) {
	if name := baseName(v); (slices.Contains(arrayFunctions, name) || name == "list") && len(v.items) > 0 && dimensions(v.items[0]) > 2 {
		if _, f := matrixArguments(v); f == nil {
			v = v.items[0]
		}
	}
	if at := slices.IndexFunc(v.items, func(it node) bool { return it.key == "graphs" }); at >= 0 && v.open == '{' && dimensions(v.items[at]) > 2 {
		v = v.items[at].unkeyed()
	}
	matrices := printedList(v)
	switch {
	case matrices != nil:
		r.emitStack(matrices)
	case isTupleEdges(v) && r.isAuto():
		r.refuse(faultAt(v.at(), "these could be edges between tuples, or matrices of size 2; --input-format edges or matrix decides"))
	case isListOfInputs(v) && (!r.wantsEdges() || !isTupleEdges(v)):
		r.emitAll(v.items)
	default:
		p, f := r.interpret(v)
		p.line = v.at()
		r.emit(p, f)
	}
}

// emitAll queues the first item of a list, and the others as they are asked for.
func (r *Reader) emitAll(items []node) {
	if len(items) == 0 {
		return
	}
	held, factor := r.meter.extra, r.above.fault
	if len(items) > 1 {
		r.later(func() {
			r.meter.extra, r.above = held, heading{present: factor != nil, fault: factor}
			r.emitAll(items[1:])
		})
	}
	r.emitValue(items[0])
}

func (n node) unkeyed() node {
	n.key, n.link = "", 0
	return n
}

// interpret reads a value that is one input.
func (r *Reader) interpret(v node) (parsed, *fault) {
	switch {
	case isGraphString(v):
		return r.decodeNauty(v.at(), v.text)
	case v.isLeaf() || v.link != 0:
		return parsed{}, faultAt(v.at(), "%s is not a matrix or a graph", quoted(cellOf(v)))
	case v.text != "" && v.text != `\`:
		return r.interpretCall(v)
	case v.isObject():
		return r.interpretObject(v)
	case v.open == '(' && len(v.items) == 1 && v.items[0].open == '[':
		return r.interpret(v.items[0])
	case len(v.items) > 0 && (isEdge(v.items[0]) || r.wantsEdges()):
		return r.graphOf(v.at(), graphParts{edges: &v, keepsGaps: isEdge(v.items[0])})
	}
	rows := rowsOf(v)
	if r.isAuto() && len(rows) > 0 && len(rows[0].cells) <= edgeCells {
		if isEdges, f := edgesOrMatrix(v, rows); f != nil {
			return parsed{}, f
		} else if isEdges {
			return r.graphOf(v.at(), graphParts{edges: &v})
		}
	}
	return r.matrix(v.at(), rows)
}

// edgesOrMatrix reports whether a list of pairs is edges. Python writes edges as
// tuples in a list; other pairs must show it by being no matrix and yet a graph.
func edgesOrMatrix(v node, rows []row) (isEdges bool, f *fault) {
	tuples := v.items[0].isTuple()
	switch {
	case tuples && hasEdgeData(rows[0]):
		return true, nil
	case v.items[0].isLeaf() || !looksLikeEdges(rows):
		return false, nil
	case tuples && v.open != '(' && isSymmetric(rows):
		return false, faultAt(v.at(), "these could be two edges, or a matrix of size 2; --input-format edges or matrix decides")
	case tuples:
		return len(rows) > 2 || v.open != '(', nil
	case len(rows) <= 2:
		return false, nil
	}
	pairs, degree, both := map[[2]string]bool{}, map[string]int{}, 0
	for _, t := range rows[:min(len(rows), 1024)] {
		if pairs[[2]string{t.cells[1], t.cells[0]}] {
			both += 2
		}
		pairs[[2]string{t.cells[0], t.cells[1]}] = true
		degree[t.cells[0]]++
		degree[t.cells[1]]++
	}
	return len(rows) > 1024 || (both == 0 || both == len(rows)) && (degree["0"] > 0 || len(degree) < 2*len(rows)), nil
}

func member(v node, keys ...string) *node {
	for _, key := range keys {
		if at := slices.IndexFunc(v.items, func(it node) bool { return it.key == key }); at >= 0 {
			return new(v.items[at].unkeyed())
		}
	}
	return nil
}

// interpretObject reads a mate, a result record, a graph with named parts, or a dictionary of neighbours.
func (r *Reader) interpretObject(v node) (parsed, *fault) {
	if f := checkMembers(v); f != nil {
		return parsed{}, f
	}
	for _, key := range []string{"y", "matrix", "adjacency_matrix", "graph6", "g6", "sparse6"} {
		if found := member(v, key); found != nil && (dimensions(*found) >= 2 || key == "matrix" && !found.isLeaf()) {
			return r.interpret(*found)
		}
	}
	if member(v, edgeMembers...) != nil {
		return r.namedGraph(v)
	}
	if !isDictionaryOfNeighbours(v) {
		return parsed{}, faultAt(v.at(), `the object has no "matrix" or "y", and is not a graph or a dictionary of neighbours`)
	}
	return r.graphOf(v.at(), graphParts{lists: &v})
}

// isDictionaryOfNeighbours tells one from an object of named rows or matrices, whose values are not among its keys.
func isDictionaryOfNeighbours(v node) bool {
	keys := map[string]bool{}
	for _, it := range v.items {
		keys[it.key] = true
	}
	for _, it := range v.items {
		if it.isLeaf() {
			return false
		}
		_, numberedKey := smallInteger(it.key, wordDigits)
		for _, neighbour := range it.items {
			name, _ := vertexName(neighbour)
			if neighbour.link != 0 {
				name = neighbour.key
			}
			if !keys[name] && (!neighbour.isLeaf() && neighbour.open != '{' || !numberedKey && isVertexNumber(name) || it.open != '{' && isGraph6(name) && len(name) > 2) {
				return false
			}
		}
	}
	return true
}

// checkMembers refuses an object with something in it that is not a member.
func checkMembers(v node) *fault {
	for _, it := range v.items {
		if it.link == 0 || it.before == ' ' || it.before == '\n' {
			return faultAt(it.at(), "%s is out of place among the members", quoted(cellOf(it)))
		}
		if it.link == '>' {
			return faultAt(it.at(), "this is a directed graph or a list of rules; write an edge as u <-> v")
		}
	}
	return nil
}
