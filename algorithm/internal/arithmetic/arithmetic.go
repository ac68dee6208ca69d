// Package arithmetic says, through a context, how the kernels below the methods run:
// by PARI or by our own code, and on how many cores. Neither changes a result.
// docs/arithmetic.md lists the kernels.
package arithmetic

import "context"

type (
	pariKey    struct{}
	workersKey struct{}
)

// WithPARI returns a context under which PARI computes characteristic polynomials,
// discriminants and resultants, factors, reduces lattices and lists their short vectors.
func WithPARI(ctx context.Context) context.Context { return context.WithValue(ctx, pariKey{}, true) }

// UsesPARI reports whether ctx comes from WithPARI. A floating-point search that has no
// counterpart in PARI must then be left out.
func UsesPARI(ctx context.Context) bool { return ctx.Value(pariKey{}) != nil }

// WithWorkers returns a context under which one large computation may use that many cores.
func WithWorkers(ctx context.Context, workers int) context.Context {
	return context.WithValue(ctx, workersKey{}, workers)
}

// Workers returns the number given to WithWorkers, or 1.
func Workers(ctx context.Context) int {
	workers, _ := ctx.Value(workersKey{}).(int)
	return max(workers, 1)
}
