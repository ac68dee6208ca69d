package krylov

import (
	"context"
	"math/big"
	"math/bits"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
)

// frames is Step 3c. It takes the columns one by one and lists each conjugator when
// its last column arrives, so a search that is stopped keeps what it has.
//
// Two columns fit if they are orthogonal and their entry of QᵀXQ is integral. A
// conjugator is n columns that fit pairwise. Workers may bring columns in any order.
type frames struct {
	*solver
	mutex       sync.Mutex
	conjugators []*field.Matrix
	// seen holds the unit vectors of Step 3b, up to sign.
	seen map[string]bool
	// columns starts with the n standard basis vectors.
	columns []column
}

type column struct {
	field.Vector
	// fits is the set of columns that fit this one.
	fits *big.Int
}

func newFrames(s *solver) *frames {
	return &frames{solver: s, conjugators: []*field.Matrix{s.Field.Identity(s.X.N)}, seen: map[string]bool{}}
}

// completeWith adds a unit vector, and every conjugator that it completes.
func (f *frames) completeWith(ctx context.Context, q field.Vector) error {
	q.Num = exact.UpToSign(q.Num)
	key := q.Key()
	f.mutex.Lock()
	seen := f.seen[key]
	f.seen[key] = true
	f.mutex.Unlock()
	if seen {
		return nil
	}
	if err := f.proceed(ctx, int64(len(key))+bytesOf(0)); err != nil || !f.hasIntegralMoments(q) {
		return err
	}
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if f.columns == nil {
		f.addStandardBasis()
	}
	if err := f.proceed(ctx, bytesOf(len(q.Num))+int64(len(f.columns))/2); err != nil {
		return err
	}
	f.add(q)
	newest := len(f.columns) - 1
	return f.extend(ctx, []int{newest}, new(big.Int).Set(f.columns[newest].fits))
}

// hasIntegralMoments tests that every qᵀXʲq is integral, as the diagonal of
// (QᵀXQ)ʲ is for a conjugator.
func (f *frames) hasIntegralMoments(q field.Vector) bool {
	square, power := q.Den.Mul(q.Den), q.Num
	for range f.X.N - 1 {
		power = exact.Residues(f.Field.Apply(f.X, power), square)
		if !divides(square, f.Field.Dot(q.Num, power)) {
			return false
		}
	}
	return true
}

func (f *frames) addStandardBasis() {
	identity := f.conjugators[0]
	all := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), uint(identity.N)), big.NewInt(1))
	for i := range identity.N {
		f.columns = append(f.columns, column{field.Vector{Num: identity.Row(i), Den: exact.One}, new(big.Int).SetBit(all, i, 0)})
	}
}

func (f *frames) add(q field.Vector) {
	image, fits := f.Field.Apply(f.X, q.Num), new(big.Int)
	for i, other := range f.columns {
		if exact.IsZero(f.Field.Dot(other.Num, q.Num)) && divides(other.Den.Mul(q.Den), f.Field.Dot(other.Num, image)) {
			fits.SetBit(fits, i, 1)
			other.fits.SetBit(other.fits, len(f.columns), 1)
		}
	}
	f.columns = append(f.columns, column{q, fits})
}

// extend lists the conjugators made of the chosen columns and some of the
// candidates, which fit all the chosen ones. It uses up the candidates.
//
// Take any candidate, the pivot. If the rest of a conjugator fitted it, there would
// be n + 1 orthonormal vectors. So the rest holds a column that does not fit the
// pivot, which may be the pivot itself.
func (f *frames) extend(ctx context.Context, chosen []int, candidates *big.Int) error {
	n := f.X.N
	if len(chosen) == n {
		return f.record(ctx, chosen)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	listed := members(candidates)
	var branches []int
	for _, pivot := range listed {
		if len(chosen)+len(listed) < n || len(branches) == 1 {
			break
		}
		if unfit := members(new(big.Int).AndNot(candidates, f.columns[pivot].fits)); branches == nil || len(unfit) < len(branches) {
			branches = unfit
		}
	}
	for _, next := range branches {
		if err := f.extend(ctx, append(chosen, next), new(big.Int).And(candidates, f.columns[next].fits)); err != nil {
			return err
		}
		candidates.SetBit(candidates, next, 0)
	}
	return nil
}

func (f *frames) record(ctx context.Context, chosen []int) error {
	n := f.X.N
	if err := f.proceed(ctx, bytesOf(n*n*f.Field.Degree)); err != nil {
		return err
	}
	vectors := make([]field.Vector, n)
	for j, i := range chosen {
		vectors[j] = f.columns[i].Vector
	}
	f.conjugators = append(f.conjugators, f.Field.FromColumns(vectors))
	return nil
}

func members(set *big.Int) []int {
	var listed []int
	for i, word := range set.Bits() {
		for ; word != 0; word &= word - 1 {
			listed = append(listed, i*bits.UintSize+bits.TrailingZeros(uint(word)))
		}
	}
	return listed
}

func divides(d exact.Int, a field.Element) bool { return exact.IsZero(exact.Residues(a, d)) }
