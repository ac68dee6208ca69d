package read

import (
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/cospec/cospec/algorithm"
)

func nauty(t *testing.T, input, tool string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "nauty-"+tool, arguments...)
	command.Stdin = strings.NewReader(input)
	output, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		t.Skip("nauty is not installed")
	} else if err != nil {
		t.Fatal(tool, err)
	}
	return string(output)
}

// Sizes 28, 29, 60 and 62 start with [, \, { and }; from 63 on the size takes four
// characters; and sparse6 has a special padding at 2, 4, 8 and 16.
func TestEveryFormThatNautyWrites(t *testing.T) {
	var codes string
	for n := 1; n <= 5; n++ {
		codes += nauty(t, "", "geng", "-q", fmt.Sprint(n))
	}
	for _, n := range []string{"8", "16", "28", "29", "30", "32", "60", "62", "63", "70"} {
		codes += nauty(t, "", "genrang", "-g", "-q", "-S1", n, "1") + nauty(t, "", "genrang", "-g", "-q", "-S1", "-e3", n, "8")
	}
	var want []string
	for code := range strings.FieldsSeq(codes) {
		x, err := algorithm.FromGraph(graph6.Graph(code), algorithm.Adjacency)
		if err != nil {
			t.Fatal(err)
		}
		want = append(want, x.String())
	}
	for _, command := range []string{"copyg -q -g", "copyg -q -g -h", "copyg -q -s", "copyg -q -s -h", "listg", "listg -o1", "listg -a", "listg -A", "listg -e"} {
		words := strings.Fields(command)
		got := outcomes(t, nauty(t, codes, words[0], words[1:]...), Options{})
		if !slices.Equal(got, want) {
			at := 0
			for at < min(len(got), len(want))-1 && got[at] == want[at] {
				at++
			}
			t.Errorf("%s: %d of %d graphs; number %d is %.200s", command, len(got), len(want), at+1, got[at])
		}
	}
}
