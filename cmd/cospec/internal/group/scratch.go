package group

import (
	"fmt"
	"os"
	"sync"
)

// scratch is a temporary file that is made on its first use. It has no name, so it
// goes however the process ends.
type scratch struct {
	once sync.Once
	file *os.File
	err  error
}

func (s *scratch) WriteAt(bytes []byte, offset int64) (n int, err error) {
	s.once.Do(func() {
		if s.file, s.err = os.CreateTemp("", "cospec-group-"); s.err == nil {
			s.err = os.Remove(s.file.Name())
		}
	})
	if err = s.err; err == nil {
		n, err = s.file.WriteAt(bytes, offset)
	}
	if err != nil {
		return n, fmt.Errorf("%w; set TMPDIR to a folder with room, or raise --max-memory", err)
	}
	return n, nil
}

func (s *scratch) ReadAt(bytes []byte, offset int64) (int, error) {
	return s.file.ReadAt(bytes, offset)
}

// close may meet workers of a stopped run, which then fail harmlessly.
func (s *scratch) close() {
	s.once.Do(func() { s.err = os.ErrClosed })
	if s.file != nil {
		_ = s.file.Close() // nothing in it is needed
	}
}
