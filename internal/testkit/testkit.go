// Package testkit holds what the test suites share: the recorded cases, seeded
// random matrices, and the one setting that scales the random tests.
package testkit

import (
	"bytes"
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"testing"
)

// Effort returns COSPEC_TEST_EFFORT, or 1. Random tests multiply their number
// of trials by it, and exhaustive tests run in full from 10 up.
func Effort() int {
	effort, _ := strconv.Atoi(os.Getenv("COSPEC_TEST_EFFORT"))
	return max(effort, 1)
}

// Must returns the value, and panics at an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Case is a matrix with counts from an independent program in PARI/GP.
type Case struct {
	Kind         string       `json:"kind"`
	Field        string       `json:"field"`
	PrimeBound   uint64       `json:"prime_bound"` // 0 for a complete count
	Conjugators  int          `json:"conjugators"`
	Mates        int          `json:"mates"`
	IntegerMates int          `json:"integer_mates"`
	Matrix       [][]*big.Int `json:"matrix"`
}

// Cases reads testdata/cases/NAME.jsonl.
func Cases(tb testing.TB, name string) []Case {
	tb.Helper()
	_, here, _, _ := runtime.Caller(0)
	text, err := os.ReadFile(filepath.Join(filepath.Dir(here), "..", "..", "testdata", "cases", name+".jsonl"))
	if err != nil {
		tb.Fatal(err)
	}
	var cases []Case
	for line := range bytes.Lines(text) {
		var c Case
		if err := json.Unmarshal(line, &c); err != nil {
			tb.Fatal(err)
		}
		cases = append(cases, c)
	}
	return cases
}

// Random returns a generator that depends on the seed alone.
func Random(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// Symmetric returns a symmetric matrix with entries uniform in [low, high].
func Symmetric(random *rand.Rand, n int, low, high int64) [][]int64 {
	rows := make([][]int64, n)
	for i := range rows {
		rows[i] = make([]int64, n)
		for j := range i + 1 {
			rows[i][j] = low + random.Int64N(high-low+1)
			rows[j][i] = rows[i][j]
		}
	}
	return rows
}

// Graph returns the adjacency matrix of a uniform simple graph.
func Graph(random *rand.Rand, n int) [][]int64 {
	rows := Symmetric(random, n, 0, 1)
	for i := range rows {
		rows[i][i] = 0
	}
	return rows
}
