package run

import (
	"fmt"
	"strings"
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// tally counts the outcomes of a batch.
type tally struct {
	complete, bounded, timeouts, repeated, bad, failed int64
	// certified and undecided count the verdicts of cospec certify.
	certified, undecided int64

	// These count inputs that are also counted above.
	withMates, completeWithMates, underGRH, outOfReach, unchecked, untried, earlier int64
}

func (t *tally) add(o Outcome) {
	switch {
	case o.Status == record.Complete:
		t.complete++
	case o.Status == record.Bounded:
		t.bounded++
	case o.Status == record.Timeout:
		t.timeouts++
	case o.Status == record.RepeatedEigenvalue:
		t.repeated++
	case o.Status == VerdictNoMates:
		t.certified++
	case o.Status == VerdictUndecided:
		t.undecided++
	case o.Cause == record.CauseFailure:
		t.failed++
	default:
		t.bad++
	}
	if o.HasMates {
		t.withMates++
	}
	if o.HasMates && o.Status == record.Complete {
		t.completeWithMates++
	}
	if o.AssumesGRH {
		t.underGRH++
	}
	if o.Cause == record.CauseReach {
		t.outOfReach++
	}
	if o.Unchecked {
		t.unchecked++
	}
	if o.Untried {
		t.untried++
	}
}

func (t *tally) inputs() int64 {
	return t.complete + t.bounded + t.timeouts + t.repeated + t.bad + t.failed + t.certified + t.undecided
}

// part is a count with its name, which a summary leaves out when it is 0.
type part struct {
	n    int64
	name string
}

func (t *tally) summary(elapsed time.Duration) string {
	line := t.list("input", elapsed, part{t.complete, "complete"}, part{t.bounded, "bounded"},
		part{t.certified, "without mates"}, part{t.undecided, "undecided"})
	if t.complete+t.bounded+t.withMates > 0 {
		line += fmt.Sprintf("; %d with mates", t.withMates)
	}
	return line
}

// summaryOfGraphs counts a graph with a mate as such, whether or not its list is whole.
func (t *tally) summaryOfGraphs(elapsed time.Duration) string {
	line := t.list("graph", elapsed, part{t.complete - t.completeWithMates, "determined by the spectrum"},
		part{t.completeWithMates, "not determined"})
	line += fmt.Sprintf("; %d with mates", t.withMates)
	if t.underGRH > 0 {
		line += fmt.Sprintf("; GRH is assumed for %d", t.underGRH)
	}
	return line
}

// list writes the total, the conclusive parts given, and then all the others.
func (t *tally) list(noun string, elapsed time.Duration, conclusive ...part) string {
	line := fmt.Sprintf("%s in %v", text.Count(t.inputs(), noun), elapsed.Round(time.Millisecond))
	if t.earlier > 0 {
		line += fmt.Sprintf(" (%d from an earlier run)", t.earlier)
	}
	var words []string
	for _, p := range append(conclusive, part{t.timeouts - t.outOfReach, "timed out"}, part{t.outOfReach, "out of reach"},
		part{t.repeated, "not searched for a repeated eigenvalue"}, part{t.bad, "bad"}, part{t.failed, "failed"}) {
		if p.n > 0 {
			words = append(words, fmt.Sprintf("%d %s", p.n, p.name))
		}
	}
	if len(words) > 0 {
		line += ": " + strings.Join(words, ", ")
	}
	return line
}

// remarks tell what the output of even a single input does not.
func (t *tally) remarks() (lines []string) {
	if t.unchecked > 0 {
		lines = append(lines, text.Count(t.unchecked, "answer")+" could not be cross-checked: no second method applies, or is within reach")
	}
	if t.untried > 0 {
		lines = append(lines, "\"out of reach\" is an estimate; --method rows or --method frames searches regardless")
	}
	return lines
}

func (t *tally) exitStatus() error {
	switch {
	case t.failed > 0:
		return exit.Failure
	case t.bad > 0:
		return exit.BadInput
	case t.timeouts+t.repeated > 0:
		return exit.Inconclusive
	}
	return nil
}
