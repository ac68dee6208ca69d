package inertia

// Fringe runs a linear test on the finished vertices, the next one, and one open
// vertex more, whose entry with the next one it may so decide. It serves matrices with
// a zero diagonal and two values off it, which it calls 0 and 1.
type Fringe struct {
	test    Test
	entries [2]float64
	// columns[v] is L⁻¹ of v's column. It is kept only for the first vertex of a cell.
	columns [][]float64
	pivots  []pivot
	scaled  []float64
	tiers   []fringeTier
}

type fringeTier struct {
	// rest is the pivot that each cell would get, and next the outcome of each entry.
	rest []float64
	next [][2]outcome
}

type outcome struct{ solved, rest float64 }

// NewFringe returns the test for a matrix of size n, whose vertices are all in one cell.
func NewFringe(t Test, n int, values [2]float64) *Fringe {
	f := &Fringe{
		test: t, columns: make([][]float64, n), pivots: make([]pivot, n),
		scaled: make([]float64, n), tiers: make([]fringeTier, n+1),
	}
	all := make([]float64, n*n)
	for v := range f.columns {
		f.columns[v] = all[v*n : (v+1)*n]
	}
	for i, value := range values {
		f.entries[i] = t.entry(value, 0, 0)
	}
	f.tiers[0].rest = []float64{t.diagonal(0, 0)}
	return f
}

// Split is one part of a cell of the depth before.
type Split struct {
	// Vertex is the part's first vertex, and Parent the cell's, which had index Cell.
	Vertex, Parent, Cell int32
	// Entry joins the part to the vertex finished last.
	Entry int8
}

// Descend sets up the cells at depth k > 0, after Choose at the depth before.
func (f *Fringe) Descend(k int, cells []Split) {
	here, next := &f.tiers[k], f.tiers[k-1].next
	here.rest = here.rest[:0]
	for _, c := range cells {
		column, o := f.columns[c.Vertex], next[c.Cell][c.Entry]
		if c.Vertex != c.Parent {
			copy(column[:k-1], f.columns[c.Parent])
		}
		column[k-1] = o.solved
		here.rest = append(here.rest, o.rest)
	}
}

// Choose takes the next vertex from the target cell. It sets bit e of barred[c] if
// the entry e between that vertex and cell c fails the test.
func (f *Fringe) Choose(k int, cells []Split, target int, barred []uint8) {
	here := &f.tiers[k]
	negative := 0
	if k > 0 {
		negative = f.pivots[k-1].negative
	}
	own := f.test.newPivot(here.rest[target], negative)
	f.pivots[k] = own
	scaled := f.scaled[:k]
	for i, y := range f.columns[cells[target].Vertex][:k] {
		scaled[i] = y * f.pivots[i].inverse
	}
	here.next = here.next[:0]
	for c := range cells {
		projection := dot(scaled, f.columns[cells[c].Vertex])
		var next [2]outcome
		for e := range next {
			y := f.entries[e] - projection
			next[e] = outcome{y, here.rest[c] - y*y*own.weight}
			if own.negative >= f.test.Most && isNegative(next[e].rest) {
				barred[c] |= 1 << e
			}
		}
		here.next = append(here.next, next)
	}
}
