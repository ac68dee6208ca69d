package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// latexStart matches the start of a matrix, or a line of the markup around one.
	latexStart = pattern.Lazy(`\\begin\{|^(?:\\end\{\w+\*?\}|\\\[|\\\]|\$+|(?:\w+ *= *)?\\(?:left|right) *[()\[\]])[.,]?$`)
	latexBegin = pattern.Lazy(`\\begin\{(?:[pbBvV]?(?:small)?matrix\*?\}(?:\[\w\])?|(?:array|tabular)\}\{(?:[^{}]|\{[^{}]*\})*\})`)
	latexEnd   = pattern.Lazy(`\\end\{[^}]*\}`)
	// latexRowEnd is \\ with the extra space that it may ask for.
	latexRowEnd   = pattern.Lazy(`\\\\(?:\[[^\]]*\])?|\\cr\b`)
	latexSpacing  = pattern.Lazy(`\\[,;:! ]|\\hline|\\h?phantom\{[^}]*\}|\\left|\\right|[$~]`)
	latexFraction = pattern.Lazy(`\\[dt]?frac\{((?:[^{}]|\{[^{}]*\})*)\}\{(\d+)\}`)
	// latexBefore and latexAfter match what would change the matrix from outside.
	latexBefore = pattern.Lazy(`(?:\\[dt]?frac\{.*\}|-|(?:^|[= $])\d+)\s*(?:\\left *[(\[])?\s*$`)
	latexAfter  = pattern.Lazy(`^\s*(?:\\right *[)\]])?\s*(?:[-+*/]|\^\{?[-\d])`)
)

// readLaTeX reads a matrix environment.
func (r *Reader) readLaTeX(first line) {
	r.oneLine = false
	begin := latexBegin().FindStringIndex(first.text)
	if begin == nil {
		r.title = first
		if !strings.Contains(first.text, `\begin`) && r.started {
			r.title = line{}
		}
		return
	}
	var rows []row
	var pending strings.Builder
	endRow := func(number int) {
		if text := latexSpacing().ReplaceAllString(pending.String(), ""); strings.TrimSpace(text) != "" {
			cells := strings.Split(latexFraction().ReplaceAllString(text, "($1)/$2"), "&")
			for i := range cells {
				cells[i] = strings.TrimSpace(cells[i])
			}
			rows = append(rows, row{cells, number})
		}
		pending.Reset()
	}
	for l, ok := (line{first.text[begin[1]:], first.number}), true; ok && len(rows) <= r.options.MaxSize; l, ok = r.lines.next() {
		text, _, _ := strings.Cut(l.text, "%")
		end := latexEnd().FindStringIndex(text)
		after := ""
		if end != nil {
			text, after = text[:end[0]], text[end[1]:]
		}
		for i, part := range latexRowEnd().Split(text, -1) {
			if i > 0 {
				endRow(l.number)
			}
			pending.WriteString(part + " ")
		}
		if end == nil {
			continue
		}
		endRow(l.number)
		p, f := r.matrix(first.number, rows)
		if latexBefore().MatchString(first.text[:begin[0]]) || latexAfter().MatchString(after) {
			f = faultAt(first.number, "the matrix has a factor, a term or a power beside it; give the matrix alone")
		}
		r.emit(first.number, p, f)
		if latexBegin().MatchString(after) {
			r.lines.push(line{after, l.number})
		}
		return
	}
	r.lines.skipBlock()
	if f := r.checkSize(first.number, len(rows)); f != nil {
		r.refuse(f)
		return
	}
	r.refuse(faultAt(first.number, `the matrix is cut short: it has no \end`))
}
