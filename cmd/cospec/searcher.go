package main

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/export"
	"github.com/cospec/cospec/internal/record"
)

// searcher answers the inputs of cospec mates, any number at once.
type searcher struct {
	options     algorithm.Options
	resources   resourceFlags
	blank       record.Record
	format      string
	keepRecords bool
	meter       *progress.Meter

	// memory is held shared by a search within its share, and alone by one that needs all.
	memory sync.RWMutex
}

func (s *searcher) answer(ctx context.Context, in input, cores int) answer {
	r := s.blank
	r.Index, r.Matrix = in.index, record.NewMatrix(in.Matrix)
	var result *algorithm.Result
	err := in.Err
	if err == nil {
		result, err = s.search(ctx, in.Matrix, cores, &r)
	}
	if result != nil {
		r.SetResult(result)
	}
	a := answer{outcome: outcome{status: r.Status, hasMates: len(r.Mates) > 0}}
	if err != nil {
		a.setFault(ctx, in, err, &s.resources)
		r.Status, r.Cause, r.Message = a.status, a.cause, a.message
	}
	a.output = s.write(make([]byte, 0, 256+in.bytes()/2), in, &r, result)
	if s.keepRecords {
		a.record = new(r)
	}
	return a
}

// search gives the matrix one worker's share of the memory. If that is too
// little, it waits to have all of it, so that no answer depends on --jobs.
func (s *searcher) search(ctx context.Context, x *algorithm.Matrix, cores int, r *record.Record) (*algorithm.Result, error) {
	o := s.options
	o.Workers, o.MaxMemory = cores, s.resources.searchMemory()/int64(s.resources.jobs)
	if cores == s.resources.jobs {
		o.Progress = s.meter.Stage
		defer s.meter.Stage("", 0, 0)
	}
	s.memory.RLock()
	result, err := s.attempt(ctx, x, o, r)
	s.memory.RUnlock()
	if s.resources.jobs == 1 || !errors.Is(err, algorithm.ErrMemory) {
		return result, err
	}
	o.Workers, o.MaxMemory = s.resources.jobs, s.resources.searchMemory()
	s.memory.Lock()
	defer s.memory.Unlock()
	return s.attempt(ctx, x, o, r)
}

func (s *searcher) attempt(ctx context.Context, x *algorithm.Matrix, o algorithm.Options, r *record.Record) (*algorithm.Result, error) {
	if r.Settings.Timings {
		defer func(begin time.Time) { r.Microseconds += max(1, time.Since(begin).Microseconds()) }(time.Now())
	}
	return guard(ctx, s.resources.timeout, func(ctx context.Context) (*algorithm.Result, error) {
		return algorithm.Mates(ctx, x, o)
	})
}

func (s *searcher) write(dst []byte, in input, r *record.Record, result *algorithm.Result) []byte {
	switch s.format {
	case formatJSON:
		return record.Append(dst, r)
	case formatGP:
		return export.GP(dst, r)
	case formatSage:
		return export.Sage(dst, r)
	case formatLaTeX:
		return export.LaTeX(dst, r)
	case formatGraph6:
		if result != nil {
			for _, mate := range result.Mates {
				dst = append(appendGraph6(dst, mate.Y, s.options.GraphMatrix), '\n')
			}
		}
		return dst
	}
	if result == nil {
		return appendUnanswered(dst, in, r.Status, r.Message)
	}
	return text.Search{
		Place: in.place(), Subject: s.subject(in), Options: &s.options, Result: result,
		Stopped: r.Message, Elapsed: time.Duration(r.Microseconds) * time.Microsecond,
	}.Append(dst)
}

func (s *searcher) subject(in input) string {
	const longestNamed = 20 // vertices, for a graph6 string of 33 characters
	switch kind := s.options.GraphMatrix; {
	case !in.IsGraph:
		return "the matrix"
	case in.Matrix.Size() > longestNamed:
		return text.GraphSubject(kind, "")
	default:
		return text.GraphSubject(kind, string(appendGraph6(nil, in.Matrix, kind)))
	}
}

// appendUnanswered writes the line of text for an input without a result.
func appendUnanswered(dst []byte, in input, status record.Status, message string) []byte {
	if status == record.Error {
		return fmt.Appendf(dst, "error: %s\n", text.Printable(message))
	}
	return fmt.Appendf(dst, "%s: inconclusive, %s.\n", text.Printable(in.place()), message)
}
