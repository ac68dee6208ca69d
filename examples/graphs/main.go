// Graphs reads graph6 strings from standard input, and prints each graph that is not
// determined by its spectrum, followed by its mates.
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
	verdict, err := algorithm.DS(ctx, g, algorithm.Options{})
	if err != nil || verdict.Determined() {
		return err
	}
	fmt.Print(string(g))
	for _, mate := range verdict.Graphs {
		fmt.Print(" ", string(graph6.Encode(mate)))
	}
	fmt.Println()
	return nil
}
