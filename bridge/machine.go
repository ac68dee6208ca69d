package bridge

import (
	"errors"
	"fmt"
	"runtime"
	"unsafe"
)

// machine is libpari inside a worker. Only the thread that made it may use it.
type machine struct {
	version string
	// highLimbFirst is set for PARI's own integer kernel, and clear for GMP's.
	highLimbFirst bool

	// The addresses of C functions.
	initialize, setStackSize, read, clone, callClosure, getStackPointer, setStackPointer uintptr

	guard     uintptr
	closures  map[Function]uintptr
	stackSize int64
}

const (
	// guard keeps PARI's longjmp inside PARI's own frames. It also resets the
	// random state, so that a result does not depend on the worker's past.
	guard = `(f,a)->iferr(setrand(1);[call(f,a)],E,[errname(E),Str(E)])`
	// The setting secure takes away GP's shell commands.
	settings = `default(nbthreads,1);default(debugmem,0);default(secure,1)`

	// firstStackSize doubles on demand, up to the limit of a call.
	firstStackSize = 8 << 20
	// leastStackSize leaves room for what runs outside the guard.
	leastStackSize = 512 << 10
	primeTable     = 1 << 16
	// initOptions is INIT_DFTm|INIT_noIMTm: no signal handlers and no threads.
	initOptions = 4 | 16
)

func newMachine(lookup func(name string) uintptr) (*machine, error) {
	code := lookup("paricfg_version_code")
	if code == 0 {
		return nil, errors.New("the library is not libpari: it has no symbol paricfg_version_code")
	}
	version, err := knownVersion(uint(wordsAt(code, 1)[0]))
	if err != nil {
		return nil, err
	}
	m := &machine{version: version, closures: map[Function]uintptr{}}
	for name, address := range map[string]*uintptr{
		"pari_init_opts": &m.initialize, "paristack_setsize": &m.setStackSize, "gp_read_str": &m.read, "gclone": &m.clone,
		"closure_callgen2": &m.callClosure, "get_avma": &m.getStackPointer, "set_avma": &m.setStackPointer,
	} {
		if *address = lookup(name); *address == 0 {
			return nil, fmt.Errorf("libpari %s has no symbol %s", version, name)
		}
	}
	invoke(m.initialize, firstStackSize, primeTable, initOptions)
	m.evaluate(settings)
	m.highLimbFirst = objectAt(m.evaluate("2^64"))[2] == 1
	m.guard = m.evaluate(guard)
	return m, nil
}

// knownVersion refuses a PARI whose objects may be laid out in another way.
func knownVersion(code uint) (string, error) {
	major, minor, patch := code>>16, code>>8&255, code&255
	version := fmt.Sprintf("%d.%d.%d", major, minor, patch)
	if major != 2 || minor != 15 && minor != 17 {
		return "", fmt.Errorf("PARI %s is not supported: install PARI 2.15 or 2.17", version)
	}
	return version, nil
}

// evaluate returns the value of GP text, on PARI's heap for good.
func (m *machine) evaluate(text Function) uintptr {
	terminated := append([]byte(text), 0)
	var pinner runtime.Pinner
	pinner.Pin(&terminated[0])
	defer pinner.Unpin()
	defer invoke(m.setStackPointer, invoke(m.getStackPointer, 0, 0, 0), 0, 0)
	return invoke(m.clone, invoke(m.read, uintptr(unsafe.Pointer(&terminated[0])), 0, 0), 0, 0)
}

// answer runs one request.
func (m *machine) answer(request message) message {
	if size := max(request.number, leastStackSize); size != m.stackSize {
		m.stackSize = size
		invoke(m.setStackSize, uintptr(min(size, firstStackSize)), uintptr(size), 0)
	}
	f := Function(request.text)
	if m.closures[f] == 0 {
		m.closures[f] = m.evaluate(f)
	}
	var pinner runtime.Pinner
	pinner.Pin(&request.words[0])
	defer pinner.Unpin()
	defer invoke(m.setStackPointer, invoke(m.getStackPointer, 0, 0, 0), 0, 0)

	outcome := objectAt(invoke(m.callClosure, m.guard, m.closures[f], m.link(request.words)))[1:]
	if len(outcome) == 2 {
		return message{kind: raised, text: stringAt(uintptr(outcome[0])) + "\n" + stringAt(uintptr(outcome[1]))}
	}
	words, err := m.flatten(nil, uintptr(outcome[0]))
	if err != nil {
		return message{kind: failed, text: err.Error()}
	}
	return message{kind: done, words: words}
}
