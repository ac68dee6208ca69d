package rows

import (
	"slices"

	"github.com/cospec/cospec/algorithm/internal/methods/rows/tree"
)

// state is a node of a tree, by the rows that lead to it. The root is nil.
type state struct {
	parent *state
	row    []int32
	depth  int
}

// stateBytes is the memory of a state without its row, with the pointer that lists it.
const stateBytes = 64

// walker moves a tree between states.
type walker struct {
	tree.Tree
	// path holds the states that goTo has pushed.
	path []*state
}

// goTo keeps the rows that the two states share.
func (w *walker) goTo(s *state) {
	if s == nil {
		w.climbTo(0)
		return
	}
	if s.depth <= len(w.path) && w.path[s.depth-1] == s {
		w.climbTo(s.depth)
		return
	}
	w.goTo(s.parent)
	w.Push(s.row)
	w.path = append(w.path, s)
}

func (w *walker) climbTo(depth int) {
	for len(w.path) > depth {
		w.Pop()
		w.path = w.path[:len(w.path)-1]
	}
}

// here describes the tree's state, which may lie below the path.
func (w *walker) here() (s *state) {
	if len(w.path) > 0 {
		s = w.path[len(w.path)-1]
	}
	for depth := len(w.path); depth < w.Depth(); depth++ {
		s = &state{s, slices.Clone(w.Row(depth)), depth + 1}
	}
	return s
}
