package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// The functions named …Value make arguments, and those named to… read results.

// call runs a GP closure and reads its result.
func call[T any](ctx context.Context, read func(bridge.Value) T, f bridge.Function, arguments ...bridge.Value) (T, error) {
	result, err := bridge.Call(ctx, f, arguments...)
	if err != nil {
		var none T
		return none, err
	}
	return read(result), nil
}

func values[T any](items []T, convert func(T) bridge.Value) []bridge.Value {
	out := make([]bridge.Value, len(items))
	for i, item := range items {
		out[i] = convert(item)
	}
	return out
}

func smallValue(x int) bridge.Value { return bridge.Int(big.NewInt(int64(x))) }

func vectorValue(v []*big.Int) bridge.Value { return bridge.Vector(values(v, bridge.Int)...) }

// columnValue is also how PARI takes an element of a field on its basis.
func columnValue(v []*big.Int) bridge.Value { return bridge.Column(values(v, bridge.Int)...) }

// columnsValue returns the matrix whose columns are the given vectors.
func columnsValue(columns [][]*big.Int) bridge.Value {
	return bridge.Matrix(values(columns, columnValue)...)
}

// polynomialValue returns a polynomial in x.
func polynomialValue(f []*big.Int) bridge.Value {
	return bridge.Polynomial(bridge.X, values(f, bridge.Int)...)
}

// toSlice reads the entries of a vector, the columns of a matrix, or the
// coefficients of a polynomial.
func toSlice[T any](v bridge.Value, read func(bridge.Value) T) []T {
	out := make([]T, v.Len())
	for i := range out {
		out[i] = read(v.At(i))
	}
	return out
}

func toSmall(v bridge.Value) int { return int(v.Int().Int64()) }

func toBool(v bridge.Value) bool { return v.Int().Sign() != 0 }

func toInts(v bridge.Value) []*big.Int { return toSlice(v, bridge.Value.Int) }

func toRats(v bridge.Value) []*big.Rat { return toSlice(v, bridge.Value.Rat) }

// toColumns reads the columns of an integer matrix, or a vector of integer vectors.
func toColumns(v bridge.Value) [][]*big.Int { return toSlice(v, toInts) }

func toRatColumns(v bridge.Value) [][]*big.Rat { return toSlice(v, toRats) }

func wordValue(x uint64) bridge.Value { return bridge.Int(new(big.Int).SetUint64(x)) }

func toWords(v bridge.Value) []uint64 {
	return toSlice(v, func(x bridge.Value) uint64 { return x.Int().Uint64() })
}
