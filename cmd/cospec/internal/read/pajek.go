package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// Pajek has sections: "*Vertices n" with a line for any vertex that has a name, then edges, lists or a matrix.

var (
	pajekStart = pattern.Lazy(`^\*(?i:network\b|vertices\s+\d)`)
	// pajekVertex matches a number, a name, and how the vertex is drawn.
	pajekVertex = pattern.Lazy(`^(\d+)(?:\s+("[^"]*"|\S+)(?:\s.*)?)?$`)
	// pajekDrawing matches the attributes at the end of an edge.
	pajekDrawing = pattern.Lazy(`(?:\s+[A-Za-z_]\w*\s+(?:"[^"]*"|\S+))+$`)
)

type pajekReader struct {
	*declaredGraph
	section string
	rows    int // of the matrix
}

func (r *Reader) readPajek(first line) {
	p := pajekReader{declaredGraph: r.newDeclaredGraph(first.number)}
	for l := first; ; r.lines.nextContent() {
		if text := strings.TrimSpace(l.text); l.cut {
			p.fail(r.tooLong(l))
		} else if text[0] == '*' {
			p.startSection(l.number, strings.Fields(strings.ToLower(opening(text))))
		} else if p.fault == nil {
			p.addLine(l.number, text)
		}
		l = r.lines.peek()
		another := len(p.names) > 0 && pajekStart().MatchString(opening(l.text))
		if l.text == "" || another || l.spaced && l.text[0] != '*' && !isDigit(l.text[0]) {
			break
		}
	}
	if p.rows > 0 && (p.rows != len(p.names) || !p.isGivenBothWays()) {
		p.failAt(first.number, "the matrix of this Pajek file is not square and symmetric")
	}
	p.emit()
}

func (p *pajekReader) startSection(line int, words []string) {
	switch p.section = words[0]; p.section {
	case "*network":
	case "*vertices":
		n, ok := 0, len(words) == 2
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
	case "*edges":
		cells := strings.Fields(opening(pajekDrawing().ReplaceAllString(text, "")))
		if len(cells) != 2 && len(cells) != edgeCells {
			p.failAt(line, "an edge is two vertices and perhaps a weight, but this is %.40q", text)
			return
		}
		p.needs(line, cells[0], cells[1])
		p.addLink(line, cells[0], cells[1], append(cells, "1")[2])
	case "*edgeslist":
		from, rest := nextString(text)
		p.needs(line, from, from)
		for to := range strings.FieldsSeq(rest) {
			p.needs(line, from, to)
			p.join(line, from, to, 1)
		}
	case "*matrix":
		p.addRow(line, text)
	case "*arcs", "*arcslist":
		p.failDirected(line)
	default:
		p.failAt(line, "%.40q stands before *Vertices", text)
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
