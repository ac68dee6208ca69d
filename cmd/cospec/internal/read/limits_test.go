package read

import (
	"io"
	"runtime"
	"strings"
	"testing"
)

// repeater yields a text again and again, and notes the largest live heap on the way.
type repeater struct {
	text     string
	left, at int
	peak     uint64
}

func (r *repeater) Read(p []byte) (int, error) {
	if r.left <= 0 {
		return 0, io.EOF
	}
	n := copy(p, r.text[r.at:])
	if r.at, r.left = r.at+n, r.left-n; r.at == len(r.text) {
		r.at, r.peak = 0, max(r.peak, liveHeap())
	}
	return n, nil
}

func liveHeap() uint64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return stats.HeapAlloc
}

// With a size of at most 20 the longest line is 1 MB, so a reader that kept its 16 MB would show.
func TestAnEndlessInputIsRefusedInBoundedMemory(t *testing.T) {
	const length, allowed = 16 << 20, 10 << 20
	for _, c := range []struct{ head, piece, cause string }{
		{"", "0 ", "--max-size"}, {"", " ", "is empty"}, {"[[", "0,", "--max-size"}, {"[", "[0,0,0],", "--max-size"}, {"", "[", "too deeply"},
		{"#", "x", "is empty"}, {`["`, "x", "never closed"}, {`graph [ label "`, "x", "GML"}, {"<graphml><desc>", "x", "--max-size"},
	} {
		source := &repeater{text: strings.Repeat(c.piece, 4<<20/len(c.piece)), left: length}
		before := liveHeap()
		inputs := readAll(t, io.MultiReader(strings.NewReader(c.head), source), Options{MaxSize: 20, MaxDigits: 20})
		if len(inputs) != 1 || inputs[0].Err == nil || !strings.Contains(inputs[0].Err.Error(), c.cause) {
			t.Errorf("%s%s…: got %d inputs, the first %v", c.head, c.piece, len(inputs), inputs[0].Err)
		}
		if source.peak > before+allowed {
			t.Errorf("%s%s…: held %d bytes", c.head, c.piece, source.peak-before)
		}
	}
}

func TestShortEntriesThatAreLargeCountAgainstTheMemory(t *testing.T) {
	row := strings.Repeat("9^999 ", 300) + "\n"
	expect(t, strings.Repeat(row, 300), Options{MaxMemory: 1 << 20}, "raise it with --max-memory")
}
