// Package outfile keeps a result file safe through kills and restarts.
//
// A file only ever grows by appending, or is replaced whole by a rename. So
// after a kill at any moment it holds a prefix of the records, of which only
// the last may be torn. An error that is marked as usage has left the file untouched.
package outfile

import (
	"errors"
	"io"
	"os"
	"syscall"
	"time"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/internal/record"
)

// File is a result file with this process as its only writer.
type File struct {
	path    string
	file    *os.File
	regular bool
}

// Open opens or creates a file for appending. Unless the run is resumed, the
// file must be empty. Devices and pipes are taken as they are.
func Open(path string, resume bool) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		if resume {
			return nil, exit.Usagef("cannot resume %s: it is not a regular file", path)
		}
		file, err := os.OpenFile(path, os.O_WRONLY, 0)
		return &File{path: path, file: file}, err
	}
	file, err := openLocked(path)
	if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	if err == nil && info.Size() > 0 && !resume {
		err = exit.Usagef("%s exists already; continue it with --resume, or remove it", path)
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return &File{path: path, file: file, regular: true}, nil
}

// openLocked takes a lock that the kernel drops however the process ends.
func openLocked(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, err
	}
	switch err = lock(file, lockPatience); {
	case errors.Is(err, syscall.EWOULDBLOCK), err == nil && !isAt(file, path):
		err = exit.Usagef("another cospec is writing to %s", path)
	case errors.Is(err, errors.ErrUnsupported), errors.Is(err, syscall.ENOLCK):
		err = nil // some cluster file systems are mounted without locks
	}
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return file, nil
}

// lockPatience lets a run resume straight after a kill. The lock lasts until the
// killed process is gone, and with it any child between its fork and its exec.
const lockPatience = 250 * time.Millisecond

func lock(file *os.File, patience time.Duration) error {
	for deadline := time.Now().Add(patience); ; time.Sleep(5 * time.Millisecond) {
		err := syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
		if !errors.Is(err, syscall.EWOULDBLOCK) || time.Now().After(deadline) {
			return err
		}
	}
}

// isAt is false if a Rewrite replaced the file between its opening and its locking.
func isAt(file *os.File, path string) bool {
	opened, errOpened := file.Stat()
	named, errNamed := os.Stat(path)
	return errOpened == nil && errNamed == nil && os.SameFile(opened, named)
}

// Path returns the name that the file was opened by.
func (f *File) Path() string { return f.path }

func (f *File) Write(text []byte) (int, error) { return f.file.Write(text) }

// Close makes the records durable, which is when a full disk may first show.
func (f *File) Close() error {
	var err error
	if f.regular {
		err = f.file.Sync()
	}
	return errors.Join(err, f.file.Close())
}

func (f *File) records() *record.Reader {
	return record.NewReader(f.path, f.Contents())
}

// Replay shows each whole record to visit, which may refuse it with a reason.
// Only when all are accepted does it repair a torn last line.
func (f *File) Replay(visit func(*record.Record) (refusal string, err error)) error {
	reader := f.records()
	for terminated := true; ; {
		r, err := reader.Next()
		var fault *record.LineError
		switch {
		case errors.Is(err, io.EOF) && terminated:
			return nil
		case errors.Is(err, io.EOF):
			_, err = f.file.WriteString("\n")
			return err
		case errors.As(err, &fault) && fault.Torn:
			return f.file.Truncate(reader.Offset() - int64(len(reader.Bytes())))
		case errors.As(err, &fault):
			return exit.Usagef("cannot resume: %v", err)
		case err != nil:
			return err
		}
		if refusal, err := visit(r); refusal != "" {
			return exit.Usagef("cannot resume: %s:%d: %s", f.path, reader.Line(), refusal)
		} else if err != nil {
			return err
		}
		terminated = reader.Bytes()[len(reader.Bytes())-1] == '\n'
	}
}
