package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/cospec/cospec/internal/record"
)

// recordStream yields the lines of a list of result files.
type recordStream struct {
	paths  []string
	file   io.Closer
	reader *record.Reader
}

// next returns a line with the memory that it holds, or io.EOF after the last.
func (s *recordStream) next() (recheck, int, error) {
	for s.reader != nil || len(s.paths) > 0 {
		if s.reader == nil {
			name, file, err := openPath(s.paths[0])
			if err != nil {
				return recheck{}, 0, err
			}
			s.paths, s.file, s.reader = s.paths[1:], file, record.NewReader(name, file)
		}
		r, err := s.reader.Next()
		var fault *record.LineError
		switch {
		case err == nil:
			return recheck{place: fmt.Sprintf("%s:%d", s.reader.Name(), s.reader.Line()), record: r}, 4 * len(s.reader.Bytes()), nil
		case errors.As(err, &fault) && fault.Misshapen:
			return recheck{fault: err}, 0, nil
		case errors.As(err, &fault):
			return recheck{fault: usageError{err}}, 0, nil
		case errors.Is(err, io.EOF):
			s.reader, err = nil, s.file.Close()
		}
		if err != nil {
			return recheck{}, 0, err
		}
	}
	return recheck{}, 0, io.EOF
}
