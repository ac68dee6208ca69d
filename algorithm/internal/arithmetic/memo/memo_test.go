package memo

import (
	"errors"
	"testing"
)

func TestKeepsWhatFitsAndNoFailure(t *testing.T) {
	table := New[int](10, func(size int) int { return size })
	for step, c := range []struct {
		size     int
		err      error
		computed bool
	}{
		{4, errors.ErrUnsupported, true}, {4, nil, true}, {6, nil, true}, {4, nil, false},
		{11, nil, true}, {11, nil, true}, {6, nil, false}, // too large to keep, and it displaces nothing
		{1, nil, true}, {1, nil, false}, {4, nil, true}, // the table was full
	} {
		computed := false
		got, err := table.Get(c.size, func() (int, error) {
			computed = true
			return c.size, c.err
		})
		if got != c.size || !errors.Is(err, c.err) || computed != c.computed {
			t.Errorf("step %d: got %d and %v, computed %v; want %+v", step, got, err, computed, c)
		}
	}
}
