// Package read turns a stream of matrices and graphs, in the forms that users
// have them, into checked symmetric matrices.
//
// One step decodes bytes into lines. The first line of each input chooses a
// reader, and every reader but those of graphs yields a grid of cells for one
// last step to convert. No reader asks for a line that its input does not need.
package read

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/cospec/cospec/algorithm"
)

// The values of Options.Format.
const (
	formatAuto   = "auto"
	formatMatrix = "matrix" // brackets, a table or LaTeX, and never a list of edges
	formatJSON   = "json"
	formatTable  = "table"
	formatMarket = "mtx"
	formatGraph6 = "graph6"
	formatSparse = "sparse6"
	formatEdges  = "edges"  // the vertices are the labels that occur
	formatEdges0 = "edges0" // the vertices are 0 up to the largest label
	formatEdges1 = "edges1" // the vertices are 1 up to the largest label
	formatLists  = "lists"
	formatDOT    = "dot"
)

// Formats lists the values of Options.Format.
var Formats = []string{formatAuto, formatMatrix, formatJSON, formatTable, formatMarket,
	formatGraph6, formatSparse, formatEdges, formatEdges0, formatEdges1, formatLists, formatDOT}

// The limits that apply where Options leaves them 0.
const (
	DefaultMaxSize   = 1000
	DefaultMaxDigits = 1000
)

// Options control a Reader. The zero value recognizes the format from the content.
type Options struct {
	Format string
	// Matrix is the matrix to take of a graph, or of an adjacency matrix.
	Matrix             algorithm.GraphMatrix
	MaxSize, MaxDigits int
	// Field gives radicals in the entries their meaning.
	Field *algorithm.Field
}

// Input is one matrix, or one bad input.
type Input struct {
	Matrix *algorithm.Matrix
	File   string
	Line   int // where it starts
	// IsGraph is set if Matrix is the Options.Matrix of a simple graph.
	IsGraph bool
	// Note, if not empty, says how an input that could be read in two ways was
	// read, as "file:line: text". The user must see it.
	Note string
	// Err says why the input is bad, as "file:line: cause". Matrix is then nil.
	Err error
}

// Reader reads the inputs of one stream in order.
type Reader struct {
	name    string
	options Options
	lines   *lines
	ready   []Input // parsed and not yet returned
	started bool    // whether anything has been returned
	// oneLine is set while the inputs have had a line each; stray text among
	// such inputs is a bad input and not a title.
	oneLine bool
	title   line // a title that no input has followed yet
	note    string
	scratch jsonScratch
}

// New returns a Reader whose messages call the stream name.
func New(name string, r io.Reader, o Options) *Reader {
	o.Format = cmp.Or(o.Format, formatAuto)
	o.MaxSize, o.MaxDigits = cmp.Or(o.MaxSize, DefaultMaxSize), cmp.Or(o.MaxDigits, DefaultMaxDigits)
	return &Reader{name: name, options: o, lines: newLines(r, o)}
}

// Next returns the next input. The error is io.EOF at the end, or a failure of I/O.
func (r *Reader) Next() (Input, error) {
	if !slices.Contains(Formats, r.options.Format) {
		return Input{}, fmt.Errorf("the input format %q is not one of %s", r.options.Format, strings.Join(Formats, ", "))
	}
	r.ready = slices.Delete(r.ready, 0, min(1, len(r.ready)))
	for len(r.ready) == 0 {
		if first, ok := r.lines.next(); !ok {
			if err := r.finish(); err != nil {
				return Input{}, err
			}
		} else if r.dispatch(first); r.lines.err != nil && !errors.Is(r.lines.err, io.EOF) {
			// The stream broke inside this input, so what was read of it proves nothing.
			r.ready, r.title = r.ready[:0], line{}
		}
	}
	r.started = true
	return r.ready[0], nil
}

// finish queues what the end of the stream shows to be wrong, or returns why it ended.
func (r *Reader) finish() error {
	var bad *fault
	switch {
	case errors.As(r.lines.err, &bad):
		r.lines.err = io.EOF
		r.refuse(bad)
	case !errors.Is(r.lines.err, io.EOF):
		return r.lines.err
	case r.title.number > 0:
		r.refuse(unrecognized(r.title))
	case !r.started:
		r.refuse(faultAt(1, "the input is empty: it holds no matrix or graph"))
	default:
		return io.EOF
	}
	return nil
}

// fault is what is wrong with an input, and where.
type fault struct {
	line  int
	cause string
}

func (f *fault) Error() string { return f.cause }

func faultAt(line int, format string, args ...any) *fault {
	return &fault{line, fmt.Sprintf(format, args...)}
}

func (r *Reader) refuse(f *fault) {
	r.ready = append(r.ready, Input{File: r.name, Line: f.line, Err: fmt.Errorf("%s:%d: %w", r.name, f.line, f)})
	r.title, r.note = line{}, ""
}

// parsed is what a reader makes of one input.
type parsed struct {
	matrix  *algorithm.Matrix
	isGraph bool
}

// emit queues the outcome of the input that starts on a line.
func (r *Reader) emit(start int, p parsed, f *fault) {
	if f == nil && factorAbove().MatchString(r.title.text) {
		f = faultAt(r.title.number, "the matrix has a factor before it; multiply it out, as --format json does")
	}
	if f != nil {
		r.refuse(f)
		return
	}
	in := Input{Matrix: p.matrix, File: r.name, Line: start, IsGraph: p.isGraph}
	if r.note != "" {
		in.Note = fmt.Sprintf("%s:%d: %s", r.name, start, r.note)
	}
	r.ready = append(r.ready, in)
	r.title, r.note = line{}, ""
}

func (r *Reader) checkSize(line, n int) *fault {
	if n > r.options.MaxSize {
		return faultAt(line, "size %d is above the limit of %d; raise it with --max-size", n, r.options.MaxSize)
	}
	return nil
}
