package run

import (
	"fmt"
	"strings"
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// The kinds of outcome, in the order of the summary.
const (
	determined = iota
	notDetermined
	complete
	bounded
	certified
	undecided
	outOfTime
	outOfReach
	repeated
	bad
	failed
)

var kindNames = [...]string{
	"determined by the spectrum", "not determined", "complete", "bounded", "without mates", "undecided",
	"timed out", "out of reach", "not searched for a repeated eigenvalue", "bad", "failed",
}

func (o Outcome) kind(graphs bool) int {
	switch {
	case o.Status == record.Complete && !graphs:
		return complete
	case o.Status == record.Complete && o.HasMates:
		return notDetermined
	case o.Status == record.Complete:
		return determined
	case o.Status == record.Bounded:
		return bounded
	case o.Status == VerdictNoMates:
		return certified
	case o.Status == VerdictUndecided:
		return undecided
	case o.Cause == record.CauseReach:
		return outOfReach
	case o.Status == record.Timeout:
		return outOfTime
	case o.Status == record.RepeatedEigenvalue:
		return repeated
	case o.Cause == record.CauseFailure:
		return failed
	}
	return bad
}

// tally counts the outcomes of a batch.
type tally struct {
	kinds [len(kindNames)]int64

	inputs, earlier, withMates, underGRH, unchecked int64
	untried                                         bool
}

func (t *tally) add(o Outcome, graphs bool) {
	t.inputs++
	t.kinds[o.kind(graphs)]++
	t.untried = t.untried || o.Untried
	if o.HasMates {
		t.withMates++
	}
	if o.AssumesGRH {
		t.underGRH++
	}
	if o.Unchecked {
		t.unchecked++
	}
}

// summary counts an input with a mate as such, whether or not its list is whole.
func (t *tally) summary(graphs bool, elapsed time.Duration) string {
	noun := "input"
	if graphs {
		noun = "graph"
	}
	line := fmt.Sprintf("%s in %v", text.Count(t.inputs, noun), elapsed.Round(time.Millisecond))
	if t.earlier > 0 {
		line += fmt.Sprintf(" (%d from an earlier run)", t.earlier)
	}
	var parts []string
	for kind, n := range t.kinds {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, kindNames[kind]))
		}
	}
	if len(parts) > 0 {
		line += ": " + strings.Join(parts, ", ")
	}
	if graphs || t.kinds[complete]+t.kinds[bounded]+t.withMates > 0 {
		line += fmt.Sprintf("; %d with mates", t.withMates)
	}
	if graphs && t.underGRH > 0 {
		line += fmt.Sprintf("; GRH is assumed for %d", t.underGRH)
	}
	return line
}

// remark tells what the output of even a single input does not.
func (t *tally) remark() {
	if t.unchecked > 0 {
		text.Complain(text.Count(t.unchecked, "answer") + " could not be cross-checked: no second method applies, or is within reach")
	}
	if t.untried {
		text.Complain(`"out of reach" is an estimate; --method rows or --method frames searches regardless`)
	}
}

func (t *tally) exitStatus() error {
	return exit.Gravest(t.kinds[failed], t.kinds[bad], t.kinds[outOfTime]+t.kinds[outOfReach]+t.kinds[repeated])
}
