// Package sample draws seeded random symmetric matrices. A matrix depends only on
// its ensemble, size, seed and index, on every platform and in every release.
package sample

import (
	"fmt"
	"strconv"
	"strings"
)

// Ensemble is a distribution of symmetric matrices whose entries on and below the
// diagonal are independent and uniform in [Low, High].
type Ensemble struct {
	Low, High    int64
	ZeroDiagonal bool
}

// ParseEnsemble reads "uniform:LO:HI", "signed", "loops" or "simple".
func ParseEnsemble(text string) (Ensemble, error) {
	switch text {
	case "signed":
		return Ensemble{Low: -1, High: 1}, nil
	case "loops":
		return Ensemble{High: 1}, nil
	case "simple":
		return Ensemble{High: 1, ZeroDiagonal: true}, nil
	}
	parts := strings.Split(text, ":")
	if len(parts) != 3 || parts[0] != "uniform" {
		return Ensemble{}, fmt.Errorf("unknown ensemble %q: use uniform:LO:HI, signed, loops or simple", text)
	}
	var ends [2]int64
	for i, part := range parts[1:] {
		end, err := strconv.ParseInt(part, 10, 64)
		if err != nil {
			return Ensemble{}, fmt.Errorf("ensemble %q: %q is not a 64-bit integer", text, part)
		}
		ends[i] = end
	}
	if ends[0] > ends[1] {
		return Ensemble{}, fmt.Errorf("ensemble %q is empty: LO is above HI", text)
	}
	return Ensemble{Low: ends[0], High: ends[1]}, nil
}

// Matrix returns the rows of the matrix with the given index. The size is part of
// the key, so that the rows of a table made with one seed are independent.
func (e Ensemble) Matrix(size int, seed, index uint64) [][]int64 {
	random := newGenerator(seed, uint64(size), index)
	entries := make([]int64, size*size)
	rows := make([][]int64, size)
	for i := range rows {
		rows[i] = entries[i*size : (i+1)*size]
		for j := range i {
			rows[i][j] = random.between(e.Low, e.High)
			rows[j][i] = rows[i][j]
		}
		if !e.ZeroDiagonal {
			rows[i][i] = random.between(e.Low, e.High)
		}
	}
	return rows
}
