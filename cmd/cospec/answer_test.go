package main

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/cospec/cospec/algorithm"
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
		_, err := guard(t.Context(), 0, func(context.Context) (*algorithm.Result, error) { return nil, fail() })
		var a answer
		a.setFault(t.Context(), input{Input: read.Input{Matrix: x, File: "f", Line: 3}}, err, &resourceFlags{})
		if a.fatal != nil || a.status != record.Error || !strings.HasPrefix(a.message, "f:3: ") || !strings.Contains(a.message, want) {
			t.Errorf("got status %s, message %q, fatal %v; want an error record with %q", a.status, a.message, a.fatal, want)
		}
		total := tally{bad: 1, timeouts: 1}
		total.add(a.outcome)
		if fmt.Sprint(total.exit()) != exitFailure.Error() || !deservesRetry(&record.Record{Status: a.status, Cause: a.cause}) {
			t.Errorf("%s: gives %v, or is not retried", want, total.exit())
		}
	}
}
