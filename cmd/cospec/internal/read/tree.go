package read

import (
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// This file parses nested brackets into a tree that keeps every token. It knows no meanings.

// node is a leaf, or a group of nodes in brackets.
type node struct {
	text  string // of a leaf; or the name before a group, as in array(…)
	key   string // what stands before the link
	items []node
	line  int32
	open  byte // the bracket of a group; 0 for a leaf
	// link joins the key to the node: ':' or '=', '>' for a rule ->, '~' for an edge <->; or 0.
	link byte
	// before separates the node from the last: ',', ';', '|', '\n' or ' '; 0 for the first.
	before byte
	quoted bool
}

const nodeBytes = 80 // with the room that append leaves

func (n node) at() int       { return int(n.line) }
func (n node) isLeaf() bool  { return n.open == 0 }
func (n node) isTuple() bool { return n.open == '(' && n.text == "" }

// isList reports whether n is a group with no name and no key.
func (n node) isList() bool { return n.open != 0 && n.text == "" && n.link == 0 }

func (n node) hasSeparator(marks string) bool {
	return slices.ContainsFunc(n.items, func(it node) bool { return it.before != 0 && strings.IndexByte(marks, it.before) >= 0 })
}

// isObject reports whether n is a dictionary or a record.
func (n node) isObject() bool {
	return len(n.items) > 0 && n.items[0].link != 0 && n.items[0].link != '~'
}

func closerOf(open byte) byte { return "])}>"[strings.IndexByte("[({<", open)] }

// parser builds a tree, and asks for a line only while a bracket is open.
type parser struct {
	scanner
	start line
	depth int // of the brackets that are open
	nodes int
	// discards is set inside a member that is of no use, such as the mates of a record.
	discards bool
	// flat is set inside a call or an object, where one list may hold a whole matrix.
	flat bool
}

// opened is a group that is being read.
type opened struct {
	node
	next    node // what is known of the item to come
	hasItem bool // whether an item came after the last separator
	row     int  // the entries since the last break
	closed  bool
}

// unusedMembers are the large members of cospec's records that hold no input.
var unusedMembers = []string{"mates", "all_conjugators", "explanation", "q", "t"}

// jsonLine matches a line that is a whole input in a stream of JSON lines.
var jsonLine = pattern.Lazy(`^(?:\[\[.*\]\]|\{".*\})$`)

// startsAnew reports whether a line is another input and cannot continue this
// one, so that a damaged JSON line does not swallow the good ones after it.
func (p *parser) startsAnew(l line) bool {
	switch start, text := p.start.text, l.text; {
	case l.number == p.line.number, strings.HasPrefix(start, "[[["), len(start) == 1:
		return false
	case strings.HasPrefix(start, "[[") && !strings.ContainsAny(opening(start), ";("):
		return strings.HasPrefix(text, "[[") || strings.HasPrefix(text, `{"`) && strings.HasSuffix(text, "}")
	default:
		return strings.HasPrefix(start, `{"`) && p.line.number == p.start.number && jsonLine().MatchString(text)
	}
}

// nextLine moves on inside a group, and reports whether there is a line to move to.
func (p *parser) nextLine() bool {
	l, ok := p.r.lines.next()
	if ok && p.startsAnew(l) {
		p.r.lines.push(l)
		ok = false
	}
	if p.rest = ""; ok {
		p.line, p.rest = l, l.text
		if l.comment || p.discards {
			p.r.meter.start += int64(len(l.raw))
		}
		if l.comment {
			p.rest = ""
		}
	}
	return ok
}

// splice joins the lines that end in a backslash, as GAP and Mathematica wrap long numbers.
func (p *parser) splice() *fault {
	var joined strings.Builder
	for strings.HasSuffix(p.rest, `\`) && !strings.HasSuffix(p.rest, `\\`) && !p.line.cut {
		if joined.WriteString(p.rest[:len(p.rest)-1]); joined.Len() > p.r.lines.longest {
			return p.r.tooLarge(p.start.number)
		}
		if p.nextLine() && strings.IndexAny(p.line.raw, " \t") == 0 {
			joined.WriteByte(' ')
		}
	}
	if joined.Len() > 0 {
		p.rest = joined.String() + p.rest
	}
	return nil
}

func (p *parser) open(name string) opened {
	g := opened{node: node{text: name, open: p.rest[0], line: int32(p.number())}}
	p.rest = p.rest[1:]
	p.depth++
	return g
}

// group reads from an opening bracket through its closing one.
func (p *parser) group(name string) (node, *fault) {
	g := p.open(name)
	if p.depth > maxNesting {
		return g.node, faultAt(p.number(), "the brackets are nested too deeply")
	}
	defer func(flat bool) { p.flat = flat }(p.flat)
	for !g.closed {
		if f := p.step(&g); f != nil {
			return g.node, f
		}
	}
	return g.node, nil
}

// step reads the next token of a group.
func (p *parser) step(g *opened) *fault {
	p.flat = p.flat || g.text != "" || g.next.link != 0
	if p.rest = skipBlanks(p.rest); p.rest == "" || p.isComment(g) {
		return p.endLine(g)
	}
	if p.rest[len(p.rest)-1] == '\\' {
		if f := p.splice(); f != nil || skipBlanks(p.rest) == "" {
			return f
		}
		p.rest = skipBlanks(p.rest)
	}
	if closer := blockCommentEnd(p.rest); closer != "" {
		p.rest = p.rest[2:]
		p.skipPast(closer)
		return nil
	}
	if link, length := linkAt(p.rest); link != 0 {
		return p.takeLink(g, link, length)
	}
	switch c := p.rest[0]; c {
	case ']', ')', '}', '>':
		if c != closerOf(g.open) {
			return faultAt(p.number(), "a %q closes a %q", c, g.open)
		}
		p.rest, g.closed = p.rest[1:], true
		if p.depth--; g.next.link != 0 {
			return faultAt(p.number(), "%s has no value", quoted(g.next.key))
		}
		return nil
	case ',', ';', '|':
		return p.takeSeparator(g, c)
	}
	return p.takeValues(g)
}

// isComment reports whether a comment starts here. After a value, % and // may be operators.
func (p *parser) isComment(g *opened) bool {
	return startsComment(p.rest) && (!g.hasItem || g.next.before == '\n' || isTrailingComment(p.rest))
}

func (p *parser) endLine(g *opened) *fault {
	if p.rest != "" {
		p.skipLine()
	}
	if g.hasItem && !p.line.cut && g.next.before != '.' {
		g.next.before = '\n'
	}
	if !p.nextLine() {
		p.depth = 0
		return faultAt(g.at(), "the matrix is cut short: a %q is never closed", g.open)
	}
	if g.next.before == '.' {
		g.next.before = ' '
	}
	for _, prompt := range []string{"....: ", "> ", "+ "} { // of Sage, GAP and R
		if strings.HasPrefix(p.rest, prompt) && promptStart().MatchString(opening(p.start.text)) {
			p.rest = p.rest[len(prompt):]
		}
	}
	return p.r.hold(p.start.number, 0)
}

// linkAt returns the link that text starts with, and its length.
func linkAt(text string) (link byte, length int) {
	switch text[0] {
	case ':', '=', '-', '<', '\\', "↔"[0]:
		for _, l := range links {
			if strings.HasPrefix(text, l.mark) {
				return l.link, len(l.mark)
			}
		}
	}
	return 0, 0
}

var links = []struct {
	mark string
	link byte
}{
	{":=", '='}, {":", ':'}, {"=>", ':'}, {"=", '='}, {"->", '>'}, {"→", '>'}, {`\[Rule]`, '>'}, {`\[DirectedEdge]`, '>'},
	{"<->", '~'}, {"↔", '~'}, {`\[UndirectedEdge]`, '~'},
}

// takeLink makes the last item the key of the next.
func (p *parser) takeLink(g *opened, link byte, length int) *fault {
	mark := p.rest[:length]
	p.rest = p.rest[length:]
	if p.discards {
		return nil
	}
	last := len(g.items) - 1
	if !g.hasItem || g.items[last].link != 0 {
		return faultAt(p.number(), "a %q has no name before it", mark)
	}
	key, ok := vertexName(g.items[last])
	if !ok && !strings.HasPrefix(key, ".") { // as in R's .Dim
		return faultAt(p.number(), "%s is not a name", quoted(key))
	}
	g.next, g.items, g.hasItem = node{key: key, link: link, before: g.items[last].before}, g.items[:last], false
	return nil
}

func (p *parser) takeSeparator(g *opened, mark byte) *fault {
	p.rest = p.rest[1:]
	switch {
	case mark == '|' && g.open == '[' && g.hasItem: // Sage draws the subdivisions of a matrix
		return nil
	case mark == '|' && g.open != '<':
		return faultAt(p.number(), `"|" is not understood here`)
	case g.next.link != 0:
		return faultAt(p.number(), "%s has no value", quoted(g.next.key))
	case mark == ',' && !g.hasItem:
		if f := p.add(g, node{}); f != nil { // an empty entry
			return f
		}
	case mark != ',':
		g.row = 0
	}
	g.next.before, g.hasItem = mark, false
	return nil
}

// add appends an item, and refuses the first that passes a limit.
func (p *parser) add(g *opened, it node) *fault {
	it.key, it.link, it.before = g.next.key, g.next.link, g.next.before
	if g.next, g.hasItem = (node{before: ' '}), true; p.discards {
		return nil
	}
	if it.line == 0 {
		it.line = int32(p.number())
	}
	if it.before == '\n' && p.depth == 1 {
		g.row = 0
	}
	if it.isLeaf() && it.link == 0 && (!it.quoted || isEntry(it.text)) {
		g.row++
	}
	size := max(p.r.options.MaxSize, edgeColumns)
	if g.row > size && !p.flat {
		return p.r.tooMany(it.at(), "entries in this row")
	}
	// The largest tree is a list of all edges, in both directions, with their data.
	if p.nodes++; (g.row-1)/size >= size || p.nodes/8/size > size {
		return p.r.tooMany(it.at(), "rows' worth of entries")
	}
	if !it.quoted || isEntry(it.text) {
		if f := p.r.checkDigits(it.at(), it.text); f != nil {
			return f
		}
	}
	g.items = append(g.items, it)
	return p.r.hold(p.start.number, nodeBytes)
}

// takeValues reads a string, a group, or the leaves before the next mark.
func (p *parser) takeValues(g *opened) *fault {
	end := p.leavesEnd()
	text := p.rest[:end]
	p.rest = p.rest[end:]
	next := byte(0)
	if p.rest != "" {
		next = p.rest[0]
	}
	switch {
	case (next == '"' || next == '\'') && strings.Trim(text, "bru") == "":
		return p.takeString(g, strings.Contains(text, "r"))
	case (next == '[' || next == '(' || next == '{' || next == '<' && !strings.HasPrefix(p.rest, "<->")) && isCallName(text):
		return p.takeGroup(g, strings.TrimSpace(text))
	case text == "": // a mark that is no syntax, which its entry will name
		text, p.rest = p.rest[:1], p.rest[1:]
	}
	if before, continued := strings.CutSuffix(strings.TrimSpace(text), "..."); continued && p.rest == "" && p.depth == 1 &&
		all(g.items, node.isLeaf) { // MATLAB's line goes on
		text = before
		defer func() {
			if g.hasItem {
				g.next.before = '.'
			}
		}()
	}
	for entry := range entries(text) {
		if f := p.add(g, node{text: entry}); f != nil {
			return f
		}
	}
	return nil
}

// isCallName reports whether the text before a bracket belongs to it.
func isCallName(text string) bool {
	return !strings.ContainsAny(text, " \t") || strings.TrimSpace(text) == "matrix"
}

func (p *parser) takeGroup(g *opened, name string) *fault {
	unused := g.open == '{' && g.next.link == ':' && slices.Contains(unusedMembers, g.next.key) && g.isRecord()
	outer := p.discards
	p.discards = outer || unused
	inner, f := p.group(name)
	p.discards = outer
	if f != nil {
		return f
	}
	return p.add(g, inner)
}

// isRecord reports whether the members so far are those of a result record or a mate.
func (g *opened) isRecord() bool {
	return len(g.items) > 0 && (g.items[0].key == "schema" || g.items[0].key == "y")
}

func (p *parser) takeString(g *opened, raw bool) *fault {
	quote := p.rest[0]
	for end := 1; ; end++ {
		if end >= len(p.rest) {
			begun := p.rest
			if !p.line.cut || len(begun) > p.r.lines.longest || !p.nextLine() {
				p.rest = ""
				return faultAt(p.number(), "a quotation mark is never closed")
			}
			p.rest, end = begun+p.rest, end-1
			continue
		}
		switch p.rest[end] {
		case '\\':
			end++
		case quote:
			text := unescapeGraph6(strings.TrimSpace(p.rest[1:end]), raw)
			p.rest = p.rest[end+1:]
			return p.add(g, node{text: text, quoted: true})
		}
	}
}

// entryBrackets matches brackets that belong to an entry, as in (a + 1)/2, sqrt(2) and Mod(a, a^2 - 2).
var entryBrackets = pattern.Lazy(`^(?:` + sqrtCall + `|\(` + inEntry + `*(?:a|√|` + sqrtCall + `)(?:` + inEntry + `|[a√]|` + sqrtCall + `)*\)|Mod\([-+*/^ \da]*,[-+*/^ \da]*\))`)

const (
	sqrtCall = `(?:sqrt\(\d+\)|sqrt\d+|Sqrt[(\[]\d+[)\]])`
	inEntry  = `[-+*/^ \d]`
)

// entryBracketsEnd returns the length of such brackets at the start of text, or 0.
func entryBracketsEnd(text string) int {
	if text[0] == '(' { // most are tuples
		if rest := strings.TrimLeft(text[1:], "0123456789 "); strings.HasPrefix(rest, ",") {
			return 0
		}
	}
	return len(entryBrackets().FindString(text))
}

// leavesEnd returns where the plain text at hand ends.
func (p *parser) leavesEnd() int {
	for end := 0; end < len(p.rest); end++ {
		switch c := p.rest[end]; c {
		case '(', 'M', 's', 'S':
			if length := entryBracketsEnd(p.rest[end:]); length > 0 {
				end += length - 1
			} else if c == '(' {
				return end
			}
		case '[', ']', ')', '{', '}', '<', '>', ',', ';', '|', ':', '=', '"', '\'':
			return end
		case '#', '%', '/', '\\', '-', "↔"[0]:
			if link, _ := linkAt(p.rest[end:]); link != 0 || end > 0 && (isTrailingComment(p.rest[end:]) || blockCommentEnd(p.rest[end:]) != "") {
				return end
			}
		}
	}
	return len(p.rest)
}

func startsComment(text string) bool {
	return text[0] == '#' || text[0] == '%' || strings.HasPrefix(text, "//") || strings.HasPrefix(text, `\\`)
}

// inWords matches a comment that cannot be an operand: it has words side by side, or a capital.
var inWords = pattern.Lazy(`^(?:%+|//+)\s*(?:$|[A-Z][a-z]{2}[\w ]*$|[A-Za-z]+[:,]? +[\w(]|\d+\w* +[A-Za-z]{3})`)

// isTrailingComment reports whether text, which follows a value, is a comment. In
// GP and Python, % and // divide.
func isTrailingComment(text string) bool {
	return startsComment(text) && (text[0] == '#' || text[0] == '\\' || inWords().MatchString(opening(text)))
}

// skipRest drops the rest of a value after a fault, up to where its brackets close.
func (p *parser) skipRest() {
	for {
		for i := 0; i < len(p.rest); i++ {
			switch c := p.rest[i]; c {
			case '[', '(', '{':
				p.depth++
			case ']', ')', '}':
				p.depth--
			case '"':
				i += 1 + max(0, strings.IndexByte(p.rest[i+1:], c))
			}
		}
		if p.depth <= 0 && !p.line.cut || !p.nextLine() {
			return
		}
	}
}

// nameOf returns a node as the name of a vertex or a member, which a tuple may be too.
func nameOf(n node) (string, bool) {
	if n.isLeaf() {
		return n.text, n.text != ""
	}
	if !n.isTuple() {
		cell := cellOf(n)
		return cell, isVertexNumber(cell)
	}
	names, ok := make([]string, len(n.items)), !n.hasSeparator(" \n;")
	for i, it := range n.items {
		var named bool
		names[i], named = nameOf(it)
		ok = ok && named && it.link == 0
	}
	return "(" + strings.Join(names, ", ") + ")", ok
}
