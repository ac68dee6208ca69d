package main

import (
	_ "embed"
	"encoding/csv"
	"fmt"
	"strconv"
	"strings"

	"github.com/cospec/cospec/algorithm"
)

//go:embed paper.csv
var paperCSV string

const paperSamples = 1000

// A paperTable is one column of counts: the paper's Table 2 holds ten.
type paperTable struct {
	number, ensemble, radicand string
	entries                    algorithm.Entries
	rows                       []paperRow
}

type paperRow struct {
	size, count                    int
	blockSize, level, inconclusive string
}

func paperTables() (tables []paperTable, err error) {
	reader := csv.NewReader(strings.NewReader(paperCSV))
	reader.Comment = '#'
	lines, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	var previous string
	for _, line := range lines[1:] {
		if key := strings.Join(line[:4], ","); key != previous {
			tables = append(tables, paperTable{number: line[0], ensemble: line[1], radicand: line[2], entries: algorithm.Entries(line[3])})
			previous = key
		}
		row := paperRow{blockSize: line[6], level: line[7], inconclusive: line[8]}
		if _, err := fmt.Sscan(line[4]+" "+line[5], &row.size, &row.count); err != nil {
			return nil, fmt.Errorf("paper.csv: %q: %w", line, err)
		}
		last := &tables[len(tables)-1]
		last.rows = append(last.rows, row)
	}
	return tables, nil
}

// runName is the name that scripts/paper-tables gives the files of a row.
func runName(ensemble, radicand string, size int) string {
	return ensemble + "-" + radicand + "-" + strconv.Itoa(size)
}
