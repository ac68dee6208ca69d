package algorithm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"gonum.org/v1/gonum/graph"

	"github.com/cospec/cospec/algorithm/internal/methods/realize"
	"github.com/cospec/cospec/algorithm/internal/methods/rows"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/graphs"
)

// Shard is part Index, from 0, of Count parts of a search. The zero value is the whole.
type Shard struct{ Index, Count int }

// mostShards is the most tasks that Slurm allows in an array.
const mostShards = 4_000_001

func (s Shard) check() error {
	if s.Index < 0 || s.Index >= max(s.Count, 1) || s.Count < 0 || s.Count > mostShards {
		return &OptionError{Reason: fmt.Sprintf("shard %d/%d is not I/N with 0 ≤ I < N ≤ %d", s.Index, s.Count, mostShards)}
	}
	return nil
}

// RealizeOptions say how Realize searches. The zero value searches the whole tree on one core.
type RealizeOptions struct {
	Shard Shard
	// Resume, if set, is a Realization of the same spectrum and shard to go on from.
	Resume *Realization
	// Checkpoint, if set, gets a Realization to resume from when tasks have finished, at
	// most once a second. Its error ends the search.
	Checkpoint func(*Realization) error

	// Arithmetic, Workers, MaxMemory and Progress are as in Options.
	Arithmetic Arithmetic
	Workers    int
	MaxMemory  int64
	Progress   func(stage string, done, total int64)
}

// Realization lists graphs with a spectrum.
type Realization struct {
	// Polynomial is that of the Spectrum.
	Polynomial  string
	GraphMatrix GraphMatrix
	Shard       Shard
	// Status is Complete if the list holds every graph of the Shard, and else Stopped.
	Status Status
	// Reason, if not empty, proves without a search that there is no graph.
	Reason string
	// Graph6 holds each graph once, up to isomorphism and under Seidel up to switching.
	// The strings are canonical and sorted, so lists from one version merge as sets.
	Graph6 []string

	// The search of a shard has Tasks tasks, of which those in Finished are done.
	// Numbering tells apart the ways to divide a search; it is "" until the tasks are known.
	Numbering string
	Tasks     int
	Finished  []int
	// Unfinished lists, after MergeRealizations, the shards that are missing or not Complete.
	Unfinished []Shard
}

// Graphs returns the graphs, with vertices numbered from 0. An entry of Graph6 that is not graph6 is nil.
func (r *Realization) Graphs() []graph.Undirected {
	all := make([]graph.Undirected, len(r.Graph6))
	for i, graph6 := range r.Graph6 {
		if a, err := NewMatrix(graphs.FromGraph6(graph6)); err == nil {
			all[i], _ = ToGraph(a, Adjacency) // it is an adjacency matrix
		}
	}
	return all
}

// Realize finds every simple graph with the spectrum. It assumes no hypothesis, and checks
// each graph exactly. When the context ends or at ErrMemory it returns that error with what
// it has found, which can be resumed. What cannot be resumed is an *OptionError.
func Realize(ctx context.Context, s *Spectrum, o RealizeOptions) (*Realization, error) {
	general := Options{Arithmetic: o.Arithmetic, MaxMemory: o.MaxMemory}
	if err := cmp.Or(o.Shard.check(), general.Validate()); err != nil {
		return nil, err
	}
	ctx = general.configure(ctx)
	blank := s.realization(o.Shard)
	request := realize.Request{
		Shard: rows.Shard(blank.Shard), Period: time.Second,
		Resources: search.Resources{Workers: o.Workers, Memory: search.NewMeter(o.MaxMemory), Progress: o.Progress},
	}
	if r := o.Resume; r != nil {
		if err := cmp.Or(blank.sameSpectrum(r), blank.sameShard(r)); err != nil {
			return nil, err
		}
		// The graphs are to be kept however soon the context ends.
		found, err := s.collect(context.WithoutCancel(ctx), r)
		if err != nil {
			return nil, err
		}
		request.Earlier = realize.Work{Numbering: r.Numbering, Tasks: r.Tasks, Finished: r.Finished, Graph6: found}
		if r.Status == Complete {
			return blank.with(request.Earlier, Complete), nil
		}
	}
	if blank.Reason != "" {
		return blank.with(realize.Work{}, Complete), nil
	}
	if o.Checkpoint != nil {
		request.Checkpoint = func(w realize.Work) error { return o.Checkpoint(blank.with(w, Stopped)) }
	}
	work, err := s.question.Search(ctx, request)
	switch {
	case err == nil:
		return blank.with(work, Complete), nil
	case errors.Is(err, realize.ErrRenumbered):
		return nil, &OptionError{Reason: err.Error()}
	case errors.As(err, new(*realize.WrongGraphError)):
		return nil, fmt.Errorf("internal error: %w", err)
	case errors.Is(err, rows.ErrTooLarge):
		err = outOfReachError{err}
	}
	return blank.with(work, Stopped), err
}

// outOfReachError is ErrOutOfReach in the words of its cause.
type outOfReachError struct{ error }

func (outOfReachError) Is(target error) bool { return target == ErrOutOfReach }

// realization returns an answer with no work done.
func (s *Spectrum) realization(part Shard) Realization {
	if part.Count == 1 {
		part = Shard{}
	}
	return Realization{Polynomial: s.Polynomial(), GraphMatrix: GraphMatrix(s.question.Kind), Shard: part, Reason: s.question.Obstacle()}
}

func (r Realization) with(w realize.Work, status Status) *Realization {
	r.Status, r.Graph6, r.Numbering, r.Tasks, r.Finished = status, w.Graph6, w.Numbering, w.Tasks, w.Finished
	return &r
}

func (r Realization) sameSpectrum(other *Realization) error {
	switch {
	case other.GraphMatrix != r.GraphMatrix:
		return &OptionError{Reason: fmt.Sprintf("it is for the %.20s matrix, not the %s matrix", other.GraphMatrix, r.GraphMatrix)}
	case other.Polynomial != r.Polynomial:
		return &OptionError{Reason: fmt.Sprintf("it is for another spectrum, that of %.100q", other.Polynomial)}
	}
	return nil
}

func (r Realization) sameShard(other *Realization) error {
	if other.Shard != r.Shard {
		return &OptionError{Reason: fmt.Sprintf("it is for shard %d/%d, not %d/%d", other.Shard.Index, max(other.Shard.Count, 1), r.Shard.Index, max(r.Shard.Count, 1))}
	}
	return nil
}

// collect checks the graphs of some realizations again, and returns each once.
func (s *Spectrum) collect(ctx context.Context, parts ...*Realization) ([]string, error) {
	all := s.question.NewCollection()
	for _, part := range parts {
		if err := all.Add(ctx, part.Graph6...); errors.As(err, new(*realize.WrongGraphError)) {
			return nil, &OptionError{Reason: err.Error()}
		} else if err != nil {
			return nil, err
		}
	}
	return all.Graph6(), nil
}

// MergeRealizations joins the results of shards, in any order and finished or not. It
// checks each graph again, and keeps one of isomorphic copies. The result is Complete only
// if every shard is. Parts of different searches are an *OptionError.
func MergeRealizations(ctx context.Context, s *Spectrum, parts []*Realization) (*Realization, error) {
	merged := s.realization(Shard{})
	shards, numbering, complete := 0, "", map[Shard]bool{}
	for _, part := range parts {
		if err := cmp.Or(merged.sameSpectrum(part), part.Shard.check()); err != nil {
			return nil, err
		}
		complete[part.Shard] = complete[part.Shard] || part.Status == Complete
		if part.Shard.Count == 0 {
			continue
		}
		shards, numbering = cmp.Or(shards, part.Shard.Count), cmp.Or(numbering, part.Numbering)
		switch {
		case part.Shard.Count != shards:
			return nil, &OptionError{Reason: fmt.Sprintf("one search has %d shards and another %d", shards, part.Shard.Count)}
		case part.Numbering != numbering && (part.Numbering != "" || part.Status == Complete):
			return nil, &OptionError{Reason: "the shards divide the search in different ways, as different versions of cospec may"}
		}
	}
	var err error
	if merged.Graph6, err = s.collect(ctx, parts...); err != nil {
		return nil, err
	}
	merged.Status = Complete
	if merged.Reason != "" || complete[Shard{}] {
		return &merged, nil
	}
	for i := range max(shards, 1) {
		if part := (Shard{i, shards}); !complete[part] {
			merged.Status, merged.Unfinished = Stopped, append(merged.Unfinished, part)
		}
	}
	return &merged, nil
}
