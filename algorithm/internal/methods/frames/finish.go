package frames

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// finisher lists the matrices that have one frame, entry by entry.
//
// The frame fixes Y on the simple eigenvalues. On the space W of the others, let those lie
// within t ± ρ, and let zᵢ = (Y − t)Qeᵢ. Entry (i, j) gives ⟨zᵢ, Qeⱼ⟩. The Qeⱼ span W, and m of them
// are pivots, so a row has m free entries and the rest follow. The matrix
// R = ρ²Q − (⟨zᵢ, zⱼ⟩) is semidefinite, with a trace that φ fixes. If h has degree 2 or
// less that trace is 0, and if it has degree 1 or less then so is ρ, and nothing is free.
type finisher struct {
	*candidates
	frame []*row
	// q holds Q, whose entries are overlaps[i][j]/den. axes[j] is Qeⱼ as the first ranks[j] pivots see it.
	overlaps matrix
	q        semidefinite
	axes     []projection
	ranks    []int

	y matrix
	// zs holds the finished rows' zᵢ as q sees them, and slacks holds them as R does.
	zs, slacks []projection
	visit      func(matrix) error
}

// finish visits at least one of each class of matrices with the frame. It checks their
// eigenvalues on W only in part.
func (c *candidates) finish(ctx context.Context, frame []*row, visit func(matrix) error) error {
	n := len(frame)
	// Equal candidates become neighbours. Those with a small defect have narrow windows.
	slices.SortFunc(frame, func(a, b *row) int { return cmp.Or(a.defect.Cmp(b.defect), exact.Compare(a.vector, b.vector)) })
	f := finisher{candidates: c, frame: frame, overlaps: exact.Rows(n, n), y: exact.Rows(n, n), visit: visit}
	f.zs, f.slacks = make([]projection, n), make([]projection, n)
	for i, u := range frame {
		axis := projection{residual: u.defect}
		f.overlaps[i][i] = u.defect
		for j, v := range frame[:i] {
			f.overlaps[i][j] = overlap(u, v)
			f.overlaps[j][i] = f.overlaps[i][j]
			earlier := f.q[:f.ranks[j]]
			axis = earlier.past(axis, f.axes[j], earlier.product(axis, f.axes[j], f.overlaps[i][j]))
		}
		f.axes, f.ranks = append(f.axes, axis), append(f.ranks, len(f.q))
		f.q = f.q.with(axis)
	}
	return f.startRow(ctx, 0, slack{room: c.slackTrace().Mul(c.den).Mul(f.q.minor())})
}

// slack is R on the finished rows, and what is left of its trace.
type slack struct {
	r    semidefinite
	room exact.Int
	// ranks[j] is the rank of R before row j.
	ranks []int
}

// slackTrace is Σ ρ² − (λ − t)² over the eigenvalues on W, times scale².
func (s *searcher) slackTrace() exact.Int {
	m, in := s.corank(), s.windows[1]
	top := timesPower(s.complement, 2)[m:]
	sum := top[1].Neg()
	squares := sum.Mul(sum).Sub(top[0].Mul(two))
	each := in.radiusSquared.Sub(in.centre.Mul(in.centre))
	return each.Mul(exact.New(int64(m))).Add(in.centre.Mul(sum).Mul(exact.New(2 * scale))).Sub(squares.Mul(exact.New(scale * scale)))
}

func (f *finisher) startRow(ctx context.Context, i int, rest slack) error {
	if i == len(f.y) {
		return f.visit(f.y)
	}
	return f.fill(ctx, i, 0, projection{residual: f.windows[1].radiusSquared.Mul(f.frame[i].defect)}, rest)
}

// fill chooses entry (i, j) and all later ones. z is zᵢ as far as the earlier entries give it.
func (f *finisher) fill(ctx context.Context, i, j int, z projection, rest slack) error {
	if j == len(f.y) {
		return f.endRow(ctx, i, z, rest)
	}
	w, q, axis := f.window(1, f.frame[i], f.frame[j], f.overlaps[i][j]), f.q[:f.ranks[j]], f.axes[j]
	try := func(y exact.Int) error {
		if err := f.spend(ctx, entryWork); err != nil {
			return err
		}
		if j >= i && (!f.admits(y, i == j) || !f.isInOrder(i, j, y)) {
			return nil
		}
		next := q.past(z, axis, q.product(z, axis, w.offset(y)))
		if next.residual.Sign() < 0 {
			return nil
		}
		f.y[i][j] = y
		return f.fill(ctx, i, j+1, next, rest)
	}
	if j < i {
		return try(f.y[j][i])
	}
	if axis.residual.IsZero() {
		// The product must be 0, and it is linear in the entry.
		return try(q.product(z, axis, w.centre.Neg()).Neg().Div(q.minor().Mul(w.den)))
	}
	for y := range w.integers() {
		if err := try(y); err != nil {
			return err
		}
	}
	return nil
}

// isInOrder breaks the symmetries that are left before row i. Later indices with the same
// candidate and the same entries so far can be sorted. One with only zeros can be negated.
func (f *finisher) isInOrder(i, j int, y exact.Int) bool {
	if j == i {
		return true
	}
	isZero, isTwin := f.frame[j].defect.Equal(f.den), j > i+1 && f.frame[j] == f.frame[j-1]
	for _, earlier := range f.y[:i] {
		isZero = isZero && earlier[j].IsZero()
		isTwin = isTwin && earlier[j].Equal(earlier[j-1])
	}
	return (!isZero || y.Sign() >= 0) && (!isTwin || y.Cmp(f.y[i][j-1]) <= 0)
}

// endRow tests a whole row against the filter and against R.
func (f *finisher) endRow(ctx context.Context, i int, z projection, rest slack) error {
	if rest.room = rest.room.Sub(z.residual); rest.room.Sign() < 0 || !f.admitsRow(f.y[i][i], exact.Dot(f.y[i], f.y[i])) {
		return nil
	}
	if _, ok := f.balance(f.y, i+1); !ok {
		return nil
	}
	own := projection{residual: z.residual}
	for j := 0; j < i && !f.windows[1].radiusSquared.IsZero(); j++ {
		entry := f.q.product(z, f.zs[j], f.windows[1].radiusSquared.Mul(f.overlaps[i][j]))
		earlier := rest.r[:rest.ranks[j]]
		if own = earlier.past(own, f.slacks[j], earlier.product(own, f.slacks[j], entry)); own.residual.Sign() < 0 {
			return nil
		}
	}
	f.zs[i], f.slacks[i] = z, own
	return f.startRow(ctx, i+1, slack{rest.r.with(own), rest.room, append(rest.ranks, len(rest.r))})
}
