// Mates prints the cospectral mates of one matrix over Q(√2).
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/cospec/cospec/algorithm"
)

func main() {
	ctx := context.Background()
	x, _ := algorithm.NewMatrix([][]int64{{1, 0}, {0, -1}})
	field, err := algorithm.ParseField(ctx, "Q(sqrt2)", 0)
	if err != nil {
		log.Fatal(err)
	}
	result, err := algorithm.Mates(ctx, x, algorithm.Options{Field: field})
	if err != nil {
		log.Fatal(err)
	}
	for _, mate := range result.Mates {
		fmt.Println(result.Status, "Y =", mate.Y, "Q =", mate.Q)
	}
}
