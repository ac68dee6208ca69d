package record

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
)

// LineError reports a line that is not a record. Reading may go on after it.
type LineError struct {
	File   string
	Line   int
	Reason string
	// Torn marks the start of a record that the file ends within, as a killed
	// writer leaves it.
	Torn bool
	// Misshapen marks a record whose matrices do not fit together.
	Misshapen bool
	// TooLong marks a line that was passed over for Reader.Longest.
	TooLong bool
}

func (e *LineError) Error() string { return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Reason) }

// Reader streams the records of one file in constant memory.
type Reader struct {
	// Longest, if not 0, bounds the bytes of a line that is kept and parsed.
	Longest int64

	name   string
	source *bufio.Reader
	text   []byte
	line   int
	offset int64
}

// NewReader reads records from r; name is used in errors.
func NewReader(name string, r io.Reader) *Reader {
	return &Reader{name: name, source: bufio.NewReaderSize(r, 1<<16)}
}

// Next returns the next record, passing over blank lines. Its error is io.EOF
// at the end, a *LineError, or a failure to read.
func (r *Reader) Next() (*Record, error) {
	for {
		if err := r.readLine(); err != nil {
			return nil, err
		}
		if len(bytes.TrimSpace(r.text)) == 0 {
			continue
		}
		record, err := parse(r.text)
		if err == nil {
			return record, nil
		}
		fault := &LineError{File: r.name, Line: r.line, Reason: err.Error(), Misshapen: record != nil}
		if isTorn(r.text) {
			fault.Torn, fault.Reason = true, "the file ends in the middle of a record"
		}
		return nil, fault
	}
}

// Name returns the name of the file.
func (r *Reader) Name() string { return r.name }

// Line returns the number of the line that Next read last, counted from 1.
func (r *Reader) Line() int { return r.line }

// Bytes returns that line with its line feed, if any. Next overwrites it.
func (r *Reader) Bytes() []byte { return r.text }

// Offset returns the position in the file just past that line.
func (r *Reader) Offset() int64 { return r.offset }

func (r *Reader) readLine() error {
	r.text = r.text[:0]
	for length := int64(0); ; {
		part, err := r.source.ReadSlice('\n')
		length += int64(len(part))
		tooLong := r.Longest > 0 && length > r.Longest
		if !tooLong {
			r.text = append(r.text, part...)
		}
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil && (!errors.Is(err, io.EOF) || length == 0) {
			return err
		}
		r.line++
		r.offset += length
		if tooLong {
			return &LineError{File: r.name, Line: r.line, Reason: fmt.Sprintf("a line of %d bytes", length), TooLong: true}
		}
		return nil
	}
}

func isTorn(line []byte) bool {
	if line[len(line)-1] == '\n' || json.Valid(line) {
		return false
	}
	// After a power cut the unwritten end of a file may read as zeros.
	line = bytes.TrimRight(line, "\x00")
	opening := []byte(`{"schema":`)
	return bytes.HasPrefix(line, opening) || bytes.HasPrefix(opening, line)
}

// parse reads one record, and returns it even if it is misshapen. Members that
// a later release has added are ignored.
func parse(line []byte) (*Record, error) {
	if !bytes.HasPrefix(bytes.TrimSpace(line), []byte("{")) {
		return nil, errors.New("not a result record; cospec mates --format json writes them")
	}
	r := &Record{Index: -1}
	err := json.Unmarshal(line, r)
	var mismatch *json.UnmarshalTypeError
	switch {
	case r.Schema > Schema:
		return nil, fmt.Errorf("the record has schema %d, which needs a later release of cospec", r.Schema)
	case errors.As(err, &mismatch):
		return nil, fmt.Errorf("not a result record: %q holds an unexpected %s", mismatch.Field, mismatch.Value)
	case err != nil:
		return nil, fmt.Errorf("not a result record: %w", err)
	case r.Schema < 1:
		return nil, errors.New(`not a result record: it has no "schema"`)
	case r.Index < 0 && bytes.Contains(line, []byte(`"command":"realize"`)):
		return nil, errors.New("not a result record, but an answer of cospec realize; cospec realize --merge rechecks its graphs")
	case r.Index < 0:
		return nil, errors.New(`the record has no "index" of 0 or more`)
	case !slices.Contains(Statuses, r.Status):
		return nil, fmt.Errorf("the record has the unknown status %q", r.Status)
	case r.Status != Error && len(r.Matrix) == 0:
		return nil, errors.New(`the record has no "matrix"`)
	}
	return r, r.checkShapes()
}

// checkShapes lets every reader of a record index its matrices freely.
func (r *Record) checkShapes() error {
	n := len(r.Matrix)
	fits := func(m Matrix) bool {
		return len(m) == n && !slices.ContainsFunc(m, func(row []string) bool { return len(row) != n })
	}
	if !fits(r.Matrix) {
		return fmt.Errorf("record %d: the matrix is not square", r.Index)
	}
	for i, m := range r.Mates {
		if n == 0 || !fits(m.Y) || m.Q != nil && !fits(m.Q) || m.T != nil && !fits(m.T) {
			return fmt.Errorf("record %d: a matrix of mate %d is missing or not %d by %d", r.Index, i+1, n, n)
		}
	}
	for i, q := range r.AllConjugators {
		if !fits(q) {
			return fmt.Errorf("record %d: conjugator %d is not %d by %d", r.Index, i+1, n, n)
		}
	}
	return nil
}
