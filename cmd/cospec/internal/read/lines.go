package read

import (
	"bufio"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/cospec/cospec/internal/pattern"
)

// chunkBytes is how much is read at a time.
const chunkBytes = 64 << 10

// line is a line of the stream, or a piece of one that is too long to hold.
type line struct {
	// text is in plain characters, without white space at its ends, tabs apart.
	text string
	// raw is as it was written, for the formats that have quoted names.
	raw string
	// remark is a comment above the line that declares a number of vertices.
	remark  string
	number  int
	comment bool
	spaced  bool // a blank line, and then only comments, came before it
	cut     bool // the line goes on in the next piece
}

func (l line) isContent() bool { return l.text != "" && !l.comment }

// start is the text that tells the format. A reader must match this again, and not the whole line.
func (l line) start() string { return opening(strings.TrimLeft(l.text, "\t ")) }

// from returns the end of a line as a line of its own.
func (l line) from(rest string) line {
	return line{text: strings.TrimSpace(rest), raw: rest, number: l.number, cut: l.cut}
}

// lines cuts a stream into lines, and never holds more than longest bytes of one.
type lines struct {
	source  *bufio.Reader
	decoded bool // whether source yields text yet
	longest int
	chunk   string // read and not yet cut; most lines are slices of it
	partial []byte // the start of a line that spans chunks
	offset  int64  // the bytes handed out
	number  int
	afterCR bool
	last    line // without its text: what the next line inherits
	unread  []line
	err     error // io.EOF, a *fault, or a failure of I/O
}

// next returns the next line, or false with the reason in l.err. LF, CRLF and CR each end a line.
func (l *lines) next() (line, bool) {
	if last := len(l.unread) - 1; last >= 0 {
		top := l.unread[last]
		l.unread = l.unread[:last]
		return top, true
	}
	if !l.decoded {
		l.decode()
	}
	for l.err == nil {
		if l.chunk == "" && !l.fill() {
			break
		}
		if l.afterCR { // a CRLF that was converted twice is one end too
			l.afterCR, l.chunk = false, withoutLineFeed(l.chunk)
			continue
		}
		end, plain := lineEnd(l.chunk)
		text := l.chunk[:end]
		if !plain && strings.IndexByte(text, 0) >= 0 {
			l.err = faultAt(l.number+1, "this is binary data, not text; save it as text or CSV (only gzip is unpacked)")
			l.chunk = "" // or glimpse would show it for ever
			break
		}
		if end == len(l.chunk) {
			if l.partial, l.chunk = append(l.partial, text...), ""; len(l.partial) > l.longest && !l.squeeze() {
				return l.takePartial(pieceEnd(l.partial), true), true
			}
			continue
		}
		l.afterCR, l.chunk = l.chunk[end] == '\r', l.chunk[end+1:]
		if len(l.partial) > 0 {
			l.partial = append(l.partial, text...)
			return l.takePartial(len(l.partial), false), true
		}
		return l.describe(text, plain, false), true
	}
	if errors.Is(l.err, io.EOF) && len(l.partial) > 0 {
		return l.takePartial(len(l.partial), false), true
	}
	return line{}, false
}

func (l *lines) fill() bool {
	if _, err := l.source.Peek(1); err != nil {
		l.err = l.explain(err)
		return false
	}
	data, _ := l.source.Peek(l.source.Buffered())
	l.chunk = string(data)
	_, _ = l.source.Discard(len(data)) // they are buffered, so this cannot fail
	return true
}

func withoutLineFeed(text string) string {
	if rest, found := strings.CutPrefix(text, "\r\n"); found {
		return rest
	}
	return strings.TrimPrefix(text, "\n")
}

// lineEnd returns where the first line ends, and whether it is all printable ASCII and tabs.
func lineEnd(text string) (end int, plain bool) {
	plain = true
	for i := range len(text) {
		if c := text[i]; c-' ' >= utf8.RuneSelf-' ' {
			if c == '\n' || c == '\r' {
				return i, plain
			}
			plain = plain && c == '\t'
		}
	}
	return len(text), plain
}

// squeeze shortens the runs of blanks in the partial line to their first two, and
// reports whether that made room.
func (l *lines) squeeze() bool {
	kept, run := 0, 0
	for _, c := range l.partial {
		if run++; c != ' ' && c != '\t' {
			run = 0
		}
		if run <= 2 {
			l.partial[kept] = c
			kept++
		}
	}
	l.partial = l.partial[:kept]
	return kept <= l.longest/2
}

// pieceEnd returns where to cut a long line: between tokens, if its second half has such a place.
func pieceEnd(text []byte) int {
	for _, marks := range []string{",;", " \t>"} {
		for end := len(text); end > len(text)/2; end-- {
			if strings.IndexByte(marks, text[end-1]) >= 0 {
				return end
			}
		}
	}
	end := len(text) - 1
	for end > len(text)-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return end
}

// takePartial makes a line of the first bytes of the partial one.
func (l *lines) takePartial(length int, cut bool) line {
	raw := string(l.partial[:length])
	l.partial = append(l.partial[:0], l.partial[length:]...)
	_, plain := lineEnd(raw)
	return l.describe(raw, plain, cut)
}

func (l *lines) describe(raw string, plain, cut bool) line {
	l.offset += int64(len(raw)) + 1
	text := raw
	if !plain {
		raw = asUTF8(raw)
		text = plainText(raw)
	}
	// A tab at either end may mark an empty cell.
	if text != "" && (text[0] <= ' ' || text[len(text)-1] <= ' ') {
		if text = strings.Trim(text, " "); strings.Trim(text, " \t") == "" {
			text = ""
		}
	}
	next := line{text: text, raw: raw, remark: l.last.remark, comment: l.last.comment, spaced: l.last.spaced, cut: cut}
	if !l.last.cut {
		l.number++
		next.comment = isComment(text)
	}
	next.number, l.last.cut, l.last.comment = l.number, cut, next.comment
	switch {
	case next.comment:
		if n, _ := declaredCounts(text); n > 0 || declaredOrder(text) > 0 {
			l.last.remark = text
		}
	case text == "":
		l.last.spaced = true
	default:
		l.last.spaced, l.last.remark = false, ""
	}
	return next
}

// push makes the lines the next to be read, in their order.
func (l *lines) push(back ...line) {
	for _, again := range slices.Backward(back) {
		l.unread = append(l.unread, again)
	}
}

// glimpse returns the start of the next line if it has arrived, and never waits for it.
func (l *lines) glimpse() string {
	if last := len(l.unread) - 1; last >= 0 {
		return l.unread[last].text
	}
	text := l.chunk
	if l.afterCR {
		text = withoutLineFeed(text)
	}
	end, plain := lineEnd(opening(text))
	if !plain {
		return strings.TrimSpace(plainText(text[:end]))
	}
	return strings.TrimSpace(text[:end])
}

// opening returns as much of a line as is needed to tell what it is.
func opening(text string) string { return text[:min(len(text), 512)] }

// nextContent returns the next line that is neither blank nor a comment.
func (l *lines) nextContent() (line, bool) {
	for {
		if next, ok := l.next(); !ok || next.isContent() {
			return next, ok
		}
	}
}

// nextInBlock returns the next line that is not a comment, or false at a blank line or the end.
func (l *lines) nextInBlock() (line, bool) {
	for {
		next, ok := l.next()
		switch {
		case !ok:
			return line{}, false
		case next.text == "" || next.spaced:
			l.push(next)
			return line{}, false
		case !next.comment:
			return next, true
		}
	}
}

// peek is nextContent, but leaves the line to be read again. It is empty at the end.
func (l *lines) peek() line { return l.leave(l.nextContent()) }

// peekInBlock is nextInBlock, but leaves the line to be read again.
func (l *lines) peekInBlock() line { return l.leave(l.nextInBlock()) }

func (l *lines) leave(next line, ok bool) line {
	if ok {
		l.push(next)
	}
	return next
}

// skipPieces drops the rest of a line that was cut.
func (l *lines) skipPieces(piece line) {
	for piece.cut {
		piece, _ = l.next()
	}
}

// skipBlock drops the rest of a bad input.
func (l *lines) skipBlock() {
	for more := true; more; {
		_, more = l.nextInBlock()
	}
}

// skipUntil drops the rest of a bad input that may have blank lines in it.
func (l *lines) skipUntil(isAnother func(line) bool) {
	for next, ok := l.nextContent(); ok; next, ok = l.nextContent() {
		if isAnother(next) {
			l.push(next)
			return
		}
	}
}

var (
	// notComment matches what only starts like a comment: a Matrix Market banner, a
	// value that gp labels, a spreadsheet's error, and graph6 for 33 vertices.
	notComment = pattern.Lazy("^(?:" + marketBanner + `|%\d+ *=|#(?:N/A|DIV/0!|[A-Z]+[!?](?:[,;\t]|$))|` + "```.{40})")

	// commentMarks are those of the shell, MATLAB, C and GP, the log lines of nauty, and Markdown's fences.
	commentMarks = []string{"#", "%", "//", `\\ `, ">A ", ">Z ", "```"}
)

func isComment(text string) bool {
	for text != "" && text[0] <= ' ' {
		text = text[1:]
	}
	if text == "" || strings.IndexByte("#%/\\>`", text[0]) < 0 {
		return false
	}
	for _, mark := range commentMarks {
		if strings.HasPrefix(text, mark) {
			return !strings.ContainsAny(text[:1], "#%`") || !notComment().MatchString(opening(text))
		}
	}
	return false
}
