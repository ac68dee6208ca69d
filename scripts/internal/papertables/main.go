// Command papertables sets the results of scripts/paper-tables beside the paper's.
// It reads the folder that it is given, and writes tables.md and tables.svg there.
// It fails if a run is inconclusive or a count is far from the paper's.
package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/cospec/cospec/internal/draw"
)

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: papertables FOLDER")
		os.Exit(2)
	}
	if err := compareFolder(os.Args[1]); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func compareFolder(folder string) error {
	runs, err := readRuns(folder)
	if err != nil {
		return err
	}
	tables, err := paperTables()
	if err != nil {
		return err
	}
	c := comparison{runs: runs}
	for _, t := range tables {
		c.addPaperTable(t)
	}
	c.addSimpleGraphs()
	summary, faults := c.summary()
	fmt.Println(summary)
	text := strings.Join(append([]string{summary + "\n"}, c.sections...), "\n")
	return errors.Join(
		os.WriteFile(filepath.Join(folder, "tables.md"), []byte(text), 0o666),
		draw.Charts(filepath.Join(folder, "tables.svg"), c.charts, "Dots: cospec, with 95% confidence intervals. Crosses: the paper."),
		faults,
	)
}
