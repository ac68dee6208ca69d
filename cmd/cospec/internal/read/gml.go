package read

import (
	"cmp"
	"html"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// GML is a list of keys with values, which are numbers, strings or such lists.

var (
	gmlKey    = pattern.Lazy(`^[A-Za-z_]\w*$`)
	gmlNumber = pattern.Lazy(`^[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|(?i:inf|nan))$`)
)

type gmlReader struct {
	scanner
	g     *declaredGraph
	depth int
}

func (r *Reader) readGML(first line) {
	m := gmlReader{scanner: r.newRawScanner(first), g: r.newDeclaredGraph(first.number)}
	g := m.g
	key := m.token()
	for key != "graph" && gmlKey().MatchString(key) && g.fault == nil { // Creator, Version
		m.skipValue(m.value(key))
		key = m.token()
	}
	if key != "graph" || m.value(key) != "[" {
		g.failAt(first.number, "expected GML, which starts with \"graph [\"")
	}
	m.list(func(key, value string) {
		switch {
		case value == "[" && (key == "node" || key == "edge"):
			m.element(key)
		case key == "node" || key == "edge":
			g.failAt(m.number(), "the %s %s is not a list", key, quoted(value))
		case key == "directed" && value != "0":
			g.fail(directedFault(m.number()))
		default:
			m.skipValue(value)
		}
	})
	for more := true; more && m.depth > 0; { // the rest of a bad graph
		more = m.token() != ""
	}
	if rest := strings.TrimSpace(m.rest); rest != "" && !strings.HasPrefix(rest, "graph") && rest[0] != '#' || isRestOfGML(r.lines.glimpse()) {
		g.failAt(m.number(), "a bracket closes the graph before its end")
	}
	if g.fault != nil {
		m.skipLine()
		r.lines.skipUntil(func(l line) bool {
			return strings.HasPrefix(l.text, "graph") && !strings.HasPrefix(l.text, "graphics") || l.spaced
		})
	}
	m.leaveRest()
	r.emit(g.result())
}

func isRestOfGML(text string) bool {
	return text == "]" || strings.HasPrefix(text, "node") || strings.HasPrefix(text, "edge")
}

// token returns a bracket, a word, or a string with its first quotation mark; "" at the end.
func (m *gmlReader) token() string {
	for m.rest = strings.TrimSpace(m.rest); m.rest == "" || m.rest[0] == '#'; m.rest = strings.TrimSpace(m.rest) {
		if m.rest != "" {
			m.skipLine()
		}
		if !m.advance() {
			return ""
		}
	}
	token := m.rest
	switch token[0] {
	case '[':
		m.depth++
	case ']':
		m.depth--
	case '"':
		m.rest = token[1:]
		if text, _, _ := strings.Cut(m.rest, `"`); m.skipPast(`"`) {
			return token[:1+len(text)]
		}
		return ""
	}
	end := strings.IndexAny(token, " \t[]\"")
	if end < 0 {
		end = len(token)
	}
	m.rest = token[max(end, 1):]
	return token[:max(end, 1)]
}

// value returns the first token of the value of a key.
func (m *gmlReader) value(key string) string {
	value := m.token()
	if value == "" || value != "[" && value[0] != '"' && !isDigits(value) && !gmlNumber().MatchString(value) {
		m.g.failAt(m.number(), "in GML the key %s needs a number, a string or a list, but has %s", quoted(key), quoted(value))
	}
	return value
}

// list calls take for each key up to the closing bracket. It must read or skip a value that is a list.
func (m *gmlReader) list(take func(key, value string)) {
	if m.depth > maxNesting {
		m.g.failAt(m.number(), "the brackets are nested too deeply")
	}
	for m.g.fault == nil {
		switch key := m.token(); {
		case key == "]":
			return
		case key == "":
			m.g.failAt(m.g.start, "the GML graph is cut short: a bracket is never closed")
		case !gmlKey().MatchString(key):
			m.g.failAt(m.number(), "in GML a key should stand where %s does", quoted(key))
		default:
			if value := m.value(key); m.g.fault == nil {
				take(key, value)
			}
		}
	}
}

func (m *gmlReader) skipValue(value string) {
	if value == "[" {
		m.list(func(_, inner string) { m.skipValue(inner) })
	}
}

// element reads a node or an edge.
func (m *gmlReader) element(kind string) {
	g, line, found := m.g, m.number(), map[string]string{}
	m.list(func(key, value string) {
		switch key {
		case "id", "label", "source", "target", "weight", "value":
			if _, again := found[key]; again {
				g.failAt(m.number(), "this %s has a second %s", kind, key)
			}
			found[key] = html.UnescapeString(strings.TrimPrefix(value, `"`))
		}
		m.skipValue(value)
	})
	switch weight := cmp.Or(found["weight"], found["value"], "1"); {
	case g.fault != nil:
	case kind == "node":
		g.addNode(line, found["id"], found["label"])
	default:
		g.addLink(line, found["source"], found["target"], weight)
	}
}
