package frames

import (
	"context"
	"sync"

	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// knownFields serves a batch, which meets the same small factors again and again. It
// holds only what a search would compute anew, so it has no effect on any answer.
var knownFields fieldCache

type fieldCache struct {
	mutex  sync.Mutex
	fields map[string]knownField
	bytes  int
}

type knownField struct {
	order     *pari.Order
	group     *pari.ClassGroup
	certified bool
}

func (c *fieldCache) get(polynomial []exact.Int) knownField {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.fields[string(exact.AppendKey(nil, polynomial))]
}

// order returns the maximal order, or nil.
func (c *fieldCache) order(polynomial []exact.Int) *pari.Order { return c.get(polynomial).order }

// classGroup keeps only groups that are small beside the limit: a large field seldom comes twice.
func (c *fieldCache) classGroup(ctx context.Context, f *factor, certify bool, limit int) (*pari.ClassGroup, error) {
	if known := c.get(f.polynomial); known.order == f.order && (known.certified || !certify) {
		return known.group, nil
	}
	group, err := f.order.ClassGroup(ctx, certify)
	if err != nil || group.Bytes > limit/64 {
		return group, err
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	// The order is a part of the group, and is held once more.
	size := 2 * group.Bytes
	if c.fields == nil || c.bytes+size > limit {
		c.fields, c.bytes = map[string]knownField{}, 0
	}
	c.fields[string(exact.AppendKey(nil, f.polynomial))] = knownField{f.order, group, certify}
	c.bytes += size
	return group, nil
}
