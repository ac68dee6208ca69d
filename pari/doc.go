// Package pari offers typed calls to PARI's number theory.
//
// Polynomials are slices of coefficients, constant term first, and matrices are
// slices of rows. An element of the ring of integers of a [Field] is its
// coordinates on the field's Basis. Every function is safe for concurrent use,
// stops when its context ends, and leaves its arguments unchanged.
package pari

import (
	"context"

	"github.com/cospec/cospec/bridge"
)

// ErrMemory reports that a call would pass the limit set by WithMemoryLimit.
var ErrMemory = bridge.ErrMemory

// CrashError reports that PARI died during a call. Later calls are not affected.
type CrashError = bridge.CrashError

// WithMemoryLimit returns a context that bounds the memory of each call. A limit of 0 is none.
func WithMemoryLimit(ctx context.Context, bytes int64) context.Context {
	return bridge.WithMemoryLimit(ctx, bytes)
}

// Backend returns how libpari is reached, "cgo" or "purego", and its version.
func Backend(ctx context.Context) (name, version string, err error) { return bridge.Backend(ctx) }

// Release stops PARI's idle processes and waits for them. Later calls start new ones.
func Release() { bridge.Release() }

// ErrNoWorkerProgram reports that PARI is needed inside a C or Python host, and
// that SetWorkerProgram was not called.
var ErrNoWorkerProgram = bridge.ErrNoWorkerProgram

// SetWorkerProgram names the program that PARI's processes run: the cospec binary,
// or any Go program that imports this package. By default it is the one that the
// variable COSPEC_PARI_PROGRAM names, or else the running one.
func SetWorkerProgram(name string) { bridge.SetWorkerProgram(name) }
