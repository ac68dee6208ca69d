package lanes

import (
	"context"
	"math/big"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/word"
	"github.com/cospec/cospec/internal/exact"
)

// MaxBits bounds the integers that this package takes and returns. There are about
// 1.9 million primes between 2²⁵ and 2²⁶, so it is far from running out.
const MaxBits = 1 << 23

// Fractions are residues over one denominator, which is 0 in no lane.
type Fractions struct {
	Num []Residue
	Den Residue
}

// pair is two primes, whose product pq is one step of the Chinese remainder theorem.
type pair struct {
	p, q uint64
	// overP is 1/p mod q, and overEarlier inverts the product of all earlier pairs mod pq.
	overP, overEarlier uint64
	// bits is the length of that product times pq.
	bits int
}

// table holds the primes below PrimeLimit in decreasing order, found as needed.
var table = struct {
	sync.Mutex
	moduli  []*Moduli
	pairs   []pair
	last    uint64
	product exact.Int
}{last: PrimeLimit + 1, product: exact.One}

// primesFor returns the first primes whose product has at least that many bits, or nothing
// if the context ends.
func primesFor(ctx context.Context, bits int) ([]*Moduli, []pair) {
	for ctx.Err() == nil {
		table.Lock()
		moduli, pairs := table.moduli, table.pairs
		last := sort.Search(len(pairs), func(i int) bool { return pairs[i].bits >= bits })
		if last == len(pairs) {
			extendTable()
		}
		table.Unlock()
		if last < len(pairs) {
			return moduli[:2*last/Width+1], pairs[:last+1]
		}
	}
	return nil, nil
}

func extendTable() {
	var primes []uint64
	for len(primes) < Width {
		table.last -= 2
		if word.IsPrime(table.last) {
			primes = append(primes, table.last)
		}
	}
	table.moduli = append(table.moduli, NewModuli(primes))
	for i := 0; i < Width; i += 2 {
		p, q := primes[i], primes[i+1]
		overEarlier := word.Inverse(table.product.ModWord(p*q), p*q)
		table.product = table.product.Mul(exact.FromUint64(p * q))
		table.pairs = append(table.pairs, pair{p, q, word.Inverse(p%q, q), overEarlier, table.product.BitLen()})
	}
}

// Task computes the residues of some integers for one batch of primes after another.
// It may give up when its context ends.
type Task func(*Moduli) Fractions

// Each returns what a task computes for each of the moduli. Every worker makes a task of its own.
func Each(ctx context.Context, moduli []*Moduli, workers int, newTask func() Task) ([]Fractions, error) {
	found := make([]Fractions, len(moduli))
	var taken atomic.Int64
	work := func() {
		task := newTask()
		for i := taken.Add(1) - 1; i < int64(len(moduli)) && ctx.Err() == nil; i = taken.Add(1) - 1 {
			found[i] = task(moduli[i])
		}
	}
	var group sync.WaitGroup
	for range min(workers, len(moduli)) - 1 {
		group.Go(work)
	}
	work()
	group.Wait()
	return found, ctx.Err()
}

// Reconstruct returns integers of magnitude at most 2^size ≤ 2^MaxBits from their residues.
func Reconstruct(ctx context.Context, size float64, workers int, newTask func() Task) ([]exact.Int, error) {
	bits := int(size) + 4 // for the sign, the leading bit, and rounding in size and here
	moduli, pairs := primesFor(ctx, bits)
	found, err := Each(ctx, moduli, workers, newTask)
	if err != nil {
		return nil, err
	}
	sum := newMixedRadix(len(found[0].Num), bits)
	for i, pair := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		sum.add(pair, 2*i%Width, found[2*i/Width])
	}
	values := make([]exact.Int, len(sum.values))
	for i := range values {
		values[i] = exact.Own(&sum.values[i])
	}
	return values, nil
}

// residue returns the number modulo pq that x is in the given lane and the next.
func (t pair) residue(x *Residue, lane int) uint64 {
	a, b := uint64(x[lane]+float64(t.p)), uint64(x[lane+1]+float64(3*t.q))
	return (a + t.p*((b-a)*t.overP%t.q)) % (t.p * t.q)
}

// mixedRadix holds the integers of least magnitude with given residues modulo product.
type mixedRadix struct {
	values               []big.Int
	product, digit, term *big.Int
}

func newMixedRadix(count, bits int) mixedRadix {
	all, words := make([]big.Int, count+3), bits/64+4
	room := make([]big.Word, len(all)*words)
	for i := range all {
		all[i].SetBits(room[i*words : i*words : (i+1)*words])
	}
	return mixedRadix{all[:count], all[count].SetInt64(1), &all[count+1], &all[count+2]}
}

func (s mixedRadix) add(t pair, lane int, f Fractions) {
	m := t.p * t.q
	overDen := word.Inverse(t.residue(&f.Den, lane), m)
	for i := range s.values {
		value := &s.values[i]
		missing := word.Sub(word.Mul(t.residue(&f.Num[i], lane), overDen, m), exact.BigModWord(value, m), m)
		// Digits of least magnitude give the value of least magnitude.
		digit := int64(word.Mul(missing, t.overEarlier, m))
		if digit > int64(m/2) {
			digit -= int64(m)
		}
		value.Add(value, s.term.Mul(s.product, s.digit.SetInt64(digit)))
	}
	s.product.Set(s.term.Mul(s.product, s.digit.SetUint64(m)))
}
