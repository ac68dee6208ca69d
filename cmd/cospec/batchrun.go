package main

import (
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/cospec/cospec/cmd/cospec/internal/batch"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/internal/record"
)

// flushSize is the most that Linux writes to a pipe all at once or not at all.
// So even a run that is stopped while its pipe is full tears no answer below that size.
const flushSize = 4096

// batchRun takes the answers of a command to the output, the progress meter and the summary.
type batchRun struct {
	inputs *inputStream
	jobs   int
	quiet  bool
	// terse is set for a format that does not show how far an answer is proved.
	terse bool
	// sameScreen is set when output and messages go to a terminal together.
	sameScreen bool

	file    *outfile.File // nil for standard output
	pending []byte        // whole answers only, so that a stop never leaves part of one
	meter   *progress.Meter
	notes   int
	tally   tally
	picture picture
}

type worker func(ctx context.Context, in input, cores int) answer

// startBatch writes to the file out, or to standard output if that is empty.
func startBatch(inputs *inputStream, jobs int, quiet bool, out string, resume bool) (*batchRun, error) {
	b := &batchRun{inputs: inputs, jobs: jobs, quiet: quiet}
	b.sameScreen = out == "" && progress.IsTerminal(os.Stdout) && progress.IsTerminal(os.Stderr)
	if out != "" {
		var err error
		if b.file, err = outfile.Open(out, resume); err != nil {
			return nil, asUsage(err)
		}
	}
	if !quiet && slices.Contains(inputs.paths, "-") && progress.IsTerminal(os.Stdin) {
		complain(os.Stderr, "type or paste matrices, with a blank line after each; Ctrl-D ends")
	}
	b.meter = progress.Start(os.Stderr, quiet, inputs.count)
	return b, nil
}

func asUsage(err error) error {
	if errors.As(err, new(*outfile.Refusal)) {
		return usageError{err}
	}
	return err
}

// answerInputs answers all the inputs that are left.
func (b *batchRun) answerInputs(ctx context.Context, work worker) error {
	next := func() (input, error) {
		in, err := b.inputs.next()
		if errors.Is(err, io.EOF) {
			b.meter.EndOfInput()
		}
		return in, err
	}
	return b.pump(ctx, next, work, func(a answer) error {
		if len(b.pending)+len(a.output) > flushSize {
			if err := b.flush(); err != nil {
				return err
			}
		}
		b.pending = append(b.pending, a.output...)
		return nil
	})
}

func (b *batchRun) pump(ctx context.Context, next func() (input, error), work worker, write func(answer) error) error {
	return batch.Pipeline[input, answer]{
		Jobs: b.jobs,
		Next: func() (input, int, error) {
			in, err := next()
			if err == nil {
				b.meter.Read()
			}
			return in, in.bytes(), err
		},
		Work: func(ctx context.Context, in input, cores int) (answer, int) {
			a := work(ctx, in, cores)
			a.note, a.replaces = in.Note, in.replaces
			if a.record != nil {
				return a, 4 * (cap(a.output) + in.bytes())
			}
			return a, cap(a.output)
		},
		Emit: func(a answer) error {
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

func (b *batchRun) account(a answer) error {
	b.meter.Done()
	b.tally.add(a.outcome)
	b.picture.consider(a.record)
	if err := b.passOn(a.note); err != nil {
		return err
	}
	switch {
	case a.status == record.Error && (b.terse || !b.sameScreen):
		return b.say(a.message)
	case b.terse && !b.quiet && (a.status == record.Timeout || a.status == record.RepeatedEigenvalue && b.tally.repeated == 1):
		return b.say(a.place + ": " + a.message)
	}
	return nil
}

// passOn shows the first few notes of the reader, even in a quiet run.
func (b *batchRun) passOn(note string) error {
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
func (b *batchRun) say(message string) error {
	err := b.flush()
	b.meter.Aside(func() { complain(os.Stderr, message) })
	return err
}

func (b *batchRun) flush() (err error) {
	switch {
	case len(b.pending) == 0:
	case b.file != nil:
		_, err = b.file.Write(b.pending)
	default:
		b.meter.Aside(func() { _, err = os.Stdout.Write(b.pending) })
	}
	b.pending = b.pending[:0]
	return err
}

// finish closes the run that ended with err, and returns the error of the command.
func (b *batchRun) finish(err error) error {
	elapsed := b.meter.Stop()
	interrupted := errors.Is(err, context.Canceled)
	if b.file != nil {
		if closing := b.file.Close(); closing != nil && (err == nil || interrupted) {
			return closing
		}
	}
	switch {
	case interrupted && !b.quiet:
		complain(os.Stderr, "interrupted after "+b.tally.summary(elapsed))
		return err
	case err != nil:
		return asUsage(err)
	case !b.quiet && (b.tally.inputs() > 1 || b.tally.earlier > 0 || b.terse && b.tally.bounded > 0):
		complain(os.Stderr, b.tally.summary(elapsed))
	}
	if err := b.picture.save(b.quiet); err != nil {
		return err
	}
	return b.tally.exit()
}
