package read

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

// marketBanner also matches the one % that is left after printf, as in some public collections.
const marketBanner = `%+ *(?i:matrixmarket\s+(?:matrix|vector)\b)|%%(?i:matrixmarket)`

var marketStart = pattern.Lazy(`^(?:` + marketBanner + `)`)

func isMarketBanner(text string) bool {
	return strings.HasPrefix(text, "%") && marketStart().MatchString(opening(text))
}

// market is the layout of a Matrix Market file.
type market struct {
	coordinate, pattern, symmetric bool
	n, count                       int // the size, and the lines of entries
}

// readMarket reads a banner, a line of sizes, and as many entries as that announces.
func (r *Reader) readMarket(banner line) {
	p, f := r.parseMarket(banner)
	// The rest of the numbers belong to this matrix, even if they are too many.
	if next := r.lines.peekInBlock(); f == nil && next.text != "" && !isMarketBanner(next.text) {
		f = faultAt(next.number, "there are more entries than the line of sizes announces: %.40q", next.text)
	}
	if f != nil {
		r.lines.skipUntil(func(l line) bool { return isMarketBanner(l.text) || l.spaced && !isEntry(l.text) })
	}
	r.emit(p, f)
}

func (r *Reader) marketLayout(banner line) (m market, f *fault) {
	words := strings.Fields(strings.ToLower(strings.TrimLeft(opening(banner.text), "%")))
	if len(words) != 5 || words[0] != "matrixmarket" || words[1] != "matrix" || words[2] != "coordinate" && words[2] != "array" {
		return m, faultAt(banner.number, `expected a Matrix Market banner such as "%%%%MatrixMarket matrix coordinate integer symmetric"`)
	}
	if !slices.Contains([]string{"integer", "unsigned-integer", "real", "double", "pattern"}, words[3]) || words[4] != "symmetric" && words[4] != "general" {
		return m, faultAt(banner.number, "a %.20q %.20q matrix is not a symmetric integer matrix", words[3], words[4])
	}
	m = market{coordinate: words[2] == "coordinate", pattern: words[3] == "pattern", symmetric: words[4] == "symmetric"}
	l, _ := r.lines.nextContent()
	var sizes []int
	for text := range strings.FieldsSeq(opening(l.text)) {
		size, err := strconv.Atoi(text)
		if err != nil || size < 0 {
			return m, faultAt(l.number, "the size %.40q is not a natural number within --max-size", text)
		}
		sizes = append(sizes, size)
	}
	switch {
	case m.coordinate && len(sizes) != 3, !m.coordinate && (len(sizes) != 2 || m.pattern):
		return m, faultAt(max(l.number, banner.number), "expected the numbers of rows and columns, and for coordinates the number of entries")
	case sizes[0] != sizes[1]:
		return m, faultAt(l.number, "the matrix is not square: it is %d by %d", sizes[0], sizes[1])
	}
	switch m.n = sizes[0]; {
	case m.coordinate:
		m.count = sizes[2]
	case m.symmetric:
		m.count = m.n * (m.n + 1) / 2
	default:
		m.count = m.n * m.n
	}
	return m, r.checkSize(l.number, m.n)
}

func (r *Reader) parseMarket(banner line) (parsed, *fault) {
	m, f := r.marketLayout(banner)
	if f != nil {
		return parsed{}, f
	}
	rows := newGrid(banner.number, m.n)
	i, j := -1, 0
	for done := range m.count {
		if next := r.lines.peek().text; next == "" || isMarketBanner(next) {
			return parsed{}, faultAt(banner.number, "the matrix is cut short: it has %d of its %d entries", done, m.count)
		}
		l, _ := r.lines.nextContent()
		value := strings.TrimSpace(l.text)
		if f := cmp.Or(r.checkDigits(l.number, value), r.hold(l.number, 0)); f != nil {
			return parsed{}, f
		}
		if m.coordinate {
			if i, j, value, f = m.coordinates(l); f != nil {
				return parsed{}, f
			}
		} else if i++; i == m.n { // an array runs down its columns
			if i, j = 0, j+1; m.symmetric {
				i = j
			}
		}
		_, _, bad := r.entry(l.number, i, j, value)
		if f := cmp.Or(bad, rows.set(l.number, i, j, value)); f != nil {
			return parsed{}, f
		}
		if m.symmetric {
			rows[j].cells[i] = value
		}
	}
	return r.matrix(banner.number, rows.filled())
}

// coordinates reads "row column value" and counts from 0.
func (m market) coordinates(l line) (i, j int, value string, f *fault) {
	fields := strings.Fields(l.text)
	if m.pattern {
		fields = append(fields, "1")
	}
	if len(fields) != 3 {
		return 0, 0, "", faultAt(l.number, "expected a row, a column and, unless the matrix is a pattern, a value, but found %.40q", l.text)
	}
	i, isRow := vertexNumber(fields[0])
	j, isColumn := vertexNumber(fields[1])
	if !isRow || !isColumn || min(i, j) < 1 || max(i, j) > m.n {
		return 0, 0, "", faultAt(l.number, "the place (%.20q, %.20q) is not in a matrix of size %d, counted from 1", fields[0], fields[1], m.n)
	}
	return i - 1, j - 1, fields[2], nil
}
