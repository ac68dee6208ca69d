package main

import (
	"fmt"
	"strings"
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// tally counts the outcomes of a batch.
type tally struct {
	complete, bounded, timeouts, repeated, bad, failed int64
	// certified and undecided count the verdicts of cospec certify.
	certified, undecided int64
	// withMates and earlier count inputs that are also counted above.
	withMates, earlier int64
}

func (t *tally) add(o outcome) {
	switch {
	case o.status == record.Complete:
		t.complete++
	case o.status == record.Bounded:
		t.bounded++
	case o.status == record.Timeout:
		t.timeouts++
	case o.status == record.RepeatedEigenvalue:
		t.repeated++
	case o.status == verdictNoMates:
		t.certified++
	case o.status == verdictUndecided:
		t.undecided++
	case o.cause == record.CauseFailure:
		t.failed++
	default:
		t.bad++
	}
	if o.hasMates {
		t.withMates++
	}
}

func (t *tally) inputs() int64 {
	return t.complete + t.bounded + t.timeouts + t.repeated + t.bad + t.failed + t.certified + t.undecided
}

func (t *tally) summary(elapsed time.Duration) string {
	line := fmt.Sprintf("%s in %v", text.Count(t.inputs(), "input"), elapsed.Round(time.Millisecond))
	if t.earlier > 0 {
		line += fmt.Sprintf(" (%d from an earlier run)", t.earlier)
	}
	var parts []string
	for _, part := range []struct {
		n    int64
		name string
	}{
		{t.complete, "complete"}, {t.bounded, "bounded"},
		{t.certified, "without mates"}, {t.undecided, "undecided"},
		{t.timeouts, "timed out"}, {t.repeated, "not searched for a repeated eigenvalue"},
		{t.bad, "bad"}, {t.failed, "failed"},
	} {
		if part.n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", part.n, part.name))
		}
	}
	if len(parts) > 0 {
		line += ": " + strings.Join(parts, ", ")
	}
	if t.complete+t.bounded+t.withMates > 0 {
		line += fmt.Sprintf("; %d with mates", t.withMates)
	}
	return line
}

// exit returns the gravest exit status that an outcome calls for, or nil.
func (t *tally) exit() error {
	switch {
	case t.failed > 0:
		return exitFailure
	case t.bad > 0:
		return exitBadInput
	case t.timeouts+t.repeated > 0:
		return exitInconclusive
	}
	return nil
}
