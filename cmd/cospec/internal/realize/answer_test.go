package realize

import (
	"bytes"
	"reflect"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
	"github.com/cospec/cospec/internal/testkit"
)

func checkpoint(t *testing.T) (*algorithm.Realization, string) {
	s := testkit.Must(algorithm.ParseSpectrum(t.Context(), "2 0^3 -2", algorithm.Adjacency, 0))
	r := &algorithm.Realization{
		Polynomial: s.Polynomial(), GraphMatrix: algorithm.Adjacency, Shard: algorithm.Shard{Index: 1, Count: 3}, Status: algorithm.Stopped,
		Graph6: []string{"Ds_"}, Numbering: "abc", Tasks: 10, Finished: []int{0, 1, 2, 5, 8, 9},
	}
	return r, string(appendAnswer(nil, text.Realization{Spectrum: s, Realization: r, Stopped: "killed"}, record.CauseTime))
}

func TestACheckpointReadsAsItWasWritten(t *testing.T) {
	want, line := checkpoint(t)
	got, err := readAnswers(strings.NewReader(line))
	if err != nil || len(got) != 1 || !reflect.DeepEqual(got[0].Realization, want) || !strings.Contains(line, `"finished":[[0,2],[5,5],[8,9]]`) {
		t.Errorf("%sreads as %+v, %v", line, got, err)
	}
	if got, err := readAnswers(new(bytes.Buffer)); got != nil || err != nil {
		t.Errorf("an empty file reads as %v, %v", got, err)
	}
}

func TestADamagedCheckpointIsRefused(t *testing.T) {
	_, line := checkpoint(t)
	for _, change := range [][2]string{
		{"[8,9]", "[8,10]"}, {"[5,5]", "[2,5]"}, {"[5,5]", "[5,4]"}, {"[0,2]", "[-1,2]"}, {`"1/3"`, `"3/3"`},
		{`"schema":1`, `"schema":2`}, {`"realize"`, `"group"`}, {`"timeout"`, `"bounded"`}, {`"graphs"`, `"mates"`}, {"}]}", ""},
	} {
		if got, err := readAnswers(strings.NewReader(strings.Replace(line, change[0], change[1], 1))); err == nil {
			t.Errorf("with %s for %s: got %+v", change[1], change[0], got)
		}
	}
}
