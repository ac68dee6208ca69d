package field

import (
	"unsafe"

	"github.com/cospec/cospec/internal/exact"
)

// Vector is Num/Den in Kⁿ, with Den positive.
type Vector struct {
	Num []exact.Int
	Den exact.Int
}

// Key tells vectors in lowest terms apart.
func (v Vector) Key() string { return string(v.AppendKey(make([]byte, 0, 128))) }

// AppendKey appends the bytes of Key.
func (v Vector) AppendKey(key []byte) []byte {
	return exact.AppendPacked(exact.AppendPacked(key, v.Num), []exact.Int{v.Den})
}

// Matrix is Num/Den, an N by N matrix over a field of degree R, stored by rows.
// Den is positive and in lowest terms, so it is 1 exactly for a matrix over O_K.
type Matrix struct {
	N, R int
	Num  []exact.Int
	Den  exact.Int
}

// NewMatrix returns the zero matrix of size n.
func (k *Field) NewMatrix(n int) *Matrix {
	return &Matrix{N: n, R: k.Degree, Num: make([]exact.Int, n*n*k.Degree), Den: exact.One}
}

// MatrixBytes returns the least memory of a matrix of size n, for a check before NewMatrix.
func (k *Field) MatrixBytes(n int) int64 {
	return int64(n) * int64(n) * int64(k.Degree) * int64(unsafe.Sizeof(exact.Int{}))
}

// Identity returns the identity matrix of size n.
func (k *Field) Identity(n int) *Matrix {
	m := k.NewMatrix(n)
	for i := range n {
		m.At(i, i)[0] = exact.One
	}
	return m
}

// FromColumns returns the matrix with the given columns, each in lowest terms.
func (k *Field) FromColumns(columns []Vector) *Matrix {
	m := k.NewMatrix(len(columns))
	for _, c := range columns {
		m.Den = exact.LCM(m.Den, c.Den)
	}
	for j, c := range columns {
		scale := m.Den.Div(c.Den)
		for i := range m.N {
			exact.AddMul(m.At(i, j), scale, c.Num[i*m.R:(i+1)*m.R])
		}
	}
	return m
}

// At returns the numerator of an entry, sharing the matrix's storage.
func (m *Matrix) At(i, j int) Element {
	at := (i*m.N + j) * m.R
	return m.Num[at : at+m.R : at+m.R]
}

// Row returns the numerator of a row, sharing the matrix's storage.
func (m *Matrix) Row(i int) []exact.Int { return m.Num[i*m.N*m.R : (i+1)*m.N*m.R] }

// IsRational reports whether all entries lie in Q.
func (m *Matrix) IsRational() bool {
	for at := 0; m.R > 1 && at < len(m.Num); at += m.R {
		if !IsRational(m.Num[at : at+m.R]) {
			return false
		}
	}
	return true
}

// Transpose returns mᵀ.
func (m *Matrix) Transpose() *Matrix {
	t := &Matrix{N: m.N, R: m.R, Num: make([]exact.Int, len(m.Num)), Den: m.Den}
	for i := range m.N {
		for j := range m.N {
			copy(t.At(j, i), m.At(i, j))
		}
	}
	return t
}

// Apply returns the numerator of m times the vector v of O_Kⁿ.
func (k *Field) Apply(m *Matrix, v []exact.Int) []exact.Int {
	image := make([]exact.Int, len(v))
	rational := m.R > 1 && m.IsRational()
	for i := range m.N {
		entry, row := image[i*m.R:(i+1)*m.R], m.Row(i)
		if !rational {
			k.dotInto(entry, row, v)
			continue
		}
		for at := 0; at < len(row); at += m.R {
			exact.AddMul(entry, row[at], v[at:at+m.R])
		}
	}
	return image
}

// Product returns a·b. It skips the zero entries of a.
func (k *Field) Product(a, b *Matrix) *Matrix {
	c := k.NewMatrix(a.N)
	for i := range a.N {
		for l := range a.N {
			k.AddScaled(c.Row(i), a.At(i, l), b.Row(l))
		}
	}
	c.Den = exact.LowestTerms(c.Num, a.Den.Mul(b.Den))
	return c
}
