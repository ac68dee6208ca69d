// Package group sorts a stream of graphs into classes of equal spectrum.
//
// Each graph is shelved under a fingerprint of its spectrum. A fingerprint only ever
// parts graphs: those that share one are compared exactly. The classes are then shelved
// again under their first index, so that they come out in the order of the input.
package group

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"sync"

	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/graphs"
)

// Options say what is compared, and with what means.
type Options struct {
	Kind graphs.Kind
	// Generalized compares M + J too.
	Generalized bool
	// Distinct keeps only the first of isomorphic graphs.
	Distinct bool
	Workers  int
	// MaxMemory, if not 0, is shared out: half to the shelves, a quarter to the
	// matrices and shelves in work, and a quarter to the chunks being filled.
	MaxMemory int64
	// Spill, if set, takes the shelves that pass their share.
	Spill    Spill
	Progress func(stage string, done, total int64)
}

// thresholds do not change the classes.
type thresholds struct {
	// mask selects the bits of a fingerprint that are used.
	mask uint64
	// wordBits bounds the polynomials that are compared in words.
	wordBits float64
	// batchCost is the sum of n³ that is worth a goroutine.
	batchCost int
}

// usual leaves one of the lemma's 64 bits for rounding. A batch takes about a millisecond.
var usual = thresholds{mask: math.MaxUint64, wordBits: 63, batchCost: 1 << 21}

// entryBytes is what a worker needs for each entry of a matrix: three words on its
// bench, and an exact.Int with its residues for the characteristic polynomial.
const entryBytes = 64

// Member is a graph with its place in the input.
type Member struct {
	Index  int64
	Graph6 string
}

// BadGraphError reports a graph that was left out. The Sorter can go on.
type BadGraphError struct{ Reason string }

func (e *BadGraphError) Error() string { return e.Reason }

// Sorter takes graphs, and then yields their classes once. It is for one goroutine.
type Sorter struct {
	options Options
	thresholds
	store   store
	graphs  shelves
	next    int64 // the index of the next graph
	largest int   // of the orders so far
	front   bench

	batch     []Member
	cost      int
	running   sync.WaitGroup
	busy      chan struct{} // holds a token for each batch in work, and for each worker retired
	workers   int
	failure   error
	failureMu sync.Mutex
}

// New returns an empty Sorter.
func New(o Options) *Sorter {
	s := &Sorter{options: o, thresholds: usual, workers: max(o.Workers, 1)}
	s.busy = make(chan struct{}, s.workers)
	s.store.memory, s.store.spill = search.NewMeter((o.MaxMemory+1)/2), o.Spill
	// A chunk being filled may have twice its size in room.
	s.store.chunkSize = int(min(s.quarter()/(2*shelfCount), 16<<10))
	return s
}

func (s *Sorter) quarter() int64 { return cmp.Or(s.options.MaxMemory, math.MaxInt64) / 4 }

// affordable returns how many workers can each have so many bytes beside their matrix.
func (s *Sorter) affordable(bytes int64) (int, error) {
	bytes += entryBytes * int64(s.largest) * int64(s.largest)
	if bytes > s.quarter() {
		return 0, search.ErrMemory
	}
	return int(min(int64(s.workers), s.quarter()/max(bytes, 1))), nil
}

// Skip passes over an index.
func (s *Sorter) Skip() { s.next++ }

// Add takes the graph of the next index. Any error but a *BadGraphError is final.
func (s *Sorter) Add(ctx context.Context, graph6 string) error {
	s.next++
	n, ok := graphs.Graph6Order(graph6)
	switch {
	case !ok:
		return &BadGraphError{fmt.Sprintf("%.20q is not graph6", graph6)}
	case n == 0:
		return &BadGraphError{"the graph has no vertices"}
	case n > s.largest:
		if err := s.makeRoom(n); err != nil {
			return s.fail(err)
		}
	}
	if s.options.Kind == graphs.Distance {
		if err := s.front.load(graph6, n); err != nil {
			return s.fail(err)
		}
		if !isConnected(s.front.m, s.front.low) {
			return &BadGraphError{graphs.ErrDisconnected.Error()}
		}
	}
	s.batch = append(s.batch, Member{Index: s.next - 1, Graph6: graph6})
	s.cost += max(n*n*n, 512)
	if s.cost < s.batchCost {
		return nil
	}
	s.dispatch()
	return s.fail(ctx.Err())
}

// makeRoom retires the workers that there is no memory for, with graphs on n vertices.
func (s *Sorter) makeRoom(n int) error {
	s.largest = n
	workers, err := s.affordable(0)
	for ; err == nil && s.workers > workers; s.workers-- {
		s.busy <- struct{}{}
	}
	return err
}

// fail notes an error, if it is one, and returns the first.
func (s *Sorter) fail(err error) error {
	s.failureMu.Lock()
	defer s.failureMu.Unlock()
	s.failure = cmp.Or(s.failure, err)
	return s.failure
}

// dispatch hands the batch to a worker, as soon as one is free.
func (s *Sorter) dispatch() {
	batch := s.batch
	s.batch, s.cost = make([]Member, 0, len(batch)), 0
	s.busy <- struct{}{}
	s.running.Go(func() {
		_ = s.fail(s.shelve(batch)) // the next call returns it
		<-s.busy
	})
}

func (s *Sorter) newBench() *bench {
	return &bench{kind: s.options.Kind, generalized: s.options.Generalized}
}

func (s *Sorter) shelve(batch []Member) error {
	b := s.newBench()
	var data []byte
	for _, m := range batch {
		if err := b.loadMember(m); err != nil {
			return err
		}
		key := b.fingerprint() & s.mask
		data = appendMember(data[:0], m)
		if err := s.graphs[key%shelfCount].add(&s.store, record{key, data}); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) loadMember(m Member) error {
	n, _ := graphs.Graph6Order(m.Graph6)
	return b.load(m.Graph6, n)
}

var errSpent = errors.New("the classes were already taken")

// Classes shows visit each class of two or more, until it returns false. Members are in
// the order of the input, and classes in that of their first members.
func (s *Sorter) Classes(ctx context.Context, visit func([]Member) bool) error {
	s.dispatch()
	s.running.Wait()
	if err := s.fail(ctx.Err()); err != nil {
		return err
	}
	s.failure = errSpent
	classes := new(shelves)
	if err := s.compare(ctx, classes); err != nil {
		return err
	}
	s.largest = 0
	if _, err := s.affordable(classes.heaviest()); err != nil {
		return err
	}
	for i := range classes {
		records, err := classes[i].take(&s.store)
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		for _, r := range records {
			if !visit(appendMembers(nil, r.data)) {
				return nil
			}
		}
	}
	return nil
}
