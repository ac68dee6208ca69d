package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// Edges may be written 1-2 or 1 -- 2, several to a line, as cospec's own text has them.

const edgesLabel = "Edges:"

var dashesStart = pattern.Lazy(`^(?:` + edgesLabel + ` *)?\d{1,3}(?:--?| -- )\d{1,3}(?:[,;\s]|$)`)

func (r *Reader) readDashes(first line) {
	g := r.newGraph(first.number)
	g.fail(r.checkFragment(first))
	first.text = strings.TrimPrefix(strings.TrimSpace(first.text), edgesLabel)
	for l, ok := first, true; ok; l, ok = r.lines.nextInBlock() {
		if l.number > first.number && (areAlike(r.above.last.text, l.text) || strings.HasPrefix(l.text, edgesLabel)) {
			r.lines.push(l)
			break
		}
		for edge := range strings.FieldsFuncSeq(strings.ReplaceAll(l.text, " -- ", "-"), isListSeparator) {
			from, to, _ := strings.Cut(edge, "-")
			if to = strings.TrimPrefix(to, "-"); !isVertexNumber(from) || !isVertexNumber(to) {
				g.failAt(l.number, "%.40q is not an edge such as 1-2", edge)
			}
			if g.join(l.number, from, to, 1); g.fault != nil {
				break
			}
		}
	}
	g.settleVertices()
	r.emit(g.result())
}
