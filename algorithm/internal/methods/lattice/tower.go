package lattice

import (
	"context"
	"slices"
	"sync/atomic"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/boxes"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

// tower is a basis of O_K that follows a chain of subfields: first the elements of
// trace zero over the largest, then those over the next, and so on.
//
// The trace form splits along such a chain, and a lattice that the automorphisms
// preserve nearly splits with it. On a basis that shows this, an enumeration costs
// about as much as one in the largest part. Any basis gives the same vectors.
type tower struct {
	k     *field.Field
	basis []field.Element
	boxes.Chain
}

// A batch has one field.
var lastTower atomic.Pointer[tower]

// towerOf returns a tower without a basis if K shows no proper subfield.
func towerOf(ctx context.Context, k *field.Field) (*tower, error) {
	if t := lastTower.Load(); t != nil && t.k == k {
		return t, nil
	}
	automorphisms, err := k.Automorphisms(ctx)
	if err != nil {
		return nil, err
	}
	t := &tower{k: k, Chain: boxes.Chain{Traces: tracesAlong(k.Degree, nil), Coordinates: exact.Identity(k.Degree)}}
	if chain := subgroupChain(automorphisms); len(chain) > 0 && len(chain[0]) < k.Degree {
		traces := tracesAlong(k.Degree, chain)
		basis, err := basisAlong(ctx, k, traces)
		if err != nil {
			return nil, err
		}
		if basis != nil {
			// The Hermite form of a basis is the identity.
			inverse, err := pari.HermiteTransform(ctx, exact.BigRows(basis))
			if err != nil {
				return nil, err
			}
			t.basis, t.Chain = basis, boxes.Chain{Traces: traces, Coordinates: exact.FromBigRows(inverse)}
		}
	}
	lastTower.Store(t)
	return t, nil
}

// automorphism lists the images of the integral basis.
type automorphism = []field.Element

// subgroupChain climbs from the trivial group, which it leaves out, in least steps.
func subgroupChain(all []automorphism) [][]automorphism {
	// An automorphism is known by the image of one generic element.
	generic := make(field.Element, len(all[0]))
	for i := range generic {
		generic[i] = exact.New(1 << 16).Pow(i)
	}
	images, index := make([]field.Element, len(all)), map[string]int{}
	for i, sigma := range all {
		images[i] = field.Entrywise(sigma, generic)
		index[string(exact.AppendKey(nil, images[i]))] = i
	}
	generate := func(generators []int) []int {
		members := []int{0}
		for at := 0; at < len(members); at++ {
			for _, g := range generators {
				if i := index[string(exact.AppendKey(nil, field.Entrywise(all[g], images[members[at]])))]; !slices.Contains(members, i) {
					members = append(members, i)
				}
			}
		}
		return members
	}
	var chain [][]automorphism
	var generators []int
	for group := []int{0}; len(group) < len(all) && len(index) == len(all); {
		var best []int
		next := 0
		for g := range all {
			if !slices.Contains(group, g) && len(best) != 2*len(group) {
				if wider := generate(append(generators, g)); best == nil || len(wider) < len(best) {
					best, next = wider, g
				}
			}
		}
		group, generators, chain = best, append(generators, next), append(chain, nil)
		for _, i := range group {
			chain[len(chain)-1] = append(chain[len(chain)-1], all[i])
		}
	}
	return chain
}

// tracesAlong returns the traces of the integral basis to the field that each group
// fixes, from the smallest field to K.
func tracesAlong(r int, chain [][]automorphism) [][]field.Element {
	all := [][]field.Element{exact.Identity(r)}
	for _, group := range chain {
		traces := exact.Rows(r, r)
		for l, trace := range traces {
			for _, sigma := range group {
				exact.AddMul(trace, exact.One, sigma[l])
			}
		}
		all = append(all, traces)
	}
	slices.Reverse(all)
	return all
}

// basisAlong reduces O_K under a form that weighs each further trace far more. It
// returns nil unless the result starts with a basis of the kernel of each trace.
func basisAlong(ctx context.Context, k *field.Field, chain [][]field.Element) ([]field.Element, error) {
	r := k.Degree
	gram, weight := exact.Rows(r, r), exact.One
	for _, traces := range slices.Backward(chain) {
		for l, trace := range traces {
			exact.AddMul(gram[l], weight, field.Entrywise(k.TraceForm, trace))
		}
		weight = weight.Mul(exact.New(1 << 24))
	}
	transform, err := pari.ReduceGram(ctx, exact.BigRows(gram))
	if err != nil {
		return nil, err
	}
	basis := exact.FromBigRows(transform)
	for _, traces := range chain {
		index, _ := traces[0][0].Int64()
		if slices.ContainsFunc(basis[:r-r/int(index)], func(b field.Element) bool { return !exact.IsZero(field.Entrywise(traces, b)) }) {
			return nil, nil
		}
	}
	return basis, nil
}

// arrange returns a basis of the lattice that is triangular along the tower.
func (t *tower) arrange(lattice zlattice.Triangular) [][]exact.Int {
	if t == nil || t.basis == nil {
		return lattice.Rows
	}
	m, r := len(lattice.Rows), len(t.basis)
	along := zlattice.NewTriangular(m, lattice.Exponent, lattice.Exponent)
	for _, row := range lattice.Rows {
		along.Insert(transposed(field.Entrywise(t.Coordinates, row), r))
	}
	along.Normalize()
	for i, row := range along.Rows {
		along.Rows[i] = field.Entrywise(t.basis, transposed(row, m/r))
	}
	return along.Rows
}

// transposed transposes a matrix of the given width, stored by rows.
func transposed(v []exact.Int, width int) []exact.Int {
	out := make([]exact.Int, len(v))
	for i, x := range v {
		out[i%width*(len(v)/width)+i/width] = x
	}
	return out
}
