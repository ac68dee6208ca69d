package main

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
)

// released has the arguments of cospec mates with which the first release wrote each
// NAME.jsonl in testdata/release. NAME.csv is its report. Never write them again.
var released = map[string]string{
	"rational":  "matrices.in",
	"timeouts":  "--timeout 1ns matrices.in",
	"sqrt2":     "--field Q(sqrt2) --prime-bound 100 --explain --all-conjugators matrices.in",
	"any":       "--field any --entries graph graphs.g6",
	"laplacian": "--matrix laplacian --entries graph graphs.g6",
	"level":     "--level 2 --generalized --entries graph --explain graphs.g6",
	"seidel":    "--matrix seidel --entries graph seidel.g6",
}

func copyOfRelease(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join("testdata", "release"))); err != nil {
		t.Fatal(err)
	}
	return dir
}

// resumeIn runs a search that may meet the bad input of matrices.in, and returns the records that it leaves in the file.
func resumeIn(t *testing.T, dir, file, arguments string) [][]byte {
	t.Helper()
	output, err := command(t, dir, "cospec", append(strings.Fields(arguments), "--out", file)...).CombinedOutput()
	if code := exitCode(err); code == int(exit.Failure) || code < 0 || code == int(exit.BadInput) && !bytes.Contains(output, []byte(" 1 bad")) {
		t.Fatalf("cospec %s: %v\n%s", arguments, err, output)
	}
	return slices.Collect(bytes.Lines(contents(t, filepath.Join(dir, file))))
}

// asReleased strips a record of the members added since, and of what depends on the method.
func asReleased(line []byte) []byte {
	return regexp.MustCompile(`,"(graph6|message)":"(\\.|[^"\\])*"|,"explanation":.*`).ReplaceAll(line, nil)
}

func TestFilesOfTheReleaseOpen(t *testing.T) {
	for name, arguments := range released {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dir, file := copyOfRelease(t), name+".jsonl"
			old := slices.Collect(bytes.Lines(contents(t, filepath.Join(dir, file))))
			if verdict := mustRun(t, dir, "verify", file); !bytes.Contains(verdict, []byte("all right.")) {
				t.Errorf("verify: %s", verdict)
			}
			checkReport(t, mustRun(t, dir, "report", "--format", "csv", file), contents(t, filepath.Join(dir, name+".csv")))
			if got := resumeIn(t, dir, file, "mates --resume "+arguments); !slices.EqualFunc(got, old, bytes.Equal) {
				t.Errorf("resuming a finished file changed it to\n%s", got)
			}

			// The release, killed in the middle of its second record, or of its only one.
			kept := min(1, len(old)-1)
			if err := os.Truncate(filepath.Join(dir, file), int64(kept*len(old[0])+40)); err != nil {
				t.Fatal(err)
			}
			got := resumeIn(t, dir, file, "mates --resume "+arguments)
			if len(got) != len(old) || !slices.EqualFunc(got[:kept], old[:kept], bytes.Equal) {
				t.Fatalf("resuming a torn file gave\n%s", got)
			}
			for i := range old {
				// Over all fields, T and the order of a mate's vertices belong to the method.
				if name != "any" && !bytes.Equal(asReleased(got[i]), asReleased(old[i])) {
					t.Errorf("got  %s\nwant %s", got[i], old[i])
				}
			}
			mustRun(t, dir, "verify", file)
		})
	}
}

// checkReport admits further columns.
func checkReport(t *testing.T, got, want []byte) {
	t.Helper()
	gotRows, errGot := csv.NewReader(bytes.NewReader(got)).ReadAll()
	wantRows, errWant := csv.NewReader(bytes.NewReader(want)).ReadAll()
	if errGot != nil || errWant != nil || len(gotRows) != len(wantRows) {
		t.Fatalf("the report is\n%s(%v), and was\n%s(%v)", got, errGot, want, errWant)
	}
	for column, name := range wantRows[0] {
		at := slices.Index(gotRows[0], name)
		for i, row := range wantRows {
			if at < 0 || gotRows[i][at] != row[column] {
				t.Fatalf("the column %s differs: the report is\n%sand was\n%s", name, got, want)
			}
		}
	}
}

func TestInconclusiveRecordsOfTheReleaseAreRetried(t *testing.T) {
	t.Parallel()
	dir := copyOfRelease(t)
	want := slices.Collect(bytes.Lines(contents(t, filepath.Join(dir, "rational.jsonl"))))
	got := resumeIn(t, dir, "timeouts.jsonl", "mates --retry-timeouts matrices.in")
	if !slices.EqualFunc(got, want, func(a, b []byte) bool { return bytes.Equal(asReleased(a), asReleased(b)) }) {
		t.Errorf("the retried timeouts are\n%s", got)
	}

	// The first graph is the star K₁,₄, which the release left for its repeated eigenvalue.
	old := slices.Collect(bytes.Lines(contents(t, filepath.Join(dir, "any.jsonl"))))
	got = resumeIn(t, dir, "any.jsonl", "ds --retry-timeouts graphs.g6")
	if len(got) != len(old) || bytes.Count(got[0], []byte(`"graph6"`)) != 1 {
		t.Fatalf("the retried records are\n%s", got)
	}
	for i, line := range got {
		retried := bytes.Contains(old[i], []byte(`"repeated-eigenvalue"`))
		if !bytes.Contains(line, []byte(`"status":"complete"`)) || retried == bytes.Equal(line, old[i]) {
			t.Errorf("%s became %s", old[i], line)
		}
	}
	mustRun(t, dir, "verify", "any.jsonl")
}
