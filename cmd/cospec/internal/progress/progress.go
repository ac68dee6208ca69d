// Package progress tells the user how a long run is going: by a bar on a
// terminal, and by rare plain lines in a log.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/term"

	"github.com/cospec/cospec/cmd/cospec/internal/text"
)

const (
	barDelay, barPeriod = 500 * time.Millisecond, 200 * time.Millisecond
	// The wait between log lines doubles from the first of these to the second.
	logDelay, logPeriod = 30 * time.Second, 10 * time.Minute
)

// Meter counts the inputs of a run. Its methods are safe for concurrent use.
type Meter struct {
	started, done, skipped, total atomic.Int64
	begin                         time.Time
	quit                          chan struct{}

	screen sync.Mutex // held while anything is written that the bar could garble
	out    io.Writer
	drawn  bool
	// silent is set when no hint is to come: in a quiet run, after a hint, and after Stop.
	silent bool

	Tracker
}

// IsTerminal reports whether f is a terminal.
func IsTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

// Start begins to report on out, unless quiet. If the run lasts, it calls count
// once, in the background, for the number of inputs; 0 means unknown.
func Start(out *os.File, quiet bool, count func() int64) *Meter {
	m := &Meter{begin: time.Now(), quit: make(chan struct{}), out: out, silent: quiet}
	if quiet {
		return m
	}
	learnTotal := func() { m.total.CompareAndSwap(0, count()) }
	if IsTerminal(out) && os.Getenv("TERM") != "dumb" {
		go m.repeat(barDelay, barPeriod, learnTotal, func(s snapshot) { m.draw(s, columns(out)) })
	} else {
		go m.repeat(logDelay, logPeriod, learnTotal, m.log)
	}
	return m
}

// StartTask is Start for a run that is one task, whose first stage has the given name.
func StartTask(out *os.File, quiet bool, stage string) *Meter {
	m := Start(out, quiet, func() int64 { return 1 })
	m.Read()
	m.Stage(stage, 0, 0)
	return m
}

func columns(f *os.File) int {
	if width, _, err := term.GetSize(int(f.Fd())); err == nil && width > 0 {
		return width
	}
	return 80
}

func (m *Meter) repeat(delay, period time.Duration, learnTotal func(), show func(snapshot)) {
	if !m.sleep(delay / 2) {
		return
	}
	go learnTotal()
	for wait := delay / 2; m.sleep(wait); wait = min(period, max(2*wait, delay)) {
		m.screen.Lock()
		select {
		case <-m.quit:
		default:
			show(m.snapshot())
		}
		m.screen.Unlock()
	}
}

// sleep returns false if the meter stops first.
func (m *Meter) sleep(d time.Duration) bool {
	select {
	case <-time.After(d):
		return true
	case <-m.quit:
		return false
	}
}

func (m *Meter) snapshot() snapshot {
	done, now := m.done.Load(), m.current()
	return snapshot{
		done: done, busy: m.started.Load() > done, skipped: m.skipped.Load(), total: m.total.Load(),
		elapsed: time.Since(m.begin), stage: now, stageElapsed: time.Since(now.begin),
	}
}

func (m *Meter) draw(s snapshot, width int) {
	if !s.busy { // the user may be typing the next input
		m.erase()
		return
	}
	line := []rune(s.bar() + s.String())
	_, _ = fmt.Fprintf(m.out, "\r%s\x1b[K", string(line[:min(len(line), width-1)]))
	m.drawn = true
}

func (m *Meter) log(s snapshot) { _, _ = fmt.Fprintln(m.out, "cospec:", s) }

func (m *Meter) erase() {
	if m.drawn {
		_, _ = io.WriteString(m.out, "\r\x1b[K")
		m.drawn = false
	}
}

// Read counts an input that is to be worked on.
func (m *Meter) Read() { m.started.Add(1) }

// Done counts an answer.
func (m *Meter) Done() { m.done.Add(1) }

// Skip counts an input that an earlier run answered.
func (m *Meter) Skip() { m.skipped.Add(1) }

// EndOfInput fixes the total at what was read.
func (m *Meter) EndOfInput() { m.total.Store(m.started.Load() + m.skipped.Load()) }

// Aside calls write, which may write to the terminal, with the bar out of the way.
func (m *Meter) Aside(write func()) {
	m.screen.Lock()
	defer m.screen.Unlock()
	m.erase()
	write()
}

// Say writes a message to standard error, with the bar out of the way.
func (m *Meter) Say(message string) { m.Aside(func() { text.Complain(message) }) }

// Hint writes the first message that it is given, unless the run is quiet.
func (m *Meter) Hint(message string) {
	m.Aside(func() {
		if !m.silent {
			_, _ = fmt.Fprintln(m.out, "cospec:", message)
		}
		m.silent = true
	})
}

// Stop removes the bar for good, and returns the time since Start.
func (m *Meter) Stop() time.Duration {
	m.Aside(func() {
		close(m.quit)
		m.silent = true
	})
	return time.Since(m.begin)
}
