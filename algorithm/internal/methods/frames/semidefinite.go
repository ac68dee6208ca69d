package frames

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// semidefinite is a Cholesky decomposition in integers (Bareiss) of a positive
// semidefinite Gram matrix that grows by one vector at a time. It holds the principal
// minors on the pivots, which are the vectors that raised the rank. So its length is the rank.
type semidefinite []exact.Int

// projection is a vector, seen from the pivots of a semidefinite.
type projection struct {
	// column[j] is its product with pivot j, as product gave it at that time.
	column []exact.Int
	// residual is its product with itself. The matrix stays semidefinite with it exactly if
	// that is not negative, and keeps its rank if that is 0.
	residual exact.Int
}

func (q semidefinite) minor() exact.Int {
	if len(q) == 0 {
		return exact.One
	}
	return q[len(q)-1]
}

// product takes ⟨u, v⟩, and returns the product of their parts orthogonal to the pivots,
// times the minor.
func (q semidefinite) product(u, v projection, entry exact.Int) exact.Int {
	for j, minor := range q {
		entry = minor.Mul(entry).Sub(u.column[j].Mul(v.column[j])).Div(q[:j].minor())
	}
	return entry
}

// with adds a vector whose residual is not negative.
func (q semidefinite) with(u projection) semidefinite {
	if u.residual.IsZero() {
		return q
	}
	return append(slices.Clip(q), u.residual)
}

// past returns v as q.with(u) sees it, given their product. The residual is negative if the
// matrix cannot hold both.
func (q semidefinite) past(v, u projection, product exact.Int) projection {
	if u.residual.IsZero() {
		if !product.IsZero() {
			v.residual = exact.New(-1)
		}
		return v
	}
	residual := u.residual.Mul(v.residual).Sub(product.Mul(product)).Div(q.minor())
	return projection{append(slices.Clip(v.column), product), residual}
}
