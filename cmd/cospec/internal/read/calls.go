package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file knows the functions that make a matrix of their arguments. Names are as baseName gives them.

var (
	arrayFunctions  = []string{"array", "asarray", "tensor"}
	rowFunctions    = []string{"array", "asarray", "tensor", "vector", "c", `\`}
	matrixFunctions = []string{"matrix", "mat", "array", "asarray", "tensor", "matrixform", "immutablematrix", "immutabledensematrix",
		"mutabledensematrix", "symmetric", "symmetricmatrix", "dataframe", "structure", "rbind", "cbind", "c", "mod", "lift", "int", "int64", "bigint",
		"adjacencygraph", "from_numpy_array", "from_numpy_matrix"}
	matrixSpaces = []string{"matrixalgebra", "matrixring", "rmatrixspace", "kmatrixspace"}

	// integerRing matches the names of rings, and of number types, that leave entries as they are.
	integerRing = pattern.Lazy(`^(?:ZZ|QQ|RR|RDF|SR|AA|[ZQKR]|Integers|IntegerRing|Rationals|RationalField|` +
		`(?:np\.|numpy\.|torch\.)?(?:u?int|float|double|long)_?\d*|object|anything|integer|numeric)$`)
	// inertOptions change how a matrix is stored or shown. Reading by rows or by columns is the same.
	inertOptions = []string{"byrow", "sparse", "immutable", "mutable", "copy", "order", "storage", "dimnames", ".Dimnames", "readonly", "attributes", "index", "columns"}
	sizeOptions  = []string{"nrow", "ncol", "nrows", "ncols", "dim", ".Dim"}
	ringOptions  = []string{"dtype", "datatype", "ring", "base_ring"}
)

// baseName returns the name of a call without its package or its capitals.
func baseName(n node) string {
	if n.isLeaf() {
		return ""
	}
	return strings.ToLower(n.text[strings.LastIndexAny(n.text, ".-")+1:])
}

func isKnownFunction(name string) bool {
	name = baseName(node{text: name, open: '('})
	return slices.Contains(matrixFunctions, name) || slices.Contains(graphFunctions, name) || slices.Contains(matrixSpaces, name) || name == "rec"
}

func unknownFunction(line int, name string) *fault {
	return faultAt(line, "the function %.40q is not known; give the matrix itself", name)
}

func unknownArgument(it, call node) *fault {
	return faultAt(it.at(), "the argument %s of %s is not understood; give the matrix itself", quoted(cellOf(it)), call.text)
}

func isIntegerRing(n node) bool { return len(n.items) == 0 && integerRing().MatchString(n.text) }

// arguments are those of a call that makes a matrix.
type arguments struct {
	entries *node
	sizes   []int
}

func matrixArguments(call node) (a arguments, f *fault) {
	for _, it := range call.items {
		size, isSize := vertexNumber(strings.TrimSuffix(it.text, "L"))
		named := func(options []string) bool { return it.link == 0 || slices.Contains(options, it.key) }
		switch {
		case it.before == ' ' || it.before == '\n' || it.before == ';':
			return a, unknownArgument(it, call)
		case isSize && it.isLeaf() && named(sizeOptions):
			a.sizes = append(a.sizes, size)
		case it.link != 0 && it.text == "c" && named(sizeOptions):
			for _, cell := range rowOf(it.unkeyed()).cells {
				size, _ := vertexNumber(cell)
				a.sizes = append(a.sizes, size)
			}
		case isIntegerRing(it) && named(ringOptions), it.link != 0 && named(inertOptions):
		case it.key == "shape" && (it.text == "symmetric" || it.open == '[' && slices.Contains([]string{"", "symmetric"}, strings.Join(rowOf(it.unkeyed()).cells, ""))):
		case a.entries == nil && !it.isLeaf() && (it.text == "" || dimensions(it) > 0) && named([]string{"data", "entries"}):
			a.entries = new(it.unkeyed())
		case it.link != 0 || baseName(call) != "mod" || !isInA(it.text):
			return a, unknownArgument(it, call)
		}
	}
	return a, nil
}

// interpretCall reads a constructor with its entries, and perhaps a ring and sizes.
func (r *Reader) interpretCall(call node) (parsed, *fault) {
	name := baseName(call)
	switch {
	case slices.Contains(graphFunctions, name):
		return r.graphCall(call)
	case name == "rec":
		return r.grapeGraph(call)
	case name == "importstring" && len(call.items) == 2 && strings.HasSuffix(call.items[1].text, "6"): // Mathematica's, of "Graph6" or "Sparse6"
		return r.interpret(call.items[0])
	case !slices.Contains(matrixFunctions, name):
		return parsed{}, unknownFunction(call.at(), call.text)
	case call.open == '[' && strings.Contains(name, "int"), call.open == '{', name == "rbind", name == "cbind", // Julia's Int[…]
		call.text == "matrix" && len(call.items) > 1 && all(call.items, isFlat), // Maxima's rows
		name == "mat" && len(call.items) == 1 && call.items[0].isLeaf():         // PARI/GP's matrix of size 1
		return r.matrix(call.at(), rowsOf(call))
	}
	a, f := matrixArguments(call)
	switch {
	case f != nil:
		return parsed{}, f
	case a.entries == nil || name == "mod" && len(a.sizes) > 0:
		return parsed{}, faultAt(call.at(), "this call of %s has no list of integer entries", name)
	case name == "symmetricmatrix":
		return r.lowerTriangle(call.at(), a)
	case len(a.sizes) > 0:
		return r.sizedMatrix(call.at(), a)
	case a.entries.isList() && !a.entries.isObject() && (!slices.Contains(arrayFunctions, name) || !r.wantsEdges() && len(a.entries.items) <= 2):
		return r.matrix(call.at(), rowsOf(*a.entries))
	}
	return r.interpret(*a.entries)
}

// sizedMatrix reads entries whose size was declared: in rows, in one list, or by their places.
func (r *Reader) sizedMatrix(start int, a arguments) (parsed, *fault) {
	n := a.sizes[0]
	if f := r.checkSize(start, n); f != nil {
		return parsed{}, f
	}
	if len(a.sizes) > 2 || a.sizes[len(a.sizes)-1] != n {
		return parsed{}, faultAt(start, "the matrix is not square: it is declared %d by %d", n, a.sizes[len(a.sizes)-1])
	}
	if a.entries.isObject() && len(a.sizes) == 2 {
		return r.placedEntries(start, n, *a.entries)
	}
	if a.entries.text != "" && !slices.Contains(rowFunctions, baseName(*a.entries)) {
		return parsed{}, unknownFunction(start, a.entries.text)
	}
	rows := rowsOf(*a.entries)
	if len(rows) == 1 && len(rows[0].cells) == n*n {
		flat := rows[0]
		rows = nil
		for i := range n {
			rows = append(rows, row{flat.cells[i*n : (i+1)*n], flat.line})
		}
	}
	if len(rows) != n {
		return parsed{}, faultAt(start, "the matrix is declared %[1]d by %[1]d, but its entries do not fill that", n)
	}
	return r.matrix(start, rows)
}

// placedEntries reads Maple's {(1, 2) = 5}, counted from 1, or Sage's {(0, 1): 5}, counted from 0.
func (r *Reader) placedEntries(start, n int, places node) (parsed, *fault) {
	if f := checkMembers(places); f != nil {
		return parsed{}, f
	}
	grid := newGrid(start, n)
	for _, it := range places.items {
		first := 0
		if it.link == '=' {
			first = 1
		}
		i, j, ok := row{cells: strings.Split(strings.Trim(it.key, "()"), ", ")}.isPair()
		if !ok || min(i, j) < first || max(i, j)-first >= n {
			return parsed{}, faultAt(it.at(), "the place %.40q is not in a matrix of size %d, counted from %d", it.key, n, first)
		}
		if f := grid.set(it.at(), i-first, j-first, cellOf(it.unkeyed())); f != nil {
			return parsed{}, f
		}
	}
	return r.matrix(start, grid.filled())
}

// lowerTriangle reads Magma's SymmetricMatrix, which lists the entries up to the diagonal.
func (r *Reader) lowerTriangle(start int, a arguments) (parsed, *fault) {
	cells, n := rowOf(*a.entries).cells, 0
	for n*(n+1)/2 < len(cells) {
		n++
	}
	if n*(n+1)/2 != len(cells) || slices.ContainsFunc(a.sizes, func(size int) bool { return size != n }) {
		return parsed{}, faultAt(start, "the %d entries do not fill the triangle of this symmetric matrix", len(cells))
	}
	if f := r.checkSize(start, n); f != nil {
		return parsed{}, f
	}
	rows := newGrid(start, n)
	for i := range n {
		for j := range i + 1 {
			rows[i].cells[j], rows[j].cells[i], cells = cells[0], cells[0], cells[1:]
		}
	}
	return r.matrix(start, rows)
}

// grid is a matrix whose entries come by their places.
type grid []row

// newGrid takes a size that has been checked.
func newGrid(start, n int) grid {
	rows := make(grid, n)
	for i := range rows {
		rows[i] = row{make([]string, n), start}
	}
	return rows
}

func (g grid) set(line, i, j int, cell string) *fault {
	if g[i].cells[j] != "" || cell == "" {
		return faultAt(line, "entry (%d, %d) is empty or given twice", i+1, j+1)
	}
	g[i].cells[j], g[i].line = cell, line
	return nil
}

// filled returns the rows with 0 wherever no entry was given.
func (g grid) filled() []row {
	for _, t := range g {
		for j, cell := range t.cells {
			t.cells[j] = cmp.Or(cell, "0")
		}
	}
	return g
}
