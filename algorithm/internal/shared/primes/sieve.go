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

// block is consecutive primes whose product fits a word, so that one pass over a long
// number serves them all. The inverse is that of the product modulo 2⁶⁴.
type block struct {
	product, inverse uint64
	divisors         []divisor
}

// Most runs need only the primes up to DefaultBound, which are sieved in a sixth of the time.
var (
	usualPrimes  = sync.OnceValue(func() []block { return sieve(0, DefaultBound+1, nil) })
	firstSegment = sync.OnceValue(func() []block { return sieve(0, segment, nil) })
)

// sieve returns the odd primes from an even start up to end, exclusive.
func sieve(start, end uint64, first []block) []block {
	composite := make([]bool, (end-start)/2) // of start + 2i + 1
	strike := func(p uint64) {
		for multiple := max(p, (start+p-1)/p|1) * p; multiple < end; multiple += 2 * p {
			composite[(multiple-start)/2] = true
		}
	}
	for _, b := range first {
		for _, d := range b.divisors {
			strike(d.p)
		}
	}
	var blocks []block
	var divisors []divisor
	for i := range composite {
		if p := start + 2*uint64(i) + 1; !composite[i] && p > 1 {
			if divisors = append(divisors, divisor{p, word.InverseOdd(p), math.MaxUint64 / p}); start == 0 {
				strike(p)
			}
		}
	}
	for len(divisors) > 0 {
		product, count := uint64(1), 0
		for ; count < len(divisors) && product <= divisors[count].limit; count++ {
			product *= divisors[count].p
		}
		blocks, divisors = append(blocks, block{product, word.InverseOdd(product), divisors[:count]}), divisors[count:]
	}
	return blocks
}

// segments yields at least the odd primes up to bound < sieveLimit, and stops early with ctx.
func segments(ctx context.Context, bound uint64) iter.Seq[[]block] {
	return func(yield func([]block) bool) {
		if bound <= DefaultBound {
			yield(usualPrimes())
			return
		}
		for start, list := uint64(0), firstSegment(); yield(list) && start+segment <= bound && ctx.Err() == nil; {
			start += segment
			list = sieve(start, start+segment, firstSegment())
		}
	}
}

// Odd yields the odd primes up to a bound below 2³², and stops early with ctx.
func Odd(ctx context.Context, bound uint64) iter.Seq[uint64] {
	return func(yield func(uint64) bool) {
		for list := range segments(ctx, bound) {
			for _, b := range list {
				for _, d := range b.divisors {
					if d.p > bound || ctx.Err() != nil || !yield(d.p) {
						return
					}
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
	// The primes are coprime, so those that come out do not change which others divide.
	words := f.Rest.Big().Bits()
	for list := range segments(ctx, bound) {
		for i := 0; i < len(list) && list[i].divisors[0].p <= bound; i++ {
			// This is Montgomery's reduction, which gives the remainder times a unit.
			b, rest := &list[i], uint64(0)
			for _, w := range words {
				rest = b.shiftOut(uint64(w), rest)
			}
			for _, d := range b.divisors {
				if rest*d.inverse <= d.limit && d.p <= bound {
					f.takeOut(exact.New(int64(d.p)))
				}
			}
		}
		if f.Rest.IsOne() {
			break
		}
	}
	return ctx.Err()
}

// shiftOut returns a c′ ≤ product with w − c ≡ −2⁶⁴c′ modulo the product.
func (b *block) shiftOut(w, c uint64) uint64 {
	difference, borrow := bits.Sub64(w, c, 0)
	high, _ := bits.Mul64(difference*b.inverse, b.product)
	return high + borrow
}
