package dvr

import "sync/atomic"

// Linear algebra of high rank can run for minutes, and errors on every ring operation
// would bury the mathematics. So a watched ring unwinds by a panic, which the caller
// that set the watch turns back into an error.

// watchedRank is the size from which an operation looks at the watch.
const watchedRank = 16

type interrupted struct{}

// Watch ends long operations once its channel is closed. The zero value never does.
type Watch struct{ Done <-chan struct{} }

// Watched returns the same ring, with its residue field, under the watch.
func (r *Ring) Watched(w *Watch) *Ring {
	own := &struct {
		rings [2]Ring
		slabs atomic.Pointer[slab]
	}{rings: [2]Ring{*r, *r.Residue}}
	for i := range own.rings {
		own.rings[i].watch, own.rings[i].slabs, own.rings[i].Residue = w, &own.slabs, &own.rings[1]
	}
	return &own.rings[0]
}

// Run calls work, and reports whether the watch cut it short. After that the watch
// is off.
func (w *Watch) Run(work func()) (cut bool) {
	defer func() {
		w.Done = nil
		if cause := recover(); cause == (interrupted{}) {
			cut = true
		} else if cause != nil {
			panic(cause)
		}
	}()
	work()
	return false
}

func (r *Ring) poll(rank int) {
	if r.watch != nil && rank*r.Size >= watchedRank {
		select {
		case <-r.watch.Done:
			panic(interrupted{})
		default:
		}
	}
}
