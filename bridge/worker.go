package bridge

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
)

// worker is the parent's handle on a worker process.
type worker struct {
	channel
	process *exec.Cmd
	pipes   []io.Closer
	output  transcript
	version string
}

// startWorker returns a worker that is ready for a request.
func startWorker(ctx context.Context) (*worker, error) {
	for {
		w := &worker{}
		if err := w.launch(); err != nil {
			return nil, fmt.Errorf("cannot start a process for PARI: %w", err)
		}
		greeting, err := w.await(ctx, w.receive)
		switch {
		case err == nil && greeting.kind == done:
			w.version = greeting.text
			return w, nil
		case err == nil:
			w.stop()
			return nil, errors.New(greeting.text)
		case !w.wasInterrupted():
			return nil, err
		}
	}
}

// wasInterrupted reports whether a stopped worker died of a signal to the whole
// job, which can only happen before it begins to ignore them.
func (w *worker) wasInterrupted() bool {
	if w.process.ProcessState == nil {
		return false
	}
	status, _ := w.process.ProcessState.Sys().(syscall.WaitStatus)
	return status.Signal() == syscall.SIGINT || status.Signal() == syscall.SIGTERM
}

// launch gives the process a pipe for every file, so that it needs no /dev/null.
func (w *worker) launch() error {
	path, err := ownExecutable()
	if err != nil {
		return err
	}
	var readers, writers [3]*os.File
	for i := range readers {
		if readers[i], writers[i], err = os.Pipe(); err != nil {
			closeAll(readers[0], writers[0], readers[1], writers[1])
			return err
		}
	}
	const lifeline, requests, replies = 0, 1, 2
	defer closeAll(readers[lifeline], readers[requests], writers[replies])
	w.pipes = []io.Closer{writers[lifeline], writers[requests], readers[replies]}
	w.channel = newChannel(readers[replies], writers[requests])
	w.process = &exec.Cmd{
		Path: path, Args: []string{"cospec: PARI worker"}, Env: append(os.Environ(), workerVariable+"=1", "GOMAXPROCS=2"),
		Stdin: readers[lifeline], Stdout: &w.output, Stderr: &w.output,
		ExtraFiles: []*os.File{readers[requests], writers[replies]},
	}
	if err = w.process.Start(); err != nil {
		closeAll(w.pipes...)
	}
	return err
}

// ownExecutable prefers the name that outlasts a deleted or replaced binary.
func ownExecutable() (string, error) {
	const self = "/proc/self/exe"
	if _, err := os.Stat(self); err == nil {
		return self, nil
	}
	if path, err := os.Executable(); err == nil {
		return path, nil
	}
	return exec.LookPath(os.Args[0])
}

func closeAll(files ...io.Closer) {
	for _, f := range files {
		_ = f.Close()
	}
}

// await runs an exchange with the worker, killing it if ctx ends first. After
// an error the worker has been stopped.
func (w *worker) await(ctx context.Context, exchange func() (message, error)) (message, error) {
	disarm := context.AfterFunc(ctx, func() { _ = w.process.Process.Kill() })
	reply, err := exchange()
	if disarm() && err == nil {
		return reply, nil
	}
	w.stop()
	if ctx.Err() != nil {
		return message{}, ctx.Err()
	}
	if w.process.ProcessState.ExitCode() == exitMemory {
		return message{}, ErrMemory
	}
	reason := w.process.ProcessState.String()
	if line := w.output.complaint(); line != "" {
		reason += ": " + line
	}
	return message{}, &CrashError{Reason: reason}
}

// stop ends the process and waits for it.
func (w *worker) stop() {
	_ = w.process.Process.Kill()
	_ = w.process.Wait()
	closeAll(w.pipes...)
}

// transcript keeps the start of what a worker prints, to explain a crash.
type transcript struct{ text []byte }

func (t *transcript) Write(text []byte) (int, error) {
	const longest = 4096
	t.text = append(t.text, text[:min(len(text), longest-len(t.text))]...)
	return len(text), nil
}

// complaint returns the first line that is not one of PARI's warnings.
func (t *transcript) complaint() string {
	for line := range strings.Lines(string(t.text)) {
		if line = strings.Trim(line, " *\n"); line != "" && !strings.Contains(line, "Warning:") {
			return line
		}
	}
	return ""
}
