package read

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/graphs"
)

// row is the cells of one row of a matrix, as text.
type row struct {
	cells []string
	line  int
}

// scratch is storage that one input after another uses.
type scratch struct {
	entries []int64
	rows    [][]int64
}

// square returns a matrix of size n over the entries that are there, valid until the next call.
func (s *scratch) square(n int) [][]int64 {
	s.entries, s.rows = slices.Grow(s.entries[:0], n*n)[:n*n], s.rows[:0]
	for i := range n {
		s.rows = append(s.rows, s.entries[i*n:(i+1)*n])
	}
	return s.rows
}

// matrix converts rows that must be square and symmetric.
func (r *Reader) matrix(start int, rows []row) (parsed, *fault) {
	if f := r.checkShape(start, rows); f != nil {
		return parsed{}, f
	}
	spellOutSigns(rows)
	n := len(rows)
	integers := r.scratch.square(n)
	others := largeEntries{n: n}
	for i, row := range rows {
		for j, text := range row.cells {
			if j < i && text == rows[j].cells[i] {
				integers[i][j] = integers[j][i]
				continue
			}
			v, x, f := r.entry(row.line, i, j, text)
			if f != nil {
				return parsed{}, f
			}
			integers[i][j] = v
			if j < i && (v != integers[j][i] || x.String() != others.at(j, i).String()) {
				return parsed{}, faultAt(row.line, "the matrix is not symmetric: entry (%d, %d) is %.40s, but entry (%d, %d) is %.40s",
					i+1, j+1, text, j+1, i+1, rows[j].cells[i])
			}
			if _, small := x.Int64(); !small && j >= i {
				if f := r.hold(row.line, others.set(i, j, x)); f != nil {
					return parsed{}, f
				}
			}
		}
	}
	if others.rows == nil {
		return r.integerMatrix(start, integers)
	}
	if r.options.GraphsOnly {
		return parsed{}, notAGraph(start)
	}
	m, err := others.matrix(integers)
	return parsed{line: start, size: n, matrix: m}, asFault(start, err)
}

// entry returns a cell as a word v, or else as a number x. The other of the two is 0.
func (r *Reader) entry(line, i, j int, text string) (v int64, x algorithm.Number, f *fault) {
	v, small := smallInteger(text, r.options.MaxDigits)
	if small {
		return v, x, nil
	}
	x, err := r.options.parseEntry(text)
	if err != nil {
		return 0, x, faultAt(line, "entry (%d, %d), %.40q, %v", i+1, j+1, text, err)
	}
	if v, small = x.Int64(); small {
		return v, algorithm.Number{}, nil
	}
	return 0, x, nil
}

// largeEntries holds the entries of a symmetric matrix that are not words.
type largeEntries struct {
	n           int
	rows        [][]algorithm.Number // nil if there are none
	terms       int
	denominator exact.Int
	common      int // the bytes that the longest entry and the denominator add to the others
}

func (e *largeEntries) at(i, j int) algorithm.Number {
	if e.rows == nil {
		return algorithm.Number{}
	}
	return e.rows[i][j]
}

// set stores an entry and its mirror image, and returns the memory that they add.
// A short text such as 9^999 or a^63 may add much.
func (e *largeEntries) set(i, j int, x algorithm.Number) (bytes int) {
	const numberBytes, termBytes = 40, 16
	if e.rows == nil {
		e.rows, bytes = make([][]algorithm.Number, e.n), e.n*e.n*numberBytes
		for k := range e.rows {
			e.rows[k] = make([]algorithm.Number, e.n)
		}
		e.denominator = exact.One
	}
	e.rows[i][j], e.rows[j][i] = x, x
	coefficients := x.Coefficients()
	for _, c := range coefficients {
		bytes += termBytes + 3*c.Num().BitLen()/8
		e.denominator = exact.LCM(e.denominator, exact.FromBig(c.Denom()))
	}
	e.terms = max(e.terms, len(coefficients))
	common := e.n * e.n * e.terms * (termBytes + e.denominator.BitLen()/8)
	bytes, e.common = bytes+common-e.common, common
	return bytes
}

func (e *largeEntries) matrix(integers [][]int64) (*algorithm.Matrix, error) {
	for i, row := range integers {
		for j, v := range row[:i+1] {
			if v != 0 {
				x := algorithm.NewNumber(big.NewRat(v, 1))
				e.rows[i][j], e.rows[j][i] = x, x
			}
		}
	}
	return algorithm.NewNumberMatrix(e.rows)
}

// spellOutSigns rewrites a matrix of +, - and 0, as Seidel matrices are printed. Without
// a + or a zero diagonal, its dashes could stand for anything, and are left to be refused.
func spellOutSigns(rows []row) {
	plus, zeroDiagonal := false, true
	for i, t := range rows {
		if !all(t.cells, func(cell string) bool { return cell == "0" || cell == "+" || cell == "-" }) {
			return
		}
		plus, zeroDiagonal = plus || slices.Contains(t.cells, "+"), zeroDiagonal && t.cells[i] == "0"
	}
	if len(rows) == 1 || !plus && !zeroDiagonal {
		return
	}
	for _, t := range rows {
		for j, cell := range t.cells {
			if cell != "0" {
				t.cells[j] = cell + "1"
			}
		}
	}
}

func (r *Reader) checkShape(start int, rows []row) *fault {
	if len(rows) == 0 || len(rows) == 1 && len(rows[0].cells) == 0 {
		return faultAt(start, "the matrix is empty")
	}
	width := len(rows[0].cells)
	if f := r.checkSize(start, width); f != nil {
		return f
	}
	for _, row := range rows {
		for _, text := range row.cells {
			if len(text) > 1 && !isDigit(text[len(text)-1]) && isEllipsis(text) {
				return faultAt(row.line, "%.40q stands for entries that were left out; print or save the matrix in full", text)
			}
		}
	}
	for i, row := range rows {
		switch {
		case len(row.cells) == width:
		case len(rows) > 2 && (isTriangle(rows, 1) || isTriangle(rows, -1)):
			return faultAt(start, "the rows differ in length, as in a triangle, which may or may not have its diagonal; give the matrix in full")
		default:
			return faultAt(row.line, "the rows differ in length: row %d has %d entries, but row 1 has %d%s", i+1, len(row.cells), width, oddCell(rows[0], row))
		}
	}
	if len(rows) != width {
		return faultAt(start, "the matrix is not square: it is %d by %d", len(rows), width)
	}
	return nil
}

// oddCell names a cell that is no entry, as the likely reason why rows differ in length.
func oddCell(rows ...row) string {
	for _, t := range rows {
		if at := slices.IndexFunc(t.cells, func(cell string) bool { return !isEntry(cell) }); at >= 0 && t.cells[at] != "" {
			return "; " + quoted(t.cells[at]) + " is not an entry"
		}
	}
	return ""
}

func haveWidth(rows []row, width int) bool {
	return all(rows, func(t row) bool { return len(t.cells) == width })
}

// isTriangle reports whether each row is longer than the last by step.
func isTriangle(rows []row, step int) bool {
	for i, t := range rows {
		if len(t.cells) != len(rows[0].cells)+i*step {
			return false
		}
	}
	return true
}

// isSymmetric reports whether rows are a square that is symmetric as it is written.
func isSymmetric(rows []row) bool {
	for i, t := range rows {
		if len(t.cells) != len(rows) {
			return false
		}
		for j := range i {
			if t.cells[j] != rows[j].cells[i] {
				return false
			}
		}
	}
	return true
}

// squares cuts rows into two or more symmetric matrices of at least the given size,
// printed with nothing between them. It returns nil if they are no such stack.
func squares(rows []row, least int) (stack [][]row) {
	for len(rows) > 0 {
		n := len(rows[0].cells)
		if n < least || n > len(rows) || stack == nil && n == len(rows) || !isSymmetric(rows[:n]) {
			return nil
		}
		stack, rows = append(stack, rows[:n]), rows[n:]
	}
	return stack
}

// emitStack queues matrices that share a heading.
func (r *Reader) emitStack(stack [][]row) {
	h := r.above
	for _, rows := range stack {
		r.emit(r.matrix(rows[0].line, rows))
		r.above = heading{present: h.fault != nil, fault: h.fault}
	}
	r.above = heading{}
}

// integerMatrix takes a symmetric matrix. One that is the adjacency matrix of a
// simple graph stands for that graph when another of its matrices is asked for;
// any other is taken to be that matrix already. It may overwrite the rows.
func (r *Reader) integerMatrix(start int, rows [][]int64) (parsed, *fault) {
	if kind := r.options.Matrix; r.options.GraphsOnly || kind != "" && kind != algorithm.Adjacency && graphs.IsSimple(rows) {
		return r.adjacencyMatrix(start, rows, graphs.IsSimple(rows))
	}
	m, err := algorithm.NewMatrix(rows)
	return parsed{line: start, size: len(rows), matrix: m}, asFault(start, err)
}

// adjacencyMatrix takes the adjacency matrix of a graph, and overwrites it.
func (r *Reader) adjacencyMatrix(start int, adjacency [][]int64, simple bool) (parsed, *fault) {
	n, kind := len(adjacency), r.options.Matrix
	switch {
	case n == 0:
		return parsed{}, faultAt(start, "the graph has no vertices")
	case r.options.GraphsOnly && !simple:
		return parsed{}, notAGraph(start)
	case r.options.GraphsOnly:
		code := graphs.AppendGraph6(nil, n, func(i, j int) bool { return adjacency[i][j] != 0 })
		return parsed{line: start, size: n, graph6: string(code), isGraph: true}, nil
	case !simple && kind != "" && kind != algorithm.Adjacency:
		return parsed{}, faultAt(start, "the graph has loops or weights, but --matrix %s needs a simple graph", kind)
	}
	if err := graphs.Convert(adjacency, graphs.Kind(kind)); err != nil {
		return parsed{}, asFault(start, err)
	}
	m, err := algorithm.NewMatrix(adjacency)
	return parsed{line: start, size: n, matrix: m, isGraph: simple}, asFault(start, err)
}

func notAGraph(line int) *fault {
	return faultAt(line, "this is not a simple graph: its matrix has a loop, or an entry other than 0 and 1")
}

// quoted shows a token in a message.
func quoted(text string) string { return fmt.Sprintf("%.40q", strings.TrimSpace(text)) }

func (t row) quoted() string { return quoted(strings.Join(t.cells, " ")) }
