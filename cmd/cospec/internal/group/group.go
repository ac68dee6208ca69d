// Package group runs cospec group: it feeds the inputs to the library, and writes the classes.
package group

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/progress"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// Job is one run of the command.
type Job struct {
	Options algorithm.GroupOptions
	Input   read.Options
	Limits  limits.Limits
	Quiet   bool
	flagtype.Output

	meter                         *progress.Meter
	graphs, bad, classes, members int64
	notes                         int
}

// Run reads all the inputs before it writes a class.
func (j *Job) Run(ctx context.Context, args []string) error {
	stream, err := inputs.NewStream(args, j.Input, flagtype.Shard{})
	if err != nil {
		return err
	}
	j.Limits.Claim()
	stream.Options.GraphsOnly, stream.Options.MaxMemory = true, int64(j.Limits.Memory)
	var out io.WriteCloser = os.Stdout
	if j.Out != "" {
		file, err := outfile.Open(j.Out, false)
		if exit.Of(err) == exit.BadInput {
			return exit.Usagef("%s exists already, or is being written; remove it first", j.Out)
		} else if err != nil {
			return err
		}
		out = file
	}
	spill := new(scratch)
	j.meter = progress.StartTask(os.Stderr, j.Quiet, "graphs")
	j.Options.Workers, j.Options.MaxMemory = j.Limits.Jobs, j.Limits.SearchMemory()
	j.Options.GraphMatrix, j.Options.Spill, j.Options.Progress = j.Input.Matrix, spill, j.meter.Stage
	_, err = limits.Guard(ctx, &j.Limits, func(ctx context.Context) (*struct{}, error) { return nil, j.sort(ctx, stream, out) })
	elapsed := j.meter.Stop()
	if err == nil && j.Out != "" {
		err = out.Close()
	}
	spill.close()
	if cause, message := j.Limits.Stopped(err); cause != "" && ctx.Err() == nil {
		return exit.Stoppedf("inconclusive, %s after %s; the classes were not all written", message, text.Count(j.graphs, "graph"))
	} else if err != nil {
		return err
	}
	if !j.Quiet {
		text.Complain(j.summary(elapsed))
	}
	return exit.Gravest(0, j.bad, 0)
}

func (j *Job) summary(elapsed time.Duration) string {
	classes := fmt.Sprint(j.classes, " classes")
	if j.classes == 1 {
		classes = "1 class"
	}
	line := fmt.Sprintf("%s in %v: %d in %s of two or more", text.Count(j.graphs, "graph"), elapsed.Round(time.Millisecond), j.members, classes)
	if j.bad > 0 {
		line += "; " + text.Count(j.bad, "bad input") + " left out"
	}
	return line
}

func (j *Job) sort(ctx context.Context, stream *inputs.Stream, out io.Writer) error {
	grouper, err := algorithm.NewGrouper(j.Options)
	if err != nil {
		return err
	}
	for {
		in, err := stream.Next()
		if errors.Is(err, io.EOF) {
			return j.write(ctx, grouper, out)
		} else if err != nil {
			return err
		}
		if err := j.add(ctx, grouper, &in); err != nil {
			return err
		}
	}
}

func (j *Job) add(ctx context.Context, grouper *algorithm.Grouper, in *inputs.Input) error {
	const mostNotes, reportPeriod = 5, 64
	if in.Note != "" && j.notes < mostNotes {
		j.notes++
		j.meter.Say(in.Note)
	}
	if in.Err != nil {
		grouper.Skip()
		return j.refuse(ctx, in.Err.Error())
	}
	if err := grouper.AddGraph6(ctx, in.Graph6); err != nil {
		if !errors.As(err, new(*algorithm.MatrixError)) {
			return err
		}
		return j.refuse(ctx, in.Place()+": "+err.Error())
	}
	j.graphs++
	if j.graphs%reportPeriod == 0 {
		j.meter.Stage("graphs", j.graphs, 0)
	}
	return nil
}

func (j *Job) refuse(ctx context.Context, message string) error {
	j.bad++
	j.meter.Say(message)
	return ctx.Err()
}

// class is a line of --format json.
type class struct {
	Indices []int64  `json:"indices"`
	Graphs  []string `json:"graphs"`
}

func (j *Job) write(ctx context.Context, grouper *algorithm.Grouper, out io.Writer) error {
	buffer := bufio.NewWriterSize(aside{j.meter, out}, 1<<16)
	for members, err := range grouper.Classes(ctx) {
		if err != nil {
			return errors.Join(err, buffer.Flush()) // so that no class is torn
		}
		if j.classes == 0 {
			j.meter.Stage("writing", 0, 0)
		}
		j.classes++
		j.members += int64(len(members))
		if _, err := buffer.Write(append(j.appendClass(buffer.AvailableBuffer(), members), '\n')); err != nil {
			return err
		}
	}
	return buffer.Flush()
}

func (j *Job) appendClass(dst []byte, members []algorithm.GroupMember) []byte {
	if j.Format == flagtype.JSON {
		var c class
		for _, m := range members {
			c.Indices, c.Graphs = append(c.Indices, m.Index), append(c.Graphs, m.Graph6)
		}
		return record.AppendJSON(dst, c)
	}
	for _, m := range members {
		dst = append(append(dst, m.Graph6...), ' ')
	}
	return dst[:len(dst)-1]
}

// aside writes with the progress bar out of the way.
type aside struct {
	meter *progress.Meter
	out   io.Writer
}

func (a aside) Write(text []byte) (n int, err error) {
	a.meter.Aside(func() { n, err = a.out.Write(text) })
	return n, err
}
