package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// integerRing matches the names of rings, and of number types, that leave entries as they are.
	integerRing = pattern.Lazy(`^(?:ZZ|QQ|RR|RDF|SR|AA|[ZQKR]|Integers|IntegerRing|Rationals|RationalField|(?:np\.|numpy\.)?(?:int|float)\d*|object)$`)
	// constructors are the functions whose value is the matrix in their argument.
	constructors = []string{"matrix", "mat", "array", "asarray", "tensor", "matrixform", "immutablematrix", "immutabledensematrix",
		"mutabledensematrix", "rbind", "cbind", "c", "mod", "lift", "int", "int64", "bigint", "graph"}
)

// cellOf returns the text of an entry. A group is none, and its text says what it was.
func cellOf(it item) string {
	switch {
	case isLeaf(it) && it.key == "":
		return it.text
	case isLeaf(it):
		return it.key + ":" + it.text
	case len(it.items) == 1 && it.open == '(' && (it.text == "" || integerRing().MatchString(it.text)): // np.int64(2)
		return cellOf(it.items[0])
	}
	return it.text + string(it.open) + " " + string(closerOf(it.open))
}

func rowOf(g item) row {
	if isLeaf(g) || g.text != "" && !slices.Contains(constructors, baseName(g)) {
		return row{[]string{cellOf(g)}, g.line}
	}
	if g.text != "" && len(g.items) == 1 && !isLeaf(g.items[0]) { // array([…]) as a row
		return rowOf(g.items[0])
	}
	t := row{make([]string, len(g.items)), g.line}
	for i, it := range g.items {
		t.cells[i] = cellOf(it)
	}
	return t
}

// baseName returns the name of a call without its package or its capitals.
func baseName(g item) string { return strings.ToLower(g.text[strings.LastIndex(g.text, ".")+1:]) }

// rowsOf returns the rows of a list of lists, or of one list with breaks in it.
func rowsOf(g item) (rows []row) {
	nested := len(g.items) > 0 && !isLeaf(g.items[0]) && len(rowOf(g.items[0]).cells) != 1 ||
		!slices.ContainsFunc(g.items, isLeaf)
	for i, it := range g.items {
		switch {
		case nested:
			rows = append(rows, rowOf(it))
			continue
		case i == 0 || it.startsRow:
			rows = append(rows, row{line: it.line})
		}
		rows[len(rows)-1].cells = append(rows[len(rows)-1].cells, cellOf(it))
	}
	return rows
}

func (r *Reader) interpretValue(v item) (parsed, *fault) {
	switch {
	case v.text != "":
		return r.interpretCall(v)
	case len(v.items) > 0 && v.items[0].key != "":
		return r.interpretObject(v)
	case v.open == '(' && len(v.items) == 1 && v.items[0].open == '[':
		return r.interpretValue(v.items[0])
	}
	rows := rowsOf(v)
	// Python writes edges as tuples.
	tuples := r.options.Format == formatAuto && len(rows) > 2 && v.items[0].open == '(' && looksLikeEdges(rows)
	if len(rows) > 0 && (tuples || r.wantsEdges()) {
		return r.edgeList(rows)
	}
	return r.matrix(v.line, rows)
}

// interpretObject reads a mate, a result record, or a dictionary of neighbours.
func (r *Reader) interpretObject(v item) (parsed, *fault) {
	for _, key := range []string{"y", "matrix"} {
		if at := slices.IndexFunc(v.items, func(it item) bool { return it.key == key && !isLeaf(it) }); at >= 0 {
			return r.interpretValue(v.items[at])
		}
	}
	var lists []neighbourList
	for _, it := range v.items {
		if _, numbered := vertexNumber(it.key); !numbered || it.open != '[' {
			return parsed{}, faultAt(v.line, `the object has no "matrix" or "y", and is not a dictionary of neighbours`)
		}
		lists = append(lists, neighbourList{it.key, rowOf(it).cells, it.line})
	}
	return r.fromLists(v.line, lists, false)
}

// interpretCall reads a constructor with its entries, and perhaps a ring and sizes.
func (r *Reader) interpretCall(call item) (parsed, *fault) {
	name := baseName(call)
	switch {
	case !slices.Contains(constructors, name):
		return parsed{}, faultAt(call.line, "the function %.40q is not known; give the matrix itself", call.text)
	case call.open == '[' && !strings.Contains(name, "matrix"), name == "rbind", name == "cbind": // Julia's Int[…]
		return r.matrix(call.line, rowsOf(call))
	case name == "mat" && len(call.items) == 1 && isLeaf(call.items[0]): // PARI/GP's matrix of size 1
		return r.matrix(call.line, rowsOf(call))
	}
	var entries *item
	var sizes []int
	for i, it := range call.items {
		size, isSize := vertexNumber(it.text)
		switch {
		case isSize && isLeaf(it):
			sizes = append(sizes, size)
		case entries == nil && !isLeaf(it) && !integerRing().MatchString(it.text) && (it.key == "" || it.key == "data" || it.key == "entries"):
			entries = &call.items[i]
		case it.key == "" && !integerRing().MatchString(it.text) && (name != "mod" || !isInA(it.text)):
			return parsed{}, faultAt(it.line, "the argument %.40q of %s is not understood; give the matrix itself", cellOf(it), name)
		}
	}
	switch {
	case entries == nil || name == "mod" && len(sizes) > 0:
		return parsed{}, faultAt(call.line, "this call of %s has no list of integer entries", name)
	case name == "graph" && len(entries.items) > 0 && entries.items[0].key == "" && entries.text == "":
		return r.edgeList(rowsOf(*entries))
	case len(sizes) == 0:
		return r.interpretValue(*entries)
	}
	return r.sizedMatrix(call.line, sizes, rowsOf(*entries))
}

// sizedMatrix reads entries, flat or in rows, whose size was declared.
func (r *Reader) sizedMatrix(start int, sizes []int, given []row) (parsed, *fault) {
	n := sizes[0]
	if f := r.checkSize(start, n); f != nil {
		return parsed{}, f
	}
	if len(sizes) > 2 || sizes[len(sizes)-1] != n {
		return parsed{}, faultAt(start, "the matrix is not square: it is declared %d by %d", n, sizes[len(sizes)-1])
	}
	rows := given
	if len(given) == 1 && len(given[0].cells) == n*n {
		rows = nil
		for i := range n {
			rows = append(rows, row{given[0].cells[i*n : (i+1)*n], given[0].line})
		}
	}
	if len(rows) != n {
		return parsed{}, faultAt(start, "the matrix is declared %[1]d by %[1]d, but its entries do not fill that", n)
	}
	return r.matrix(start, rows)
}
