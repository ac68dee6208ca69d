// Package read turns a stream of matrices and graphs, in the forms that users
// have them, into checked symmetric matrices.
//
// Every token is accounted for: as data, as known syntax, or as a comment or a
// title where one may stand. Anything else refuses its input, and the whole of
// that input is passed over. The way of an input is:
//
//  1. Bytes become lines of bounded length (decode, lines, limits).
//  2. The first line chooses a reader (recognize, foreign). Titles and lone numbers
//     wait for the input below them (heading).
//  3. The reader yields rows of cells, or vertices and edges.
//  4. Those become a matrix (entry, matrix, graph), and the heading must agree with it.
//
// The readers, by their files:
//
//	one line   jsonline, graph6lines, nauty
//	brackets   brackets finds the value, and tree parses it; value, calls, printed,
//	           graphvalue and graphnodes give it a meaning
//	tables     cells splits a row, and table finds the end; labels, panels, edges
//	           and counted give it a meaning
//	the rest   one file each, as dot, gml and pajek
//
// No reader waits for a line that its input does not need.
package read

import (
	"bufio"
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
	formatAuto       = "auto"
	formatMatrix     = "matrix" // brackets, a table or LaTeX, and never a list of edges
	formatJSON       = "json"
	formatTable      = "table"
	formatMarket     = "mtx"
	formatGraph6     = "graph6"
	formatSparse     = "sparse6"
	formatEdges      = "edges"      // the vertices are the labels that occur, and weights are entries
	formatEdges0     = "edges0"     // the same, but the vertices are 0 up to the largest label
	formatEdges1     = "edges1"     // the same from 1
	formatUnweighted = "unweighted" // as edges, but weights are ignored
	formatLists      = "lists"
	formatDOT        = "dot"
	formatGML        = "gml"
	formatGraphML    = "graphml"
	formatDIMACS     = "dimacs"
	formatPajek      = "pajek"
)

// Formats lists the values of Options.Format.
var Formats = []string{formatAuto, formatMatrix, formatJSON, formatTable, formatMarket, formatGraph6, formatSparse,
	formatEdges, formatEdges0, formatEdges1, formatUnweighted, formatLists, formatDOT, formatGML, formatGraphML, formatDIMACS, formatPajek}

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
	// MaxMemory is the limit of the whole run, or 0. One input may take a third of it.
	MaxMemory int64
	// Field gives radicals in the entries their meaning.
	Field *algorithm.Field
	// GraphsOnly asks for Input.Graph6 in place of Input.Matrix. Whatever is not a
	// simple graph or its adjacency matrix is then refused, and Matrix is ignored.
	GraphsOnly bool
}

// Input is one matrix, or one bad input.
type Input struct {
	Matrix *algorithm.Matrix
	// Graph6 is the graph under Options.GraphsOnly. It may be a slice of a larger buffer.
	Graph6 string
	// Vertices has the input's own name for each row, or is nil if it names none.
	Vertices []string
	File     string
	Line     int // where it starts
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
	meter   meter

	ready []Input // parsed, and returned up to taken
	taken int
	// pending is a stack of steps that go on with a list, so that its inputs are
	// not all in memory at once.
	pending []func()

	above  heading
	before history
	note   string // for the input at hand

	scratch scratch
}

// history is what the inputs so far say about the next one.
type history struct {
	count   int
	running int  // the running number to expect, or 0
	larger  bool // some input had more than one row, or was refused
	// The rest is about the last input alone.
	size    int
	shape   shape
	titled  bool
	title   string
	refused bool
}

// shape is how an input was laid out, where that matters to the lines after it.
type shape int

const (
	anyShape shape = iota
	oneLine        // words directly below it are a damaged input, not a title
	counted        // "n m" and m edges
	inLaTeX        // words below it are the document's
)

// New returns a Reader whose messages call the stream name.
func New(name string, r io.Reader, o Options) *Reader {
	o.Format = cmp.Or(o.Format, formatAuto)
	o.MaxSize, o.MaxDigits = cmp.Or(o.MaxSize, DefaultMaxSize), cmp.Or(o.MaxDigits, DefaultMaxDigits)
	l := &lines{source: bufio.NewReaderSize(r, chunkBytes), longest: o.longestLine()}
	if !slices.Contains(Formats, o.Format) {
		l.decoded, l.err = true, fmt.Errorf("the input format %q is not one of %s", o.Format, strings.Join(Formats, ", "))
	}
	return &Reader{name: name, options: o, lines: l, meter: meter{limit: o.memoryLimit()}}
}

// Next returns the next input. The error is io.EOF at the end, or a failure of I/O.
func (r *Reader) Next() (Input, error) {
	for r.taken == len(r.ready) {
		r.ready, r.taken = r.ready[:0], 0
		if err := r.step(); err != nil {
			return Input{}, err
		}
	}
	in := r.ready[r.taken]
	r.ready[r.taken] = Input{}
	r.taken++
	return in, nil
}

// step reads on, which may make inputs ready.
func (r *Reader) step() error {
	if last := len(r.pending) - 1; last >= 0 {
		resume := r.pending[last]
		r.pending = r.pending[:last]
		resume()
	} else if first, ok := r.lines.nextContent(); ok {
		r.startMeter()
		r.dispatch(first)
	} else {
		return r.finish()
	}
	if err := r.lines.err; err != nil && !errors.Is(err, io.EOF) {
		// The stream broke inside this input, so what was read of it proves nothing.
		r.ready, r.pending, r.above, r.lines.unread = r.ready[:0], nil, heading{}, nil
	}
	return nil
}

// later makes step the next thing to do, once the inputs that are ready have been taken.
func (r *Reader) later(step func()) { r.pending = append(r.pending, step) }

// finish queues what the end of the stream shows to be wrong, or returns why it ended.
func (r *Reader) finish() error {
	bad, isFault := errors.AsType[*fault](r.lines.err)
	switch {
	case isFault:
		r.lines.err = io.EOF
		r.refuse(bad)
	case !errors.Is(r.lines.err, io.EOF):
		return r.lines.err
	case r.above.present:
		r.closeHeading()
	case r.before.count == 0:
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

func asFault(line int, err error) *fault {
	if err == nil {
		return nil
	}
	return &fault{line, err.Error()}
}

// parsed is what a reader makes of one input.
type parsed struct {
	line, size int
	matrix     *algorithm.Matrix
	graph6     string
	vertices   []string
	isGraph    bool
}

// emit queues the outcome of an input.
func (r *Reader) emit(p parsed, f *fault) {
	if f == nil && r.above.present {
		f = r.accountForHeading(p.size)
	}
	if f != nil {
		r.refuse(f)
		return
	}
	in := Input{Matrix: p.matrix, Graph6: p.graph6, Vertices: p.vertices, File: r.name, Line: p.line, IsGraph: p.isGraph}
	if r.note != "" {
		in.Note = fmt.Sprintf("%s:%d: %s", r.name, p.line, r.note)
	}
	r.before.size, r.before.larger = p.size, r.before.larger || p.size > 1
	r.queue(in)
}

func (r *Reader) refuse(f *fault) {
	r.queue(Input{File: r.name, Line: f.line, Err: fmt.Errorf("%s:%d: %w", r.name, f.line, f)})
}

func (r *Reader) queue(in Input) {
	r.ready = append(r.ready, in)
	r.before.count++
	r.before.refused, r.before.larger, r.before.title = in.Err != nil, r.before.larger || in.Err != nil, r.above.last.text
	r.before.titled, r.note = r.above.present && in.Err == nil, ""
	if r.above.present {
		r.above = heading{}
	}
}

// remark adds to what the user is told about the input at hand.
func (r *Reader) remark(format string, args ...any) {
	if r.note != "" {
		r.note += "; also, "
	}
	r.note += fmt.Sprintf(format, args...)
}

func (r *Reader) isAuto() bool { return r.options.Format == formatAuto }

// wantsEdges reports whether the user has said that rows are edges.
func (r *Reader) wantsEdges() bool {
	return strings.HasPrefix(r.options.Format, formatEdges) || r.options.Format == formatUnweighted
}

// wantsMatrix reports whether the user has said that rows are no edges.
func (r *Reader) wantsMatrix() bool {
	return r.options.Format == formatMatrix || r.options.Format == formatTable
}
