package verify

import (
	"context"
	"fmt"
	"math/big"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/internal/record"
)

// checkGeneralized holds a record over all fields, whose mates have no Q to show it, to what
// it says of the generalized spectrum. Some Q with QᵀXQ = Y fixes the all-ones vector exactly
// when X + J and Y + J are cospectral too (Johnson and Newman).
func checkGeneralized(ctx context.Context, r *record.Record, x *algorithm.Matrix, mates []algorithm.Mate) error {
	if !r.Field.IsAny() || !r.Settings.Generalized {
		return nil
	}
	for i, mate := range mates {
		c, err := algorithm.Compare(ctx, plusJ(x), plusJ(mate.Y), nil)
		if err != nil {
			return err
		}
		if !c.Cospectral {
			return fmt.Errorf("mate %d: y + J is not cospectral with the matrix + J, as --generalized asked", i+1)
		}
	}
	return nil
}

// plusJ adds 1 to every entry of a matrix over Z.
func plusJ(m *algorithm.Matrix) *algorithm.Matrix {
	rows := make([][]algorithm.Number, m.Size())
	for i := range rows {
		for j := range m.Size() {
			entry := append(m.At(i, j).Coefficients(), new(big.Rat))
			entry[0].Add(entry[0], big.NewRat(1, 1))
			rows[i] = append(rows[i], algorithm.NewNumber(entry...))
		}
	}
	sum, _ := algorithm.NewNumberMatrix(rows) // it is square
	return sum
}
