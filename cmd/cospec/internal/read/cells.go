package read

import (
	"encoding/csv"
	"strings"

	"github.com/cospec/cospec/internal/pattern"
)

var (
	// rule is a horizontal line of a Markdown or plain-text table, or a spreadsheet's "sep=;".
	rule            = pattern.Lazy(`^(?:[-+=|: ]*(?:---|===)[-+=|: ]*|"?sep=.?"?)$`)
	trailingComment = pattern.Lazy(`\s(?:#(?:[^A-Z]|$)|%|//).*$`)
	decimalComma    = pattern.Lazy(`^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$`)
	// thousands is one thousand in one country and one in another.
	thousands = pattern.Lazy(`^[-+]?[1-9]\d{0,2}[.,]\d{3}$`)
)

// tableRow is a line of a table, split at its own delimiter.
type tableRow struct {
	row
	text      string
	delimiter rune
}

func splitRow(l line) tableRow {
	text := l.text
	if strings.ContainsAny(text, "#%/") {
		text = trailingComment().ReplaceAllString(text, "")
	}
	t := tableRow{row: row{line: l.number}, text: l.text, delimiter: ' '}
	if len(text) > 2 && strings.Contains(text, "{") && isEntry(text[:1]) { // networkx's data of an edge
		ends, data, _ := strings.Cut(text, "{")
		t.cells = append(strings.FieldsFunc(ends, isListSeparator), "{"+data)
		return t
	}
	inner := strings.TrimRight(strings.Trim(text, "| \t"), ",;\\ \t")
	if rIndex().MatchString(text) {
		t.cells = strings.Fields(text)
		return t
	}
	for _, delimiter := range ";|&\t," {
		if strings.ContainsRune(inner, delimiter) && (delimiter != '\t' || !strings.Contains(inner, ",\t")) {
			t.delimiter = delimiter
			break
		}
	}
	if t.delimiter == '|' || t.delimiter == '&' || t.delimiter == ' ' {
		text = inner
	}
	if t.delimiter == ' ' {
		t.cells = splitEntries(text)
	} else {
		t.cells = splitDelimited(strings.TrimRight(text, ",; \t"), t.delimiter)
	}
	for i, cell := range t.cells {
		t.cells[i] = strings.Trim(cell, "\"' \t")
	}
	// Empty cells at the ends are a spreadsheet's margins, or the corner above row labels.
	for len(t.cells) > 0 && t.cells[0] == "" {
		t.cells = t.cells[1:]
	}
	for len(t.cells) > 0 && t.cells[len(t.cells)-1] == "" {
		t.cells = t.cells[:len(t.cells)-1]
	}
	return t
}

func splitDelimited(text string, delimiter rune) []string {
	if strings.Contains(text, `"`) {
		fields := csv.NewReader(strings.NewReader(text))
		fields.Comma, fields.LazyQuotes, fields.TrimLeadingSpace = delimiter, true, delimiter != '\t'
		if cells, err := fields.Read(); err == nil {
			return cells
		}
	}
	if delimiter == '\t' && !strings.Contains(text, ",") { // tabs and spaces may be mixed, and doubled to align
		return splitEntries(text)
	}
	return strings.Split(text, string(delimiter))
}

// isWords reports whether a line is a title or a header of names: it starts with
// a word, and is not a label followed by entries alone.
func (t tableRow) isWords() bool {
	if announces(t.text) {
		return true
	}
	entries := 0
	for _, cell := range t.cells {
		if isEntry(cell) || cell == "" {
			entries++
		}
	}
	if len(t.cells) > 1 && isEntry(t.cells[0]) && t.cells[0] != "a" {
		return 2*entries < len(t.cells) && !strings.HasPrefix(t.cells[len(t.cells)-1], "{")
	}
	return entries == 0 || entries < len(t.cells)-1 || t.cells[0] == "a" && entries < len(t.cells)
}

// isTitle reports whether a line that stands alone is a title.
func (t tableRow) isTitle() bool { return t.isWords() || !isEntry(t.cells[0]) }

// useDecimalPoints rewrites the decimal commas of a row, in place.
func (t tableRow) useDecimalPoints() *fault {
	for i, cell := range t.cells {
		comma := strings.Contains(cell, ",")
		if (comma || t.delimiter == ';') && thousands().MatchString(cell) {
			return faultAt(t.line, "%q could have a decimal mark or a thousands separator; write integers with neither", cell)
		}
		if comma && decimalComma().MatchString(cell) {
			t.cells[i] = strings.Replace(cell, ",", ".", 1)
		}
	}
	return nil
}
