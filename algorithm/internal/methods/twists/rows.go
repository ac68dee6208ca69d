package twists

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/classes"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/spectrum"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// These bound the work of AllRational, to about that of the class groups.
const (
	maxRows     = 1 << 17
	maxRowSteps = 1 << 22
)

// row is a lattice point of the simplex of moments.
type row struct {
	moments
	// Bits f and 16 + f say that the row may be at or above, and at or below, the mean
	// of all rows on facet f. Among the rows of a matrix each bit is set somewhere.
	sides uint32
}

var rowBuffers = sync.Pool{New: func() any { return new([]row) }}

type rowSearch struct {
	n      int
	facets [][]facet
	filter classes.Filter
	// These say that the kept matrices have no negative entry, and a zero diagonal.
	natural, hollow bool
	traces          moments
	// means holds the mean of all rows on each facet of the simplex.
	means      []float64
	known      map[moments]bool
	characters []character
	rows       []row
	steps      int
}

// AllRational reports whether it can prove, with no class group, that every mate the
// filter keeps is among the given ones, which are X and all its mates over Q.
//
// Lemma. The moments of row i fix γᵢ, entry (i, i) of adj(x − Y), and the twist of Y
// is the class of γᵢ in each factor where that is not zero. So Y is a mate over Q if
// all its rows have the moments of known rows. Its rows' moments sum to the traces
// of X's powers, and each γᵢγⱼ is a square modulo φ: that of entry (i, j).
func AllRational(ctx context.Context, p *search.Problem, rational []*field.Matrix, filter classes.Filter) bool {
	phi, _ := spectrum.OverZ(p.Phi)
	s := rowSearch{n: p.X.N, filter: filter, natural: filter.HasNoNegatives(), hollow: filter.HasZeroDiagonal(), known: map[moments]bool{}}
	if filter.AdmitsAll() || s.n < 2 {
		return false
	}
	if s.facets = facetsOf(p.X, phi); s.facets == nil {
		return false
	}
	for _, y := range rational {
		for _, m := range rowMoments(y) {
			s.known[m] = true
		}
	}
	for _, m := range rowMoments(p.X) {
		for j, a := range m {
			s.traces[j] += a
		}
	}
	for _, f := range s.facets[s.n-1] {
		s.means = append(s.means, f.mean(&s.traces, s.n)/float64(s.n))
	}
	buffer := rowBuffers.Get().(*[]row)
	s.rows = (*buffer)[:0]
	defer func() { *buffer = s.rows; rowBuffers.Put(buffer) }()
	if !s.list(&moments{1}, 1) {
		return false
	}
	// Whatever stops PARI here will stop the class groups too, and be reported there.
	factors, err := pari.FactorPolynomial(ctx, exact.Bigs(phi))
	if err != nil {
		return false
	}
	s.characters = charactersOf(ctx, phi, factors)
	all := make([]int32, len(s.rows))
	for i := range all {
		all[i] = int32(i)
	}
	return !s.mayHoldNewMatrix(all, 0)
}

// list collects the rows that begin with k given moments, unless they are too many.
func (s *rowSearch) list(m *moments, k int) bool {
	low, high, step := math.Inf(-1), math.Inf(1), int64(1)
	if s.natural {
		low = 0
	}
	var room [maxMomentSize]float64
	edges := room[:0]
	for _, f := range s.facets[k] {
		edge := -f.mean(m, k)
		if k == s.n-1 {
			edges = append(edges, edge)
		}
		if f.sign > 0 {
			low = max(low, edge-f.margin)
		} else {
			high = min(high, edge+f.margin)
		}
	}
	// Modulo 2 an odd moment is uᵀYu = Σ Yⱼⱼ·uⱼ, so a zero diagonal makes it even.
	if m[k] = int64(math.Ceil(low)); s.hollow && k%2 == 1 {
		m[k], step = m[k]+m[k]&1, 2
	}
	for ; float64(m[k]) <= high; m[k] += step {
		if s.steps++; s.steps > 2*maxRows || len(s.rows) == maxRows {
			return false
		}
		switch {
		case k == 1 && !s.filter.Admits(exact.Ints(m[k]), true):
		case k == s.n-1:
			s.rows = append(s.rows, row{*m, s.sides(m[k], edges)})
		case !s.list(m, k+1):
			return false
		}
	}
	return true
}

func (s *rowSearch) sides(last int64, edges []float64) (sides uint32) {
	for f, edge := range edges {
		excess, margin := float64(last)-edge-s.means[f], 3*s.facets[s.n-1][f].margin
		if excess >= -margin {
			sides |= 1 << f
		}
		if excess <= margin {
			sides |= 1 << (16 + f)
		}
	}
	return sides
}

// mayHoldNewMatrix reports whether n of the rows, with repeats, may make a matrix with
// an unknown row. No character takes both signs on one matrix. It says yes when it
// runs out of steps.
func (s *rowSearch) mayHoldNewMatrix(rows []int32, depth int) bool {
	var sides uint32
	for _, i := range rows {
		sides |= s.rows[i].sides
	}
	if s.steps += len(rows); bits.OnesCount32(sides) < 2*s.n {
		return false
	}
	if s.steps > maxRowSteps {
		return true
	}
	if depth == len(s.characters) {
		// The first of the chosen rows is unknown, and the least such in this order.
		var known, unknown []int32
		for _, i := range rows {
			if s.known[s.rows[i].moments] {
				known = append(known, i)
			} else {
				unknown = append(unknown, i)
			}
		}
		return s.maySum(s.traces, slices.Concat(unknown, known), len(unknown))
	}
	// The rows are sorted by symbol; each branch then shuffles its own part.
	low, high := 0, len(rows)
	for at := 0; at < high; {
		switch s.characters[depth].symbol(s.rows[rows[at]].moments[:s.n]) {
		case -1:
			rows[low], rows[at] = rows[at], rows[low]
			low, at = low+1, at+1
		case 1:
			high--
			rows[high], rows[at] = rows[at], rows[high]
		default:
			at++
		}
	}
	if low == 0 || high == len(rows) {
		return s.mayHoldNewMatrix(rows, depth+1)
	}
	return s.mayHoldNewMatrix(slices.Clone(rows[:high]), depth+1) || s.mayHoldNewMatrix(rows[low:], depth+1)
}

// maySum reports whether rows from the list, the earliest among its first few, may sum to rest.
func (s *rowSearch) maySum(rest moments, list []int32, first int) bool {
	if rest[0] == 0 {
		return rest == moments{}
	}
	var fitting []int32
	fittingFirst := 0
	for at, i := range list {
		if s.steps += 4; s.isInside(rest.less(&s.rows[i].moments)) {
			if fitting = append(fitting, i); at < first {
				fittingFirst++
			}
		}
	}
	for at, i := range fitting[:fittingFirst] {
		if s.steps > maxRowSteps || s.maySum(rest.less(&s.rows[i].moments), fitting[at:], len(fitting)) {
			return true
		}
	}
	return false
}

// isInside reports whether m may be a sum of rows.
func (s *rowSearch) isInside(m moments) bool {
	for i := range s.facets[s.n-1] {
		if f := &s.facets[s.n-1][i]; f.sign*f.mean(&m, s.n) < -float64(s.n)*f.margin {
			return false
		}
	}
	return true
}
