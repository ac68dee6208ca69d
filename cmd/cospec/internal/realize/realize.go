// Package realize runs cospec realize: one search or one merge, and its output.
package realize

import (
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// Job is one run of the command.
type Job struct {
	Matrix     algorithm.GraphMatrix
	Arithmetic algorithm.Arithmetic
	MaxSize    int
	Shard      flagtype.Shard
	Limits     limits.Limits
	Quiet      bool

	// In JSON, Out is kept up to date while the search runs.
	flagtype.Output
	Draw string

	file  *outfile.File
	meter *progress.Meter
}

// Search finds the graphs with the spectrum, and writes them.
func (j *Job) Search(ctx context.Context, spectrum string) error {
	return j.run(ctx, "reading the spectrum", func(ctx context.Context) (*text.Realization, error) {
		s, err := limits.GuardFor(ctx, &j.Limits, j.Limits.SetUpTime(), func(ctx context.Context) (*algorithm.Spectrum, error) {
			return algorithm.ParseSpectrum(ctx, spectrum, j.Matrix, j.MaxSize)
		})
		if bad, ok := errors.AsType[*algorithm.SpectrumError](err); ok && bad.TooLarge {
			return nil, exit.Usagef("%w; raise the limit with --max-size", err)
		} else if ok {
			return nil, exit.Usage(err)
		} else if err != nil {
			return nil, err
		}
		o, err := j.options(s)
		if err != nil {
			return nil, err
		}
		j.meter.Stage("laying out the tasks", 0, 0)
		r, err := limits.Guard(ctx, &j.Limits, func(ctx context.Context) (*algorithm.Realization, error) {
			return algorithm.Realize(ctx, s, o)
		})
		switch refused := errors.As(err, new(*algorithm.OptionError)); {
		case refused && o.Resume != nil:
			return nil, j.cannotResume(err)
		case refused:
			return nil, exit.Usage(err)
		case r == nil:
			return nil, err
		}
		return &text.Realization{Spectrum: s, Realization: r}, err
	})
}

func (j *Job) cannotResume(err error) error { return exit.Usagef("cannot resume %s: %w", j.Out, err) }

// options opens the output, and takes up the work that it holds.
func (j *Job) options(s *algorithm.Spectrum) (algorithm.RealizeOptions, error) {
	o := algorithm.RealizeOptions{
		Shard: libraryShard(j.Shard), Arithmetic: j.Arithmetic,
		Workers: j.Limits.Jobs, MaxMemory: j.Limits.SearchMemory(), Progress: j.meter.Stage,
	}
	if err := j.open(); err != nil || !j.keepsCheckpoints() {
		return o, err
	}
	o.Checkpoint = func(r *algorithm.Realization) error {
		return j.file.Replace(appendAnswer(nil, text.Realization{Spectrum: s, Realization: r, Stopped: "still running, or killed"}, record.CauseTime))
	}
	earlier, err := readAnswers(j.file.Contents())
	switch {
	case err != nil:
		return o, j.cannotResume(err)
	case len(earlier) > 1:
		return o, j.cannotResume(errors.New("it holds more than one answer"))
	case len(earlier) == 0:
		return o, nil
	}
	o.Resume = earlier[0].Realization
	if done, tasks := len(o.Resume.Finished), o.Resume.Tasks; 0 < done && done < tasks {
		j.say(fmt.Sprintf("%s has %d of %d tasks finished; progress is that of the rest", j.Out, done, tasks))
		// The time left is judged by this run's pace, so earlier work must not count as done in it.
		o.Progress = func(stage string, share, whole int64) {
			before := whole / int64(tasks) * int64(done)
			j.meter.Stage(stage, max(share-before, 0), whole-before)
		}
	}
	return o, nil
}

// run writes the answer of the work, even if a limit stopped it.
func (j *Job) run(ctx context.Context, stage string, work func(context.Context) (*text.Realization, error)) (err error) {
	j.Limits.Claim()
	j.meter = progress.StartTask(os.Stderr, j.Quiet, stage)
	r, errWork := work(ctx)
	j.meter.Stop()
	if j.file != nil {
		defer func() {
			if closing := j.file.Close(); closing != nil {
				err = closing
			}
		}()
	}
	cause, message := j.Limits.Stopped(errWork)
	switch {
	case errWork != nil && cause == "", r == nil && ctx.Err() != nil:
		return errWork
	case r == nil:
		return exit.Stoppedf("inconclusive, %s while %s", message, stage)
	case errWork != nil && ctx.Err() != nil:
		r.Stopped = "interrupted"
	case errWork != nil:
		r.Stopped, r.Outlook = message, j.meter.Outlook()
	}
	if err := j.write(*r, cause); err != nil {
		return err
	}
	if errWork != nil && ctx.Err() != nil {
		return exit.Interrupted
	}
	if err := j.draw(r); err != nil || r.Status == algorithm.Complete {
		return err
	}
	return exit.Inconclusive
}
