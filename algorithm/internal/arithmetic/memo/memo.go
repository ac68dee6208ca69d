// Package memo keeps results that a batch asks for again and again, in bounded memory.
package memo

import "sync"

// Table forgets everything when it is full: what comes back soon is cheap to find again.
// It is safe for concurrent use.
type Table[K comparable, V any] struct {
	capacity int
	size     func(V) int

	mutex sync.RWMutex
	known map[K]V
	used  int
}

// New returns a table for values whose sizes add up to at most the capacity. If size is
// nil, each value counts 1.
func New[K comparable, V any](capacity int, size func(V) int) *Table[K, V] {
	if size == nil {
		size = func(V) int { return 1 }
	}
	return &Table[K, V]{capacity: capacity, size: size, known: map[K]V{}}
}

// Get returns the value of a key, and keeps it unless compute fails. Callers do not wait for
// each other, so each obeys its own context, and a value may be computed twice.
func (t *Table[K, V]) Get(key K, compute func() (V, error)) (V, error) {
	t.mutex.RLock()
	value, ok := t.known[key]
	t.mutex.RUnlock()
	if ok {
		return value, nil
	}
	value, err := compute()
	if err != nil || t.size(value) > t.capacity {
		return value, err
	}
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.used+t.size(value) > t.capacity {
		clear(t.known)
		t.used = 0
	}
	t.known[key] = value
	t.used += t.size(value)
	return value, nil
}
