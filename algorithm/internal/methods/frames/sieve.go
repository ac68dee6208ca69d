package frames

import (
	"cmp"
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// sieve rules out twists one site at a time. Whether a site has a lattice for a frame
// depends only on the twist's square classes there, so each verdict is remembered, and
// the tests add up over the sites where trying every twist would multiply.
type sieve struct {
	*searcher
	// A twist is a vector over F₂: its square classes at each site, relative to X's, and then
	// the exponents of the generators. Part i starts at column starts[i]. In echelon form,
	// the rows with their pivots in one part leave all earlier parts alone.
	echelon  *dvr.Module
	starts   []int
	verdicts []map[string]bool
	searched int64
}

// siftTwists searches every twist that passes all sites, X's own first.
func (s *searcher) siftTwists(ctx context.Context) error {
	v := sieve{searcher: s, starts: []int{0}}
	count := 0
	for _, f := range s.factors {
		count += len(f.generators)
	}
	twists := make([]dvr.Vector, count)
	for i := range s.sites {
		width, err := s.appendClasses(ctx, twists, i)
		if err != nil {
			return err
		}
		v.starts, v.verdicts = append(v.starts, v.starts[i]+width), append(v.verdicts, map[string]bool{})
	}
	for i, exponents := range f2.Identity(count) {
		twists[i] = append(twists[i], exponents...)
	}
	width := v.starts[len(s.sites)] + count
	v.echelon, v.starts = f2.Span(twists, width), append(v.starts, width)
	return v.sift(ctx, f2.Zero(width), 0)
}

// appendClasses extends each generator's vector by its square classes at one site.
func (s *searcher) appendClasses(ctx context.Context, twists []dvr.Vector, at int) (width int, err error) {
	first := 0
	for _, f := range s.factors {
		if len(f.generators) == 0 {
			continue
		}
		for _, ideal := range f.singular[f.firsts[at]:f.firsts[at+1]] {
			local, err := f.Order.SquareClasses(ctx, f.generators, ideal)
			if err != nil {
				return 0, err
			}
			size := len(local[0])
			for i := range twists {
				twists[i] = append(twists[i], f2.Zero(size)...)
			}
			for i, class := range local {
				copy(twists[first+i][len(twists[0])-size:], toVector(class))
			}
			width += size
		}
		first += len(f.generators)
	}
	return width, nil
}

// sift visits the twists that agree with the given one at the sites before this one.
func (v *sieve) sift(ctx context.Context, start dvr.Vector, at int) error {
	free := slices.DeleteFunc(slices.Clone(v.echelon.Rows[v.starts[at]:v.starts[at+1]]), func(row dvr.Vector) bool { return row == nil })
	for choice := range f2.Vectors(len(free)) {
		twist := slices.Clone(start)
		for i, row := range free {
			f2.AddMul(twist, f2.At(choice, i), row)
		}
		if err := cmp.Or(ctx.Err(), v.visit(ctx, twist, at)); err != nil {
			return err
		}
	}
	return nil
}

func (v *sieve) visit(ctx context.Context, twist dvr.Vector, at int) error {
	if at < len(v.sites) {
		if possible, err := v.isPossible(ctx, twist, at); !possible || err != nil {
			return err
		}
		return v.sift(ctx, twist, at+1)
	}
	v.Report("twists", v.searched, 0)
	v.searched++
	blocks, err := v.blocksOf(ctx, twist)
	if err != nil {
		return err
	}
	envelope := orthogonalSum(blocks)
	if v.patch != nil {
		if envelope, err = v.patch.apply(ctx, envelope, blocks); err != nil {
			return err
		}
	}
	return v.searchTwist(ctx, envelope)
}

// isPossible reports whether a frame may have a lattice at one site. A "no" is proved,
// and a "yes" costs only time, so X's own classes get one untested.
func (v *sieve) isPossible(ctx context.Context, twist dvr.Vector, at int) (bool, error) {
	local := twist[v.starts[at]:v.starts[at+1]]
	if exact.IsZero(local) {
		return true, nil
	}
	key := string(exact.AppendKey(nil, local))
	if possible, known := v.verdicts[at][key]; known {
		return possible, nil
	}
	blocks, err := v.blocksOf(ctx, twist)
	if err != nil {
		return false, err
	}
	possible, err := v.mayHoldFrame(ctx, orthogonalSum(blocks), v.sites[at])
	if err != nil {
		return false, err
	}
	v.verdicts[at][key] = possible
	return possible, v.memory.Reserve(int64(len(key) + 64))
}

func (s *searcher) mayHoldFrame(ctx context.Context, envelope space, at site) (bool, error) {
	if at.isWholePrime && !envelope.holdsDualAt(at.p) {
		return false, nil
	}
	for _, side := range s.sides(envelope) {
		for _, p := range s.placesAt(side, []site{at}) {
			if possible, err := p.reachesFinal(ctx, s.siftSplits); !possible || err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

func (v *sieve) blocksOf(ctx context.Context, twist dvr.Vector) ([]pari.Lattice, error) {
	exponents := twist[v.starts[len(v.sites)]:]
	blocks := make([]pari.Lattice, len(v.factors))
	for i, f := range v.factors {
		var err error
		if blocks[i], err = v.block(ctx, f, exponents[:len(f.generators)]); err != nil {
			return nil, err
		}
		exponents = exponents[len(f.generators):]
	}
	return blocks, nil
}
