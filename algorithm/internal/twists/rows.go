package twists

import (
	"context"
	"math"

	"github.com/cospec/cospec/algorithm/internal/classes"
	"github.com/cospec/cospec/algorithm/internal/field"
	"github.com/cospec/cospec/algorithm/internal/primes"
	"github.com/cospec/cospec/algorithm/internal/search"
	"github.com/cospec/cospec/algorithm/internal/spectrum"
	"github.com/cospec/cospec/internal/exact"
)

// rowSteps bounds the work of AllRational, to about that of one class group.
const rowSteps = 1 << 17

// row is a lattice point of the simplex of moments.
type row struct {
	moments
	// Bit t says that the row's polynomial γ is a non-zero square, or no square, at
	// the t-th root of φ modulo a prime.
	squares, nonSquares uint64
}

type rowSearch struct {
	n      int
	facets [][]facet
	filter classes.Filter
	// These say that the kept matrices have no negative entry, and a zero diagonal.
	natural, hollow bool
	points          []*row
	steps           int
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
	s := rowSearch{n: p.X.N, filter: filter, natural: filter.HasNoNegatives(), hollow: filter.HasZeroDiagonal()}
	if filter.AdmitsAll() || s.n < 2 {
		return false
	}
	if s.facets = facetsOf(p.X, phi); s.facets == nil || !s.list(&moments{1}, 1) {
		return false
	}
	known := map[moments]bool{}
	for _, y := range rational {
		for _, m := range rowMoments(y) {
			known[m] = true
		}
	}
	var traces moments
	for _, m := range rowMoments(p.X) {
		for j, a := range m {
			traces[j] += a
		}
	}
	if s.setCharacters(ctx, phi); ctx.Err() != nil {
		return false
	}
	for _, first := range s.points {
		if !known[first.moments] && s.mayComplete(traces, first, s.points) {
			return false
		}
	}
	return true
}

// list collects the points that begin with k given moments, unless they are too many.
func (s *rowSearch) list(m *moments, k int) bool {
	if k == s.n {
		s.points = append(s.points, &row{moments: *m})
		return true
	}
	low, high := math.Inf(-1), math.Inf(1)
	if s.natural {
		low = 0
	}
	for _, f := range s.facets[k] {
		if edge := -f.mean(m, k); f.sign > 0 {
			low = max(low, edge-f.margin)
		} else {
			high = min(high, edge+f.margin)
		}
	}
	for m[k] = int64(math.Ceil(low)); float64(m[k]) <= high; m[k]++ {
		if s.steps += 4; s.steps > rowSteps {
			return false
		}
		// Modulo 2 an odd moment is uᵀYu = Σ Yⱼⱼ·uⱼ, so a zero diagonal makes it even.
		odd := s.hollow && k%2 == 1 && m[k]%2 != 0
		if !odd && (k > 1 || s.filter.Admits(exact.Ints(m[k]), true)) && !s.list(m, k+1) {
			return false
		}
	}
	return true
}

// setCharacters uses γ(c) = Σ qₖmₖ, where q = φ/(x − c) modulo the prime.
func (s *rowSearch) setCharacters(ctx context.Context, phi []exact.Int) {
	bit := uint64(1)
	for l := range primes.Odd(ctx, math.MaxUint32) {
		roots := rootsModulo(phi, l)
		isSquare := make([]bool, l)
		for a := range l/2 + 1 {
			isSquare[a*a%l] = true
		}
		for _, c := range roots {
			var q moments
			for k, carry := s.n-1, uint64(0); k >= 0; k-- {
				carry = (carry*c + phi[k+1].ModWord(l)) % l
				q[k] = int64(carry)
			}
			for _, point := range s.points {
				var value int64
				for k, m := range point.moments[:s.n] {
					value += q[k] * (m % int64(l))
				}
				if residue := exact.New(value).ModWord(l); residue != 0 && isSquare[residue] {
					point.squares |= bit
				} else if residue != 0 {
					point.nonSquares |= bit
				}
			}
			if bit <<= 1; bit == 0 {
				return
			}
		}
	}
}

// mayComplete reports whether the chosen row, and more from the list with repeats,
// may sum to rest. It says yes when it runs out of steps.
func (s *rowSearch) mayComplete(rest moments, chosen *row, list []*row) bool {
	for j, a := range chosen.moments {
		rest[j] -= a
	}
	if s.steps++; rest[0] == 0 || s.steps > rowSteps {
		return rest == moments{} || s.steps > rowSteps
	}
	for _, f := range s.facets[s.n-1] {
		if f.sign*f.mean(&rest, s.n) < -float64(s.n)*f.margin {
			return false
		}
	}
	var compatible []*row
	for _, other := range list {
		if chosen.squares&other.nonSquares|chosen.nonSquares&other.squares == 0 {
			compatible = append(compatible, other)
		}
	}
	s.steps += len(list) / 64
	for i, next := range compatible {
		if s.mayComplete(rest, next, compatible[i:]) {
			return true
		}
	}
	return false
}
