package spectrum

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/lanes"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/poly"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// kernels are the computations that exist twice. Each bits bounds the logarithm of the answer.
type kernels interface {
	charpoly(ctx context.Context, entries []exact.Int, n int, bits float64) ([]exact.Int, error)
	fieldCharpoly(ctx context.Context, k *field.Field, x *field.Matrix) ([]field.Element, error)
	resultant(ctx context.Context, f, g []exact.Int, bits float64) (exact.Int, error)
	discriminantDivisors(ctx context.Context, phi []exact.Int, primes []uint64) ([]uint64, error)
	squareFree(ctx context.Context, phi []exact.Int) ([]Power, error)
}

// kernelsFor chooses for size n and integers of that many bits.
func kernelsFor(ctx context.Context, n int, bits float64) kernels {
	// Our time is quadratic in the bits. PARI's long multiplication overtakes it when they
	// pass about this many for each entry (BenchmarkKernels, the rows "long").
	const bitsPerEntry = 512
	if arithmetic.UsesPARI(ctx) || bits > min(bitsPerEntry*float64(n*n), lanes.MaxBits) {
		return byPARI{}
	}
	return own{}
}

// own works modulo many primes.
type own struct{}

// workersFor keeps a computation of less than about a millisecond on one core.
func workersFor(ctx context.Context, operations float64) int {
	if operations < 1e7 {
		return 1
	}
	return arithmetic.Workers(ctx)
}

func (own) charpoly(ctx context.Context, entries []exact.Int, n int, bits float64) ([]exact.Int, error) {
	if n <= largestInWords && bits < 62 {
		return charpolyInWords(entries, n), ctx.Err()
	}
	x := newOperator(entries, n)
	return lanes.Reconstruct(ctx, bits, workersFor(ctx, bits*float64(n*n*n)/26), func() lanes.Task {
		l := newLanczos(x)
		return func(m *lanes.Moduli) lanes.Fractions { return l.charpoly(ctx, m) }
	})
}

func (own) resultant(ctx context.Context, f, g []exact.Int, bits float64) (exact.Int, error) {
	found, err := lanes.Reconstruct(ctx, bits, workersFor(ctx, bits*float64(len(f)*len(f))/4), resultantTask(f, g))
	if err != nil {
		return exact.Int{}, err
	}
	return found[0], nil
}

func (own) discriminantDivisors(ctx context.Context, phi []exact.Int, primes []uint64) (divisors []uint64, err error) {
	if len(primes) > 0 && primes[len(primes)-1] >= lanes.PrimeLimit {
		return byPARI{}.discriminantDivisors(ctx, phi, primes)
	}
	var moduli []*lanes.Moduli
	for batch := range slices.Chunk(primes, lanes.Width) {
		moduli = append(moduli, lanes.NewModuli(batch))
	}
	workers := workersFor(ctx, 6*float64(len(primes)*len(phi)*len(phi)))
	found, err := lanes.Each(ctx, moduli, workers, resultantTask(phi, poly.Derivative(poly.Z, phi)))
	if err != nil {
		return nil, err
	}
	for i, p := range primes {
		if found[i/lanes.Width].Num[0][i%lanes.Width] == 0 {
			divisors = append(divisors, p)
		}
	}
	return divisors, nil
}

type byPARI struct{}

func (byPARI) charpoly(ctx context.Context, entries []exact.Int, n int, _ float64) ([]exact.Int, error) {
	phi, err := pari.Charpoly(ctx, exact.BigRows(slices.Collect(slices.Chunk(entries, n))))
	return exact.FromBigs(phi), err
}

func (byPARI) fieldCharpoly(ctx context.Context, k *field.Field, x *field.Matrix) ([]field.Element, error) {
	nf, err := k.PARI(ctx)
	if err != nil {
		return nil, err
	}
	phi, err := nf.Charpoly(ctx, x.N, exact.BigRows(slices.Collect(slices.Chunk(x.Num, x.R))))
	return exact.FromBigRows(phi), err
}

func (byPARI) resultant(ctx context.Context, f, g []exact.Int, _ float64) (exact.Int, error) {
	resultant, err := pari.Resultant(ctx, exact.Bigs(f), exact.Bigs(g))
	if err != nil {
		return exact.Int{}, err
	}
	return exact.FromBig(resultant), nil
}

func (byPARI) discriminantDivisors(ctx context.Context, phi []exact.Int, primes []uint64) ([]uint64, error) {
	return pari.DiscriminantDivisors(ctx, exact.Bigs(phi), primes)
}

func (byPARI) squareFree(ctx context.Context, phi []exact.Int) (powers []Power, err error) {
	found, err := pari.SquareFree(ctx, exact.Bigs(phi))
	for _, f := range found {
		powers = append(powers, Power{exact.FromBigs(f.Polynomial), f.Exponent})
	}
	return powers, err
}
