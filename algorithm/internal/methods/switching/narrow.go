package switching

import (
	"context"
	"slices"
)

// narrower derives the live candidates of a frame from those of its parent.
//
// A candidate stands for all its images under permutations of fresh twins. When
// the new column touches some of those twins, it falls into one candidate for
// each way to deal its fresh values to them.
type narrower struct {
	*problem
	frame *frame
	bytes int
	steps int
	err   error
}

// narrow sets f.live from some of the parent's, and returns the bytes reserved for it.
func (p *problem) narrow(ctx context.Context, f *frame, from []column) (int64, error) {
	w := narrower{problem: p, frame: f}
	splits := slices.ContainsFunc(f.column, w.isSplit)
	f.live = f.live[:0]
	for _, c := range from {
		if splits && slices.ContainsFunc(c, w.isSplit) {
			w.spread(ctx, p.dealt, c)
		} else if p.fits(f, c) {
			f.live = append(f.live, c)
		}
	}
	if w.err != nil {
		return 0, w.err
	}
	shared := columnBytes * len(f.live)
	return int64(w.bytes + shared), p.reserve(shared)
}

// isSplit reports whether e lies on one of several fresh twins of the parent that the new column touches.
func (w *narrower) isSplit(e entry) bool {
	first := w.frame.parent.fresh[e.at]
	return e.at >= first && w.frame.fresh[e.at] > first && w.end[e.at]-first > 1
}

// spread keeps the candidates that begin with done and go on with a form of rest.
func (w *narrower) spread(ctx context.Context, done, rest column) {
	first := slices.IndexFunc(rest, w.isSplit)
	if first < 0 {
		if done = append(done, rest...); w.fits(w.frame, done) {
			w.bytes += entryBytes * len(done)
			w.err = w.reserve(entryBytes * len(done))
			w.frame.live = append(w.frame.live, slices.Clone(done))
		}
		return
	}
	at, last := rest[first].at, first
	for last < len(rest) && rest[last].at < w.end[at] {
		last++
	}
	w.deal(ctx, append(done, rest[:first]...), slices.Clone(rest[first:last]), rest[last:], at, w.end[at])
}

// deal places the values of hand, which do not increase, on the twins from at to end.
func (w *narrower) deal(ctx context.Context, done, hand, rest column, at, end int32) {
	if w.steps++; w.steps%(1<<12) == 0 && w.err == nil {
		w.err = ctx.Err()
	}
	if len(hand) > int(end-at) || w.err != nil {
		return
	}
	if len(hand) == 0 || w.frame.isFresh(at) {
		for i, e := range hand {
			done = append(done, entry{at + int32(i), e.value})
		}
		w.spread(ctx, done, rest)
		return
	}
	w.deal(ctx, done, hand, rest, at+1, end)
	// Each swap brings the next value to the front and leaves the others in order.
	for i := range hand {
		hand[0], hand[i] = hand[i], hand[0]
		if i == 0 || hand[0].value != hand[i].value {
			w.deal(ctx, append(done, entry{at, hand[0].value}), hand[1:], rest, at+1, end)
		}
	}
	last := hand[0]
	copy(hand, hand[1:])
	hand[len(hand)-1] = last
}
