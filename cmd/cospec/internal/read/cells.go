package read

import (
	"encoding/csv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// rule is a horizontal line of a Markdown or plain-text table, or a spreadsheet's "sep=;".
	rule            = pattern.Lazy(`^(?:[-+=|: ]*(?:---|===)[-+=|: ]*|=[= ]*=|"?sep=.?"?)$`)
	trailingComment = pattern.Lazy(`\s(?:#(?:[^A-Z]|$)|%|//).*$`)
	decimalComma    = pattern.Lazy(`^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$`)
	// thousands is one thousand in one country and one in another.
	thousands = pattern.Lazy(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
	// rIndex is how R and its imitators label rows and columns.
	rIndex = pattern.Lazy(`^\[(?:,\d+|\d+,)\]`)
	// macaulayMargin is what Macaulay2 prints before the bar of a row: the output's name, and a degree.
	macaulayMargin = pattern.Lazy(`^(?:o\d+ = *)?(?:\{-?\d+\} *)?\|`)
)

// tableRow is a line of a table, split at its own delimiter.
type tableRow struct {
	row
	source    line
	delimiter rune
	// width counts the cells, of which those past the limit are not kept.
	width int
	// packed is set if the cells are the characters of one word, as in 0110.
	packed bool
}

func (r *Reader) split(l line) tableRow {
	t := tableRow{row: row{line: l.number}, source: l, delimiter: ' '}
	text := l.text
	if strings.ContainsAny(text, "#%/") {
		text = trailingComment().ReplaceAllString(text, "")
	}
	if text != "" && (text[0] == 'o' || text[0] == '{') {
		text = text[len(macaulayMargin().FindString(opening(text))):]
	}
	most := max(r.options.MaxSize, edgeColumns) + 2
	if ends, data, found := strings.Cut(text, "{"); found && len(ends) < longestName && isEdgeData(ends, data) {
		t.cells = append(strings.FieldsFunc(ends, isListSeparator), "{"+data)
		t.width = len(t.cells)
		return t
	}
	inner := strings.TrimRight(strings.Trim(text, "| \t"), ",;\\ \t")
	if t.delimiter = delimiterOf(inner); t.delimiter == '|' || t.delimiter == '&' || t.delimiter == ' ' {
		text = inner
	}
	// Empty cells at the ends are a spreadsheet's margins, or the corner above row labels.
	text = strings.TrimLeft(strings.TrimRight(text, ",; \t"), string(t.delimiter))
	// Tabs and spaces may be mixed, and doubled to align.
	if t.delimiter == ' ' || t.delimiter == '\t' && !strings.ContainsAny(text, `,"`) {
		t.cells = make([]string, 0, min(most, len(text)/2+1))
		for cell := range entries(text) {
			if t.width++; t.width <= most {
				t.cells = append(t.cells, cell)
			}
		}
	} else if t.width = strings.Count(text, string(t.delimiter)) + 1; t.width > 4*most {
		t.cells = strings.SplitN(text, string(t.delimiter), most)
	} else {
		t.cells = splitDelimited(text, t.delimiter)
		t.width = len(t.cells)
	}
	t.width -= len(t.cells)
	t.cells = trimCells(t.cells)
	t.width += len(t.cells)
	return t
}

// isEdgeData reports whether a brace opens what networkx writes after an edge.
func isEdgeData(before, after string) bool {
	return before != "" && (isDigit(before[0]) && !strings.Contains(before, "^") || strings.HasPrefix(after, "}") || strings.HasPrefix(after, "'"))
}

func delimiterOf(text string) rune {
	if strings.HasPrefix(text, "[") && rIndex().MatchString(opening(text)) {
		return ' '
	}
	for _, delimiter := range ";|&\t," {
		if strings.ContainsRune(text, delimiter) && (delimiter != '\t' || !strings.Contains(text, ",\t")) {
			return delimiter
		}
	}
	return ' '
}

func splitDelimited(text string, delimiter rune) []string {
	if strings.Contains(text, `"`) {
		fields := csv.NewReader(strings.NewReader(text))
		fields.Comma, fields.LazyQuotes, fields.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		if cells, err := fields.Read(); err == nil {
			return cells
		}
	}
	return strings.Split(text, string(delimiter))
}

func trimCells(cells []string) []string {
	for i, cell := range cells {
		if cell != "" && (!isDigit(cell[0]) || !isDigit(cell[len(cell)-1])) {
			cells[i] = strings.Trim(cell, "\"' \t")
		}
	}
	for len(cells) > 0 && cells[0] == "" {
		cells = cells[1:]
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells
}

// isRule reports whether a line only divides a table.
func (t tableRow) isRule() bool {
	return len(t.cells) == 0 || !isDigit(t.source.text[len(t.source.text)-1]) && rule().MatchString(t.source.text)
}

// hasCorner reports whether the line starts with an empty cell, as a header above row labels does.
func (t tableRow) hasCorner() bool {
	text := strings.TrimPrefix(t.source.text, `""`)
	return t.delimiter != ' ' && t.delimiter != '|' && strings.HasPrefix(text, string(t.delimiter)) || strings.HasPrefix(text, "[,")
}

// canUnpack reports whether the row is one word of digits or signs.
func (t tableRow) canUnpack() bool {
	return t.width == 1 && (isDigits(t.cells[0]) || isSigns(t.cells[0]))
}

// unpacked returns such a row with a cell for each character, as nauty's listg -a writes them.
func (t tableRow) unpacked(o Options) tableRow {
	word := t.cells[0]
	t.cells, t.width, t.packed = strings.Split(word[:min(len(word), o.MaxSize+2)], ""), len(word), true
	return t
}

// startsWithEntry reports whether the first cell is meant as an entry.
func (t tableRow) startsWithEntry() bool {
	return len(t.cells) > 0 && (isEntry(t.cells[0]) || isSigns(t.cells[0]) && (t.width > 1 || len(t.cells[0]) > 1) || isDot(t.cells[0]) && t.width > 1)
}

// isWords reports whether a line is a title or a header of names: it is mostly
// words, and is not a label followed by entries alone.
func (t tableRow) isWords() bool {
	if announces(t.source.text) {
		return true
	}
	count := 0
	for _, cell := range t.cells {
		if isEntry(cell) || cell == "" || isDot(cell) || isSigns(cell) {
			count++
		}
	}
	switch first := t.cells[0]; {
	case first == "a":
		return count < len(t.cells)
	case len(t.cells) > 1 && t.startsWithEntry():
		return 2*count < len(t.cells) && !strings.HasPrefix(t.cells[len(t.cells)-1], "{") || startsTitle().MatchString(opening(t.source.text))
	}
	return count == 0 || count < len(t.cells)-1
}

// startsTitle matches the titles that start with a digit: "3x3 matrix", "2nd try", "16 vertices", "1. Petersen".
var startsTitle = pattern.Lazy(`^\d+(?: ?[x×] ?\d+ |st |nd |rd |th |[.)] +|-| (?:vertices|nodes|graphs|matrices)\b) *(?:[A-Za-z]{3}|int|$|,)`)

// isLabelled reports whether a line is a name followed by entries.
func (t tableRow) isLabelled() bool {
	return t.width > 2 && (!isEntry(t.cells[0]) || t.cells[0] == "a") &&
		all(t.cells[1:], func(cell string) bool { return isEntry(cell) || isDot(cell) })
}

// isPair reports whether the row is two natural numbers, and returns them.
func (t row) isPair() (first, second int, ok bool) {
	if len(t.cells) != 2 {
		return 0, 0, false
	}
	first, isFirst := vertexNumber(t.cells[0])
	second, isSecond := vertexNumber(t.cells[1])
	return first, second, isFirst && isSecond
}

// respell rewrites the cells that are entries in a table alone: decimal commas,
// and the dots that R and Julia print for the zeros of a sparse matrix.
func (t tableRow) respell(sparse bool) *fault {
	for i, cell := range t.cells {
		comma := strings.Contains(cell, ",")
		switch {
		case (comma || t.delimiter == ';') && thousands().MatchString(cell):
			return faultAt(t.line, "%q could have a decimal mark or a thousands separator; write integers with neither", cell)
		case comma && decimalComma().MatchString(cell):
			t.cells[i] = strings.Replace(cell, ",", ".", 1)
		case sparse && isDot(cell):
			t.cells[i] = "0"
		case t.delimiter == ' ' && len(cell) > 2 && isOperator(cell[0]) && cell[1] == ' ':
			return faultAt(t.line, "the %q before %s could be a sign or a stray mark; put a sign next to its number", cell[0], quoted(cell[1:]))
		}
	}
	return nil
}

func rowsOfTable(table []tableRow) []row { return mapped(table, func(t tableRow) row { return t.row }) }

func isDot(cell string) bool { return cell == "." || cell == "⋅" }
