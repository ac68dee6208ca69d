package main

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/sample"
	"github.com/cospec/cospec/internal/testkit"
)

// BenchmarkBatch takes small matrices from a file to their records, so that a profile
// shows the reading, the batch and the writing beside the search.
func BenchmarkBatch(b *testing.B) {
	for _, c := range []struct {
		ensemble string
		size     int
	}{{"uniform:-100:100", 5}, {"uniform:-100:100", 10}, {"simple", 9}} {
		b.Run(fmt.Sprint(c.ensemble, "/", c.size), func(b *testing.B) {
			ensemble, path := testkit.Must(sample.ParseEnsemble(c.ensemble)), filepath.Join(b.TempDir(), "in")
			var lines []byte
			for index := range uint64(b.N) {
				lines = sample.AppendLine(lines, ensemble.Matrix(c.size, 1, index))
			}
			if err := os.WriteFile(path, lines, 0o666); err != nil {
				b.Fatal(err)
			}
			b.ReportAllocs()
			b.ResetTimer()
			err := execute(b.Context(), []string{"mates", "-q", "-j1", "--prime-bound", "10000", "--format", "json", "--out", os.DevNull, path})
			if err != nil && !errors.Is(err, exit.Inconclusive) {
				b.Fatal(err)
			}
		})
	}
}
