// Package run takes the answers of a batch to the output, the progress meter and
// the summary, and resumes a batch from its records.
package run

import (
	"context"
	"errors"
	"io"
	"os"

	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// flushSize is the most that Linux writes to a pipe all at once or not at all.
// So even a run that is stopped while its pipe is full tears no answer below that size.
const flushSize = 4096

// Config describes a batch.
type Config struct {
	Inputs *inputs.Stream
	Limits *limits.Limits
	Quiet  bool
	// Out is the file to write, or empty for standard output. With Resume it may hold records.
	Out    string
	Resume bool
	// Terse is set for a format that does not show how far an answer is proved.
	Terse bool
	// Graphs words the summary for cospec ds.
	Graphs bool
	// Observe, if set, sees every record in order, with its input but for the matrix.
	Observe func(*record.Record, inputs.Input)
}

// Run is a batch under way.
type Run struct {
	Config
	Meter *progress.Meter

	// sameScreen is set when output and messages go to a terminal together.
	sameScreen bool
	file       *outfile.File // nil for standard output
	pending    []byte        // whole answers only, so that a stop never leaves part of one
	notes      int
	tally      tally
}

// Worker answers one input on so many cores. Several run at once.
type Worker func(ctx context.Context, in inputs.Input, cores int) Answer

// job is an input, with the record that its answer replaces if it is a retry.
type job struct {
	inputs.Input
	replaces outfile.Span
}

// Start opens the output. Finish must follow.
func Start(c Config) (*Run, error) {
	b := &Run{Config: c}
	c.Inputs.Options.MaxMemory = int64(c.Limits.Memory)
	b.sameScreen = c.Out == "" && progress.IsTerminal(os.Stdout) && progress.IsTerminal(os.Stderr)
	if c.Out != "" {
		var err error
		if b.file, err = outfile.Open(c.Out, c.Resume); err != nil {
			return nil, asUsage(err)
		}
	}
	if !c.Quiet && c.Inputs.ReadsStdin() && progress.IsTerminal(os.Stdin) {
		text.Complain(os.Stderr, "type or paste graphs or matrices, with a blank line after each; Ctrl-D ends")
	}
	b.Meter = progress.Start(os.Stderr, c.Quiet, c.Inputs.Count)
	return b, nil
}

func asUsage(err error) error {
	if errors.As(err, new(*outfile.Refusal)) {
		return exit.Usage(err)
	}
	return err
}

// AnswerInputs answers all the inputs that are left.
func (b *Run) AnswerInputs(ctx context.Context, work Worker) error {
	next := func() (job, error) {
		in, err := b.Inputs.Next()
		if errors.Is(err, io.EOF) {
			b.Meter.EndOfInput()
		}
		return job{Input: in}, err
	}
	return b.pump(ctx, next, work, func(a *Answer) error {
		if len(b.pending)+len(a.Output) > flushSize {
			if err := b.flush(); err != nil {
				return err
			}
		}
		b.pending = append(b.pending, a.Output...)
		return nil
	})
}

func (b *Run) pump(ctx context.Context, next func() (job, error), work Worker, write func(*Answer) error) error {
	return batch.Pipeline[job, *Answer]{
		Jobs: b.Limits.Jobs, Budget: b.Limits.InputMemory(),
		Next: func() (job, int, error) {
			j, err := next()
			if err == nil {
				b.Meter.Read()
			}
			return j, j.Bytes(), err
		},
		Work: func(ctx context.Context, j job, cores int) (*Answer, int) {
			a := work(ctx, j.Input, cores)
			a.source = j
			a.source.Matrix = nil
			if a.Record != nil {
				return &a, 4 * (cap(a.Output) + j.Bytes())
			}
			return &a, cap(a.Output)
		},
		Emit: func(a *Answer) error {
			if a.fatal != nil {
				return a.fatal
			}
			if err := write(a); err != nil {
				return err
			}
			return b.account(a)
		},
		Flush: b.flush,
	}.Run(ctx)
}

func (b *Run) account(a *Answer) error {
	b.Meter.Done()
	b.tally.add(a.Outcome)
	if b.Observe != nil {
		b.Observe(a.Record, a.source.Input)
	}
	if err := b.passOn(a.source.Note); err != nil {
		return err
	}
	switch {
	case a.Status == record.Error && (b.Terse || !b.sameScreen):
		return b.say(a.Message)
	case b.Terse && !b.Quiet && (a.Status == record.Timeout || a.Status == record.RepeatedEigenvalue && b.tally.repeated == 1):
		return b.say(a.source.Place() + ": " + a.Message)
	}
	return nil
}

// passOn shows the first few notes of the reader, even in a quiet run.
func (b *Run) passOn(note string) error {
	const mostNotes = 5
	if note == "" || b.notes == mostNotes {
		return nil
	}
	if b.notes++; b.notes == mostNotes {
		note += " (further notes are not shown)"
	}
	return b.say(note)
}

// say writes a message after the output that came before it.
func (b *Run) say(message string) error {
	err := b.flush()
	b.Meter.Aside(func() { text.Complain(os.Stderr, message) })
	return err
}

func (b *Run) flush() (err error) {
	switch {
	case len(b.pending) == 0:
	case b.file != nil:
		_, err = b.file.Write(b.pending)
	default:
		b.Meter.Aside(func() { _, err = os.Stdout.Write(b.pending) })
	}
	b.pending = b.pending[:0]
	return err
}

// Finish closes the run that ended with err, and writes the summary. If it
// returns nil, ExitStatus is the error of the command.
func (b *Run) Finish(err error) error {
	elapsed := b.Meter.Stop()
	interrupted := errors.Is(err, context.Canceled)
	if b.file != nil {
		if closing := b.file.Close(); closing != nil && (err == nil || interrupted) {
			return closing
		}
	}
	summary := b.tally.summary
	if b.Graphs {
		summary = b.tally.summaryOfGraphs
	}
	t := &b.tally
	switch {
	case b.Quiet:
	case interrupted:
		text.Complain(os.Stderr, "interrupted after "+summary(elapsed))
	case err == nil && (t.inputs() > 1 || t.earlier > 0 || b.Terse && (t.bounded > 0 || b.Graphs)):
		text.Complain(os.Stderr, summary(elapsed))
	}
	if !b.Quiet {
		for _, remark := range t.remarks() {
			text.Complain(os.Stderr, remark)
		}
	}
	return asUsage(err)
}

// ExitStatus returns the gravest exit status that an answer calls for, or nil.
func (b *Run) ExitStatus() error { return b.tally.exitStatus() }
