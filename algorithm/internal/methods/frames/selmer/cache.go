package selmer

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

// NewField takes a monic irreducible polynomial with real roots. The order is maximal at least
// at the primes, and Generators needs all whose square divides the polynomial's discriminant.
func NewField(ctx context.Context, polynomial, primes []exact.Int) (Field, error) {
	if order := knownFields.get(polynomial).order; order != nil {
		return Field{polynomial, order}, nil
	}
	order, err := pari.NewOrder(ctx, exact.Bigs(polynomial), exact.Bigs(primes))
	return Field{polynomial, order}, err
}

// classGroup keeps only groups that are small beside the limit: a large field seldom comes twice.
func (c *fieldCache) classGroup(ctx context.Context, f Field, certify bool, limit int) (*pari.ClassGroup, error) {
	if known := c.get(f.Polynomial); known.order == f.Order && (known.certified || !certify) {
		return known.group, nil
	}
	group, err := f.Order.ClassGroup(ctx, false)
	if err == nil && certify {
		err = group.CertifyGenerators(ctx)
	}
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
	c.fields[string(exact.AppendKey(nil, f.Polynomial))] = knownField{f.Order, group, certify}
	c.bytes += size
	return group, nil
}
