package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// Pajek has sections: "*Vertices n" with a line for any vertex that has a name, then edges, lists or a matrix.

var (
	pajekStart   = pattern.Lazy(`^\*(?i:network|vertices|edges|arcs|edgeslist|arcslist)\b[^*]*$`)
	pajekNetwork = pattern.Lazy(`^\*(?i:network|vertices)\b`)
	// pajekVertex matches a number, a name, and how the vertex is drawn.
	pajekVertex = pattern.Lazy(`^(\d+)(?:\s+("[^"]*"|\S+)(?:\s.*)?)?$`)
	// pajekDrawing matches the attributes at the end of an edge.
	pajekDrawing = pattern.Lazy(`(?:\s+[A-Za-z_]\w*\s+(?:"[^"]*"|\S+))+$`)
)

type pajekReader struct {
	*declaredGraph
	section string
	rows    int // of the matrix
	// unanswered holds the arcs whose reverse has not come yet.
	unanswered map[[2]int]bool
}

func (r *Reader) readPajek(first line) {
	p := pajekReader{declaredGraph: r.newDeclaredGraph(first.number), unanswered: map[[2]int]bool{}}
	for l := first; ; r.lines.nextContent() {
		if text := strings.TrimSpace(l.text); l.cut {
			p.fail(r.tooLong(l))
		} else if text[0] == '*' {
			p.startSection(l.number, strings.Fields(strings.ToLower(opening(text))))
		} else if p.fault == nil {
			p.addLine(l.number, text)
		}
		l = r.lines.peek()
		another := len(p.names) > 0 && pajekNetwork().MatchString(opening(l.text))
		if l.text == "" || another || l.spaced && l.text[0] != '*' && (!isDigit(l.text[0]) || p.rows == len(p.names)) {
			break
		}
	}
	if p.rows > 0 && (p.rows != len(p.names) || !p.isGivenBothWays()) {
		p.failAt(first.number, "the matrix of this Pajek file is not square and symmetric")
	}
	if len(p.unanswered) > 0 {
		p.fail(directedFault(first.number))
	}
	r.emit(p.result())
}

func (p *pajekReader) startSection(line int, words []string) {
	switch p.section = words[0]; p.section {
	case "*network":
	case "*vertices":
		n, ok := 0, len(words) == 2 || len(words) == 3 && isDigits(words[2]) // the size of the first of two modes
		if ok {
			n, ok = vertexNumber(words[1])
		}
		if !ok {
			p.failAt(line, "expected *Vertices and one number, but found %s", quoted(strings.Join(words, " ")))
		}
		p.declareNumbers(line, 1, n)
		for _, name := range p.names {
			p.labels[name] = ""
		}
	case "*edges", "*edgeslist", "*arcs", "*arcslist", "*matrix":
		if len(words) > 1 && !strings.HasPrefix(words[1], ":") && !isDigits(words[1]) {
			p.failAt(line, "%s follows the name of a section", quoted(words[1]))
		}
	default:
		p.failAt(line, "the Pajek section %s is not read", quoted(p.section))
	}
}

func (p *pajekReader) addLine(line int, text string) {
	switch p.section {
	case "*vertices":
		m := pajekVertex().FindStringSubmatch(text)
		if m == nil || !p.has(m[1]) || p.labels[m[1]] != "" {
			p.failAt(line, "%.40q is not the line of one of the %d vertices", text, len(p.names))
			return
		}
		p.labels[p.names[p.index[m[1]]]] = strings.Clone(strings.Trim(opening(m[2]), `"`))
	case "*edges", "*arcs":
		cells := strings.Fields(opening(pajekDrawing().ReplaceAllString(text, "")))
		if len(cells) != 2 && len(cells) != edgeCells {
			p.fail(notAnEdge(line, quoted(text)))
			return
		}
		p.link(line, cells[0], cells[1], p.weightOf(line, append(cells, "1")[2]))
	case "*edgeslist", "*arcslist":
		from, rest := nextString(text)
		p.needs(line, from, from)
		for to := range strings.FieldsSeq(rest) {
			p.link(line, from, to, 1)
		}
	case "*matrix":
		p.addRow(line, text)
	default:
		p.failAt(line, "%.40q stands before *Vertices", text)
	}
}

// link adds an edge, or an arc that must have its reverse.
func (p *pajekReader) link(line int, from, to string, weight int64) {
	if p.needs(line, from, to); p.section == "*edges" {
		p.joinOnce(line, from, to, weight)
		return
	}
	if p.join(line, from, to, weight); p.fault != nil || p.section == "*edgeslist" || from == to {
		return
	}
	i, j := p.index[from], p.index[to]
	if reverse := [2]int{j, i}; p.unanswered[reverse] {
		delete(p.unanswered, reverse)
	} else {
		p.unanswered[[2]int{i, j}] = true
	}
}

func (p *pajekReader) addRow(line int, text string) {
	column := 0
	for cell := range strings.FieldsSeq(text) {
		if column++; column > len(p.names) || p.rows >= len(p.names) {
			column = -1
			break
		}
		if v, small := smallInteger(cell, wordDigits); !small || v != 0 {
			if weight := p.weightOf(line, cell); weight != 0 {
				p.join(line, p.names[p.rows], p.names[column-1], weight)
			}
		}
	}
	if p.rows++; column != len(p.names) {
		p.failAt(line, "this is not a row of a matrix of size %d", len(p.names))
	}
}
