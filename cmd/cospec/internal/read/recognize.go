package read

import (
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// bracketStart matches what stands before a bracketed value: a prompt, then an
	// assignment or a JSON key. Its group is where the value starts.
	bracketStart = pattern.Lazy(`^(?:(?:sage:|>>>|>>|gp *>|julia>|[?>]|(?:Out|In) ?\[\d+\] *[:=]+) *)?` +
		`(?:(?:%\d+|[\w.]+(?:\[\d+\])?) *(?::=|=|<-) *|["']?\w+["']? *: *)?([\[{(]|[A-Za-z][\w.]*[(\[]|(?i:matrix|array) +\( *(?:\[|\w+ *,))`)
	listsStart = pattern.Lazy(`^\d+[ \t]*:[\d\s,;]*$`)
	dotStart   = pattern.Lazy(`^(?i:(?:strict\s+)?(?:di)?graph)(?:\s*\{|\s+(?:"[^"]*"|\w+)\s*\{)`)
	dotHeading = pattern.Lazy(`^(?:strict\s+)?(?:di)?graph(?:\s+(?:"[^"]*"|\w+))?$`)
	// factorAbove matches a would-be title that scales the matrix below it.
	factorAbove = pattern.Lazy(`\d *[×*]$`)
	// rIndex is how R and its imitators label rows and columns.
	rIndex = pattern.Lazy(`^\[(?:,\d+|\d+,)\]`)
)

// dispatch reads the input that starts on a line, if one does.
func (r *Reader) dispatch(first line) {
	format := r.options.Format
	if first.text == "" || r.tryOneLine(first) || isComment(first.text) {
		return
	}
	switch format {
	case formatGraph6, formatSparse:
		r.readNauty(first)
	case formatJSON:
		r.readBrackets(first)
	case formatMarket:
		r.readMarket(first)
	case formatLists:
		r.readLists(first)
	case formatDOT:
		r.readDOT(first)
	case formatTable:
		r.readTable(first)
	default:
		r.recognize(first)
	}
}

// tryOneLine reads the two forms that long streams have, a JSON matrix or a graph6 string.
func (r *Reader) tryOneLine(first line) bool {
	format := r.options.Format
	if format == formatAuto || format == formatJSON || format == formatMatrix {
		if rows := r.scratch.parse(first.text, r.options); rows != nil {
			r.startOneLine()
			p, f := r.integerMatrix(first.number, rows)
			r.emit(first.number, p, f)
			return true
		}
	}
	if format == formatAuto && isGraph6(first.text) {
		r.readNauty(first)
		return true
	}
	return false
}

// startOneLine refuses a would-be title: before an input of one line, text that
// does not announce it is more likely a damaged input of the same kind.
func (r *Reader) startOneLine() {
	r.oneLine = true
	if r.title.text != "" && !announces(r.title.text) {
		r.refuse(unrecognized(r.title))
	}
}

// announces reports whether text introduces what follows, as "A =" does.
func announces(text string) bool {
	return strings.HasSuffix(text, ":") || strings.HasSuffix(text, "=") || strings.HasSuffix(text, "×")
}

func (r *Reader) recognize(first line) {
	text := strings.TrimSpace(first.text)
	auto := r.options.Format == formatAuto
	switch {
	case auto && (strings.ContainsAny(text[:1], ":;&") && isPrintable6(text[1:]) || strings.HasPrefix(text, ">>") && strings.Contains(text, "6<<")):
		r.readNauty(first)
	case isMarketBanner(text):
		r.readMarket(first)
	case auto && listgHeading().MatchString(text):
		r.readListg(first)
	case auto && (dotStart().MatchString(text) || dotHeading().MatchString(text) && r.nextStartsWith("{")):
		r.readDOT(first)
	case auto && listsStart().MatchString(text):
		r.readLists(first)
	case latexStart().MatchString(text):
		r.readLaTeX(first)
	case auto && isPrintable6(text) && !onlyBrackets(text):
		// Without the right length it is damaged graph6, or a title of one word.
		r.takeTitle(first)
	case startsBrackets(text):
		r.readBrackets(first)
	default:
		r.readTable(first)
	}
}

// startsBrackets reports whether text opens a bracketed value, and not a table
// whose first cell has brackets of its own.
func startsBrackets(text string) bool {
	return bracketStart().MatchString(text) && !rIndex().MatchString(text) && !entryBrackets().MatchString(text)
}

// onlyBrackets reports whether text is the start of a bracketed value, or one
// with no digits, though its characters are all graph6's.
func onlyBrackets(text string) bool {
	return strings.Trim(strings.TrimPrefix(text, "MatrixForm"), "[]{}a") == "" &&
		strings.ContainsAny(text, "[{")
}

func (r *Reader) nextStartsWith(prefix string) bool {
	next, _, ok := r.lines.nextContent()
	if ok {
		r.lines.push(next)
	}
	return strings.HasPrefix(strings.TrimSpace(next.text), prefix)
}

// takeTitle sets aside a line of words, which is harmless if an input follows.
func (r *Reader) takeTitle(l line) {
	if r.title.text != "" && isPrintable6(r.title.text) && isPrintable6(l.text) {
		r.refuse(unrecognized(r.title))
	}
	if r.oneLine && !announces(l.text) {
		r.refuse(unrecognized(l))
		return
	}
	r.title = l
}

func unrecognized(l line) *fault {
	if isPrintable6(l.text) {
		if f := checkGraph6(l.number, l.text); f != nil {
			return f
		}
	}
	return faultAt(l.number, "%.40q is not a matrix or a graph in a known format; see --input-format", l.text)
}
