package main

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/internal/record"
)

func TestGraph6IsNautys(t *testing.T) {
	for _, n := range []int{1, 4, 13, 62, 63, 130} {
		// The distance matrix needs a connected graph.
		want, err := command(t, "", "sh", "-c", fmt.Sprintf("nauty-genrang -q -g -P1/2 -S1 %d 20 | nauty-pickg -q -Z0: | head -n 1", n)).Output()
		if err != nil {
			t.Fatal(err)
		}
		for _, kind := range []algorithm.GraphMatrix{algorithm.Adjacency, algorithm.Laplacian, algorithm.Signless, algorithm.Seidel, algorithm.Distance} {
			in, err := read.New("nauty", bytes.NewReader(want), read.Options{Format: "graph6", Matrix: kind}).Next()
			if err != nil || in.Err != nil {
				t.Fatal(n, err, in.Err)
			}
			if got := []byte(record.Graph6(in.Matrix, kind) + "\n"); !bytes.Equal(got, want) {
				t.Errorf("%d vertices, %s: got %s, want %s", n, kind, got, want)
			}
		}
	}
}
