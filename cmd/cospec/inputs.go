package main

import (
	"errors"
	"io"
	"io/fs"
	"math"
	"os"
	"strconv"

	"github.com/spf13/cobra"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/outfile"
	"github.com/cospec/cospec/cmd/cospec/internal/read"
)

// stdinName stands for standard input in messages.
const stdinName = "stdin"

func declareInputFlags(cmd *cobra.Command, o *read.Options) {
	*o = read.Options{Matrix: algorithm.Adjacency, Format: "auto", MaxSize: read.DefaultMaxSize, MaxDigits: read.DefaultMaxDigits}
	addChoice(cmd, &o.Matrix, "matrix", "the matrix taken of a graph",
		algorithm.Adjacency, algorithm.Laplacian, algorithm.Signless, algorithm.Seidel, algorithm.Distance)
	addChoice(cmd, &o.Format, "input-format", "the input", read.Formats...)
	cmd.Flags().Var(count[int]{&o.MaxSize, math.MaxInt32}, "max-size", "refuse a matrix with more rows")
	cmd.Flags().Var(count[int]{&o.MaxDigits, math.MaxInt32}, "max-digits", "refuse an entry with more digits")
}

// checkPaths returns the files that the arguments name, with "-" for standard
// input. A missing file would shift every later index, so it stops the run at once.
func checkPaths(args []string) ([]string, error) {
	if len(args) == 0 {
		return []string{"-"}, nil
	}
	for _, path := range args {
		if path == "-" {
			continue
		}
		info, err := os.Stat(path)
		if fault, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, usageErrorf("%s: %w", path, fault.Err)
		} else if err == nil && info.IsDir() {
			return nil, usageErrorf("%s is a directory, not a file", path)
		}
	}
	return args, nil
}

// openPath opens one of the paths of checkPaths, and names it for messages.
func openPath(path string) (string, io.ReadCloser, error) {
	if path == "-" {
		return stdinName, io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", nil, usageError{err}
	}
	return path, file, nil
}

// input is a matrix, or the reason why there is none, with its index in the run.
type input struct {
	read.Input
	index int64
	// replaces is the record that --retry-timeouts took the matrix from.
	replaces outfile.Span
}

func (in input) place() string { return in.File + ":" + strconv.Itoa(in.Line) }

// bytes estimates the memory that the input holds.
func (in input) bytes() int {
	if in.Matrix == nil {
		return 0
	}
	return 16 * in.Matrix.Size() * in.Matrix.Size()
}

// inputStream yields the inputs of one shard of a list of files.
type inputStream struct {
	paths   []string
	options read.Options
	shard   shard
	open    func(path string) (string, io.ReadCloser, error)

	opened int
	file   io.Closer
	reader *read.Reader
	index  int64
}

func newInputStream(args []string, options read.Options, part shard) (*inputStream, error) {
	paths, err := checkPaths(args)
	return &inputStream{paths: paths, options: options, shard: part, open: openPath}, err
}

// next returns io.EOF after the last input.
func (s *inputStream) next() (input, error) {
	for {
		if s.reader == nil {
			if s.opened == len(s.paths) {
				return input{}, io.EOF
			}
			name, file, err := s.open(s.paths[s.opened])
			if err != nil {
				return input{}, err
			}
			s.opened++
			s.file, s.reader = file, read.New(name, file, s.options)
		}
		in, err := s.reader.Next()
		if errors.Is(err, io.EOF) {
			s.reader, err = nil, s.file.Close()
		} else if err == nil {
			if s.index++; s.shard.holds(s.index - 1) {
				return input{Input: in, index: s.index - 1}, nil
			}
		}
		if err != nil {
			return input{}, err
		}
	}
}

// count reads the files a second time to count the inputs, for the progress
// bar. It returns 0 if one of them, such as a pipe, can be read only once.
func (s *inputStream) count() int64 {
	again := inputStream{paths: s.paths, options: s.options, shard: s.shard, open: reopenPath}
	for total := int64(0); ; total++ {
		if _, err := again.next(); errors.Is(err, io.EOF) {
			return total
		} else if err != nil {
			return 0
		}
	}
}

// reopenPath is openPath for a regular file that is being read elsewhere.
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
	return openPath(path)
}
