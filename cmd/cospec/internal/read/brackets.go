package read

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/cospec/cospec/internal/pattern"
)

// This file reads a statement whose value is in brackets, and accounts for what stands around the value.

const (
	prompt = `(?:sage:|>>>|>>|gp *>|gap>|julia>|[?>]|(?:Out|In) ?\[\d+\] *[:=]+)`
	// inLabel is a subscript or a quotation in a name.
	inLabel = `\[\d*\]|\([\w ,:]*\)|\{\w*\}|"[^"]*"|'[^']*'`
	// label is a name that is given to a value: anything before = or :, but no operator such as *=.
	label = `(?:(?:[^\[\](){}";]|` + inLabel + `)*?(?:[\w'ᵀ′]|` + inLabel + `) *(?::=|=|<-|:) *|\d+[.)] +|return +)`
	// opener is a bracket, with the name of a function before it.
	opener = `[\[{(]|\\\[[-\d ]|< *[-<\d]|[A-Za-z](?:[\w.]|:-)*[(\[]|Graph *<|(?i:matrix|array|graph) +\( *(?:[\[{]|\w+ *,)|matrix *\{`
)

var (
	promptStart = pattern.Lazy(`^` + prompt)
	// valueStart matches what stands before a value. Its group is where the value starts.
	valueStart = pattern.Lazy(`^(?:` + prompt + ` *)?` + label + `?(` + opener + `)`)
	// holdsData matches numbers in brackets, laid out as no title has them.
	holdsData = pattern.Lazy(`[\[({]\s*[\[({]\s*["']?[-\d]|\[[-\d ,]+;|[\[({][-\d\s,.;]*$|^[^A-Za-z]*[-\d*] *\[ *-?\d+[ ,]`)
	// plainCall matches a call with nothing nested in it, such as srg(16,6,2,2).
	plainCall = pattern.Lazy(`^(?:` + prompt + ` *)?` + label + `?([A-Za-z][\w.]*)\([^()\[\]{}]*\)`)
	// assigned matches the name that a statement gives to its value.
	assigned = pattern.Lazy(`^(?:` + prompt + ` *)?(\w+) *(?::=|=|<-|:)`)
	// change matches what follows a name in a statement that alters its value.
	change = pattern.Lazy(`^ *(?:\.(?:add|del|remove|set|merge|subdivide|fill|swap)\w*\(|[-+*/^@%]+:?=|[\[(][^=]*[\])] *[-+*]?(?::?=[^=]|<-))`)
	// numberedLine matches "2) …" and "b) …".
	numberedLine = pattern.Lazy(`^\w+\) +[^,]`)
	// vertexList matches the names that are given to the list of a graph's vertices.
	vertexList = pattern.Lazy(`^(?i:v|vertices|nodes|(?:vertex|node)_?(?:list|set))$`)
	// ending matches what may follow a value without changing it, a comment apart. A symmetric matrix is its own transpose.
	ending = pattern.Lazy(`^(?:\.T\b|[\s;:,$.~]|// *(?:MatrixForm|TableForm|TraditionalForm|InputForm|Grid|Normal)\b|\(\*.*?\*\)|/\*.*?\*/)*`)
)

// startsBrackets reports whether text is a statement with a value in brackets, good or
// bad. A title may have brackets too, and so may the first cell of a table.
func startsBrackets(text string) bool {
	text = opening(text)
	if !strings.ContainsAny(text, "[({<") || rIndex().MatchString(text) || entryBrackets().MatchString(text) || text[0] == '\\' ||
		text[0] == '{' && macaulayMargin().MatchString(text) {
		return false
	}
	at := valueStart().FindStringSubmatchIndex(text)
	if at == nil {
		return holdsData().MatchString(text)
	}
	value := text[at[2]:]
	if m := plainCall().FindStringSubmatch(value); m != nil {
		return isKnownFunction(m[1]) && !titleCall().MatchString(value) || holdsData().MatchString(value)
	}
	return !inWordsOnly().MatchString(value) && !macaulayMargin().MatchString(value) && !entryBrackets().MatchString(value)
}

var (
	// inWordsOnly matches brackets in a title: "(second try)", "[Petersen]", "(a) The path".
	inWordsOnly = pattern.Lazy(`^(?:[(\[](?:[A-Za-z]{2}[\w .-]*|[\w, ]*\) +[A-Za-z]{3}.*)[)\]]?|\(\w\).*|\w+\[\w+\])[^\[({]*$`)
	// titleCall matches a known name that is followed by words or a colon: "Graph(3):".
	titleCall = pattern.Lazy(`^[\w.]+\(\d*\) *(?::|[A-Za-z])`)
)

// onlyBrackets reports whether text is the start of a bracketed value, or one
// with no digits, though its characters are all graph6's.
func onlyBrackets(text string) bool {
	at := strings.IndexAny(text, "[{")
	return at >= 0 && (strings.Trim(text, "[]{}a") == "" || strings.Trim(text[at:], "[]{}a") == "" && isKnownFunction(text[:at]))
}

// newParser starts on the value of a statement, and returns the name of its function.
func (r *Reader) newParser(first line) (p *parser, name string, f *fault) {
	first.text = strings.TrimSpace(first.text)
	p = &parser{scanner: scanner{r: r, line: first, rest: first.text}, start: first}
	if startsWithBracket(first.text) && !strings.Contains(opening(first.text), "=") {
		return p, "", nil
	}
	at := valueStart().FindStringSubmatchIndex(opening(first.text))
	switch {
	case at == nil && holdsData().MatchString(opening(first.text)):
		before := first.text[:strings.IndexAny(first.text, "[({")]
		return p, "", faultAt(first.number, "%.40q stands before the matrix; nothing is evaluated, so give the matrix alone", before)
	case at == nil:
		return p, "", faultAt(first.number, "expected a matrix in brackets, such as [[0, 1], [1, 2]], but found %.40q", first.text)
	}
	text := first.text[at[2]:]
	if call, found := strings.CutPrefix(text, "GraphTheory[Graph]("); found { // Maple's long name
		text = "Graph(" + call
	}
	open := strings.IndexAny(text, "[({<")
	p.rest = text[open:]
	return p, strings.TrimSpace(text[:open]), nil
}

// readBrackets reads a value in nested brackets, as JSON and most systems write it.
func (r *Reader) readBrackets(first line) {
	if index, found := strings.CutPrefix(first.text, "[["); found && isDigits(strings.TrimSuffix(index, "]]")) && r.isListIndex() {
		r.takeTitle(first)
		return
	}
	p, name, f := r.newParser(first)
	if f != nil {
		r.abandon(p, f)
		return
	}
	g := p.open(name)
	r.continueValue(p, &g, false)
}

// listNodes is how much of a list is held back in case something after it refuses it.
const listNodes = 1 << 16

// continueValue reads on in the outermost group. A long list of inputs is handed over in parts.
func (r *Reader) continueValue(p *parser, g *opened, handedOver bool) {
	for tried := 0; !g.closed; {
		if f := p.step(g); f != nil {
			r.abandon(p, f)
			return
		}
		if p.nodes > tried+listNodes && !g.hasItem && g.next.link == 0 && !g.closed {
			if tried = 2 * p.nodes; handedOver && !g.isObject() || isListOfInputs(g.node) && !isTupleEdges(g.node) {
				items := g.items
				g.items, p.nodes = nil, 0
				r.later(func() {
					r.startMeter()
					r.continueValue(p, g, true)
				})
				r.emitAll(items)
				return
			}
		}
	}
	value, f := p.coerced(g.node)
	if f == nil && !handedOver && (r.declaresVertices(p, value) || r.tryPrintedRows(p, value)) {
		return
	}
	if dimensions(value) < 2 && !handedOver && len(value.items) == 1 {
		f = cmp.Or(f, r.checkFragment(p.start))
	}
	if f = cmp.Or(f, p.finish(value)); f != nil {
		r.abandon(p, f)
		return
	}
	if p.line.number == p.start.number {
		r.startOneLine(p.start)
	} else {
		r.before.shape = anyShape
	}
	if handedOver {
		r.emitAll(value.items)
	} else {
		r.emitValue(value)
	}
}

// coerced reads Magma's MatrixAlgebra(Integers(), 2) ! [1, 2, 2, 1] as a call with one more argument.
func (p *parser) coerced(call node) (node, *fault) {
	rest, found := strings.CutPrefix(skipBlanks(p.rest), "!")
	if !found || !slices.Contains(matrixSpaces, baseName(call)) {
		return call, nil
	}
	if p.rest = strings.TrimLeft(rest, ` \`); p.rest == "" && p.nextLine() {
		p.rest = strings.TrimLeft(p.rest, ` \`)
	}
	if !strings.HasPrefix(p.rest, "[") {
		return call, faultAt(p.number(), `no list of entries follows the "!"`)
	}
	list, f := p.group("")
	list.before = ','
	call.text, call.items = "matrix", append(call.items, list)
	return call, f
}

// finish accounts for what follows a value: a mark that ends the statement, a comment, or the next value.
func (p *parser) finish(value node) *fault {
	for p.line.cut && len(p.rest) < 512 {
		begun := p.rest
		p.nextLine()
		p.rest = begun + p.rest
	}
	marks := ""
	if p.rest != "" {
		marks = ending().FindString(opening(p.rest))
	}
	rest, ended := p.rest[len(marks):], strings.ContainsAny(marks, ";,")
	switch {
	case (rest == "" || ended && rest == p.name()) && !p.line.cut:
		return p.checkBelow(ended && !strings.Contains(marks, ","))
	case rest == "":
	// Mathematica's // applies a function.
	case startsComment(rest) && (ended || isTrailingComment(rest) && (value.open != '{' || rest[0] != '/' || strings.Contains(strings.TrimSpace(rest[2:]), " "))):
		p.skipLine()
		return p.checkBelow(ended)
	case partsValues(value, marks, rest) && startsValue(rest):
		p.rest = rest
		p.leaveRest()
	default:
		return faultAt(p.number(), "%.40q follows the matrix; nothing is evaluated, so give the matrix alone", strings.TrimSpace(p.rest))
	}
	return nil
}

// name returns the name that the statement gives to its value, or "".
func (p *parser) name() string {
	if text := opening(p.start.text); !startsWithBracket(text) {
		if m := assigned().FindStringSubmatch(text); m != nil {
			return m[1]
		}
	}
	return ""
}

// checkBelow refuses a value that the next line goes on with or alters, if that line has arrived.
func (p *parser) checkBelow(ended bool) *fault {
	if name := p.name(); name != "" {
		next := opening(p.r.lines.glimpse())
		next = strings.TrimSpace(next[len(promptStart().FindString(next)):])
		rest, named := strings.CutPrefix(next, name)
		usesItself := func() bool {
			words := strings.FieldsFunc(rest, func(c rune) bool { return c != '_' && !unicode.IsLetter(c) && !unicode.IsDigit(c) })
			return assigned().MatchString(next) && name != "a" && slices.Contains(words, name)
		}
		if named && (change().MatchString(rest) || usesItself()) {
			l, _ := p.r.lines.next()
			p.r.lines.skipPieces(l)
			return faultAt(l.number, "%.40q changes the input above it; nothing is evaluated, so give the result", next)
		}
	}
	if ended {
		return nil
	}
	if next := opening(p.r.lines.glimpse()); p.line.number > p.start.number && next != "" && !isComment(next) && closesMore(next) {
		return faultAt(p.number(), "a bracket closes the value before %.40q", next)
	}
	return p.r.operatorBelow()
}

// declaresVertices takes a statement such as V = [1, 2, 3] as the heading of the edges below it.
func (r *Reader) declaresVertices(p *parser, value node) bool {
	if !vertexList().MatchString(p.name()) || !isRange(value) && (!isFlat(value) || len(rowsOf(value)) != 1 || len(value.items) < 2) {
		return false
	}
	g := r.newGraph(value.at())
	r.above.declare(p.start, len(g.namesIn(value)))
	r.above.first, r.above.fault, r.before.shape = p.start, cmp.Or(r.above.fault, g.fault, p.finish(value)), anyShape
	return true
}

// partsValues reports whether the marks after a value let the rest of its line be another.
func partsValues(value node, marks, rest string) bool {
	switch {
	case marks == "":
		return strings.HasPrefix(rest, `{"`)
	case strings.TrimSpace(marks) == "": // between Mathematica's matrices a space multiplies
		return value.text == "" && (value.open != '{' || value.isObject())
	}
	// After a call and a comma, brackets may be one more argument.
	return strings.Contains(marks, ";") || strings.Contains(marks, ",") && (value.text == "" || !startsWithBracket(rest))
}

func startsWithBracket(text string) bool { return strings.IndexByte("[({", text[0]) >= 0 }

func startsValue(text string) bool {
	text = opening(text)
	at := valueStart().FindStringSubmatchIndex(text)
	return at != nil && (holdsData().MatchString(text[at[2]:]) || strings.ContainsAny(text[at[2]:], `"':`) || at[2] > 0)
}

// operatorBelow refuses a value that the next line goes on with, if that line has arrived.
func (r *Reader) operatorBelow() *fault {
	next := r.lines.glimpse()
	if next == "" || r.options.Format == formatJSON || strings.IndexByte("*/^-+@.m\xc2\xc3\xe2", next[0]) < 0 || isComment(next) ||
		!startsWithOperator().MatchString(opening(next)) || isSigns(next) && len(next) > 1 {
		return nil
	}
	return factorFault(line{text: next, number: r.lines.number + 1})
}

// abandon refuses a value, and passes over all that belongs to it.
func (r *Reader) abandon(p *parser, f *fault) {
	if p.skipRest(); p.depth <= 0 && p.line.number > p.start.number || r.before.shape != oneLine && !strings.HasSuffix(p.start.text, "]]") {
		// Further rows may follow a bracket that closed too early.
		for next := r.lines.glimpse(); next != "" && isRestOfValue(next); next = r.lines.glimpse() {
			l, _ := r.lines.next()
			r.lines.skipPieces(l)
		}
	}
	r.refuse(f)
}

// isRestOfValue reports whether a line is a row or a closing bracket, and no input of its own.
func isRestOfValue(text string) bool {
	text = opening(strings.TrimSpace(text))
	return text != "" && (strings.IndexByte("])},", text[0]) >= 0 || startsWithOperator().MatchString(text) ||
		startsWithBracket(text) && !strings.ContainsAny(text[1:], `[({;"`) ||
		closesMore(text))
}

// closesMore reports whether a line ends by closing a bracket that it did not open.
func closesMore(text string) bool {
	count := func(marks string) (n int) {
		for _, mark := range marks {
			n += strings.Count(text, string(mark))
		}
		return n
	}
	return count("])}") > count("[({") && !isNautyString(text) && !runningNumber().MatchString(text) && !numberedLine().MatchString(text)
}

// isListIndex reports whether the line just read, [[k]], is how R numbers the matrices of a list.
func (r *Reader) isListIndex() bool {
	next := r.lines.glimpse()
	return strings.HasPrefix(next, "[,1]") || strings.HasSuffix(next, `Matrix"`) || strings.HasPrefix(next, "IGRAPH ")
}
