package read

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/cospec/cospec/algorithm"
)

func readAll(tb testing.TB, source io.Reader, o Options) (inputs []Input) {
	tb.Helper()
	for r := New("in", source, o); ; {
		in, err := r.Next()
		if errors.Is(err, io.EOF) {
			return inputs
		} else if err != nil {
			tb.Fatal(err)
		}
		inputs = append(inputs, in)
	}
}

// samples returns the contents of a folder of testdata by name.
func samples(tb testing.TB, folder string) map[string][]byte {
	tb.Helper()
	paths, _ := filepath.Glob(filepath.Join("testdata", folder, "*"))
	if len(paths) == 0 {
		tb.Fatal("no samples in", folder)
	}
	contents := map[string][]byte{}
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			tb.Fatal(err)
		}
		contents[filepath.Base(path)] = text
	}
	return contents
}

func TestSamplesReadWithoutAFlag(t *testing.T) {
	text, err := os.ReadFile("testdata/expected.json")
	var expected map[string][][]int64
	if err != nil || json.Unmarshal(text, &expected) != nil || len(expected) != 2 {
		t.Fatal("cannot read the expected matrices", err)
	}
	for folder, rows := range expected {
		want, _ := algorithm.NewMatrix(rows)
		for name, text := range samples(t, folder) {
			check := func(how string, source io.Reader, count int) {
				inputs := readAll(t, source, Options{})
				for _, in := range inputs {
					if len(inputs) != count || in.Err != nil || in.Matrix.String() != want.String() {
						t.Errorf("%s, %s: %d inputs, %v, %v", name, how, len(inputs), in.Matrix, in.Err)
					}
				}
			}
			check("whole", bytes.NewReader(text), 1)
			check("a byte at a time", iotest.OneByteReader(bytes.NewReader(text)), 1)
			if !bytes.Contains(text, []byte{0}) {
				check("thrice", strings.NewReader(strings.Repeat(string(text)+"\n\n", 3)), 3)
			}
		}
	}
}

func TestSamplesAreRefused(t *testing.T) {
	causes := map[string]string{
		"directed.d6":       "in:1: this is a directed graph",
		"elided.txt":        `in:1: "..." stands for entries that were left out`,
		"empty.txt":         "in:1: the input is empty",
		"fraction.txt":      `in:1: entry (1, 2), "0.5", is not an integer`,
		"gp-call.gp":        `in:1: entry (2, 2), "system( )", is not an integer`,
		"huge-exponent.txt": `in:1: entry (1, 2), "1e999999999", has more than 1000 digits; raise the limit with --max-digits`,
		"not-square.txt":    "in:1: the matrix is not square: it is 3 by 4",
		"not-symmetric.txt": "in:3: the matrix is not symmetric: entry (3, 2) is 5, but entry (2, 3) is 4",
		"over-limit.mtx":    "in:2: size 900000000 is above the limit of 1000; raise it with --max-size",
		"ragged.txt":        "in:2: the rows differ in length: row 2 has 2 entries",
		"truncated.g6":      `in:1: "FCp" is not a matrix, and as graph6 it is cut short: 7 vertices need 5 characters`,
	}
	for name, text := range samples(t, "refused") {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		inputs := readAll(t, bytes.NewReader(text), Options{})
		runtime.ReadMemStats(&after)
		if len(inputs) != 1 || inputs[0].Err == nil || causes[name] == "" || !strings.HasPrefix(inputs[0].Err.Error(), causes[name]) {
			t.Errorf("%s: got %v, want %q", name, inputs, causes[name])
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 4<<20 {
			t.Errorf("%s: refusing it took %d bytes", name, allocated)
		}
	}
}

func BenchmarkLines(b *testing.B) {
	for name, text := range map[string]string{
		"json5":   "[[0,1,-1,0,1],[1,0,0,1,0],[-1,0,1,1,0],[0,1,1,0,-1],[1,0,0,-1,1]]\n",
		"graph6":  "GCpbeo\n",
		"table3":  "2 -13 0\n-13 5 100\n0 100 -1\n\n",
		"record2": `{"y": [["a","1"],["1","-a"]]}` + "\n",
	} {
		b.Run(name, func(b *testing.B) {
			r := New("in", strings.NewReader(strings.Repeat(text, b.N)), Options{})
			b.ResetTimer()
			for range b.N {
				if in, err := r.Next(); err != nil || in.Err != nil {
					b.Fatal(err, in.Err)
				}
			}
		})
	}
}
