package record

import (
	"cmp"
	"fmt"
	"math/big"
	"strconv"

	"github.com/cospec/cospec/algorithm"
)

// Parse returns the matrix that m writes out, or nil if m is nil.
func (m Matrix) Parse() (*algorithm.Matrix, error) {
	if m == nil {
		return nil, nil
	}
	if rows, ok := m.words(); ok {
		return algorithm.NewMatrix(rows)
	}
	rows := make([][]algorithm.Number, len(m))
	for i, row := range m {
		var err error
		if rows[i], err = parseNumbers(row); err != nil {
			return nil, fmt.Errorf("row %d: %w", i+1, err)
		}
	}
	return algorithm.NewNumberMatrix(rows)
}

// words reads a matrix of small integers, which would take seven times the memory as Numbers.
func (m Matrix) words() ([][]int64, bool) {
	rows := make([][]int64, len(m))
	for i, row := range m {
		rows[i] = make([]int64, len(row))
		for j, text := range row {
			var err error
			if rows[i][j], err = strconv.ParseInt(text, 10, 64); err != nil {
				return nil, false
			}
		}
	}
	return rows, true
}

// Parse returns the mate that m writes out.
func (m Mate) Parse() (algorithm.Mate, error) {
	mate := algorithm.Mate{Entries: algorithm.Entries(m.Entries), BlockSize: m.BlockSize, RadicandUndecided: m.RadicandUndecided}
	var faults [6]error
	mate.Y, faults[0] = m.Y.Parse()
	mate.Q, faults[1] = m.Q.Parse()
	mate.T, faults[2] = m.T.Parse()
	mate.Level, faults[3] = parseInteger(m.Level)
	mate.Radicand, faults[4] = parseInteger(m.Radicand)
	mate.LevelIdeal, faults[5] = m.LevelIdeal.parse()
	return mate, cmp.Or(faults[:]...)
}

func (i Ideal) parse() (algorithm.Ideal, error) {
	norm, err := parseInteger(i.Norm)
	if err != nil {
		return algorithm.Ideal{}, err
	}
	generators, err := parseNumbers(i.Generators)
	return algorithm.Ideal{Norm: norm, Generators: generators}, err
}

func parseNumbers(texts []string) ([]algorithm.Number, error) {
	numbers := make([]algorithm.Number, len(texts))
	for i, text := range texts {
		var err error
		if numbers[i], err = algorithm.ParseNumber(text); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// parseInteger undoes Decimal.
func parseInteger(text string) (*big.Int, error) {
	n, ok := new(big.Int).SetString(text, 10)
	if !ok && text != "" {
		return nil, fmt.Errorf("%.40q is not an integer", text)
	}
	return n, nil
}
