package frames

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// matrix is a list of rows. It acts on row vectors, so row i is the image of basis vector i.
type matrix = [][]exact.Int

func rowsOf(m *field.Matrix) matrix { return slices.Collect(slices.Chunk(m.Num, m.N)) }

func apply(v []exact.Int, m matrix) []exact.Int {
	image := make([]exact.Int, len(m[0]))
	for i, c := range v {
		exact.AddMul(image, c, m[i])
	}
	return image
}

func product(a, b matrix) matrix {
	rows := make(matrix, len(a))
	for i, v := range a {
		rows[i] = apply(v, b)
	}
	return rows
}

// evaluate returns f(x)·m.
func evaluate(f []exact.Int, x, m matrix) matrix {
	sum := exact.Rows(len(m), len(m[0]))
	for i, c := range slices.Backward(f) {
		if i < len(f)-1 {
			sum = product(x, sum)
		}
		for j, row := range m {
			exact.AddMul(sum[j], c, row)
		}
	}
	return sum
}

// space is a stable lattice with the form ⟨u, v⟩ = u·gram·vᵀ/den, for which x is self-adjoint.
type space struct {
	gram, x matrix
	den     exact.Int
	// Block i, which is stable and orthogonal to the others, starts at coordinate starts[i].
	// The last entry is the rank.
	starts []int
}

func orthogonalSum(blocks []pari.Lattice) space {
	sum := space{den: exact.One, starts: []int{0}}
	rank := 0
	for _, b := range blocks {
		rank += len(b.X)
		sum.den, sum.starts = exact.LCM(sum.den, exact.FromBig(b.Den)), append(sum.starts, rank)
	}
	sum.gram, sum.x = exact.Rows(rank, rank), exact.Rows(rank, rank)
	for i, b := range blocks {
		at, scale := sum.starts[i], sum.den.Div(exact.FromBig(b.Den))
		for j := range b.X {
			copy(sum.gram[at+j][at:], exact.Scaled(scale, exact.FromBigs(b.Gram[j])))
			copy(sum.x[at+j][at:], exact.FromBigs(b.X[j]))
		}
	}
	return sum
}

// holdsDualAt reports whether den/gram is integral at p.
func (v space) holdsDualAt(p exact.Int) bool {
	e, _ := v.den.Valuation(p)
	ring := dvr.Integers(p, e+1)
	var rows, multiples []dvr.Vector
	for i, unit := range ring.Identity(len(v.gram)) {
		rows, multiples = append(rows, exact.Residues(v.gram[i], ring.Modulus)), append(multiples, exact.Scaled(p.Pow(e), unit))
	}
	return ring.Span(rows, len(v.gram)).Contains(ring.Span(multiples, len(v.gram)))
}

// sides returns the spaces that hold the candidates: the envelope M itself, or in a
// bipartite graph M and xM. Both have the coordinates of M, and t = x² acts on them.
func (s *searcher) sides(envelope space) []space {
	if !s.hasSides {
		return []space{envelope}
	}
	odd := envelope
	odd.gram = product(envelope.x, envelope.gram)
	return []space{envelope, odd}
}

// whole returns the sum of the sides, on which x acts. It keeps the blocks of one side.
func (s *searcher) whole(envelope space) space {
	if !s.hasSides {
		return envelope
	}
	rank, sides := len(envelope.x), s.sides(envelope)
	sum := space{exact.Rows(2*rank, 2*rank), exact.Rows(2*rank, 2*rank), envelope.den, envelope.starts}
	for i := range rank {
		copy(sum.gram[i], sides[0].gram[i])
		copy(sum.gram[rank+i][rank:], sides[1].gram[i])
		sum.x[i][rank+i] = exact.One
		copy(sum.x[rank+i], envelope.x[i])
	}
	return sum
}
