package run

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/internal/record"
)

// No input is known to cause these faults, so they are raised by hand.
func TestAFailureCostsOneRecordAndExitStatus1(t *testing.T) {
	x, _ := algorithm.NewMatrix([][]int64{{7}})
	q, _ := algorithm.NewMatrix([][]int64{{-1}})
	for want, fail := range map[string]func() error{
		"panic: out of range": func() error { panic("out of range") },
		"PARI":                func() error { return fmt.Errorf("factoring: %w", &algorithm.CrashError{}) },
		"for the matrix [[7]]; only the Krylov method has [[-1]]": func() error {
			return &algorithm.CrossCheckError{OnlyKrylov: []*algorithm.Matrix{q}}
		},
	} {
		_, err := limits.Guard(t.Context(), &limits.Limits{}, func(context.Context) (*algorithm.Result, error) { return nil, fail() })
		var a Answer
		a.SetFault(t.Context(), inputs.Input{Input: read.Input{Matrix: x, File: "f", Line: 3}}, err, &limits.Limits{})
		if a.fatal != nil || a.Status != record.Error || !strings.HasPrefix(a.Message, "f:3: ") || !strings.Contains(a.Message, want) {
			t.Errorf("got status %s, message %q, fatal %v; want an error record with %q", a.Status, a.Message, a.fatal, want)
		}
		var total tally
		for _, o := range []Outcome{{Status: record.Error}, {Status: record.Timeout}, a.Outcome} {
			total.add(o, false)
		}
		if fmt.Sprint(total.exitStatus()) != exit.Failure.Error() || !deservesRetry(&record.Record{Status: a.Status, Cause: a.Cause}, false) {
			t.Errorf("%s: gives %v, or is not retried", want, total.exitStatus())
		}
	}
}
