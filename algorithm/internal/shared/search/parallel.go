package search

import (
	"context"
	"fmt"
	"sync"
)

// Parallel runs work once on each of the workers. The first error stops the others
// and is returned; a panic becomes an error, since nobody could recover it there.
func (r Resources) Parallel(ctx context.Context, work func(context.Context) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		group sync.WaitGroup
		once  sync.Once
		first error
	)
	fail := func(err error) {
		once.Do(func() { first = err })
		cancel()
	}
	for range max(r.Workers, 1) {
		group.Go(func() {
			defer func() {
				if cause := recover(); cause != nil {
					fail(fmt.Errorf("internal error: %v", cause))
				}
			}()
			if err := work(ctx); err != nil {
				fail(err)
			}
		})
	}
	group.Wait()
	return first
}
