package read

import (
	"regexp"
	"slices"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// form is a format whose first line shows what it is.
type form struct {
	name string // its value of Options.Format, if it has one
	// initials are the characters that the line may start with, which spares most lines the pattern.
	initials string
	start    func() *regexp.Regexp
	// second is how the next line starts, where the first is not proof enough.
	second string
	read   func(*Reader, line)
}

var forms []form

func init() { // the readers refer to forms in turn
	forms = []form{
		{formatMarket, "%", marketStart, "", (*Reader).readMarket},
		{formatDOT, "sSdDgG", pattern.Lazy(dotHeader + `\s*(?:/\*.*\*/\s*)?\{`), "", (*Reader).readDOT},
		{formatDOT, "sSdDgG", pattern.Lazy(dotHeader + `\s*(?://.*|/\*.*\*/)?$`), "{", (*Reader).readDOT},
		{formatGML, "g", pattern.Lazy(`^graph\s*\[\s*(?:[A-Za-z#]|$)`), "", (*Reader).readGML},
		{formatGML, "g", pattern.Lazy(`^graph$`), "[", (*Reader).readGML},
		{formatGraphML, "<", pattern.Lazy(`^<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml|gexf|html|svg|table)`), "", (*Reader).readGraphML},
		{formatDIMACS, "p", dimacsStart, "", (*Reader).readDIMACS},
		{formatPajek, "*", pajekStart, "", (*Reader).readPajek},
		{"", "I", igraphStart, "", (*Reader).readIgraph},
		{"", ";n", dreadnautStart, "", (*Reader).readDreadnaut},
		{"", "E0123456789", dashesStart, "", (*Reader).readDashes},
		{"", "C", columnsStart, "", (*Reader).readColumns},
		{"", "LDdTCn(@<", foreignStart, "", (*Reader).refuseForeign},
	}
}

// formOf returns the form that starts on a line, or nil.
func (r *Reader) formOf(l line) *form {
	text := l.start()
	for i, f := range forms {
		if text != "" && strings.IndexByte(f.initials, text[0]) >= 0 && f.start().MatchString(text) &&
			(f.second == "" || strings.HasPrefix(strings.TrimSpace(r.lines.peek().text), f.second)) {
			return &forms[i]
		}
	}
	return nil
}

// dispatch reads the input that starts on a line, or adds the line to the heading of the next.
func (r *Reader) dispatch(first line) {
	if first.remark != "" {
		r.above.takeRemark(first.remark)
	}
	format := r.options.Format
	switch format {
	case formatGraph6, formatSparse:
		r.readGraph6Line(first)
		return
	case formatAuto, formatJSON, formatMatrix:
		if r.tryJSONLine(first) || format == formatAuto && r.tryGraph6Line(first) {
			return
		}
	}
	if r.skipBlockComment(first) {
		return
	}
	switch format {
	case formatJSON:
		r.readBrackets(first)
	case formatTable:
		r.readTable(first)
	case formatLists:
		r.readListsOrTitle(first)
	case formatMarket, formatDOT, formatGML, formatGraphML, formatDIMACS, formatPajek:
		r.readForm(&forms[slices.IndexFunc(forms, func(f form) bool { return f.name == format })], first)
	default:
		r.recognize(first)
	}
}

func (r *Reader) readForm(f *form, first line) {
	r.before.shape = anyShape
	f.read(r, first)
}

func (r *Reader) recognize(first line) {
	if f := r.formOf(first); f != nil {
		r.readForm(f, first)
		return
	}
	switch text := strings.TrimSpace(first.text); {
	case r.before.count > 0 && isFooter(text):
	case startsLaTeX(text):
		r.readLaTeX(first)
	case r.skipDIMACSComments(first):
	case r.takeRunningNumber(first):
	case r.options.Format != formatMatrix && r.startsLists(text):
		r.readLists(first)
	case r.isAuto() && len(text) > 1 && isPrintable6(text) && !onlyBrackets(text):
		// Without the right length it is damaged graph6, or a title of one word.
		r.takeTitle(first)
	case startsBrackets(text):
		r.readBrackets(first)
	default:
		r.readTable(first)
	}
}

// startsOtherInput reports whether a line starts something that is not a table.
func (r *Reader) startsOtherInput(l line) bool {
	text := strings.TrimSpace(l.text)
	return r.formOf(l) != nil || startsLaTeX(text) || listgHeading().MatchString(opening(text)) ||
		startsBrackets(text) && !isEntry(text) || strings.HasPrefix(text, ">>") || isGraph6(text)
}

// footer matches what programs print below a matrix: pandas its shape, Macaulay2
// its type, and a session its next prompt.
var footer = pattern.Lazy(`^(?:\[\d+ rows x \d+ columns\]|o\d+ : .*|` + prompt + `|i\d+ :)$`)

func isFooter(text string) bool {
	return len(text) < 128 && (text[0] < '0' || text[0] > '9') && footer().MatchString(text)
}

// skipBlockComment passes over a comment of C, Magma or Mathematica that starts a line.
func (r *Reader) skipBlockComment(first line) bool {
	closer := blockCommentEnd(first.text)
	if closer == "" {
		return false
	}
	for l, ok := first.from(first.text[2:]), true; ok; l, ok = r.lines.next() {
		if _, rest, closed := strings.Cut(l.text, closer); closed {
			if after := l.from(rest); after.text != "" {
				r.lines.push(after)
			}
			return true
		}
	}
	r.refuse(faultAt(first.number, "the comment is never closed"))
	return true
}

// blockCommentEnd returns what closes the comment that text starts with, or "".
func blockCommentEnd(text string) string {
	switch {
	case strings.HasPrefix(text, "/*"):
		return "*/"
	case strings.HasPrefix(text, "(*"):
		return "*)"
	}
	return ""
}
