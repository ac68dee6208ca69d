package pari

import (
	"context"
	"math/big"
)

// HermiteTransform returns the unimodular U for which U·rows is in Hermite normal
// form, with row i ending in column i. The matrix rows is square and not singular.
func HermiteTransform(ctx context.Context, rows [][]*big.Int) ([][]*big.Int, error) {
	return call(ctx, toColumns, `M->matsolve(M,mathnfmod(M,abs(matdet(M))))`, columnsValue(rows))
}
