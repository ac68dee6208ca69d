package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/bridge"
)

// floor stands beside the methods: PARI computing only φ, Δ and the trial division.
const floor algorithm.Method = "floor"

const memoryLimit = 4 << 30

// timing holds the seconds for each matrix, in increasing order.
type timing struct {
	Seconds  []float64
	Timeouts int
	Mates    int
	// PeakBytes is the resident size of the largest process.
	PeakBytes int64
}

func (t timing) mean() float64 { return stat.Mean(t.Seconds, nil) }

func (t timing) quantile(p float64) float64 { return stat.Quantile(p, stat.Empirical, t.Seconds, nil) }

func (w workload) measure(ctx context.Context, inputs [][][]*big.Int, method algorithm.Method, limit, slow time.Duration) (t timing, err error) {
	o := w.options
	o.Method, o.MaxMemory = method, memoryLimit
	if o.Field, err = algorithm.ParseField(ctx, w.field, 0); err != nil {
		return t, err
	}
	for _, rows := range inputs {
		x, err := algorithm.NewBigMatrix(rows)
		if err != nil {
			return t, err
		}
		var seconds float64
		if method == floor {
			seconds, err = floorSeconds(ctx, rows)
		} else {
			seconds, err = t.search(ctx, x, o, limit)
		}
		if err != nil {
			return t, fmt.Errorf("%v: %w", x, err)
		}
		if slow > 0 && seconds > slow.Seconds() {
			fmt.Fprintf(os.Stderr, "%.2f s: %v\n", seconds, x)
		}
		t.Seconds = append(t.Seconds, seconds)
	}
	slices.Sort(t.Seconds)
	return t, nil
}

func (t *timing) search(ctx context.Context, x *algorithm.Matrix, o algorithm.Options, limit time.Duration) (float64, error) {
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	start := time.Now()
	result, err := algorithm.Mates(ctx, x, o)
	seconds := time.Since(start).Seconds()
	if result == nil {
		return 0, err
	}
	if t.Mates += len(result.Mates); result.Status == algorithm.Stopped {
		t.Timeouts++
	}
	return seconds, nil
}

// floorSeconds repeats the work inside PARI, so that the call itself is left out.
func floorSeconds(ctx context.Context, rows [][]*big.Int) (float64, error) {
	const repeats = 8
	columns := make([]bridge.Value, len(rows))
	for i, row := range rows {
		entries := make([]bridge.Value, len(row))
		for j, a := range row {
			entries[j] = bridge.Int(a)
		}
		columns[i] = bridge.Column(entries...)
	}
	var seconds [2]float64
	var failure error
	for i := range seconds {
		start := time.Now()
		_, err := bridge.Call(ctx, `(X,n)->for(i=1,n,factor(abs(poldisc(charpoly(X))),10^4+1))`,
			bridge.Matrix(columns...), bridge.Int(big.NewInt(int64(i*repeats))))
		seconds[i], failure = time.Since(start).Seconds(), errors.Join(failure, err)
	}
	return max(seconds[1]-seconds[0], 0) / repeats, failure
}
