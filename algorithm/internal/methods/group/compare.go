package group

import (
	"bytes"
	"cmp"
	"context"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/algorithm/internal/shared/unlabelled"
)

// compare empties the shelves of graphs, and fills those of classes.
func (s *Sorter) compare(ctx context.Context, classes *shelves) error {
	workers, err := s.affordable(s.graphs.heaviest())
	if err != nil {
		return err
	}
	team := search.Resources{Workers: workers, Progress: s.options.Progress}
	// spare holds a token for each worker that has run out of shelves.
	spare := make(chan struct{}, workers)
	var next atomic.Int64
	return team.Parallel(ctx, func(ctx context.Context) error {
		c := comparer{Sorter: s, bench: s.newBench(), spare: spare, classes: classes}
		for i := next.Add(1) - 1; i < shelfCount; i = next.Add(1) - 1 {
			team.Report("comparing", i, shelfCount)
			if err := c.sortShelf(ctx, &s.graphs[i]); err != nil {
				return err
			}
		}
		spare <- struct{}{}
		return nil
	})
}

// comparer is one worker of compare.
type comparer struct {
	*Sorter
	bench   *bench
	spare   chan struct{}
	classes *shelves
}

func (c *comparer) sortShelf(ctx context.Context, from *shelf) error {
	records, err := from.take(&c.store)
	if err != nil {
		return err
	}
	var suspects []Member
	for start, end := 0, 0; start < len(records); start = end {
		for end < len(records) && records[end].key == records[start].key {
			end++
		}
		if end-start == 1 {
			continue
		}
		suspects = suspects[:0]
		for _, r := range records[start:end] {
			suspects = appendMembers(suspects, r.data)
		}
		slices.SortFunc(suspects, func(a, b Member) int { return cmp.Compare(a.Index, b.Index) })
		if err := c.split(ctx, suspects); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// split shelves the classes among graphs that share a fingerprint.
func (c *comparer) split(ctx context.Context, suspects []Member) error {
	v := &verdicts{suspects: suspects, each: make([]verdict, len(suspects))}
	if err := c.judge(ctx, v); err != nil {
		return err
	}
	classes := make([]record, len(v.spectra))
	sizes := make([]int, len(v.spectra))
	seen := map[verdict]bool{}
	for i, m := range suspects {
		verdict := v.each[i]
		if c.options.Distinct {
			if seen[verdict] {
				continue
			}
			seen[verdict] = true
		}
		class := &classes[verdict.spectrum]
		if class.data == nil {
			class.key = uint64(m.Index)
		}
		class.data = appendMember(class.data, m)
		sizes[verdict.spectrum]++
	}
	for i, class := range classes {
		if sizes[i] < 2 {
			continue
		}
		if err := c.classes[class.key*shelfCount/uint64(c.next)].add(&c.store, class); err != nil {
			return err
		}
	}
	return nil
}

// verdicts number the exact spectra of some graphs.
type verdicts struct {
	suspects []Member
	each     []verdict
	next     atomic.Int64

	mu      sync.Mutex
	spectra [][]byte
}

type verdict struct {
	spectrum  int
	canonical string // if Options.Distinct
}

// judge fills in the verdicts. One class may hold most of the input, so spare workers help.
func (c *comparer) judge(ctx context.Context, v *verdicts) error {
	var helpers sync.WaitGroup
	var failure atomic.Pointer[error]
	work := func(b *bench, between func()) {
		for i := int(v.next.Add(1) - 1); i < len(v.suspects) && failure.Load() == nil; i = int(v.next.Add(1) - 1) {
			between()
			if err := c.judgeOne(ctx, b, v, i); err != nil {
				failure.CompareAndSwap(nil, new(err))
			}
		}
	}
	work(c.bench, func() {
		select {
		case <-c.spare:
			helpers.Go(func() {
				work(c.newBench(), func() {})
				c.spare <- struct{}{}
			})
		default:
		}
	})
	helpers.Wait()
	if err := failure.Load(); err != nil {
		return *err
	}
	return nil
}

func (c *comparer) judgeOne(ctx context.Context, b *bench, v *verdicts, i int) (err error) {
	if err = cmp.Or(ctx.Err(), b.loadMember(v.suspects[i])); err != nil {
		return err
	}
	if c.options.Distinct {
		if v.each[i].canonical, err = unlabelled.Graph6(ctx, b.m, b.kind); err != nil {
			return err
		}
	}
	key, err := b.spectrumKey(ctx, c.wordBits)
	if err != nil {
		return err
	}
	v.mu.Lock()
	defer v.mu.Unlock()
	known := slices.IndexFunc(v.spectra, func(other []byte) bool { return bytes.Equal(other, key) })
	if known < 0 {
		known, v.spectra = len(v.spectra), append(v.spectra, slices.Clone(key))
	}
	v.each[i].spectrum = known
	return nil
}
