package read

import (
	"cmp"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

const (
	latexSpace = `\s|~|\\[,;:! ]|\\(?:hspace\*?|label|tag\*?)\{[^{}]*\}|\\(?:nonumber|notag)\b`
	// latexGap may part two formulas, or only lay out one.
	latexGap  = `&|\\q?quad\b|\\\\(?:\[[^\]]*\])?`
	latexSize = `\\(?:left|right|[bB]igg?[lr]?)\s*`
	// latexWords join two formulas.
	latexWords = `\\(?:text\w*|mbox|mathrm)\{[\s,.~]*(?:and|or|where|with|has|is|for|then|respectively)\b[^{}]*\}`
	// latexRelation has a formula of its own on each side.
	latexRelation = `=|\\(?:coloneqq|neq?|sim|simeq|cong|in|to|mapsto|(?:long|Long)?[rR]ightarrow)\b`
)

var (
	latexBegin = pattern.Lazy(`\\pmatrix\{|\\begin ?\{(?:[pbBvV]?(?:small)?matrix\*?\}(?:\[\w\])?|(?:array|tabular)\}(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\})`)
	// latexEnd also matches the brace after the last row of plain TeX's \pmatrix, which PARI/GP writes.
	latexEnd = pattern.Lazy(`\\end ?\{[^}]*\}|(?:^|\\cr)\s*\}`)
	// latexRowEnd is \\ with the extra space that it may ask for.
	latexRowEnd = pattern.Lazy(`\\\\(?:\[[^\]]*\])?|\\cr\b`)
	// latexLayout matches what only arranges the entries.
	latexLayout = pattern.Lazy(`\\[,;:! ]|\\(?:hline|toprule|midrule|bottomrule|hdashline|left|right)\b|\\(?:h?phantom|cline|noalign)\{[^}]*\}|[$~]`)
	// latexFont matches an entry in another font or colour.
	latexFont     = pattern.Lazy(`^(?:\\(?:math(?:bf|rm|sf|it)|textbf|boldsymbol|bm|textcolor\{\w+\})\s*)?\{(?:\\(?:bf|color\{\w+\}) *)?([-+\w ]*)\}$`)
	latexFraction = pattern.Lazy(`\\[dt]?frac\{((?:[^{}]|\{[^{}]*\})*)\}\{(\d+)\}`)

	// latexOpening matches what may stand directly before a matrix, and latexBoundary what must stand before that.
	latexOpening = pattern.Lazy(`(?:` + latexSpace + `|` + latexGap + `|` + latexSize + `(?:[(\[.]|\\\{)|(?:^|[^\\\w}])[(\[{]|` +
		`\\(?:displaystyle|textstyle|small|tiny|scriptsize|footnotesize|centering|boxed\{|ensuremath\{)|\\setlength\{?\\\w+\}?\{[^{}]*\}|\\renewcommand\{?\\arraystretch\}?\{[^{}]*\})$`)
	latexBoundary = pattern.Lazy(`(?:^|[,;:$]|\D\.|\\[\[\](]|\\(?:begin|caption|(?:sub)*section\*?)\{[^{}]*\}(?:\[\w*!?\w*\])?|\\end\{(?:equation|align|gather|center|table)\*?\}|\\item|` +
		latexRelation + `|` + latexWords + `)$`)
	// latexFalseBoundary matches a space or an operator that ends as a boundary does.
	latexFalseBoundary = pattern.Lazy(`(?:\\[,;:]|[-+*/]=)$`)
	sizeInTitle        = pattern.Lazy(` \(n ?= ?\d+\)`)
	// latexProse matches words outside a formula.
	latexProse = pattern.Lazy(`^[^\\=$]*[A-Za-z]{2}[^\\=$]*$`)
	// latexOperation matches the words that would change a matrix.
	latexOperation = pattern.Lazy(`(?i)(?:\b(?:det|inv|exp|adj|tr|mod|times|twice|minus|plus)|[-+*/^]|(?:^|\s)\d+|\b[A-Za-z])$`)

	// latexClosing matches what may stand directly after a matrix: it is its own transpose.
	latexClosing = pattern.Lazy(`^(?:` + latexSpace + `|` + latexSize + `(?:[)\].]|\\\})|[)\]}]|\^(?:[Tt]\b|\\top|\{(?:[Tt]|\\top|\\\w+\{[Tt]\})\})|_\{\w+ *\\times *\w+\})`)
	latexGapAt   = pattern.Lazy(`^(?:` + latexGap + `)`)
	latexEnding  = pattern.Lazy(`^(?:[,;$]|\.(?:\s*$|\s*[$\\]|\s+[A-Z])|\\[\])]|\\end\{|\\caption|` + latexRelation + `|` + latexWords + `)`)
	// latexNext matches the start of another formula, after a gap.
	latexNext = pattern.Lazy(`^(?:\\begin\{|\\left|[^=+*/^]{1,40}=)`)
)

func startsLaTeX(text string) bool {
	return (strings.Contains(text, `\begin`) || strings.Contains(text, `\pmatrix`)) && latexBegin().MatchString(text)
}

// latexContext returns the markup above a line, without comments.
func (r *Reader) latexContext(l line) string {
	if l.spaced {
		return ""
	}
	return strings.Join(mapped(strings.Split(r.above.context, "\n"), withoutLaTeXComment), "\n")
}

func withoutLaTeXComment(text string) string {
	for i := range len(text) {
		if text[i] == '%' && (i == 0 || text[i-1] != '\\') {
			return text[:i]
		}
	}
	return text
}

// checkBefore refuses a matrix that is not at the start of its formula.
func checkBefore(number int, above, before string) *fault {
	above = sizeInTitle().ReplaceAllString(above, "")
	text := above + "\n" + before[max(0, len(before)-512):]
	for !latexBoundary().MatchString(text) || latexFalseBoundary().MatchString(text) {
		opening := latexOpening().FindString(text)
		if opening == "" {
			lastLine := text[strings.LastIndexByte(text, '\n')+1:]
			onItsOwnLine := len(text) <= len(above) && !strings.ContainsAny(above, `\=$`) && !isEntry(lastLine)
			if onItsOwnLine || latexProse().MatchString(lastLine) && !latexOperation().MatchString(lastLine) && !strings.ContainsAny(above, "=") {
				return nil
			}
			return factorFault(line{text: strings.TrimSpace(lastLine[max(0, len(lastLine)-40):]), number: number})
		}
		if len(opening) == 2 && opening[0] != '\\' {
			opening = opening[1:] // the character before a bracket
		}
		text = text[:len(text)-len(opening)]
	}
	return nil
}

// checkAfter refuses a matrix that is not at the end of its formula, which may go on in later lines.
func (s *scanner) checkAfter(inFormula bool) *fault {
	gap, below := false, false
	for {
		s.rest = strings.TrimSpace(withoutLaTeXComment(s.rest))
		text := opening(s.rest)
		closing, gapMark := latexClosing().FindString(text), latexGapAt().FindString(text)
		switch {
		case text == "":
			next := s.r.lines.peekInBlock()
			if next.text == "" || !inFormula && !continuesFormula(strings.TrimSpace(next.text)) {
				return nil
			}
			s.r.lines.nextContent()
			s.line, s.rest, below = next, next.text, true
		case closing != "" || gapMark != "":
			s.rest, gap = s.rest[len(closing+gapMark):], gap || gapMark != ""
		case latexEnding().MatchString(text) && !strings.Contains(text, "mod"), (gap || below) && latexNext().MatchString(text) && (gap || !startsLaTeX(text)):
			return nil
		default:
			return factorFault(line{text: text, number: s.number()})
		}
	}
}

// continuesFormula reports whether a line below a bare matrix belongs to it.
func continuesFormula(text string) bool {
	text = opening(text)
	return startsWithOperator().MatchString(text) || strings.IndexByte(`\^_+*)]}&`, text[0]) >= 0 && !strings.HasPrefix(text, `\begin`) && !strings.Contains(text, "section") ||
		text[0] == '-' && !strings.HasPrefix(text, "--")
}

// readLaTeX reads a matrix environment, and accounts for the formula around it.
func (r *Reader) readLaTeX(first line) {
	begin := latexBegin().FindStringIndex(first.text)
	before, above := first.text[:begin[0]], r.latexContext(first)
	if withoutLaTeXComment(before) != before {
		r.takeTitle(first.from(before))
		return
	}
	f := checkBefore(first.number, above, before)
	s := scanner{r: r, line: first, rest: first.text[begin[1]:]}
	table, bad := s.latexRows(first.number)
	if s.rest = cmp.Or(s.rest, " "); bad != nil && !latexEnd().MatchString(s.line.text) {
		r.lines.skipUntil(func(l line) bool { return latexEnd().MatchString(l.text) || startsLaTeX(l.text) })
		if next := r.lines.peek(); !startsLaTeX(next.text) {
			r.lines.nextContent()
		}
	}
	inFormula := strings.ContainsAny(above[strings.LastIndexByte(above, '\n')+1:]+before, `=$\`)
	after := s.checkAfter(inFormula)
	var p parsed
	if f = cmp.Or(f, bad, after); f == nil {
		r.above.last, r.above.firm = line{}, false // what stands above is no header
		p, f = r.latexMatrix(first.number, table)
	}
	r.before.shape = inLaTeX
	r.emit(p, f)
	// The rest of the line is the context of the next matrix, which a refused one is an operand for.
	r.above = heading{present: true, context: ","}
	if after != nil {
		r.above.context = `\end{matrix}`
	}
	if startsLaTeX(s.rest) {
		s.leaveRest()
	} else {
		r.above.context += s.rest[max(0, len(s.rest)-256):]
		s.skipLine()
	}
}

// latexMatrix reads the rows, which may have a header and labels.
func (r *Reader) latexMatrix(start int, rows []row) (parsed, *fault) {
	if n := len(rows); n > 2 && len(rows[0].cells) == n && !isEntry(rows[0].cells[0]) && !isSigns(rows[0].cells[0]) &&
		haveWidth(rows, n) {
		header, labels := rows[0].cells[1:], firstColumn(rows[1:])
		if slices.Equal(header, labels) && (areNames(labels) || rows[0].cells[0] == "" && isCount(labels, fromZeroOrOne)) {
			p, f := r.matrix(start, dropFirstColumn(rows[1:]))
			p.vertices = cloned(labels)
			return p, f
		}
	}
	return r.matrix(start, rows)
}

// latexRows reads up to the end of the environment.
func (s *scanner) latexRows(start int) (rows []row, f *fault) {
	r := s.r
	var pending strings.Builder
	endRow := func() *fault {
		text := latexLayout().ReplaceAllString(pending.String(), "")
		if pending.Reset(); strings.TrimSpace(text) == "" {
			return nil
		}
		rows = append(rows, latexRow(text, s.number()))
		return cmp.Or(r.checkSize(start, len(rows)-1), r.hold(start, len(text)+cellBytes*len(rows[len(rows)-1].cells)))
	}
	for ampersands := 0; ; {
		text := withoutLaTeXComment(s.rest)
		end := latexEnd().FindStringIndex(text)
		if s.rest = ""; end != nil {
			text, s.rest = text[:end[0]], text[end[1]:]
		}
		for {
			at := latexRowEnd().FindStringIndex(text)
			part := text
			if at != nil {
				part, text = text[:at[0]], text[at[1]:]
			}
			if ampersands += strings.Count(part, "&"); ampersands > r.options.MaxSize {
				return nil, r.tooMany(s.number(), "entries in this row")
			}
			if pending.WriteString(part + " "); pending.Len() > r.lines.longest {
				return nil, r.tooLarge(start)
			}
			if at == nil && end == nil {
				break
			}
			if ampersands, f = 0, endRow(); f != nil || at == nil {
				return rows, f
			}
		}
		if !s.advance() {
			return nil, faultAt(start, `the matrix is cut short: it has no \end`)
		}
	}
}

func latexRow(text string, number int) row {
	cells := strings.Split(text, "&")
	for i, cell := range cells {
		if cells[i] = strings.TrimSpace(cell); strings.Contains(cell, "{") {
			cells[i] = latexFont().ReplaceAllString(latexFraction().ReplaceAllString(cells[i], "($1)/$2"), "$1")
		}
	}
	return row{cells, number}
}
