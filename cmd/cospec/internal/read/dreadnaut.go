package read

import (
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// dreadnaut's graphs, as listg -d and -c write them: "n=5 g", and then neighbours of
// the current vertex. "v:" chooses that vertex, ";" moves to the next, and "." ends.

var dreadnautStart = pattern.Lazy(`^;?n=?(\d+)\s*(?:\$=?(\d+))?\s*g(?:$|[\s\d;.])`)

func (r *Reader) readDreadnaut(first line) {
	text := strings.TrimSpace(first.text)
	m := dreadnautStart().FindStringSubmatch(first.start())
	n, _ := strconv.Atoi(m[1])
	base, _ := vertexNumber(m[2])
	g := r.newGraph(first.number)
	g.fail(r.checkSize(first.number, n))
	s := scanner{r: r, line: first, rest: text[strings.IndexByte(text, 'g')+1:]}
	// Without "$=" the numbers may start at 0 or 1, so the lists are kept until they show which.
	type arc struct{ place, to, line int }
	var arcs []arc
	place, highest := 0, 0
	for ended := false; !ended && g.fault == nil && place < n; {
		s.rest = skipBlanks(s.rest)
		digits := s.rest[:len(s.rest)-len(strings.TrimLeft(s.rest, "0123456789"))]
		v, isNumber := vertexNumber(digits)
		after, chosen := strings.CutPrefix(skipBlanks(s.rest[len(digits):]), ":")
		switch {
		case s.rest == "":
			if !s.advance() {
				g.failAt(first.number, "the graph is cut short")
			}
		case isNumber && chosen:
			place, s.rest = v-base, after
		case isNumber && len(arcs) < n*n:
			arcs, highest, s.rest = append(arcs, arc{place, v, s.number()}), max(highest, v), after
		case s.rest[0] == ';' || s.rest[0] == '.':
			place, ended, s.rest = place+1, s.rest[0] == '.', s.rest[1:]
		default:
			g.failAt(s.number(), "%.20q is not part of a graph for dreadnaut", s.rest)
		}
	}
	if m[2] == "" && highest == n {
		base = 1
	}
	g.declareNumbers(first.number, base, n)
	for _, a := range arcs {
		from, to := strconv.Itoa(a.place+base), strconv.Itoa(a.to)
		g.needs(a.line, from, to)
		g.join(a.line, from, to, 1)
	}
	if g.mentions != g.edges && !g.isGivenBothWays() {
		g.failAt(first.number, "the lists are not symmetric")
	}
	if rest := strings.Trim(s.rest, "$. "); rest != "" {
		g.failAt(s.number(), "%.40q follows the graph", rest)
	}
	if s.skipLine(); g.fault != nil {
		r.lines.skipUntil(func(l line) bool { return l.spaced || dreadnautStart().MatchString(opening(l.text)) })
	} else if r.lines.peekInBlock().text == "$$" {
		r.lines.nextContent()
	}
	r.emit(g.result())
}
