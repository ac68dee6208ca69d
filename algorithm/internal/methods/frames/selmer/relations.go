package selmer

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/pari"
)

var errStalled = errors.New("the search of relations has stalled")

// collector gathers relations: elements of the order that are F-units. It needs no Hermite
// form and no regulator, since it works modulo squares and knows the rank that it must reach.
// Floating point only proposes the elements.
type collector struct {
	*factorBase
	*norms
	// A row has the parities of the valuations outside S, the signs, the parities in S, and the characters.
	span      *echelon
	relations [][]exact.Int
	// cutoff is the norm, over that of the ideal, up to which an element is factored.
	cutoff float64
	// tested is the number of elements to factor in each lattice.
	tested int
}

// baseBound is about the best bound for the factor base, as measured on fields of degree 9 to 19.
func baseBound(f Field) uint64 { return uint64(math.Exp2(max(7.6+f.normBits()/8, 7))) }

// byRelations returns the twists as products of relations.
func (t Tuning) byRelations(ctx context.Context, f Field, s []pari.PrimeIdeal, reserve func(int64) error) (products [][]pari.Number, err error) {
	n := f.degree()
	c := collector{cutoff: math.Exp2(f.normBits()), tested: 4 * n}
	if c.factorBase, err = newFactorBase(ctx, f, s, baseBound(f)); err != nil {
		return nil, err
	}
	if c.norms, err = newNorms(ctx, f); err != nil {
		return nil, err
	}
	all := slices.Concat(c.others, c.singular)
	for i, q := range all {
		if q.column = i; i >= len(c.others) {
			q.column += n
		}
	}
	rank := n + len(all)
	c.span = newEchelon(rank+len(c.characters), rank)
	if err := reserve(int64(rank) * int64(8*len(c.span.newRow())+(2*n*n+n)*search.IntBytes)); err != nil {
		return nil, err
	}
	if err := c.collect(ctx, all, rank, t.Patience); err != nil {
		return nil, err
	}
	for _, record := range c.span.zeroBefore(len(c.others) + n) {
		products = append(products, []pari.Number{f.Order.Product(exact.BigRows(chosen(c.relations, record)))})
	}
	return products, nil
}

// collect searches, round after round, one random ideal and each that no relation starts with.
// Each round weighs the embeddings anew, so that other elements are short.
func (c *collector) collect(ctx context.Context, all []*prime, rank, patience int) error {
	random, idle := rand.New(rand.NewPCG(1, 1)), 0
	for {
		weights := make([]float64, len(c.values))
		for j := range weights {
			weights[j] = math.Exp2(8 * random.Float64())
		}
		gram, extra := c.weightedForm(weights), all[random.IntN(len(all))]
		for _, q := range all {
			if c.span.rows[q.column] != nil && q != extra {
				continue
			}
			before := c.span.rank
			if err := cmp.Or(ctx.Err(), c.searchIdeal(ctx, q, gram, rank)); err != nil || c.span.rank == rank {
				return err
			}
			if idle++; c.span.rank > before {
				idle = 0
			} else if idle > patience {
				return errStalled
			}
		}
	}
}

// sum is a sum of up to three vectors of a basis. Each term is ±(1 + index), or 0.
type sum struct {
	norm  float64
	terms [3]int
}

// searchIdeal factors the elements of least norm among the short ones of an ideal.
func (c *collector) searchIdeal(ctx context.Context, q *prime, gram [][]exact.Int, rank int) error {
	n := len(gram)
	basis := exact.Rows(n, n)
	for i, row := range q.lattice() {
		copy(basis[i], row)
	}
	reduced, err := zlattice.Reduce(ctx, basis, func(v []exact.Int) []exact.Int {
		image := make([]exact.Int, n)
		for i, row := range gram {
			image[i] = exact.Dot(row, v)
		}
		return image
	}, exact.One)
	if err != nil {
		return err
	}
	basis = reduced.Basis()
	// More than a few relations from one ideal would be the same ones again, in a small field.
	const plenty = 6
	found, x := 0, make([]exact.Int, n)
	for _, s := range c.smallSums(basis, q.norm.Float64()) {
		clear(x)
		for _, term := range s.terms {
			if term != 0 {
				exact.AddMul(x, exact.New(int64(cmp.Compare(term, 0))), basis[max(term, -term)-1])
			}
		}
		row := c.relation(x, q)
		if row == nil {
			continue
		}
		if c.span.add(row) {
			c.relations = append(c.relations, slices.Clone(x))
		}
		if found++; found == plenty || c.span.rank == rank {
			break
		}
	}
	return nil
}

// smallSums returns those of least norm, and moves the cutoff towards where there are just enough.
func (c *collector) smallSums(basis [][]exact.Int, idealNorm float64) (sums []sum) {
	values := make([][]float64, len(basis))
	for i, b := range basis {
		values[i] = c.embed(b)
	}
	limit := c.cutoff * idealNorm
	offer := func(norm float64, terms [3]int) {
		if norm = math.Abs(norm); norm < limit {
			sums = append(sums, sum{norm, terms})
		}
	}
	// offerBoth offers u + v and u − v, where v is vector k.
	offerBoth := func(u []float64, i, j, k int) {
		plus, minus := 1.0, 1.0
		for at, v := range values[k][:len(u)] {
			plus, minus = plus*(u[at]+v), minus*(u[at]-v)
		}
		offer(plus, [3]int{i, j, k + 1})
		offer(minus, [3]int{i, j, -k - 1})
	}
	pair := make([]float64, len(basis))
	for i, u := range values {
		single := 1.0
		for _, y := range u {
			single *= y
		}
		offer(single, [3]int{i + 1})
		for j, v := range values[:i] {
			offerBoth(u, i+1, 0, j)
			for sign := -1; sign <= 1; sign += 2 {
				for at := range pair {
					pair[at] = u[at] + float64(sign)*v[at]
				}
				for k := range j {
					offerBoth(pair, i+1, sign*(j+1), k)
				}
			}
		}
	}
	if len(sums) > c.tested {
		c.cutoff /= 1.5
	} else {
		c.cutoff = min(1.5*c.cutoff, math.Exp2(normLimit))
	}
	slices.SortFunc(sums, func(a, b sum) int { return cmp.Compare(a.norm, b.norm) })
	return sums[:min(len(sums), c.tested)]
}

// relation returns the row of an x in the ideal q, or nil unless x is proved to be an F-unit:
// its valuations in F account for all of its norm.
func (c *collector) relation(x []exact.Int, q *prime) bitset {
	var room [64]uint64
	d := q.norm.ModWord(ell)
	if d == 0 {
		return nil
	}
	m := c.quotient(x, d)
	if m == 0 {
		return nil
	}
	below, isSmooth := c.factor(room[:0], m)
	if !isSmooth {
		return nil
	}
	negative, normBits := c.signs(x)
	if normBits-q.norm.Log2() > normLimit {
		return nil
	}
	row := c.span.newRow()
	if q.p.BitLen() < 64 && c.above[q.p.Limb(0)] != nil {
		below = append(below, slices.Repeat([]uint64{q.p.Limb(0)}, q.degree)...)
	} else {
		row.flip(q.column)
	}
	slices.Sort(below)
	for len(below) > 0 {
		p := below[0]
		exponent, _ := slices.BinarySearch(below, p+1)
		below = below[exponent:]
		for _, ideal := range c.above[p] {
			v := ideal.valuation(x)
			if exponent -= v * ideal.degree; v%2 == 1 {
				row.flip(ideal.column)
			}
		}
		if exponent != 0 {
			return nil
		}
	}
	for j, isNegative := range negative {
		if isNegative {
			row.flip(len(c.others) + j)
		}
	}
	for i, character := range c.characters {
		if character.isNegativeAt(x) {
			row.flip(len(c.span.rows) - 1 - i)
		}
	}
	return row
}
