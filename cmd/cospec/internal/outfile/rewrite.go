package outfile

import (
	"bufio"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"

	"github.com/cospec/cospec/internal/record"
)

// Span places a record in the file.
type Span struct {
	Line       int
	start, end int64
}

// Rewrite replaces some records of a File in a copy, which Commit puts in its
// place. One goroutine may call Next while another calls Replace.
type Rewrite struct {
	original *File
	reader   *record.Reader
	target   string
	draft    *os.File
	buffer   *bufio.Writer
	copied   int64
}

// Rewrite starts a copy beside the file. One that a killed run left is reused.
func (f *File) Rewrite() (*Rewrite, error) {
	target, err := filepath.EvalSymlinks(f.path)
	if err != nil {
		return nil, err
	}
	info, err := f.file.Stat()
	if err != nil {
		return nil, err
	}
	draft, err := openLocked(filepath.Join(filepath.Dir(target), "."+filepath.Base(target)+".cospec-retry"))
	if err != nil {
		return nil, err
	}
	w := &Rewrite{original: f, reader: f.records(), target: target, draft: draft, buffer: bufio.NewWriterSize(draft, 1<<16)}
	if err := errors.Join(draft.Truncate(0), draft.Chmod(info.Mode())); err != nil {
		return nil, errors.Join(err, w.discard())
	}
	return w, nil
}

// Next returns the next record of the original, or io.EOF.
func (w *Rewrite) Next() (*record.Record, Span, error) {
	r, err := w.reader.Next()
	end := w.reader.Offset()
	return r, Span{Line: w.reader.Line(), start: end - int64(len(w.reader.Bytes())), end: end}, err
}

// Replace puts a line in place of a record. Calls must follow the order of the file.
func (w *Rewrite) Replace(old Span, line []byte) error {
	if err := w.copyTo(old.start); err != nil {
		return err
	}
	w.copied = old.end
	_, err := w.buffer.Write(line)
	return err
}

func (w *Rewrite) copyTo(offset int64) error {
	n, err := io.Copy(w.buffer, io.NewSectionReader(w.original.file, w.copied, offset-w.copied))
	w.copied += n
	return err
}

// Commit keeps the replacements so far, and every other record as it was. If it
// fails, the original is unchanged.
func (w *Rewrite) Commit() error {
	err := w.copyTo(math.MaxInt64)
	if err == nil {
		err = errors.Join(w.buffer.Flush(), w.draft.Sync())
	}
	if err == nil {
		err = os.Rename(w.draft.Name(), w.target)
	}
	if err != nil {
		return errors.Join(err, w.discard())
	}
	replaced := w.original.file
	w.original.file = w.draft
	return replaced.Close()
}

func (w *Rewrite) discard() error { return errors.Join(os.Remove(w.draft.Name()), w.draft.Close()) }
