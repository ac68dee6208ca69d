package read

import "strings"

// scanner walks through a format whose tokens run across lines. It asks for a line
// only when the one at hand is used up.
type scanner struct {
	r    *Reader
	line line
	rest string // of the line
	raw  bool   // whether it reads lines as they were written
}

func (r *Reader) newRawScanner(first line) scanner {
	return scanner{r: r, line: first, rest: first.raw, raw: true}
}

func (s *scanner) number() int { return s.line.number }

// advance moves to the next line, or the next piece of this one.
func (s *scanner) advance() bool {
	l, ok := s.r.lines.next()
	if !ok {
		s.rest, s.line.cut = "", false
		return false
	}
	if s.line, s.rest = l, l.text; s.raw {
		s.rest = l.raw
	}
	return true
}

// skipPast drops everything up to and including a mark.
func (s *scanner) skipPast(mark string) bool {
	for {
		if _, rest, found := strings.Cut(s.rest, mark); found {
			s.rest = rest
			return true
		}
		if !s.advance() {
			return false
		}
	}
}

// leaveRest makes what is left of the line the next to be read.
func (s *scanner) leaveRest() {
	if rest := s.line.from(s.rest); rest.text != "" {
		rest.text = strings.TrimSpace(plainText(rest.text))
		rest.comment = isComment(rest.text)
		s.r.lines.push(rest)
	}
	s.rest = ""
}

// skipLine drops what is left of the line.
func (s *scanner) skipLine() {
	s.r.lines.skipPieces(s.line)
	s.rest, s.line.cut = "", false
}
