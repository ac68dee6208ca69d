// Graphs reads graph6 strings from standard input, and prints each graph that has
// a cospectral graph over Q, with the levels of the conjugators.
//
//	nauty-geng -q 7 | go run ./examples/graphs
package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"log"
	"os"

	"gonum.org/v1/gonum/graph/encoding/graph6"

	"github.com/cospec/cospec/algorithm"
)

func main() {
	lines := bufio.NewScanner(os.Stdin)
	for lines.Scan() {
		if err := report(context.Background(), graph6.Graph(lines.Text())); err != nil {
			log.Fatalf("%q: %v", lines.Text(), err)
		}
	}
	if err := lines.Err(); err != nil {
		log.Fatal(err)
	}
}

func report(ctx context.Context, g graph6.Graph) error {
	if !graph6.IsValid(g) {
		return errors.New("not graph6")
	}
	x, err := algorithm.FromGraph(g, algorithm.Adjacency)
	if err != nil {
		return err
	}
	result, err := algorithm.Mates(ctx, x, algorithm.Options{Entries: algorithm.EntriesGraph, Prove: true})
	if _, repeated := errors.AsType[*algorithm.RepeatedEigenvalueError](err); repeated {
		return nil // Options.Level would admit it
	} else if err != nil || len(result.Mates) == 0 {
		return err
	}
	fmt.Print(string(g))
	for _, mate := range result.Mates {
		fmt.Print(" ", mate.Level)
	}
	fmt.Println()
	return algorithm.Verify(x, nil, result.Mates)
}
