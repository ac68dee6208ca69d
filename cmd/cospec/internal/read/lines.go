package read

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/cospec/cospec/internal/pattern"
)

// line is a decoded line, without white space at its ends, tabs apart.
type line struct {
	text   string
	number int
}

// lines is the one decoding step.
type lines struct {
	source  *bufio.Reader
	decoded bool // whether source yields UTF-8 yet
	longest int  // the bytes that an input within the limits can have
	number  int
	afterCR bool
	partial []byte
	unread  []line
	err     error // io.EOF, a *fault, or a failure of I/O
}

func newLines(r io.Reader, o Options) *lines {
	entries := float64(o.MaxSize) * float64(o.MaxSize)
	return &lines{source: bufio.NewReaderSize(r, 1<<16), longest: int(min(1<<20+entries*(float64(o.MaxDigits)+32), math.MaxInt/2))}
}

// startsWith waits for a byte only while those before it match.
func (l *lines) startsWith(mark string) bool {
	for i := range len(mark) {
		head, err := l.source.Peek(i + 1)
		if err != nil && err != io.EOF {
			l.err = l.explain(err)
		}
		if err != nil || head[i] != mark[i] {
			return false
		}
	}
	return true
}

// decode puts the decompressor and the decoder that the first bytes ask for before the source.
func (l *lines) decode() {
	l.decoded = true
	if l.startsWith("\x1f\x8b") {
		unpacked, err := gzip.NewReader(l.source)
		if err != nil {
			l.err = l.explain(err)
			return
		}
		l.source = bufio.NewReaderSize(unpacked, 1<<16)
	}
	var decoder transform.Transformer
	switch {
	case l.startsWith("\xff\xfe\x00\x00"), l.startsWith("\x00\x00\xfe\xff"):
		decoder = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case l.startsWith("\xff\xfe"), l.startsWith("\xfe\xff"), l.startsWith("\x00"):
		decoder = textunicode.UTF16(textunicode.BigEndian, textunicode.UseBOM).NewDecoder()
	default:
		if head, _ := l.source.Peek(min(2, l.source.Buffered())); len(head) < 2 || head[1] != 0 {
			return
		}
		decoder = textunicode.UTF16(textunicode.LittleEndian, textunicode.IgnoreBOM).NewDecoder()
	}
	l.source = bufio.NewReaderSize(transform.NewReader(l.source, decoder), 1<<16)
}

// explain turns damaged compression, which is bad input, into a fault.
func (l *lines) explain(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, io.ErrUnexpectedEOF) {
		return faultAt(l.number+1, "the gzip data is damaged or cut short: %v", err)
	}
	return err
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
	for l.partial = l.partial[:0]; l.err == nil; {
		if _, err := l.source.Peek(1); err != nil {
			if l.err = l.explain(err); err == io.EOF && len(l.partial) > 0 {
				return l.complete(), true
			}
			break
		}
		if l.takeBuffered() {
			return l.complete(), true
		}
	}
	return line{}, false
}

// takeBuffered moves the bytes at hand into the partial line, and reports whether they end it.
func (l *lines) takeBuffered() (ended bool) {
	chunk, _ := l.source.Peek(l.source.Buffered())
	used := 0
	if l.afterCR && chunk[0] == '\n' {
		used = 1
	}
	l.afterCR = false
	start := used
	for used < len(chunk) && (chunk[used] > '\r' || chunk[used] != '\n' && chunk[used] != '\r') {
		used++
	}
	if bytes.IndexByte(chunk[start:used], 0) >= 0 {
		l.err = faultAt(l.number+1, "this is binary data, not text; save it as text or CSV (only gzip is unpacked)")
		return false
	}
	if l.partial = append(l.partial, chunk[start:used]...); len(l.partial) > l.longest {
		l.err = l.tooLong(l.number + 1)
		return false
	}
	if used < len(chunk) {
		ended, l.afterCR = true, chunk[used] == '\r'
		used++
	}
	_, _ = l.source.Discard(used) // they are buffered, so this cannot fail
	return ended
}

func (l *lines) tooLong(number int) *fault {
	return faultAt(number, "the input is longer than any matrix within --max-size and --max-digits")
}

func (l *lines) complete() line {
	l.number++
	text := string(l.partial)
	for _, c := range l.partial {
		if c >= utf8.RuneSelf || c < ' ' && c != '\t' {
			text = strings.Map(plainRune, text)
			break
		}
	}
	// A tab at either end may mark an empty cell.
	if text = strings.Trim(text, " "); strings.Trim(text, " \t") == "" {
		text = ""
	}
	return line{text, l.number}
}

// plainRune replaces what word processors and pretty printers put for ASCII.
// Unicode's own normalization would not do: it turns 10² into 102.
func plainRune(c rune) rune {
	switch {
	case c == '\t':
	case c == '\x1a' || unicode.Is(unicode.Cf, c): // the DOS end mark; byte-order and direction marks
		return -1
	case unicode.IsSpace(c):
		return ' '
	case c == '−' || unicode.Is(unicode.Pd, c):
		return '-'
	case '！' <= c && c <= '～':
		return c - '！' + '!'
	case c == '“' || c == '”':
		return '"'
	case c == '‘' || c == '’':
		return '\''
	case strings.ContainsRune("⎡⎢⎣⎛⎜⎝", c):
		return '['
	case strings.ContainsRune("⎤⎥⎦⎞⎟⎠", c):
		return ']'
	}
	return c
}

// push makes the lines the next to be read, in their order.
func (l *lines) push(back ...line) {
	for _, again := range slices.Backward(back) {
		l.unread = append(l.unread, again)
	}
}

// nextContent returns the next line that is neither blank nor a comment, and
// whether a blank one came before it.
func (l *lines) nextContent() (content line, afterBlank, ok bool) {
	for {
		content, ok = l.next()
		if !ok || content.text != "" && !isComment(content.text) {
			return content, afterBlank, ok
		}
		afterBlank = afterBlank || content.text == ""
	}
}

// nextInBlock returns the next line that is not a comment, or false at a blank line or the end.
func (l *lines) nextInBlock() (line, bool) {
	for {
		if next, ok := l.next(); !ok || !isComment(next.text) {
			return next, next.text != ""
		}
	}
}

// skipBlock drops the rest of a bad input.
func (l *lines) skipBlock() {
	for more := true; more; {
		_, more = l.nextInBlock()
	}
}

// notComment matches what only starts like a comment: a Matrix Market banner, a
// value that gp labels, a spreadsheet's error, and graph6 for 33 vertices.
var notComment = pattern.Lazy("^(?:(?i:" + marketBanner + `)|%\d+ *=|#(?:N/A|DIV/0!|[A-Z]+[!?](?:[,;\t]|$))|` + "```.{40})")

// isComment knows the comments of the shell, MATLAB, C and GP, the log lines of
// nauty, and Markdown's fences.
func isComment(text string) bool {
	text = strings.TrimLeft(text, "\t ")
	for _, mark := range []string{"#", "%", "//", `\\ `, ">A ", ">Z ", "```"} {
		if strings.HasPrefix(text, mark) {
			return !notComment().MatchString(text)
		}
	}
	return false
}
