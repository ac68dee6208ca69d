package read

import (
	"cmp"
	"slices"
	"strings"
)

// This file reads edges below a line with the numbers of vertices and edges, as nauty's listg -e writes them.

// isPairs reports whether a row is natural numbers, and an even number of them.
func isPairs(t tableRow) bool {
	return t.width%2 == 0 && t.width > 0 && all(t.cells, isVertexNumber)
}

// chainLength follows graphs that are each a line "n m" and m edges, several to a
// line, as listg -e writes them. It returns how many begin and how many edges the
// last lacks, or 0 graphs if the rows are no such chain.
func chainLength(table []tableRow) (graphs, lacking int) {
	n := 0
	for _, t := range table {
		if lacking == 0 {
			var ok bool
			if n, lacking, ok = t.isPair(); !ok || n == 0 || lacking/n > n {
				return 0, 0
			}
			graphs++
			continue
		}
		outside := func(cell string) bool {
			v, _ := vertexNumber(cell)
			return v > n
		}
		if lacking -= t.width / 2; !isPairs(t) || lacking < 0 || slices.ContainsFunc(t.cells, outside) {
			return 0, 0
		}
	}
	return graphs, lacking
}

// isChain reports whether a table is such a chain, and no plain list of edges or matrix.
func (r *Reader) isChain(table []tableRow, more, afterCounted bool) bool {
	graphs, lacking := chainLength(table)
	n, _, isPair := table[0].isPair()
	switch wide := slices.ContainsFunc(table, func(t tableRow) bool { return t.width > 2 && isPairs(t) }); {
	case isPair && r.above.firm && n == r.above.order && listgHeading().MatchString(r.above.last.text):
		return true
	case graphs == 0 || lacking > 0 && !more && !wide:
		return false
	case wide || afterCounted && (len(table) != 2 || !isSymmetric(rowsOfTable(table))):
		return true
	case graphs == 1 || r.options.Format == formatEdges || len(table) < 3:
		return false
	}
	r.remark("the lines were read as several graphs, each below its numbers of vertices and edges; --input-format edges makes them all edges")
	return true
}

// continuesCounts reports whether the blank line after "n 0" is listg's empty line of edges.
func (r *Reader) continuesCounts(table []tableRow) bool {
	if graphs, lacking := chainLength(table); graphs == 0 || lacking > 0 || r.above.firm || r.before.shape == counted {
		return false
	}
	rows := r.peekRows(r.window())
	graphs, lacking := chainLength(rows)
	return graphs > 0 && (lacking == 0 || len(rows) == r.window())
}

// readCounted reads "n m" and m edges.
func (r *Reader) readCounted(counts tableRow) {
	n, m, _ := counts.isPair()
	g := r.newGraph(cmp.Or(r.above.last.number, counts.line))
	g.fail(r.checkSize(counts.line, n))
	for g.fault == nil && g.mentions < m {
		l, ok := r.lines.nextInBlock()
		if !ok {
			break
		}
		from := ""
		for field := range strings.FieldsFuncSeq(l.text, isListSeparator) {
			switch {
			case !isVertexNumber(field):
				g.failAt(l.number, "%.40q is not a vertex", field)
			case from == "":
				from = field
			default:
				g.join(l.number, from, field, 1)
				from = ""
			}
		}
		if from != "" {
			g.failAt(l.number, "expected the edges of %d vertices, each a pair", n)
		}
	}
	g.checkEdgeCount(counts.line, m)
	g.setOrder(counts.line, n, 0)
	next := r.peekRow()
	_, _, another := next.isPair()
	if next.startsWithEntry() && (!another || r.above.firm) {
		g.failAt(next.line, "there is more than the %d edges that line %d announces", m, counts.line)
	}
	if r.before.shape = counted; g.fault != nil {
		r.lines.skipBlock()
	} else if another {
		r.later(func() {
			r.lines.nextContent()
			r.readCounted(next)
		})
	}
	r.emit(g.result())
}
