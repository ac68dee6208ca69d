package text

import (
	"math/big"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
)

// Where a search stops depends on the clock, so these results are made by hand.
func TestAStoppedSearchClaimsOnlyWhatItProved(t *testing.T) {
	edge, _ := algorithm.NewMatrix([][]int64{{0, 1}, {1, 0}})
	graphs := algorithm.Options{AnyField: true, Entries: algorithm.EntriesGraph}
	rational := algorithm.Mate{Y: edge, T: edge, Radicand: big.NewInt(1)}
	undecided := algorithm.Mate{Y: edge, T: edge, Radicand: new(big.Int), RadicandUndecided: true}
	for _, c := range []struct {
		options algorithm.Options
		mates   []algorithm.Mate
		proved  *algorithm.Partial
		want    string
	}{
		{algorithm.Options{Prove: true}, nil, &algorithm.Partial{OverField: algorithm.Bounded, PrimeBound: 100, ExtraPrimes: []*big.Int{big.NewInt(997)}},
			"Proved: it has no mate over Q within the bound: only primes up to 100 and 997 were searched.\n"},
		{graphs, nil, &algorithm.Partial{OverField: algorithm.Complete}, "Proved: it has no mate over Q among graphs.\n"},
		{graphs, []algorithm.Mate{rational}, &algorithm.Partial{OverField: algorithm.Complete, GeneralizedMates: new(1)},
			"among graphs but those listed.\n  Proved: its generalized spectrum is shared by exactly 1 of the mates listed"},
		{graphs, []algorithm.Mate{undecided}, &algorithm.Partial{OverField: algorithm.Complete},
			"but those listed.\n\nMate 1: whether Q or a quadratic field suffices is not decided"},
		{graphs, nil, nil, "though none was found so far.\n"},
	} {
		s := Search{X: edge, Options: &c.options, Stopped: "stopped", Result: &algorithm.Result{Status: algorithm.Stopped, Mates: c.mates, Proved: c.proved}}
		if got := string(s.Append(nil)); !strings.Contains(got, c.want) || !strings.Contains(got, "inconclusive") {
			t.Errorf("got\n%swant %q", got, c.want)
		}
		got := string(s.AppendGraphs(nil, ""))
		if strings.Contains(got, "A_ is determined") || strings.Contains(got, "exactly 1 other") || !strings.Contains(got, "inconclusive") {
			t.Errorf("a stopped ds says\n%s", got)
		}
	}
}
