// Package inputs turns the arguments of a command into a numbered stream of matrices.
package inputs

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
)

// stdinName stands for standard input in messages.
const stdinName = "stdin"

// DeclareFlags gives cmd the flags that fill o.
func DeclareFlags(cmd *cobra.Command, o *read.Options) {
	*o = read.Options{Matrix: algorithm.Adjacency, Format: "auto", MaxSize: read.DefaultMaxSize, MaxDigits: read.DefaultMaxDigits}
	flagtype.Choice(cmd, &o.Matrix, "matrix", "the matrix taken of a graph",
		algorithm.Adjacency, algorithm.Laplacian, algorithm.Signless, algorithm.Seidel, algorithm.Distance)
	flagtype.Choice(cmd, &o.Format, "input-format", "the input", read.Formats...)
	cmd.Flags().Var(flagtype.Count(&o.MaxSize, math.MaxInt32), "max-size", "refuse a matrix with more rows")
	cmd.Flags().Var(flagtype.Count(&o.MaxDigits, math.MaxInt32), "max-digits", "refuse an entry with more digits")
}

// CheckPaths returns the files that the arguments name, with "-" for standard
// input. A missing file would shift every later index, so it stops the run at once.
func CheckPaths(args []string) ([]string, error) {
	if len(args) == 0 {
		return []string{"-"}, nil
	}
	for _, path := range args {
		if path == "-" {
			continue
		}
		info, err := os.Stat(path)
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, exit.Usagef("%s: %w", path, fault.Err)
		} else if err == nil && info.IsDir() {
			return nil, exit.Usagef("%s is a directory, not a file", path)
		}
	}
	return args, nil
}

// Open opens one of the paths of CheckPaths, and names it for messages.
func Open(path string) (string, io.ReadCloser, error) {
	if path == "-" {
		return stdinName, io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", nil, exit.Usage(err)
	}
	return path, file, nil
}

// Input is a matrix, or the reason why there is none, with its index in the run.
type Input struct {
	read.Input
	Index int64
}

// Place returns the file and line of the input.
func (in Input) Place() string { return in.File + ":" + strconv.Itoa(in.Line) }

// Bytes estimates the memory that the input holds.
func (in Input) Bytes() int {
	if in.Matrix == nil {
		return 0
	}
	return 16 * in.Matrix.Size() * in.Matrix.Size()
}

// Opener is the type of Open.
type Opener func(path string) (name string, file io.ReadCloser, err error)

// Concat yields the items of one file after another, and then io.EOF. It opens each
// when its turn comes, and reads it by the function that start returns.
func Concat[T any](paths []string, open Opener, start func(name string, file io.Reader) func() (T, error)) func() (T, error) {
	var file io.Closer
	var next func() (T, error)
	return func() (item T, err error) {
		for next != nil || len(paths) > 0 {
			if next == nil {
				name, opened, err := open(paths[0])
				if err != nil {
					return item, err
				}
				paths, file, next = paths[1:], opened, start(name, opened)
			}
			if item, err = next(); !errors.Is(err, io.EOF) {
				return item, err
			}
			next = nil
			if err := file.Close(); err != nil {
				return item, err
			}
		}
		return item, io.EOF
	}
}

// Stream yields the inputs of one shard of a list of files.
type Stream struct {
	// Options may change until the first call of Next.
	Options read.Options

	paths []string
	shard flagtype.Shard
	next  func() (read.Input, error)
	count int64
}

// NewStream checks that the files exist.
func NewStream(args []string, options read.Options, part flagtype.Shard) (*Stream, error) {
	paths, err := CheckPaths(args)
	s := &Stream{paths: paths, Options: options, shard: part}
	s.next = Concat(paths, Open, s.start)
	return s, err
}

func (s *Stream) start(name string, file io.Reader) func() (read.Input, error) {
	return read.New(name, file, s.Options).Next
}

// Next returns io.EOF after the last input.
func (s *Stream) Next() (Input, error) {
	for {
		in, err := s.next()
		index := s.count
		s.count++
		if err != nil || s.shard.Holds(index) {
			return Input{in, index}, err
		}
	}
}

// ReadsStdin reports whether one of the files is standard input.
func (s *Stream) ReadsStdin() bool { return slices.Contains(s.paths, "-") }

// Count reads the files a second time to count the inputs, for the progress
// bar. It returns 0 if one of them, such as a pipe, can be read only once.
func (s *Stream) Count() int64 {
	again := Stream{shard: s.shard, next: Concat(s.paths, reopenPath, s.start)}
	for total := int64(0); ; total++ {
		if _, err := again.Next(); errors.Is(err, io.EOF) {
			return total
		} else if err != nil {
			return 0
		}
	}
}

// reopenPath is Open for a regular file that is being read elsewhere.
func reopenPath(path string) (string, io.ReadCloser, error) {
	info, err := os.Stat(path)
	if path == "-" {
		info, err = os.Stdin.Stat()
	}
	switch {
	case err != nil || !info.Mode().IsRegular():
		return "", nil, errors.ErrUnsupported
	case path == "-":
		return stdinName, io.NopCloser(io.NewSectionReader(os.Stdin, 0, info.Size())), nil
	}
	return Open(path)
}
