package read

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"strings"
)

// xmlSource feeds lines to encoding/xml a byte at a time, so that it never reads
// past the document, and stops it from holding a token of unbounded length.
type xmlSource struct {
	scanner
	tokenBytes int
	lineEnded  bool
}

var errLongToken = errors.New("a tag or a text is longer than any within --max-size")

func (s *xmlSource) ReadByte() (byte, error) {
	if s.tokenBytes++; s.tokenBytes > s.r.lines.longest {
		return 0, errLongToken
	}
	for s.rest == "" {
		if !s.lineEnded && !s.line.cut {
			s.lineEnded = true
			return '\n', nil
		}
		if s.lineEnded = false; !s.advance() {
			return 0, io.EOF
		}
	}
	c := s.rest[0]
	s.rest = s.rest[1:]
	return c, nil
}

// Read is never called: the decoder prefers ReadByte.
func (s *xmlSource) Read([]byte) (int, error) { return 0, errors.ErrUnsupported }

// graphML reads a document, one graph at a time.
type graphML struct {
	source  *xmlSource
	decoder *xml.Decoder
	g       *declaredGraph
	depth   int
	// weightKey is the id of the key that is named weight, and weight its default.
	weightKey, weight string
}

func (r *Reader) readGraphML(first line) {
	source := &xmlSource{scanner: r.newRawScanner(first)}
	source.rest = strings.TrimSpace(source.rest)
	m := &graphML{source: source, decoder: xml.NewDecoder(source), g: r.newDeclaredGraph(first.number), weight: "1"}
	m.decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	root, _ := m.child()
	switch name := root.Name.Local; {
	case name == "gexf":
		r.refuseRest(first.number, "GEXF")
	case name != "graphml" && m.g.fault == nil:
		r.refuseRest(first.number, "XML or HTML, but not GraphML: "+quoted(name))
	default:
		start, found := m.nextGraph()
		if !found {
			m.g.failAt(first.number, "the GraphML document has no graph")
		}
		m.readGraph(start)
	}
}

// readGraph reads a graph, and what follows it up to the next.
func (m *graphML) readGraph(start xml.StartElement) {
	r, g := m.source.r, m.g
	directed := attribute(start, "edgedefault") != "undirected"
	for element, ok := m.child(); ok; element, ok = m.child() {
		line := m.source.number()
		switch element.Name.Local {
		case "node":
			g.addNode(line, attribute(element, "id"), "")
			m.readData()
		case "edge":
			if own := attribute(element, "directed"); own == "true" || own != "false" && directed {
				g.fail(directedFault(line))
			}
			weight := m.readData()
			g.addLink(line, attribute(element, "source"), attribute(element, "target"), weight)
		default:
			m.skipDescription(element)
		}
	}
	next, another := m.nextGraph()
	switch rest := strings.TrimSpace(m.source.rest); {
	case g.fault == nil && another:
		r.later(func() {
			m.g = r.newDeclaredGraph(m.source.number())
			m.readGraph(next)
		})
	case g.fault == nil && (rest == "" || rest[0] == '<'):
		m.source.leaveRest()
	default:
		g.failAt(m.source.number(), "%.40q follows the GraphML document", rest)
		if m.depth > 0 {
			m.source.skipPast("graphml>")
		}
		m.source.skipLine()
	}
	r.emit(g.result())
}

// nextGraph reads keys up to the start of a graph, or reports the end of the document.
func (m *graphML) nextGraph() (xml.StartElement, bool) {
	for element, ok := m.child(); ok; element, ok = m.child() {
		switch {
		case element.Name.Local == "graph":
			return element, true
		case element.Name.Local != "key":
			m.skipDescription(element)
		case strings.EqualFold(attribute(element, "attr.name"), "weight") && attribute(element, "for") != "node" && attribute(element, "for") != "graph":
			m.weightKey += " " + attribute(element, "id") + " " // networkx has a key for each type of weight
			m.weight = cmp.Or(m.text(), m.weight)
			if len(m.weightKey) > longestName {
				m.g.failAt(m.source.number(), "there are too many keys for weights")
			}
		default:
			m.text()
		}
	}
	return xml.StartElement{}, false
}

// readData reads the inside of a node or an edge, and returns its weight.
func (m *graphML) readData() string {
	weight := m.weight
	for element, ok := m.child(); ok; element, ok = m.child() {
		if element.Name.Local == "data" && strings.Contains(m.weightKey, " "+attribute(element, "key")+" ") {
			weight = m.text()
		} else {
			m.skipDescription(element)
		}
	}
	return weight
}

// skipDescription passes over an element that adds no vertex and no edge, and refuses any other.
func (m *graphML) skipDescription(element xml.StartElement) {
	if name := element.Name.Local; name != "data" && name != "desc" && name != "port" {
		m.g.failAt(m.source.number(), "the GraphML element %s is not read in this place", quoted(name))
	}
	m.text()
}

// token returns the next token, or nil after a fault.
func (m *graphML) token() xml.Token {
	if m.g.fault != nil {
		return nil
	}
	m.source.tokenBytes = 0
	token, err := m.decoder.Token()
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		err = errors.New(syntax.Msg) // its line counts from the start of the document
	}
	if err != nil {
		m.g.failAt(m.source.number(), "this is not valid GraphML: %.120q", err.Error())
	}
	switch token.(type) {
	case xml.StartElement:
		if m.depth++; m.depth > maxNesting {
			m.g.failAt(m.source.number(), "the elements are nested too deeply")
		}
	case xml.EndElement:
		m.depth--
	}
	return token
}

// child returns the next element inside the open one, or false at its end.
func (m *graphML) child() (xml.StartElement, bool) {
	for {
		switch token := m.token().(type) {
		case xml.StartElement:
			return token, true
		case xml.CharData:
			if text := bytes.TrimSpace(token); len(text) > 0 {
				m.g.failAt(m.source.number(), "the text %.40q has no place in GraphML here", text)
			}
		case xml.EndElement, nil:
			return xml.StartElement{}, false
		}
	}
}

// text reads to the end of the open element, and returns the start of the text in it.
func (m *graphML) text() string {
	var text []byte
	for depth := m.depth; m.depth >= depth && m.g.fault == nil; {
		if data, ok := m.token().(xml.CharData); ok && len(text) < longestName {
			text = append(text, bytes.TrimSpace(data)...)
		}
	}
	return string(text)
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
