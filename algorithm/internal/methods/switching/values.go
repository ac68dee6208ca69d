package switching

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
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
	// multiples holds a·ω₀ = a, a·ω₁, … in the ring.
	multiples []int64
	// floor holds a lower bound on each conjugate of a².
	floor []float64
}

// listValues makes the table of values.
func (p *problem) listValues(ctx context.Context) error {
	embeddings, err := p.k.Embeddings(ctx)
	if err != nil {
		return err
	}
	var positive []value
	err = p.k.ShortElements(ctx, exact.Identity(p.r), exact.New(p.fullWeight()-1), func(a field.Element) error {
		floor := floors(a, embeddings)
		if slices.Max(floor) > p.ceiling() {
			return nil
		}
		// The power basis fixes signs and order, so the search is the same on any integral basis.
		positive = append(positive, p.newValue(exact.LeadingSign(p.k.ToPowers(a)), a, floor))
		return cmp.Or(ctx.Err(), p.reserve(2*(160+48*p.r+8*p.r*p.r)))
	})
	if err != nil {
		return err
	}
	slices.SortFunc(positive, func(a, b value) int {
		if a.weight != b.weight {
			return cmp.Compare(a.weight, b.weight)
		}
		return exact.Compare(p.k.ToPowers(a.element), p.k.ToPowers(b.element))
	})
	p.values = make([]value, 0, 2*len(positive))
	for _, v := range positive {
		p.values = append(p.values, p.newValue(-1, v.element, v.floor), v)
	}
	return nil
}

func (p *problem) newValue(sign int, a field.Element, floor []float64) value {
	a = exact.Scaled(exact.New(int64(sign)), a)
	v := value{element: a, floor: floor, words: words(a), dual: words(field.Entrywise(p.k.TraceForm, a)), square: words(p.k.Mul(a, a))}
	v.weight, v.multiples = v.trace(&v), words(p.reduce(slices.Concat(p.k.Multiples(a)...)))
	return v
}

// margin is far above the relative rounding error of a sum of a million floats.
const margin = 1e-9

// ceiling is ℓ², with room for the rounding errors of subtracting floors from it.
func (p *problem) ceiling() float64 { return float64(p.level*p.level) * (1 + margin) }

// floors returns a lower bound on each conjugate of a².
func floors(a field.Element, embeddings [][]float64) (floor []float64) {
	for _, embedding := range embeddings {
		var sum, magnitude float64
		for l, omega := range embedding {
			term := a[l].Float64() * omega
			sum, magnitude = sum+term, magnitude+math.Abs(term)
		}
		low := max(0, math.Abs(sum)-margin*magnitude)
		floor = append(floor, low*low)
	}
	return floor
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
	for i, x := range v {
		out[i] = int64(x.Wrapped())
	}
	return out
}
