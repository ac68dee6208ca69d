package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/cospec/cospec/internal/pattern"
)

// heading is what stands above an input: titles, and numbers on lines of their own.
// What they mean shows only when the input has been read.
type heading struct {
	present     bool
	first, last line // of the titles
	numbers     []line
	// order is the number of vertices that a title declares. It is firm if the
	// title says nothing else, and so cannot be about something else.
	order int
	firm  bool
	// counts is a comment such as "# 7 6", which gives the vertices if it also gives the edges.
	counts struct{ vertices, edges int }
	// namesEdges is set if the last title is a header such as "source,target".
	namesEdges bool
	// spaced is set if a blank line stands above it or in it.
	spaced bool
	// touches is set if the last of the numbers has a table directly below it.
	touches bool
	// context is the end of the paragraph so far, which may hold a LaTeX factor.
	context string
	// rowLike is a title that could be a damaged edge, which no list of edges would miss.
	rowLike line
	// fault refuses the input below, as a factor does.
	fault *fault
}

const (
	longestTitle = 4096
	// mostNumbers is a running number and a size, or the numbers of vertices and edges.
	mostNumbers = 2
)

var (
	listgHeading = pattern.Lazy(`^Graph \d+, order \d+\.$`)
	// orderInWords matches "6 vertices", "order 6", "Nodes: 6" and "n=6".
	orderInWords = pattern.Lazy(`(?i)(?:^|[^\w|])(?:(\d+)[ -](?:vertices|nodes|vertex)\b(?:$|[^:=\d ]| [^:=\d])|` +
		`(group (?:of )?)?(?:(?:order|(?:n(?:um)?_?)?(?:vertices|nodes)|(?:vertex|node)[ _]count|nv?|\|V\|) *(?::=|[=: ])|v *=) *(\d+)(?:$|[^\w/^.]|\.$|\. ))`)
	// onlyOrder matches a title that has no words but those about the size.
	onlyOrder = pattern.Lazy(`(?i)^(?:[\d\s,.:;=()!]|graph|order|vertices|nodes|edges|count|number|of|on|with|and)*$`)
	// namedNumber matches a number that its neighbouring word explains.
	namedNumber = pattern.Lazy(`(?i)\d+ ?(?:[x×]|by) ?\d+|\d+[ -](?:vertices|nodes|edges)|\([\d, ]*\)|(?:[a-z]{4}|no\.|of|[=#:]) *-?\d+`)
	bareNumber  = pattern.Lazy(`(?:^|[\s,;:])[-+]?\d+\b`)

	// endsInOperator matches a line that goes on in the next, as a factor does: "2 *", "X = -", "A @".
	endsInOperator = pattern.Lazy(`(?:^|[\d=)\]}]|(?:^|[^A-Za-z])[A-Za-z]\w?)\s*(?:[-+*/^@×·⋅⊗⊕∘]|\.\*|%\*%|\\(?:cdot|o?times|oplus|circ))$|[=*].*[\w)]\s*[-+*×]$`)
	// scalar matches a factor with no operator after it: "1/2", "X = 1/2", "X = 2", "2I".
	scalar = pattern.Lazy(`^(?:\w+ *= *)?-?\(?(?:\d+ ?/ ?(?:\d|sqrt|√).*|\d* ?(?:√|sqrt)[\d( ]+\)?|[½⅓¼]|\\(?:[dt]?frac|sqrt)[{}\d\\sqrt]*)$|^[A-MO-UW-Z]\w? *:?= *-?\d+$`)
	// startsWithOperator matches a line that goes on from the last: "* 2", "+ I", "mod 3".
	startsWithOperator = pattern.Lazy(`^(?:(?:[*/^×·⋅⊗⊕]|\*\*|\.[*^/]|[-+@] |\(?mod )\s*(?:[-+(\[{]*[\d(\[{]|[A-Za-z]\w?\b|[\w.]+[(\[])|[-+*/^×⊗]$|\.\w+(?:\(|$))`)
	// notATitle matches words with no capital, which above JSON lines are more likely a stray message.
	notATitle = pattern.Lazy(`^[a-z]+(?: [a-z]+)*$`)
	// countsRemark matches a comment of two or three numbers.
	countsRemark = pattern.Lazy(`^[#%]+\s*(\d+)\s+(\d+)(?:\s+(\d+))?$`)
	// runningNumber matches "7.", "7)", "(7)" and "7:".
	runningNumber = pattern.Lazy(`^\(?(\d{1,9})(?:[.)]| ?:)$`)
)

// declaredOrder returns the number of vertices that a title or a comment declares, or 0.
func declaredOrder(text string) int {
	if text = opening(text); !strings.ContainsAny(text, "123456789") || !strings.ContainsAny(text, "nNvVoO") {
		return 0
	}
	for _, m := range orderInWords().FindAllStringSubmatch(text, -1) {
		if m[2] == "" {
			n, _ := strconv.Atoi(m[1] + m[3]) // out of range it is the largest int, which the limit refuses
			return n
		}
	}
	return 0
}

// declaredCounts reads a comment "n m" or "n n m", or "m n n" as the KONECT collection has it.
func declaredCounts(comment string) (n, m int) {
	if len(comment) > 64 || !isDigit(comment[len(comment)-1]) {
		return 0, 0
	}
	found := countsRemark().FindStringSubmatch(comment)
	if found == nil {
		return 0, 0
	}
	cells := slices.DeleteFunc(found[1:], func(cell string) bool { return cell == "" })
	if len(cells) == edgeCells && cells[1] == cells[2] {
		slices.Reverse(cells)
	}
	n, m, _ = countsOf(row{cells: cells})
	return n, m
}

func (h *heading) takeRemark(comment string) {
	h.present, h.order = true, cmp.Or(h.order, declaredOrder(comment))
	h.counts.vertices, h.counts.edges = declaredCounts(comment)
}

// declare takes a line that gives the number of vertices and nothing else.
func (h *heading) declare(l line, order int) {
	h.present, h.order, h.firm, h.last, h.spaced = true, order, true, l, h.spaced || l.spaced
}

// announces reports whether text introduces what follows, as "A =" does.
func announces(text string) bool { return strings.HasSuffix(text, ":") || strings.HasSuffix(text, "=") }

func isFactor(text string) bool {
	text = strings.TrimSpace(text)
	return len(text) < longestTitle && (endsInOperator().MatchString(text) || scalar().MatchString(text) && !dateLine().MatchString(text))
}

func factorFault(l line) *fault {
	return faultAt(l.number, "the matrix has a factor or an operator beside it, %.40q; nothing is evaluated, so give the matrix alone", l.text)
}

// looksLikeRow reports whether a line of words has two numbers that no word explains.
func looksLikeRow(text string) bool {
	return len(bareNumber().FindAllString(namedNumber().ReplaceAllString(opening(text), " "), 2)) == 2
}

// inStream reports whether a line directly follows an input of one line that had no title.
func (r *Reader) inStream(l line) bool {
	return r.before.shape == oneLine && !r.before.titled && !l.spaced && r.above.last.number == 0
}

// areAlike reports whether two titles differ in their numbers at most.
func areAlike(title, other string) bool {
	const numbers = "0123456789 .:"
	return title != "" && other != "" && (strings.Trim(title, numbers) == strings.Trim(other, numbers) || announces(title) && announces(other))
}

// checkFragment refuses what may be the rest of a refused input. It is for the
// inputs that cannot show that they are whole, as a list of edges cannot.
func (r *Reader) checkFragment(first line) *fault {
	if h := r.above; !r.before.refused || first.spaced || h.spaced || areAlike(r.before.title, h.last.text) {
		return nil
	}
	return faultAt(first.number, "this may be the rest of the bad input above it; if it is not, put a blank line between them")
}

// takeTitle sets aside a line of words, which is harmless if an input follows.
func (r *Reader) takeTitle(l line) {
	h, text := &r.above, strings.TrimSpace(l.text)
	switch {
	case l.cut || len(text) > longestTitle:
		r.lines.skipPieces(l)
		r.refuse(unrecognized(l))
		return
	case isFactor(text):
		h.fault = factorFault(l)
	case startsWithOperator().MatchString(text):
		r.refuse(factorFault(l))
		return
	case r.inStream(l) && !announces(text) && !isGraph6(text) && declaredOrder(text) == 0:
		r.refuse(unrecognized(l))
		return
	case isDamagedGraph6(h.last.text) && isPrintable6(text):
		r.refuse(unrecognized(h.last))
	}
	if n := declaredOrder(text); n > 0 {
		h.order, h.firm = n, onlyOrder().MatchString(text)
	}
	if l.spaced {
		h.rowLike = line{}
	}
	if looksLikeRow(text) || len(text) < 3 && !strings.ContainsFunc(text, unicode.IsLetter) {
		h.rowLike = l
	}
	h.first, h.last, h.namesEdges = cmp.Or(h.first, l), l, isEdgeHeader(r.split(l))
	h.extend(l)
}

func (h *heading) extend(l line) {
	if h.present = true; l.spaced {
		h.context, h.spaced = "", true
	}
	h.context += "\n" + l.text[max(0, len(l.text)-256):]
	h.context = h.context[max(0, len(h.context)-512):]
}

// takeRunningNumber sets aside a number with a mark that says what it is.
func (r *Reader) takeRunningNumber(l line) bool {
	if len(l.text) > 11 || !strings.ContainsAny(l.text[len(l.text)-1:], ".):") {
		return false
	}
	m := runningNumber().FindStringSubmatch(l.text)
	if m == nil {
		return false
	}
	// "1:" may be a vertex without neighbours, and "5." or "(5)" a whole matrix.
	if next := r.lines.peek().text; next == "" || runningNumber().MatchString(opening(next)) || listsStart().MatchString(opening(next)) && strings.HasSuffix(l.text, ":") {
		return false
	}
	r.above.first, r.above.last = cmp.Or(r.above.first, l), l
	r.above.extend(l)
	return true
}

// takeNumber sets aside a natural number that has a line to itself.
func (r *Reader) takeNumber(l line) {
	h := &r.above
	if len(h.numbers) == mostNumbers {
		// Below its size 1, an entry is followed by another such size, or is listg's one vertex.
		top, middle := h.numbers[0], h.numbers[1]
		if middle.spaced && !l.spaced && middle.text != "1" || !middle.spaced && (top.text != "1" || !l.spaced && l.text != "1" && middle.text != "0") {
			r.lines.skipBlock()
			r.refuse(columnFault(top))
			return
		}
		r.lines.push(l)
		r.releaseNumber()
		return
	}
	if h.namesEdges && !l.spaced {
		h.fault = notAnEdge(l.number, strconv.Quote(l.text))
	}
	h.numbers = append(h.numbers, l)
	h.extend(l)
}

func aloneFault(line int, entry string) *fault {
	return faultAt(line, "%.40s stands alone; if it is a matrix, write it in [[ ]] or use --input-format matrix", entry)
}

func columnFault(top line) *fault {
	return faultAt(top.number, "the matrix is not square: it is a column of numbers")
}

// releaseNumber deals with the first number of the heading, which heads nothing.
// Among others of its kind it is a matrix of size 1.
func (r *Reader) releaseNumber() {
	l, rest := r.above.numbers[0], r.above.numbers[1:]
	var f *fault
	switch column := len(rest) > 0 && !rest[0].spaced; {
	case column && l.text == "1" && !r.before.refused: // its size
		l, rest = rest[0], rest[1:]
	case column:
		rest, f = nil, columnFault(l)
	case r.before.larger:
		f = aloneFault(l.number, l.text)
	}
	r.above.numbers = nil
	if f != nil {
		r.refuse(f)
	} else {
		r.emit(r.matrix(l.number, []row{{[]string{l.text}, l.number}}))
	}
	r.above.numbers, r.above.present = rest, len(rest) > 0
}

// closeHeading deals with a heading that no input follows.
func (r *Reader) closeHeading() {
	switch h := r.above; {
	case h.firm && h.order == 1 && len(h.numbers) == 0: // listg -t has nothing to write
		r.emit(r.matrix(h.last.number, []row{{[]string{"0"}, h.last.number}}))
	case len(h.numbers) > 0:
		r.releaseNumber()
	case h.first.number == 0 || r.before.shape == inLaTeX && h.fault == nil:
		r.above = heading{}
	case listgHeading().MatchString(h.last.text):
		r.refuse(faultAt(h.last.number, "no graph follows this heading"))
	case h.fault != nil && r.before.count > 0:
		r.refuse(h.fault)
	default:
		f := unrecognized(h.first)
		if h.last != h.first && r.split(h.first).width == 2 && r.split(h.last).width == 2 {
			f.cause += ", whose value edges reads pairs of names"
		}
		r.refuse(f)
	}
}

// accountForHeading checks the heading against the size of its input.
func (r *Reader) accountForHeading(size int) *fault {
	h := &r.above
	switch {
	case h.fault != nil:
		return h.fault
	case h.order == 0 || h.order == size || h.last.number == 0:
	case h.firm:
		return faultAt(h.last.number, "the heading says %d vertices, but the graph has %d", h.order, size)
	default:
		r.remark("its size is %d, so the %d in its title was taken for something else", size, h.order)
	}
	for i, l := range h.numbers {
		switch v, _ := strconv.Atoi(l.text); {
		case r.isRunning(v):
			r.before.running = v + 1
		case v == size:
		case i == len(h.numbers)-1 && h.touches:
			return faultAt(l.number, "the number %d is neither the size of the matrix below it, which is %d, nor the next running number", v, size)
		default:
			r.remark("the number %d on line %d was read as a title; if it is a matrix, write [[%[1]d]]", v, l.number)
		}
	}
	return nil
}

// isRunning reports whether v numbers the next input.
func (r *Reader) isRunning(v int) bool {
	return v == r.before.running && v > 0 || r.before.running == 0 && (v == r.before.count || v == r.before.count+1)
}

// startOneLine prepares for an input that has a line to itself. Text above such an
// input may be a damaged one of its kind, so it is refused or pointed out.
func (r *Reader) startOneLine(l line) {
	afterOneLine := r.before.shape == oneLine
	if r.before.shape = oneLine; !r.above.present {
		return
	}
	h := &r.above
	switch title := strings.TrimSpace(h.last.text); {
	case title == "" || announces(title) || h.fault != nil:
	case isDamagedGraph6(title) || hasGraph6(title) || len(title) == len(l.text)-1 && title[0] == l.text[0]:
		r.refuse(unrecognized(h.last))
	case r.before.titled || l.spaced || h.order > 0:
	case jsonLine().MatchString(l.text) && notATitle().MatchString(title) && !strings.Contains(title, "matri") && !strings.Contains(title, "graph"):
		r.refuse(unrecognized(h.last))
	default:
		r.remark("line %d, %.40q, was read as a title", h.last.number, title)
	}
	if len(h.numbers) > 0 && afterOneLine && !h.numbers[0].spaced {
		if v, _ := strconv.Atoi(h.numbers[0].text); !r.isRunning(v) && !r.before.titled {
			r.releaseNumber()
		}
	}
}

func unrecognized(l line) *fault {
	if text := strings.TrimSpace(l.text); isPrintable6(text) {
		if f := checkGraph6(l.number, text); f != nil {
			return f
		}
	} else if m := plainCall().FindStringSubmatch(opening(text)); m != nil {
		return unknownFunction(l.number, m[1])
	}
	return faultAt(l.number, "%.40q is not a matrix or a graph in a known format; see --input-format", l.text)
}
