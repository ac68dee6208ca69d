package algorithm_test

import (
	"errors"
	"sync"
	"testing"

	"github.com/cospec/cospec/algorithm"
)

var knownFields sync.Map

func mustField(tb testing.TB, name string) *algorithm.Field {
	tb.Helper()
	if known, ok := knownFields.Load(name); ok {
		return known.(*algorithm.Field)
	}
	f, err := algorithm.ParseField(tb.Context(), name, 0)
	if err != nil {
		tb.Fatal(err)
	}
	knownFields.Store(name, f)
	return f
}

func mustMatrix(tb testing.TB, rows [][]int64) *algorithm.Matrix {
	tb.Helper()
	x, err := algorithm.NewMatrix(rows)
	if err != nil {
		tb.Fatal(err)
	}
	return x
}

func mustMates(tb testing.TB, x *algorithm.Matrix, o algorithm.Options) *algorithm.Result {
	tb.Helper()
	result, err := algorithm.Mates(tb.Context(), x, o)
	if err != nil {
		tb.Fatalf("%v: %v", x, err)
	}
	return result
}

type counts struct{ conjugators, mates, integerMates int }

func countsOf(result *algorithm.Result) counts {
	c := counts{mates: len(result.Mates)}
	if result.Conjugators != nil {
		c.conjugators = int(result.Conjugators.Int64())
	}
	for _, mate := range result.Mates {
		if mate.Entries != algorithm.EntriesRing {
			c.integerMates++
		}
	}
	return c
}

func isRepeated(err error) bool {
	var repeated *algorithm.RepeatedEigenvalueError
	return errors.As(err, &repeated)
}
