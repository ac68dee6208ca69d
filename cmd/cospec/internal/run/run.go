// Package run takes the answers of a batch to the output, the progress meter and
// the summary, and resumes a batch from its records.
package run

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/fields"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// flushSize is the most that Linux writes to a pipe all at once or not at all.
// So even a run that is stopped while its pipe is full tears no answer below that size.
const flushSize = 4096

// Batch holds the flags of a command that answers each of its inputs, and then its run.
type Batch struct {
	Field   fields.Flags
	Options algorithm.Options
	Input   read.Options
	Shard   flagtype.Shard
	Limits  limits.Limits
	flagtype.Output
	// Retry searches the timeouts of a resumed file again.
	Retry bool
	// Draw, if not empty, is the file for a picture.
	Draw string
	// Graphs is set for cospec ds, which takes graphs alone and has a text of its own.
	Graphs, Timings, Quiet bool

	// Blank holds what all records share. It and Meter are set before the first answer.
	Blank record.Record
	Meter *progress.Meter

	inputs *inputs.Stream
	// sameScreen is set when output and messages go to a terminal together.
	sameScreen bool
	file       *outfile.File // nil for standard output
	pending    []byte        // whole answers only, so that a stop never leaves part of one
	notes      int
	tally      tally
	picture    picture
}

// Worker answers one input on so many cores. Several run at once.
type Worker func(ctx context.Context, in inputs.Input, cores int) Answer

// job is an input, with the record that its answer replaces if it is a retry.
type job struct {
	inputs.Input
	replaces outfile.Span
}

// Answer answers the inputs in the files. Its error is the gravest exit status that one calls for.
func (b *Batch) Answer(ctx context.Context, args []string, work Worker) error {
	if err := b.start(ctx, args); err != nil {
		return err
	}
	var err error
	if b.Resume {
		err = b.replay(ctx, work)
	}
	if err == nil {
		err = b.answerInputs(ctx, work)
	}
	if err := b.finish(err); err != nil {
		return err
	}
	return cmp.Or(b.draw(), b.tally.exitStatus())
}

// start sets up the field, and opens the output.
func (b *Batch) start(ctx context.Context, args []string) (err error) {
	if b.inputs, err = inputs.NewStream(args, b.Input, b.Shard); err != nil {
		return err
	}
	b.Limits.Claim()
	if b.Options.Field, b.Blank.Field, err = b.Field.Open(ctx, &b.Limits, b.Quiet); err != nil {
		return err
	}
	b.Blank.Schema, b.Blank.Settings = record.Schema, record.NewSettings(b.Options)
	b.Blank.Settings.Timings = b.Timings
	b.inputs.Options.Field, b.inputs.Options.MaxMemory = b.Options.Field, int64(b.Limits.Memory)
	b.sameScreen = b.Out == "" && progress.IsTerminal(os.Stdout) && progress.IsTerminal(os.Stderr)
	if b.Out != "" {
		if b.file, err = outfile.Open(b.Out, b.Resume); err != nil {
			return err
		}
	}
	if !b.Quiet && b.inputs.ReadsStdin() && progress.IsTerminal(os.Stdin) {
		text.Complain("type or paste graphs or matrices, with a blank line after each; Ctrl-D ends")
	}
	b.Meter = progress.Start(os.Stderr, b.Quiet, b.inputs.Count)
	return nil
}

// answerInputs answers all the inputs that are left.
func (b *Batch) answerInputs(ctx context.Context, work Worker) error {
	next := func() (job, error) {
		in, err := b.inputs.Next()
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

func (b *Batch) pump(ctx context.Context, next func() (job, error), work Worker, write func(*Answer) error) error {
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

func (b *Batch) account(a *Answer) error {
	b.Meter.Done()
	b.tally.add(a.Outcome, b.Graphs)
	b.picture.consider(a.Record, a.source.Vertices)
	if err := b.passOn(a.source.Note); err != nil {
		return err
	}
	switch {
	case a.Status == record.Error && (b.isTerse() || !b.sameScreen):
		return b.say(a.Message)
	case b.isTerse() && !b.Quiet && (a.Status == record.Timeout || a.Status == record.RepeatedEigenvalue && b.tally.kinds[repeated] == 1):
		return b.say(a.source.Place() + ": " + a.Message)
	}
	return nil
}

// passOn shows the first few notes of the reader, even in a quiet run.
func (b *Batch) passOn(note string) error {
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
func (b *Batch) say(message string) error {
	err := b.flush()
	b.Meter.Say(message)
	return err
}

func (b *Batch) flush() (err error) {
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

// finish closes the run that ended with err, and writes the summary.
func (b *Batch) finish(err error) error {
	elapsed := b.Meter.Stop()
	interrupted := errors.Is(err, context.Canceled)
	if b.file != nil {
		if closing := b.file.Close(); closing != nil && (err == nil || interrupted) {
			return closing
		}
	}
	switch t := &b.tally; {
	case b.Quiet:
		return err
	case interrupted:
		text.Complain("interrupted after " + t.summary(b.Graphs, elapsed))
	case err == nil && (t.inputs > 1 || t.earlier > 0 || b.isTerse() && (t.kinds[bounded] > 0 || b.Graphs)):
		text.Complain(t.summary(b.Graphs, elapsed))
	}
	b.tally.remark()
	return err
}

// isTerse reports whether the format does not show how far an answer is proved.
func (b *Batch) isTerse() bool { return b.Format == flagtype.Graph6 }
