package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// edgeCells is the most cells in a row that may be an edge.
const edgeCells = 3

// maxNesting bounds the depth of brackets, and so the stack.
const maxNesting = 32

// item is a piece of bracketed text: a leaf, or a group of items in brackets.
type item struct {
	text  string // of a leaf; or the name before a group, as in array(…)
	key   string // as in "y": … or dtype=…
	open  byte   // the bracket of a group; 0 for a leaf
	items []item
	line  int
	// startsRow is set after a semicolon, and after a line break with no comma beside it.
	startsRow bool
}

// scanner builds items from lines, and asks for a line only while a bracket is open.
type scanner struct {
	*Reader
	rest   string
	number int
	start  line
	leaves int
}

// jsonLine matches a line that is a whole input in a stream of JSON lines.
var jsonLine = pattern.Lazy(`^(?:\[\[.*\]\]|\{".*\})$`)

func closerOf(open byte) byte { return "])}"[strings.IndexByte("[({", open)] }

// advance moves to the next line of an open group.
func (s *scanner) advance(open item) *fault {
	l, ok := s.lines.next()
	resumes := ok && s.startsAnew(l.text)
	if resumes {
		s.lines.push(l)
	}
	if !ok || resumes {
		return faultAt(open.line, "the matrix is cut short: a %q is never closed", open.open)
	}
	s.rest, s.number = l.text, l.number
	return nil
}

// startsAnew reports whether a line is another input and cannot continue this
// one, so that a damaged JSON line does not swallow the good ones after it.
func (s *scanner) startsAnew(text string) bool {
	switch start := s.start.text; {
	case strings.HasPrefix(start, "[[["), len(start) == 1:
		return false
	case strings.HasPrefix(start, "[["):
		return strings.HasPrefix(text, "[[") || jsonLine().MatchString(text)
	default:
		return strings.HasPrefix(start, `{"`) && s.number == s.start.number && jsonLine().MatchString(text)
	}
}

// group reads from an opening bracket through its closing one.
func (s *scanner) group(name string, depth int) (item, *fault) {
	g := item{text: name, open: s.rest[0], line: s.number}
	if s.rest = s.rest[1:]; depth > maxNesting {
		return g, faultAt(s.number, "the brackets are nested too deeply")
	}
	var next item // what is known of the item to come
	afterComma, hasRows := true, false
	for {
		var found []item
		var f *fault
		switch s.rest = strings.TrimLeft(s.rest, " \t"); {
		case s.rest == "" || s.rest == `\` || isTrailingComment(s.rest):
			next.startsRow = next.startsRow || !afterComma && s.rest != `\`
			f = s.advance(g)
		case s.rest[0] == closerOf(g.open):
			s.rest = s.rest[1:]
			return g, nil
		case strings.IndexByte("])}", s.rest[0]) >= 0:
			f = faultAt(s.number, "a %q closes a %q", s.rest[0], g.open)
		case s.rest[0] == ',':
			if afterComma {
				found = []item{{line: s.number}} // an empty entry
			}
			s.rest, afterComma, next.startsRow = s.rest[1:], true, false
		case s.rest[0] == ';':
			if !hasRows {
				f, hasRows = s.checkRow(g), true
			}
			s.rest, afterComma, next.startsRow = s.rest[1:], true, true
		case s.rest[0] == ':' || s.rest[0] == '=':
			if last := len(g.items) - 1; last >= 0 && !afterComma && g.items[last].open == 0 {
				next.key, g.items = g.items[last].text, g.items[:last]
			} else {
				f = faultAt(s.number, "a %q has no name before it", s.rest[0])
			}
			s.rest, afterComma = s.rest[1:], true
		default:
			found, f = s.values(depth)
			if afterComma = false; f == nil && len(found) == 1 && len(g.items) == 0 && name+next.key == "" {
				f = s.checkRow(found[0])
			}
		}
		if s.leaves += len(found); f == nil && s.leaves > s.lines.longest/8 {
			f = s.lines.tooLong(s.start.number)
		}
		if f != nil {
			return g, f
		}
		if len(found) > 0 {
			found[0].key, found[0].startsRow = next.key, next.startsRow
			g.items, next = append(g.items, found...), item{}
		}
	}
}

// checkRow refuses a matrix that is too large at its first row, before the rest is parsed.
func (s *scanner) checkRow(first item) *fault {
	if len(first.items) <= edgeCells || !isLeaf(first.items[0]) || first.items[0].key != "" {
		return nil
	}
	return s.checkSize(first.line, len(first.items))
}

func isTrailingComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//") || strings.HasPrefix(text, `\\`)
}

// values reads a string, a group, or the leaves before the next mark.
func (s *scanner) values(depth int) ([]item, *fault) {
	if quote := s.rest[0]; quote == '"' || quote == '\'' {
		for end := 1; end < len(s.rest); end++ {
			switch s.rest[end] {
			case '\\':
				end++
			case quote:
				leaf := item{text: strings.TrimSpace(s.rest[1:end]), line: s.number}
				s.rest = s.rest[end+1:]
				return []item{leaf}, nil
			}
		}
		return nil, faultAt(s.number, "a quotation mark is never closed")
	}
	end := s.leavesEnd()
	text := s.rest[:end]
	if s.rest = s.rest[end:]; s.rest != "" && strings.IndexByte("[({", s.rest[0]) >= 0 && !strings.ContainsAny(text, " \t") {
		g, f := s.group(text, depth+1)
		return []item{g}, f
	}
	var leaves []item
	for _, entry := range splitEntries(text) {
		leaves = append(leaves, item{text: entry, line: s.number})
	}
	return leaves, nil
}

// entryBrackets matches brackets that belong to an entry, as in (a + 1)/2, sqrt(2) and Mod(a, a^2 - 2).
var entryBrackets = pattern.Lazy(`^(?:` + sqrtCall + `|\(` + inEntry + `*(?:a|√|` + sqrtCall + `)(?:` + inEntry + `|[a√]|` + sqrtCall + `)*\)|Mod\([-+*/^ \da]*,[-+*/^ \da]*\))`)

const (
	sqrtCall = `(?:sqrt\(\d+\)|sqrt\d+|Sqrt[(\[]\d+[)\]])`
	inEntry  = `[-+*/^ \d]`
)

// leavesEnd returns where the plain text at hand ends.
func (s *scanner) leavesEnd() int {
	for end := 0; end < len(s.rest); end++ {
		c := s.rest[end]
		if c == '(' || c == 'M' || c == 's' || c == 'S' {
			if inside := entryBrackets().FindString(s.rest[end:]); inside != "" {
				end += len(inside) - 1
				continue
			}
		}
		if strings.IndexByte(`[](){},;:="`, c) >= 0 || end > 0 && (isTrailingComment(s.rest[end:]) || s.rest[end:] == `\`) {
			return end
		}
	}
	return len(s.rest)
}
