// Package tree states what the row search asks of a search tree, and holds the
// rejection of isomorphs that its two trees share.
package tree

import "github.com/cospec/cospec/algorithm/internal/shared/canon"

// Tree walks the states of a search. A state at depth k is a matrix with k finished
// rows. A Tree serves one goroutine.
type Tree interface {
	Depth() int
	// Expand calls visit in each child of the state that passes the cuts, in a fixed
	// order, until the Work is stopped. Visit must end in the state that it began in.
	Expand(visit func())
	// Row describes the finished row at a depth, for Push. It is valid until a Pop.
	Row(depth int) []int32
	// Push goes to a child that Expand has given before, here or in another Tree.
	Push(row []int32)
	Pop()
	// Matrix returns the matrix at full depth, or nil if it is not of the kind sought.
	// Its spectrum is still to be checked.
	Matrix() [][]int64
}

// Cuts is a set of the rules that shrink a tree. None changes the answer.
type Cuts uint

// The cuts. docs/row-search.md proves each.
const (
	Inertia    Cuts = 1 << iota // of the blocks of quadratic polynomials in Y
	InsideRow                   // the same, before a row is whole
	Minors                      // the 2 by 2 minors of the semidefinite blocks
	Fringe                      // interlacing with an open vertex
	Deflation                   // known eigenvectors are taken out
	Regularity                  // what the spectrum says of all vertices alike
	Sums                        // of the degrees or the lengths of rows, and their powers
	Walks                       // closed walks only grow
	Cycles                      // lengths that no cycle may have
	Isomorphs                   // only the first labelling is built
	AllCuts    = 1<<iota - 1
)

// FloatingPoint holds the cuts that compute in floating point.
const FloatingPoint = Inertia | InsideRow | Minors | Fringe

// Has reports whether the set holds the cut.
func (c Cuts) Has(cut Cuts) bool { return c&cut != 0 }

// Work counts operations, of a few nanoseconds each. It is a tree's link to the
// search that it serves.
type Work struct {
	Done    int64
	Stopped bool
	// Poll is called every so many operations, and says whether to go on.
	Poll func() bool
	// Beaten, if set, reports whether an isomorphic state with earlier rows has been met.
	// Its arguments are those of Labellings.Describe.
	Beaten func(state canon.Graph, rows []int64) bool
	next   int64
}

// pollInterval keeps polling under a thousandth of the time, and a stop prompt.
const pollInterval = 1 << 17

// Add counts operations.
func (w *Work) Add(operations int) {
	w.Done += int64(operations)
	if w.Done >= w.next {
		w.poll()
	}
}

func (w *Work) poll() {
	w.next = w.Done + pollInterval
	if w.Poll != nil && !w.Poll() {
		w.Stopped = true
	}
}
