package lattice

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/clique"
	"github.com/cospec/cospec/internal/exact"
)

// lanes is the number of candidates that meet each of the others together.
const lanes = 4

// pairSieve rules out most pairs by one dot product of words. Let U and V be two
// candidates times the common denominator D. If they share a frame, the product of
// U's probe with V is within slack of 0 modulo 2⁶⁴.
type pairSieve struct {
	*columns
	vertices []column
	common   exact.Int
	// words holds each V modulo 2⁶⁴, one after the other.
	words []uint64
	// mixer, if not nil, is h(X) modulo D² for an integer polynomial h.
	mixer         *field.Matrix
	square, slack uint64
}

// pairs returns the graph of the candidates that may share a frame.
func (c *columns) pairs(ctx context.Context, vertices []column, common exact.Int) (clique.Graph, error) {
	s := pairSieve{columns: c, vertices: vertices, common: common}
	many := len(vertices) >= c.tuning.ManyCandidates*c.X.N
	// Orthogonal pairs are common only over Q.
	if many && c.Field.Degree == 1 && common.BitLen() < 32 {
		den, _ := common.Int64()
		s.square, s.slack = uint64(den*den), uint64(den)*uint64(c.X.N)
		s.mixer = c.mixedPowers(ctx, exact.FromUint64(s.square))
	}
	s.words = make([]uint64, 0, len(vertices)*c.X.N*c.Field.Degree)
	for _, v := range vertices {
		for _, x := range s.scaled(v) {
			s.words = append(s.words, x.Wrapped())
		}
	}
	graph := clique.New(len(vertices))
	var taken atomic.Int64
	return graph, c.share(ctx, many, func(ctx context.Context) error {
		for ctx.Err() == nil {
			first := int(taken.Add(lanes)) - lanes
			if first >= len(vertices) {
				return nil
			}
			s.joinEarlier(graph, first)
		}
		return ctx.Err()
	})
}

// scaled returns V. Any multiple of the candidate will do to test orthogonality alone.
func (s *pairSieve) scaled(v column) []exact.Int {
	if s.mixer == nil {
		return v.Num
	}
	return exact.Scaled(s.common.Div(v.Den), v.Num)
}

// mixedPowers returns a seeded combination of the powers of X, over Q. Any one is
// right, and a random one tests nearly as much as all the powers would.
func (c *columns) mixedPowers(ctx context.Context, modulus exact.Int) *field.Matrix {
	random, mixer := rand.New(rand.NewPCG(1, 1)), c.Field.NewMatrix(c.X.N)
	for j := 0; j < c.moments && ctx.Err() == nil; j++ {
		mixer = c.Field.Product(c.X, mixer)
		coefficient := exact.New(random.Int64N(1 << 20))
		for i := range mixer.N {
			mixer.At(i, i)[0] = mixer.At(i, i)[0].Add(coefficient)
		}
		mixer.Num = exact.Residues(mixer.Num, modulus)
	}
	return mixer
}

// probe returns U's fingerprint, whose product with an orthogonal V is 0, plus
// 2⁶⁴·h(X)U/D² rounded down.
//
// Lemma. In a frame, ⟨h(X)U, V⟩/D² is whole, so only the rounding is left of the second
// term. That is below Σ|Vᵢ| ≤ nD, as V/D is a unit vector.
func (s *pairSieve) probe(u column) []uint64 {
	probe := s.Field.Fingerprint(u.Num)
	if s.mixer != nil {
		for i, x := range s.Field.Apply(s.mixer, s.scaled(u)) {
			fraction, _ := bits.Div64(x.ModWord(s.square), 0, s.square)
			probe[i] += fraction
		}
	}
	return probe
}

// joinEarlier adds the edges from some vertices, starting at first, to those before them.
func (s *pairSieve) joinEarlier(graph clique.Graph, first int) {
	last := min(first+lanes, len(s.vertices)) - 1
	probes := make([][lanes]uint64, len(s.vertices[first].Num))
	for lane, u := range s.vertices[first : last+1] {
		for i, word := range s.probe(u) {
			probes[i][lane] = word
		}
	}
	for v := range last {
		for near := nearZero(probes, s.words[v*len(probes):], s.slack); near != 0; near &= near - 1 {
			if u := first + bits.TrailingZeros(near); v < u && u <= last && s.fit(&s.vertices[u], &s.vertices[v]) {
				graph.Join(u, v)
			}
		}
	}
}

// nearZero sets a bit for each lane whose product with words is within slack of 0.
func nearZero(probes [][lanes]uint64, words []uint64, slack uint64) (near uint) {
	a, b, c, d := slack, slack, slack, slack
	for i, word := range words[:len(probes)] {
		p := &probes[i]
		a, b, c, d = a+p[0]*word, b+p[1]*word, c+p[2]*word, d+p[3]*word
	}
	if min(a, b, c, d) > 2*slack {
		return 0
	}
	for lane, sum := range [lanes]uint64{a, b, c, d} {
		if sum <= 2*slack {
			near |= 1 << lane
		}
	}
	return near
}

// fit reports, exactly, whether u is orthogonal to v and ⟨u, Xv⟩ is an entry that the mate can have.
func (c *columns) fit(u, v *column) bool {
	return c.isIntegralPair(u, v) && c.facts.Pair(&u.filtered, &v.filtered)
}

func (c *columns) isIntegralPair(u, v *column) bool {
	k, den := c.Field, u.Den.Mul(v.Den)
	if k.Degree == 1 {
		return exact.Dot(u.Num, v.image).Mod(den).IsZero() && exact.Dot(u.Num, v.Num).IsZero()
	}
	return divides(den, k.Dot(u.Num, v.image)) && exact.IsZero(k.Dot(u.Num, v.Num))
}
