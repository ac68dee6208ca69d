package krylov

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/memo"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
)

// An entry of a unit vector lies in the box where every |σ_m| ≤ 1. So the closest
// vector problem of Step 3b is to find, for x = w/ℓ with coordinates in [0, 1),
// every y in O_K that puts x + y in the box. One enumeration solves
// it for all x at once: the unit cube is cut into cells, each with its list of y.

const (
	// maxLevelBits keeps residues exact as floats, with room for rounding in cell.
	maxLevelBits = 50
	// maxTable bounds the cells and the points of a table, whatever the memory limit.
	maxTable = 1 << 28
)

// lattice is the x that a table is made from: the vectors of basis/den with
// Tr(den²x²) ≤ bound. Coordinate l of the cube is cut into resolution[l] parts.
type lattice struct {
	basis      []field.Element
	den, bound exact.Int
	resolution []int64
	// isGrid says that each x stands for the whole cell of which it is the corner.
	isGrid bool
	// points estimates their number.
	points float64
}

// grid returns a lattice that serves every ideal.
//
// If x + y is in the box, its trace norm is at most √r. The corner of its cell is
// then within √r + √(Σ|Tr ω_iω_j|)/g of 0. The factor covers rounding here and in cell.
func grid(k *field.Field) lattice {
	r := k.Degree
	g := int64(1) << (12 / r)
	l := lattice{basis: exact.Identity(r), den: exact.New(g), resolution: slices.Repeat([]int64{g}, r), isGrid: true}
	spread := 0.0
	for _, x := range slices.Concat(k.TraceForm...) {
		spread += math.Abs(x.Float64())
	}
	radius := (float64(g)*math.Sqrt(float64(r)) + math.Sqrt(spread)) * (1 + 0x1p-20)
	if l.points = math.Inf(1); radius < 1<<30 {
		l.bound, l.points = exact.New(int64(radius*radius)+1), pointsInBall(k, radius)
	}
	return l
}

// inverseIdeal returns 𝓛⁻¹, with one cell for each class modulo O_K.
func inverseIdeal(k *field.Field, a ideal) lattice {
	r := k.Degree
	l := lattice{basis: a.scaledInverse(k), den: a.ell, bound: a.ell.Mul(a.ell).Mul(exact.New(int64(r)))}
	for i, row := range l.basis {
		parts, _ := a.ell.Div(row[i]).Int64()
		l.resolution = append(l.resolution, parts)
	}
	l.points = a.norm.Float64() * pointsInBall(k, math.Sqrt(float64(r)))
	return l
}

// pointsInBall is the Gaussian heuristic for O_K under the trace form.
func pointsInBall(k *field.Field, radius float64) float64 {
	half := float64(k.Degree) / 2
	logGamma, _ := math.Lgamma(half + 1)
	return math.Exp(half*math.Log(math.Pi*radius*radius) - logGamma - k.Discriminant.Log2()*math.Ln2/2)
}

// closestVectors returns a table for the ideal, and charges its memory to the meter.
func (s *solver) closestVectors(ctx context.Context, a ideal, memory *search.Meter) (*table, error) {
	const bytesPerCell, bytesPerCoordinate = 32, 96
	k, norm := s.Field, a.norm.Float64()
	tooLarge := func() error {
		return fmt.Errorf("%w: Algorithm 1 cannot list the residues modulo a level of norm %v", search.ErrMemory, a.norm)
	}
	if a.ell.BitLen() > maxLevelBits {
		return nil, tooLarge()
	}
	if k.Degree == 1 || norm > s.smallNorm {
		if l := grid(k); l.points <= s.maxGridPoints {
			return sharedTable(ctx, k, l)
		}
	}
	l := inverseIdeal(k, a)
	if max(norm, l.points) > maxTable {
		return nil, tooLarge()
	}
	bytes := int64(norm*bytesPerCell + l.points*float64(k.Degree+1)*bytesPerCoordinate)
	if err := memory.Reserve(bytes); err != nil {
		return nil, err
	}
	return sharedTable(ctx, k, l)
}

type tableKey struct {
	field   *field.Field
	lattice string
}

// A batch meets the same grid and the same small ideals again and again. Sizes are in words.
var tables = memo.New[tableKey](1<<21, func(t *table) int {
	const overhead = 1 << 10 // for the field, which the key keeps alive
	return 4*len(t.tau) + t.count*(6+2*len(t.embeddings)) + overhead
})

func sharedTable(ctx context.Context, k *field.Field, l lattice) (*table, error) {
	key := tableKey{field: k}
	if !l.isGrid {
		key.lattice = string(exact.AppendPacked(nil, append(slices.Concat(l.basis...), l.den)))
	}
	return tables.Get(key, func() (*table, error) { return newTable(ctx, k, l) })
}
