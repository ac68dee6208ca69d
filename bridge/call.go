package bridge

import (
	"context"
	"errors"
	"runtime"
	"strings"
	"sync"
)

// Function is the text of a GP closure, such as "(a,b)->gcd(a,b)". It must be a
// constant of the program: GP is a programming language, and a worker keeps
// every Function that it has compiled. A syntax error is a *CrashError.
type Function string

type memoryLimitKey struct{}

// noMemoryLimit is the address space that a worker reserves for a call without a limit.
const noMemoryLimit = 64 << 30

// WithMemoryLimit returns a context under which a call fails with ErrMemory
// when PARI's stack would pass the given size, or the whole worker has grown by
// 64 MiB more than that. A limit of 0 is none.
func WithMemoryLimit(ctx context.Context, bytes int64) context.Context {
	return context.WithValue(ctx, memoryLimitKey{}, bytes)
}

func memoryLimit(ctx context.Context) int64 {
	if bytes, _ := ctx.Value(memoryLimitKey{}).(int64); bytes > 0 {
		return min(bytes, noMemoryLimit)
	}
	return noMemoryLimit
}

// Call returns f(arguments…). It is safe for concurrent use. The error is ctx's,
// ErrMemory, an *Error, a *CrashError, or says why PARI could not be started or
// the result could not be returned.
func Call(ctx context.Context, f Function, arguments ...Value) (Value, error) {
	request := message{number: memoryLimit(ctx), text: string(f), words: Vector(arguments...).words}
	for {
		w, err := workers.take(ctx)
		if err != nil {
			return Value{}, err
		}
		reply, taken, err := w.ask(ctx, request)
		switch {
		case err != nil:
			workers.forget()
			// A worker that died while idle is no fault of this call.
			if w.rested && !taken {
				continue
			}
			return Value{}, err
		case reply.number != 0:
			w.stop()
			workers.forget()
		default:
			workers.put(w)
		}
		return reply.result()
	}
}

func (m message) result() (Value, error) {
	if m.kind == done {
		return Value{m.words}, nil
	}
	if m.kind == failed {
		return Value{}, errors.New("bridge: " + m.text)
	}
	name, text, _ := strings.Cut(m.text, "\n")
	if name == "e_STACK" || name == "e_MEM" {
		return Value{}, ErrMemory
	}
	return Value{}, &Error{Name: name, Message: text}
}

// Backend returns "cgo" or "purego", and the version of PARI, such as "2.17.2".
// The name is set even if PARI cannot be started.
func Backend(ctx context.Context) (name, version string, err error) {
	w, err := workers.take(ctx)
	if err != nil {
		return backendName, "", err
	}
	defer workers.put(w)
	return backendName, w.version, nil
}

// Release stops the idle workers and waits for them. Later calls start new ones.
func Release() {
	workers.mutex.Lock()
	idle := workers.idle
	workers.idle = nil
	workers.mutex.Unlock()
	for _, w := range idle {
		w.stop()
	}
}

// pool keeps the idle workers and bounds the number of busy ones.
type pool struct {
	busy  chan struct{}
	mutex sync.Mutex
	idle  []*worker
}

// The bound is well above the number of cores, so that a few long calls do not
// hold up the short ones.
var workers = pool{busy: make(chan struct{}, max(16, 2*runtime.NumCPU()))}

// take returns a worker, which the caller must put back or forget.
func (p *pool) take(ctx context.Context) (*worker, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	select {
	case p.busy <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	p.mutex.Lock()
	if last := len(p.idle) - 1; last >= 0 {
		w := p.idle[last]
		p.idle = p.idle[:last]
		p.mutex.Unlock()
		return w, nil
	}
	p.mutex.Unlock()
	w, err := startWorker(ctx)
	if err != nil {
		p.forget()
	}
	return w, err
}

func (p *pool) put(w *worker) {
	w.rested = true
	p.mutex.Lock()
	p.idle = append(p.idle, w)
	p.mutex.Unlock()
	<-p.busy
}

// forget frees the place of a worker that has been stopped.
func (p *pool) forget() { <-p.busy }
