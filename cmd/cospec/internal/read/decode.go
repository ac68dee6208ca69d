package read

import (
	"bufio"
	"compress/flate"
	"compress/gzip"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	textunicode "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// This file turns bytes into plain text.

var binaryKinds = []struct{ mark, name string }{
	{"PK\x03\x04", "zip, xlsx, ods or npz"}, {"\xd0\xcf\x11\xe0", "xls"}, {"\x93NUMPY", "NumPy's npy"},
	{"MATLAB 5.0 MAT", "a MAT-file"}, {"MATLAB 7.3 MAT", "a MAT-file"}, {"\x89HDF", "HDF5"}, {"\x80\x04\x95", "a Python pickle"},
	{"BZh91AY&", "bzip2"}, {"\xfd7zXZ", "xz"}, {"\x28\xb5\x2f\xfd", "zstd"}, {"%PDF-", "PDF"}, {"\x89PNG", "PNG"},
	{">>planar_code", "planar_code"}, {">>multi_code", "multicode"}, {">>edge_code", "edge_code"},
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
		l.source = bufio.NewReaderSize(unpacked, chunkBytes)
	}
	for _, kind := range binaryKinds {
		if l.startsWith(kind.mark) {
			l.err = faultAt(1, "this is binary data (%s), not text; save it as text or CSV (only gzip is unpacked)", kind.name)
			return
		}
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
	l.source = bufio.NewReaderSize(transform.NewReader(l.source, decoder), chunkBytes)
}

// explain turns damaged compression, which is bad input, into a fault.
func (l *lines) explain(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, gzip.ErrChecksum) || errors.Is(err, gzip.ErrHeader) || errors.Is(err, io.ErrUnexpectedEOF) {
		return faultAt(l.number+1, "the gzip data is damaged or cut short: %v", err)
	}
	return err
}

// asUTF8 takes text that is not UTF-8 for Windows-1252, which keeps different names different.
func asUTF8(text string) string {
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // every byte has a meaning
	}
	return strings.TrimPrefix(text, "\ufeff")
}

// plainText applies plainRune, but not to a dash inside a name, which is no minus sign.
func plainText(text string) string {
	var plain strings.Builder
	plain.Grow(len(text))
	previous := ' '
	for i, c := range text {
		following, _ := utf8.DecodeRuneInString(text[min(i+utf8.RuneLen(c), len(text)):])
		if c == '−' || !isDash(c) || !unicode.IsLetter(previous) || !unicode.IsLetter(following) {
			c = plainRune(c)
		}
		if previous = c; c >= 0 {
			plain.WriteRune(c)
		}
	}
	return plain.String()
}

func isDash(c rune) bool { return c == '−' || c >= utf8.RuneSelf && unicode.Is(unicode.Pd, c) }

// plainRune replaces what word processors and pretty printers put for ASCII.
// Unicode's own normalization would not do: it turns 10² into 102.
func plainRune(c rune) rune {
	switch {
	case c == '\t':
	case c == '\x1a' || unicode.Is(unicode.Cf, c): // the DOS end mark; byte-order and direction marks
		return -1
	case unicode.IsSpace(c):
		return ' '
	case isDash(c):
		return '-'
	case '！' <= c && c <= '～':
		return c - '！' + '!'
	case c == '“' || c == '”':
		return '"'
	case c == '‘' || c == '’':
		return '\''
	case c == '\uf3d4': // Mathematica's undirected edge
		return '↔'
	case strings.ContainsRune("⎡⎢⎣⎛⎜⎝", c):
		return '['
	case strings.ContainsRune("⎤⎥⎦⎞⎟⎠", c):
		return ']'
	}
	return c
}
