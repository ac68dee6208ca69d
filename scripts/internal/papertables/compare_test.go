package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/internal/record"
)

func TestScriptRunsEveryRowOfThePaper(t *testing.T) {
	listed, err := exec.CommandContext(t.Context(), "../../paper-tables", "-l").Output()
	if err != nil {
		t.Fatal(err)
	}
	tables, err := paperTables()
	if err != nil || len(tables) != 16 {
		t.Fatalf("%d columns of counts: %v", len(tables), err)
	}
	for _, table := range tables {
		for _, row := range table.rows {
			if name := runName(table.ensemble, table.radicand, row.size); !slices.Contains(strings.Fields(string(listed)), name) {
				t.Errorf("the script lacks %s", name)
			}
		}
	}
}

// The paper has 74 in this row. With 126 the pooled share is 0.1, so z = 0.052/√0.00018 = 3.88.
func TestFarCountFails(t *testing.T) {
	for hits, want := range map[int64]string{74: "", 126: "126 of 1000 against the paper's 74 of 1000 (z = 3.9)"} {
		var records []byte
		one := record.Matrix{{"1", "0"}, {"0", "1"}}
		for index := range int64(1000) {
			r := record.Record{Schema: 1, Index: index, Matrix: one, Field: record.Field{Polynomial: "a"}, Status: record.Bounded}
			if index < hits {
				r.Mates = []record.Mate{{Y: one, Q: one, Level: "5", Entries: "integer"}}
			}
			records = record.Append(records, &r)
		}
		folder := t.TempDir()
		for name, text := range map[string][]byte{"uniform-1-2.jsonl": records, "uniform-1-2.seconds": []byte("1.5 0.5\n")} {
			if err := os.WriteFile(filepath.Join(folder, name), text, 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if err := compareFolder(folder); (err == nil) != (want == "") || err != nil && !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%d hits: got %v, want %q", hits, err, want)
		}
	}
}
