package report

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/cospec/cospec/internal/export"
	"github.com/cospec/cospec/internal/printable"
	"github.com/cospec/cospec/internal/record"
)

// Formats maps the name of each format to its writer.
var Formats = map[string]func(*Report) []byte{
	"text":     (*Report).text,
	"markdown": (*Report).markdown,
	"latex":    (*Report).latex,
	"csv":      (*Report).csv,
	"json":     (*Report).json,
}

// cells lays out a table for people, its heading first.
func (r *Report) cells(t Table) [][]string {
	cells := [][]string{{
		"n", "samples", "with a mate", "%", r.confidence() + " interval",
		"mates", "mean block", "mean level", "bounded", "timeouts", "repeated", "errors",
	}}
	for _, row := range t.Rows {
		// Enough decimals to show one matrix among the samples.
		decimals := max(1, len(count(row.Samples-1))-2)
		scale := math.Pow10(decimals)
		cells = append(cells, []string{
			strconv.Itoa(row.Size), count(row.Samples), count(row.WithMate), fmt.Sprintf("%.*f", decimals, row.Percent()),
			fmt.Sprintf("%.*f to %.*f", decimals, math.Floor(100*row.Low*scale)/scale, decimals, math.Ceil(100*row.High*scale)/scale),
			count(row.Mates), cmp.Or(row.MeanBlockSize, "-"), cmp.Or(row.MeanLevel, "-"),
			count(row.Bounded), count(row.Timeouts), count(row.Repeated), count(row.Errors),
		})
	}
	return cells
}

func count(n int64) string { return strconv.FormatInt(n, 10) }

func (r *Report) confidence() string { return fmt.Sprintf("%.6g%%", 100*r.Confidence) }

// document joins the tables and the notes, each ending in a line feed, with blank lines.
func (r *Report) document(table func(title string, cells [][]string) string, note func(string) string) []byte {
	var parts []string
	for _, t := range r.Tables {
		parts = append(parts, table(printable.Line(t.Title()), r.cells(t)))
	}
	for _, text := range r.Notes {
		parts = append(parts, note("Note: "+printable.Line(text)+".")+"\n")
	}
	return []byte(strings.Join(parts, "\n"))
}

func (r *Report) text() []byte {
	return r.document(func(title string, cells [][]string) string {
		widths := make([]int, len(cells[0]))
		for _, row := range cells {
			for i, cell := range row {
				widths[i] = max(widths[i], len(cell))
			}
		}
		for _, row := range cells {
			for i, cell := range row {
				row[i] = fmt.Sprintf("%*s", widths[i], cell)
			}
		}
		return title + "\n" + joinRows(cells, "", "  ", "")
	}, func(note string) string { return note })
}

func joinRows(rows [][]string, start, between, end string) string {
	var text strings.Builder
	for _, row := range rows {
		text.WriteString(start + strings.Join(row, between) + end + "\n")
	}
	return text.String()
}

// MarkdownTable writes cells, the heading first, with every column flush right.
func MarkdownTable(cells [][]string) string {
	return joinRows(cells[:1], "| ", " | ", " |") + strings.Repeat("|--:", len(cells[0])) + "|\n" + joinRows(cells[1:], "| ", " | ", " |")
}

func (r *Report) markdown() []byte {
	escape := strings.NewReplacer(`\`, `\\`, "*", `\*`, "_", `\_`, "[", `\[`, "<", `\<`, "`", "\\`", "&", `\&`).Replace
	return r.document(func(title string, cells [][]string) string {
		return "### " + escape(title) + "\n\n" + MarkdownTable(cells)
	}, escape)
}

func (r *Report) latex() []byte {
	return r.document(func(title string, cells [][]string) string {
		for _, row := range cells {
			for i, cell := range row {
				row[i] = export.LaTeXText(cell)
			}
		}
		// Headings in two lines let the table fit the page of an article.
		for i, heading := range cells[0] {
			if space := strings.LastIndexByte(heading, ' '); space >= 0 {
				cells[0][i] = `\shortstack[r]{` + heading[:space] + `\\` + heading[space+1:] + "}"
			}
		}
		cells[0][0] = "$n$"
		return fmt.Sprintf(`\begin{table}[htp]
\centering\scriptsize\setlength{\tabcolsep}{2pt}\renewcommand{\arraystretch}{1.3}
\begin{tabular}{*{%d}{r}}
\hline
%s\hline
%s\hline
\end{tabular}
\caption{%s.}
\end{table}
`, len(cells[0]), joinRows(cells[:1], "", " & ", ` \\`), joinRows(cells[1:], "", " & ", ` \\`), export.LaTeXText(title))
	}, export.LaTeXText)
}

// flatRow is a row with the description of its table, for programs.
type flatRow struct {
	Field      string `json:"field"`
	Polynomial string `json:"polynomial"`
	Settings   string `json:"settings"`
	Entries    string `json:"entries"`
	Strict     bool   `json:"strict"`
	Row
}

func (r *Report) flatRows() (rows []flatRow) {
	for _, t := range r.Tables {
		for _, row := range t.Rows {
			// The last bits of the limits may differ between processors.
			row.Low, row.High = math.Floor(row.Low*1e8)/1e8, math.Ceil(row.High*1e8)/1e8
			rows = append(rows, flatRow{t.Field, t.Polynomial, strings.TrimPrefix(t.Limits, ", "), string(t.Entries), t.Strict, row})
		}
	}
	return rows
}

func (r *Report) json() (text []byte) {
	for _, row := range r.flatRows() {
		text = append(record.AppendJSON(text, row), '\n')
	}
	return text
}

func (r *Report) csv() []byte {
	rows := [][]string{{
		"field", "polynomial", "settings", "entries", "strict", "size", "samples", "with_mate", "low", "high",
		"mates", "mean_block_size", "mean_level", "complete", "bounded", "timeouts", "repeated_eigenvalue", "errors",
	}}
	for _, row := range r.flatRows() {
		rows = append(rows, []string{
			inert(row.Field), inert(row.Polynomial), inert(row.Settings), row.Entries, strconv.FormatBool(row.Strict),
			strconv.Itoa(row.Size), count(row.Samples), count(row.WithMate),
			strconv.FormatFloat(row.Low, 'f', -1, 64), strconv.FormatFloat(row.High, 'f', -1, 64),
			count(row.Mates), row.MeanBlockSize, row.MeanLevel,
			count(row.Complete), count(row.Bounded), count(row.Timeouts), count(row.Repeated), count(row.Errors),
		})
	}
	var text bytes.Buffer
	_ = csv.NewWriter(&text).WriteAll(rows) // a Buffer does not fail
	return text.Bytes()
}

// inert keeps a spreadsheet from taking a cell for a formula.
func inert(cell string) string {
	cell = printable.Line(cell)
	if strings.IndexAny(cell, "=+-@") == 0 {
		return "'" + cell
	}
	return cell
}
