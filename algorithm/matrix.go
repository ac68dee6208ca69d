package algorithm

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/cospec/cospec/internal/exact"
)

// Matrix is an immutable square matrix of Numbers.
type Matrix struct {
	// Each entry, by rows, has terms coefficients in num, all over den in lowest terms.
	n, terms int
	num      []exact.Int
	den      exact.Int
}

// NewMatrix returns the integer matrix with the given rows.
func NewMatrix(rows [][]int64) (*Matrix, error) { return integerMatrix(rows, exact.New) }

// NewBigMatrix is NewMatrix for entries of any size.
func NewBigMatrix(rows [][]*big.Int) (*Matrix, error) { return integerMatrix(rows, exact.FromBig) }

// NewNumberMatrix returns the matrix over a number field with the given rows.
func NewNumberMatrix(rows [][]Number) (*Matrix, error) {
	if err := checkSquare(rows); err != nil {
		return nil, err
	}
	m := &Matrix{n: len(rows), terms: 1, den: exact.One}
	for _, row := range rows {
		for _, x := range row {
			if len(x.num) > 0 {
				m.terms, m.den = max(m.terms, len(x.num)), exact.LCM(m.den, x.den)
			}
		}
	}
	m.num = make([]exact.Int, m.n*m.n*m.terms)
	for i, row := range rows {
		for j, x := range row {
			if len(x.num) > 0 {
				exact.AddMul(m.entry(i, j), m.den.Div(x.den), x.num)
			}
		}
	}
	m.den = exact.LowestTerms(m.num, m.den)
	return m, nil
}

func integerMatrix[T int64 | *big.Int](rows [][]T, convert func(T) exact.Int) (*Matrix, error) {
	if err := checkSquare(rows); err != nil {
		return nil, err
	}
	m := &Matrix{n: len(rows), terms: 1, den: exact.One, num: make([]exact.Int, 0, len(rows)*len(rows))}
	for _, row := range rows {
		for _, x := range row {
			m.num = append(m.num, convert(x))
		}
	}
	return m, nil
}

func checkSquare[T int64 | *big.Int | Number](rows [][]T) error {
	if len(rows) == 0 {
		return &MatrixError{Reason: "the matrix is empty"}
	}
	for i, row := range rows {
		if len(row) != len(rows) {
			return &MatrixError{Row: i + 1, Reason: fmt.Sprintf(
				"the matrix is not square: it has %d rows, but row %d has %d entries", len(rows), i+1, len(row))}
		}
	}
	return nil
}

// Size returns the number of rows.
func (m *Matrix) Size() int { return m.n }

// At returns the entry in row i and column j, counted from 0.
func (m *Matrix) At(i, j int) Number { return newNumber(m.entry(i, j), m.den) }

func (m *Matrix) entry(i, j int) []exact.Int {
	if j < 0 || j >= m.n {
		panic("algorithm: column out of range")
	}
	at := (i*m.n + j) * m.terms
	return m.num[at : at+m.terms]
}

// String writes the matrix as a list of rows, such as "[[0, 1], [1, 2]]".
func (m *Matrix) String() string {
	rows := make([]string, m.n)
	for i := range rows {
		entries := make([]string, m.n)
		for j := range entries {
			entries[j] = m.At(i, j).String()
		}
		rows[i] = "[" + strings.Join(entries, ", ") + "]"
	}
	return "[" + strings.Join(rows, ", ") + "]"
}
