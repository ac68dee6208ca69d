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
	"time"
)

// worker is the parent's handle on a worker process.
type worker struct {
	channel
	process *exec.Cmd
	pipes   []io.Closer
	output  transcript
	version string
	// rested is set once it has been idle, when it may have died unseen.
	rested bool
}

// greetingPatience is how long a program that the caller named may stay silent.
// A worker greets within 30 ms; the rest allows for a slow network file system.
const greetingPatience = 20 * time.Second

// startWorker returns a worker that is ready for a request.
func startWorker(ctx context.Context) (*worker, error) {
	p, err := workerProgram()
	if err != nil {
		return nil, fmt.Errorf("cannot start a process for PARI: %w", err)
	}
	if !p.named {
		return p.start(ctx)
	}
	patient, cancel := context.WithTimeout(ctx, greetingPatience)
	defer cancel()
	w, err := p.start(patient)
	if crash, ok := errors.AsType[*CrashError](err); ok {
		return nil, fmt.Errorf("%s is not a PARI worker: it ended with %s", p.path, crash.Reason)
	} else if errors.Is(err, context.DeadlineExceeded) && ctx.Err() == nil {
		return nil, fmt.Errorf("%s is not a PARI worker: it does not answer", p.path)
	}
	return w, err
}

func (p program) start(ctx context.Context) (*worker, error) {
	for {
		w := &worker{}
		if err := w.launch(p); err != nil {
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

// ask sends a request and returns the reply. It also reports whether the worker
// took the request up, which one that died while idle has not.
func (w *worker) ask(ctx context.Context, request message) (reply message, taken bool, err error) {
	reply, err = w.await(ctx, func() (message, error) {
		if err := w.send(request); err != nil {
			return message{}, err
		}
		first, err := w.receive()
		if taken = err == nil; first.kind != accepted {
			return first, err
		}
		return w.receive()
	})
	return reply, taken, err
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
func (w *worker) launch(p program) (err error) {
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
		Path: p.path, Args: append([]string{"cospec: PARI worker"}, p.arguments...),
		Env:   append(os.Environ(), workerVariable+"=1", "GOMAXPROCS=2"),
		Stdin: readers[lifeline], Stdout: &w.output, Stderr: &w.output,
		ExtraFiles: []*os.File{readers[requests], writers[replies]},
		// A program that is no worker may leave children who hold its output open.
		WaitDelay: time.Second,
	}
	if err = w.process.Start(); err != nil {
		closeAll(w.pipes...)
	}
	return err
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
