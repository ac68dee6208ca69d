package zlattice

import (
	"context"
	"slices"
	"sync"

	"github.com/cospec/cospec/internal/exact"
)

// Form returns Gv for the Gram matrix G of a positive definite form on Zᵐ.
type Form func(v []exact.Int) []exact.Int

// Lattice is a reduced basis, for a search of the vectors whose norm is at most a bound.
type Lattice struct {
	kernels kernels
	form    Form
	bound   exact.Int
	// subtrees is that of own.
	subtrees float64

	// paired, if not nil, holds the form of each row of the basis.
	basis, paired, gram [][]exact.Int
	// far has the rows of the reduced basis that are left out, as no short vector needs them.
	far [][]exact.Int
	// mu and norms are the Gram–Schmidt decomposition, on the scale where the bound is 1.
	mu    [][]float64
	norms []float64
	// pending, if not nil, has steps that only norms shows so far.
	pending  *triangle
	settling sync.Mutex
	// work counts the operations of block reduction, in units of about a nanosecond, and block is the size for its next tour.
	work  float64
	block int
}

// open returns the triangle that takes further steps.
func (l *Lattice) open() *triangle {
	if l.pending == nil {
		l.pending = newTriangle(l.mu, l.norms)
		l.norms = l.pending.norms
	}
	return l.pending
}

// settle carries out the pending steps on the exact basis.
func (l *Lattice) settle(ctx context.Context) error {
	l.settling.Lock()
	defer l.settling.Unlock()
	t := l.pending
	if t == nil {
		return nil
	}
	if l.pending = nil; l.paired == nil {
		l.setBasis(t.apply(l.basis))
	} else {
		l.basis, l.paired = t.apply(l.basis), t.apply(l.paired)
		l.multiply()
	}
	if !t.spoilt && l.decompose() == nil {
		return nil
	}
	return l.kernels.reduce(ctx, l)
}

// Basis returns the basis that Reduce found. It shares the lattice's storage.
func (l *Lattice) Basis() [][]exact.Int { return append(l.basis, l.far...) }

// Restrict returns the vectors on which some functionals vanish modulo a prime power. They are
// reduced from this basis, which is quick if the index is small. Several calls may run at once.
func (l *Lattice) Restrict(ctx context.Context, functionals [][]exact.Int, modulus exact.Int) (*Lattice, error) {
	if err := l.settle(ctx); err != nil || len(l.basis) == 0 {
		return l, err
	}
	m, values := len(l.basis), make([]exact.Int, len(functionals)*len(l.basis))
	for i, b := range l.basis {
		b = exact.Residues(b, modulus)
		for j, f := range functionals {
			values[j*m+i] = exact.DotMod(f, b, modulus)
		}
	}
	modulus = exact.LowestTerms(values, modulus)
	sublattice := NewTriangular(m, exact.One, modulus)
	for functional := range slices.Chunk(values, m) {
		sublattice.Impose(functional, modulus)
	}
	sublattice.Normalize()
	part := &Lattice{kernels: l.kernels, form: l.form, bound: l.bound, subtrees: l.subtrees, block: firstBlock}
	return part, l.kernels.restrict(ctx, part, l, sublattice.Rows)
}

// setBasis takes over a basis, and returns the size in bits of the entries of its Gram matrix.
func (l *Lattice) setBasis(basis [][]exact.Int) int {
	l.basis, l.paired = basis, make([][]exact.Int, len(basis))
	for i, v := range basis {
		l.paired[i] = l.form(v)
	}
	return l.multiply()
}

// multiply makes the Gram matrix, and returns the size of its entries. None is larger than all on the
// diagonal. So if those fit a word, the sums may be taken modulo 2⁶⁴.
func (l *Lattice) multiply() (bits int) {
	basis, paired, gram := l.basis, l.paired, exact.Rows(len(l.basis), len(l.basis))
	for i, v := range basis {
		gram[i][i] = exact.Dot(paired[i], v)
		bits = max(bits, gram[i][i].BitLen())
	}
	product := func(i, j int) exact.Int { return exact.Dot(paired[i], basis[j]) }
	if bits < 63 && len(basis) >= wordRank {
		left, right := wrappedRows(paired), wrappedRows(basis)
		product = func(i, j int) exact.Int { return exact.New(int64(wrappedDot(left[i], right[j]))) }
	}
	for i := range basis {
		for j := range i {
			gram[i][j] = product(i, j)
			gram[j][i] = gram[i][j]
		}
	}
	l.gram = gram
	return bits
}

// combinations returns one of the basis for each row of coefficients.
func combinations(coefficients, basis [][]exact.Int) [][]exact.Int {
	sums := exact.Rows(len(coefficients), len(basis[0]))
	for i, row := range coefficients {
		for j, c := range row {
			exact.AddMul(sums[i], c, basis[j])
		}
	}
	return sums
}
