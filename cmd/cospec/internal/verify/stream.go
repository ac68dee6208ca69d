package verify

import (
	"errors"
	"fmt"
	"io"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/inputs"
	"github.com/cospec/cospec/cmd/cospec/internal/limits"
	"github.com/cospec/cospec/internal/record"
)

// line is one line of a result file. Its fault is marked as usage if the line
// could not be read, and is an unfinished if a limit stopped its check. Any other
// fault shows the record to be wrong.
type line struct {
	place  string
	record *record.Record
	mates  int
	fault  error
}

// growth is the memory that a parsed record takes for each byte of its line: an entry
// of four bytes, such as "0" with its comma, becomes a string and a number of 16 each.
const growth = 8

// stream yields the lines of a list of result files.
type stream struct {
	paths  []string
	limits *limits.Limits
	file   io.Closer
	reader *record.Reader
}

// next returns a line with the memory that it holds, or io.EOF after the last.
func (s *stream) next() (line, int, error) {
	for s.reader != nil || len(s.paths) > 0 {
		if s.reader == nil {
			name, file, err := inputs.Open(s.paths[0])
			if err != nil {
				return line{}, 0, err
			}
			s.paths, s.file, s.reader = s.paths[1:], file, record.NewReader(name, file)
			s.reader.Longest = s.limits.SearchMemory() / growth
		}
		r, err := s.reader.Next()
		var fault *record.LineError
		switch {
		case err == nil:
			return line{place: fmt.Sprintf("%s:%d", s.reader.Name(), s.reader.Line()), record: r}, 4 * len(s.reader.Bytes()), nil
		case errors.As(err, &fault) && fault.TooLong:
			_, message := s.limits.Stopped(algorithm.ErrMemory)
			return line{fault: unfinished{fmt.Errorf("%w: not checked, %s", err, message)}}, 0, nil
		case errors.As(err, &fault) && fault.Misshapen:
			return line{fault: err}, 0, nil
		case errors.As(err, &fault):
			return line{fault: exit.Usage(err)}, 0, nil
		case errors.Is(err, io.EOF):
			s.reader, err = nil, s.file.Close()
		}
		if err != nil {
			return line{}, 0, err
		}
	}
	return line{}, 0, io.EOF
}
