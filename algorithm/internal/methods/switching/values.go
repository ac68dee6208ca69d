package switching

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// maxLevel bounds the table of values, which holds at least 2(ℓ − 1) of them and
// would take gigabytes beyond it.
const maxLevel = 1 << 20

// value is an algebraic integer a that may be an entry of ℓq for a unit vector q
// other than ±e_i: no conjugate of a reaches ℓ in magnitude.
//
// In the table the weights increase, and −a comes just before a, at an even index.
type value struct {
	element field.Element
	weight  int64 // Tr(a²)
	// These are coordinates modulo 2⁶⁴, which serve for necessary conditions and
	// for results known to fit a word. Tr(ab) is the dot product of a.words and b.dual.
	words, dual, square []int64
	residue             []int64
	// floor holds a lower bound on each conjugate of a².
	floor []float64
}

func newValues(ctx context.Context, k *field.Field, level int64, ring *residues, memory *search.Meter) ([]value, error) {
	bytes := int64(2 * (160 + 56*k.Degree))
	if err := memory.Reserve(bytes * level); err != nil {
		return nil, err
	}
	elements, embeddings, err := shortElements(ctx, k, level)
	if err != nil {
		return nil, err
	}
	var positive []value
	for _, a := range elements {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The power basis fixes signs and order, so the search is the same on any integral basis.
		if exact.Compare(k.ToPowers(a), make([]exact.Int, k.Degree)) < 0 {
			a = exact.Scaled(exact.New(-1), a)
		}
		if v := newValue(k, a, embeddings, ring); slices.Max(v.floor) <= ceiling(level) {
			positive = append(positive, v)
		}
	}
	if err := memory.Reserve(bytes * max(0, int64(len(positive))-level)); err != nil {
		return nil, err
	}
	slices.SortFunc(positive, func(a, b value) int {
		if a.weight != b.weight {
			return cmp.Compare(a.weight, b.weight)
		}
		return exact.Compare(k.ToPowers(a.element), k.ToPowers(b.element))
	})
	values := make([]value, 0, 2*len(positive))
	for _, v := range positive {
		values = append(values, newValue(k, exact.Scaled(exact.New(-1), v.element), embeddings, ring), v)
	}
	return values, nil
}

// shortElements returns the a ≠ 0 with Tr(a²) < Tr(ℓ²) up to sign, and the
// embeddings of the integral basis.
func shortElements(ctx context.Context, k *field.Field, level int64) ([]field.Element, [][]float64, error) {
	if level > maxLevel {
		return nil, nil, search.ErrMemory
	}
	if k.Degree == 1 {
		elements := exact.Rows(int(level)-1, 1)
		for i, a := range elements {
			a[0] = exact.New(int64(i + 1))
		}
		return elements, [][]float64{{1}}, nil
	}
	gram := exact.BigRows(k.TraceForm)
	vectors, err := pari.ShortVectors(ctx, gram, big.NewInt(int64(k.Degree)*level*level-1))
	if err != nil {
		return nil, nil, err
	}
	embeddings, err := k.Embeddings(ctx)
	return exact.FromBigRows(vectors), embeddings, err
}

// margin is far above the relative rounding error of a sum of a million floats.
const margin = 1e-9

// ceiling is ℓ², with room for the rounding errors of subtracting floors from it.
func ceiling(level int64) float64 { return float64(level*level) * (1 + margin) }

func newValue(k *field.Field, a field.Element, embeddings [][]float64, ring *residues) value {
	dual := make([]exact.Int, k.Degree)
	for l, row := range k.TraceForm {
		dual[l] = exact.Dot(row, a)
	}
	v := value{element: a, words: words(a), dual: words(dual), square: words(k.Mul(a, a)), residue: ring.reduce(a)}
	v.weight = v.trace(&v)
	for _, embedding := range embeddings {
		var sum, magnitude float64
		for l, omega := range embedding {
			term := a[l].Float64() * omega
			sum, magnitude = sum+term, magnitude+math.Abs(term)
		}
		low := max(0, math.Abs(sum)-margin*magnitude)
		v.floor = append(v.floor, low*low)
	}
	return v
}

// trace returns Tr(ab).
func (a *value) trace(b *value) int64 {
	var sum int64
	for l, c := range a.words {
		sum += c * b.dual[l]
	}
	return sum
}

// words returns v modulo 2⁶⁴.
func words(v []exact.Int) []int64 {
	out := make([]int64, len(v))
	for i, word := range exact.Wrapped(v) {
		out[i] = int64(word)
	}
	return out
}
