package pari

import (
	"context"
	"math/big"
)

// Charpoly returns det(x − M) for a square matrix M that is not empty.
func Charpoly(ctx context.Context, rows [][]*big.Int) ([]*big.Int, error) {
	return call(ctx, toInts, `M->charpoly(M)`, columnsValue(rows))
}

// Charpoly returns det(x − M) for the n² entries of a matrix M over the ring of integers.
func (k *Field) Charpoly(ctx context.Context, n int, entries [][]*big.Int) ([][]*big.Int, error) {
	return call(ctx, toColumns, `(K, n, entries) ->
		my(M = matrix(n, n, i, j, nfbasistoalg(K, entries[, (i - 1) * n + j])));
		[nfalgtobasis(K, c) | c <- Vecrev(charpoly(M))]`, k.nf, smallValue(n), columnsValue(entries))
}
