package algorithm

import (
	"context"

	"github.com/cospec/cospec/pari"
)

// Backend returns how libpari is reached, "cgo" or "purego", and its version.
// The error says why PARI cannot be used; the name is set even then.
func Backend(ctx context.Context) (name, pariVersion string, err error) { return pari.Backend(ctx) }

// Release stops the idle processes in which PARI runs, and waits for them. It is
// never required: they end with the program, and later calls start new ones.
func Release() { pari.Release() }

// SetWorkerProgram names the program that PARI's processes run, such as the cospec
// binary. It is needed only inside a C or Python host, which cannot be started again
// as a worker.
func SetWorkerProgram(name string) { pari.SetWorkerProgram(name) }
