package dvr

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Module is a submodule of rⁿ in Howell form, which is unique: Rows[i] starts in
// column i with Pivot(Valuations[i]), or is nil if that is zero; entries above a
// pivot are truncated; and the rows from i on span all that starts from column i.
// Over a field this is the reduced echelon form.
type Module struct {
	Rows       []Vector
	Valuations []int
	ring       *Ring
}

// newModule makes the usual small module in one allocation.
func (r *Ring) newModule(n int) *Module {
	const small = 4
	if n > small {
		return &Module{make([]Vector, n), make([]int, n), r}
	}
	m := new(struct {
		Module
		rows       [small]Vector
		valuations [small]int
	})
	m.Module = Module{m.rows[:n:n], m.valuations[:n:n], r}
	return &m.Module
}

// Span returns the module that the vectors generate in rⁿ. It uses up the list
// and the vectors.
func (r *Ring) Span(vectors []Vector, n int) *Module {
	m, quotient := r.newModule(n), r.Zero(1)
	for column := range n {
		r.poll(n)
		best, least := -1, r.Length()
		for i := 0; i < len(vectors) && least > 0; i++ {
			if v := r.Valuation(r.At(vectors[i], column)); v < least {
				best, least = i, v
			}
		}
		if m.Valuations[column] = least; best < 0 {
			continue
		}
		row, from := vectors[best], column*r.Size
		vectors[best] = vectors[len(vectors)-1]
		vectors = vectors[:len(vectors)-1]
		r.quotientInto(quotient, r.At(row, column), least)
		r.divideByUnit(row[from:], quotient)
		m.Rows[column] = row
		for _, v := range vectors {
			m.eliminate(v, column, quotient)
		}
		for _, v := range m.Rows[:column] {
			if v != nil {
				m.eliminate(v, column, quotient)
			}
		}
		if least > 0 && !exact.IsZero(row[from+r.Size:]) {
			vectors = append(vectors, r.Mul(r.Pivot(r.Length()-least), row))
		}
	}
	return m
}

// eliminate truncates one entry of v by the row of that column, and leaves the
// multiplier in quotient.
func (m *Module) eliminate(v Vector, column int, quotient Element) {
	r := m.ring
	if entry := r.At(v, column); exact.IsZero(entry) {
		clear(quotient)
	} else {
		r.quotientInto(quotient, entry, m.Valuations[column])
		r.SubMul(v[column*r.Size:], quotient, m.Rows[column][column*r.Size:])
	}
}

// Basis returns copies of the rows that are not zero.
func (m *Module) Basis() []Vector {
	basis := make([]Vector, 0, 2*len(m.Rows))
	for _, row := range m.Rows {
		if row != nil {
			basis = append(basis, m.ring.Clone(row))
		}
	}
	return basis
}

// Length returns the length of a composition series: the dimension, over a field.
func (m *Module) Length() int {
	length := 0
	for _, v := range m.Valuations {
		length += m.ring.Length() - v
	}
	return length
}

// Remainder returns the canonical representative of v modulo m.
func (m *Module) Remainder(v Vector) Vector {
	m.ring.poll(len(m.Rows))
	v, quotient := m.ring.Clone(v), m.ring.Zero(1)
	for column, row := range m.Rows {
		if row != nil {
			m.eliminate(v, column, quotient)
		}
	}
	return v
}

// Contains reports whether other is a submodule of m.
func (m *Module) Contains(other *Module) bool {
	return !slices.ContainsFunc(other.Rows, func(row Vector) bool { return row != nil && !exact.IsZero(m.Remainder(row)) })
}

// Key identifies m among the submodules of rⁿ.
func (m *Module) Key() string {
	key := make([]byte, 0, 256)
	for _, row := range m.Rows {
		key = exact.AppendPacked(key, row)
	}
	return string(key)
}

// Above returns the rows of m that are a basis of m/sub over the residue field,
// for πm ⊂ sub ⊂ m.
func (m *Module) Above(sub *Module) []Vector {
	basis := make([]Vector, 0, len(m.Rows))
	for i, row := range m.Rows {
		if m.Valuations[i] < sub.Valuations[i] {
			basis = append(basis, row)
		}
	}
	return basis
}

// Coordinates writes v in m on the basis Above(sub), over the residue field.
func (m *Module) Coordinates(sub *Module, v Vector) Vector {
	coordinates := m.ring.vector(len(v))[:0]
	v, quotient := m.ring.Clone(v), m.ring.Zero(1)
	for column, row := range m.Rows {
		if m.Valuations[column] < sub.Valuations[column] {
			m.eliminate(v, column, quotient)
			coordinates = append(coordinates, quotient...)
		} else if row != nil {
			sub.eliminate(v, column, quotient)
		}
	}
	return m.ring.Reduce(coordinates)
}

// System solves Σ xᵢ·rows[i] = b for any number of right-hand sides.
type System struct {
	// graph is spanned by the vectors (rows[i], eᵢ).
	graph *Module
	width int
}

// NewSystem prepares a system with at least one row.
func (r *Ring) NewSystem(rows []Vector) System {
	width := r.Len(rows[0])
	augmented := r.rows(len(rows), (width+len(rows))*r.Size)
	for i, row := range augmented {
		copy(row, rows[i])
		row[(width+i)*r.Size] = exact.One
	}
	return System{r.Span(augmented, width+len(rows)), width}
}

// Kernel returns the solutions for b = 0.
func (s System) Kernel() *Module {
	r := s.graph.ring
	kernel := &Module{Rows: slices.Clone(s.graph.Rows[s.width:]), Valuations: s.graph.Valuations[s.width:], ring: r}
	for i, row := range kernel.Rows {
		if row != nil {
			kernel.Rows[i] = row[s.width*r.Size:]
		}
	}
	return kernel
}

// Solve returns one solution, if there is any.
func (s System) Solve(b Vector) (Vector, bool) {
	r := s.graph.ring
	padded := r.Zero(len(s.graph.Rows))
	copy(padded, b)
	rest := s.graph.Remainder(padded)
	return r.Negated(rest[len(b):]), exact.IsZero(rest[:len(b)])
}
