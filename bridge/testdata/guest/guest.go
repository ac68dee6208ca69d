// Guest is a shared library that calls PARI from inside a host program.
package main

import "C"

import (
	"context"
	"fmt"

	"github.com/cospec/cospec/bridge"
)

// Multiply prints 42, or why it cannot.
//
//export Multiply
func Multiply() {
	if product, err := bridge.Call(context.Background(), `()->6*7`); err != nil {
		fmt.Println(err)
	} else {
		fmt.Println(product.Int())
	}
}

func main() {}
