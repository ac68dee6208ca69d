package outfile

import (
	"io"
	"math"
)

// Contents reads the file from its start.
func (f *File) Contents() io.Reader { return io.NewSectionReader(f.file, 0, math.MaxInt64) }

// IsRegular reports whether the file can be replaced, as a pipe cannot.
func (f *File) IsRegular() bool { return f.regular }

// Replace puts text in place of all that the file holds. A kill leaves one or the other.
func (f *File) Replace(text []byte) error {
	w, err := f.Rewrite()
	if err != nil {
		return err
	}
	// The buffer keeps an error for Commit.
	_, _ = w.buffer.Write(text)
	w.copied = math.MaxInt64
	return w.Commit()
}
