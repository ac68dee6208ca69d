package main

import (
	"os"
	"strings"
	"testing"
)

func TestRowsAreReplacedOrAddedInTheirOwnTable(t *testing.T) {
	const page = "## A\n\nText.\n\n| x | 1 |\n| y | 2 |\n\n## Empty\n\n### B\n| x | 3 |\n"
	for _, c := range []struct{ heading, key, old, want string }{
		{"A", "| x |", "| x | 1 |", "| x | 9 |"},
		{"B", "| x |", "| x | 3 |", "| x | 9 |"},
		{"A", "| z |", "| y | 2 |", "| y | 2 |\n| z | 9 |"},
	} {
		if got, err := withRow(page, c.heading, c.key, " 9 |"); err != nil || got != strings.Replace(page, c.old, c.want, 1) {
			t.Errorf("%v: got %q, %v", c, got, err)
		}
	}
	for _, heading := range []string{"Empty", "C"} {
		if _, err := withRow(page, heading, "| x |", " 9 |"); err == nil {
			t.Errorf("%s has no table", heading)
		}
	}
}

func TestThePageHasATableForEachSection(t *testing.T) {
	page, err := os.ReadFile("../../../docs/performance.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, w := range append(workloads(), workload{section: workers}) {
		if _, err := withRow(string(page), w.section, "|", ""); err != nil {
			t.Error(err)
		}
	}
}
