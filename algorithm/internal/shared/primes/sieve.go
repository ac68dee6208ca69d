package primes

import (
	"context"
	"iter"
	"math"
	"math/bits"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

const (
	segment = 1 << 16
	// sieveLimit is as far as the first segment can sieve.
	sieveLimit = segment * segment
)

// divisor is an odd prime. It divides x exactly when x·inverse ≤ limit modulo 2⁶⁴.
type divisor struct{ p, inverse, limit uint64 }

// block is consecutive primes whose product fits a word, so that one long division
// serves them all.
type block struct {
	product  uint64
	divisors []divisor
}

var firstSegment = sync.OnceValue(func() []block { return sieve(0, nil) })

// sieve returns the odd primes from start, a multiple of segment, to the next one.
func sieve(start uint64, first []block) []block {
	var composite [segment / 2]bool // of start + 2i + 1
	strike := func(p uint64) {
		for multiple := max(p, (start+p-1)/p|1) * p; multiple < start+segment; multiple += 2 * p {
			composite[(multiple-start)/2] = true
		}
	}
	for _, b := range first {
		for _, d := range b.divisors {
			strike(d.p)
		}
	}
	blocks := []block{{product: 1}}
	for i := range composite {
		p := start + 2*uint64(i) + 1
		if composite[i] || p == 1 {
			continue
		}
		if start == 0 {
			strike(p)
		}
		if overflow, _ := bits.Mul64(blocks[len(blocks)-1].product, p); overflow != 0 {
			blocks = append(blocks, block{product: 1})
		}
		d, last := divisor{p, word.InverseOdd(p), math.MaxUint64 / p}, &blocks[len(blocks)-1]
		last.product, last.divisors = last.product*p, append(last.divisors, d)
	}
	return blocks
}

// blocks yields the odd primes up to bound < sieveLimit, and stops early with ctx.
func blocks(ctx context.Context, bound uint64) iter.Seq[block] {
	return func(yield func(block) bool) {
		list := firstSegment()
		for start := uint64(0); start <= bound && ctx.Err() == nil; start += segment {
			if start > 0 {
				list = sieve(start, firstSegment())
			}
			for _, b := range list {
				for len(b.divisors) > 0 && b.divisors[len(b.divisors)-1].p > bound {
					b.divisors = b.divisors[:len(b.divisors)-1]
				}
				if len(b.divisors) == 0 || !yield(b) {
					return
				}
			}
		}
	}
}

// Odd yields the odd primes up to a bound below 2³², and stops early with ctx.
func Odd(ctx context.Context, bound uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for b := range blocks(ctx, bound) {
			for _, d := range b.divisors {
				if ctx.Err() != nil || !yield(d.p) {
					return
				}
			}
		}
	}
}

// trialDivide takes the primes up to bound out of f.Rest.
func (f *Factorization) trialDivide(ctx context.Context, bound uint64) error {
	if arithmetic.UsesPARI(ctx) {
		found, err := pari.SmallPrimes(ctx, f.Rest.Big(), bound)
		for _, p := range found {
			f.takeOut(exact.FromBig(p))
		}
		return err
	}
	if bound >= 2 {
		f.takeOut(exact.New(2))
	}
	for b := range blocks(ctx, bound) {
		if f.Rest.IsOne() {
			break
		}
		remainder := f.Rest.ModWord(b.product)
		for _, d := range b.divisors {
			if remainder*d.inverse <= d.limit {
				f.takeOut(exact.New(int64(d.p)))
			}
		}
	}
	return ctx.Err()
}
