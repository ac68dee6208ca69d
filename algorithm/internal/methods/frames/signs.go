package frames

import (
	"cmp"
	"context"

	"github.com/cospec/cospec/internal/exact"
)

// switching returns signs whose product at i and j is want(i, j), wherever that is not 0.
func switching(n int, want func(i, j int) int) (signs []int, ok bool) {
	signs = make([]int, n)
	for root := range n {
		if signs[root] != 0 {
			continue
		}
		signs[root] = 1
		for queue := []int{root}; len(queue) > 0; queue = queue[1:] {
			i := queue[0]
			for j := range n {
				sign := want(i, j) * signs[i]
				if sign == 0 || signs[j] == sign {
					continue
				}
				if signs[j] != 0 {
					return nil, false
				}
				signs[j], queue = sign, append(queue, j)
			}
		}
	}
	return signs, true
}

// balance returns signs that give the filter's sign to the entries of y's first rows.
func (s *searcher) balance(y matrix, rows int) (signs []int, ok bool) {
	edge := s.edgeSign()
	return switching(len(y), func(i, j int) int {
		if i == j || min(i, j) >= rows {
			return 0
		}
		return edge * y[min(i, j)][max(i, j)].Sign()
	})
}

// withSigns visits the entries of y under the signs that the filter asks for. For the
// generalized spectrum those are all with which y has the walk counts of X.
func (s *searcher) withSigns(ctx context.Context, y matrix, visit func([]exact.Int) error) error {
	n := len(y)
	balanced, _ := s.balance(y, n)
	signs := make([]exact.Int, n)
	for i, sign := range balanced {
		signs[i] = exact.New(int64(sign))
	}
	if !s.Filter.Generalized {
		return visit(switched(y, signs))
	}
	walks := walkCounts(rowsOf(s.X), onesVector(n))
	if s.edgeSign() != 0 {
		if !exact.Equal(walkCounts(y, signs), walks) {
			return nil
		}
		return visit(switched(y, signs))
	}
	// The signs from i on are free, and sum is signsᵀ·y·signs on the others.
	var choose func(i int, sum exact.Int) error
	choose = func(i int, sum exact.Int) error {
		if i == n {
			if !sum.Equal(walks[1]) || !exact.Equal(walkCounts(y, signs), walks) {
				return nil
			}
			return visit(switched(y, signs))
		}
		across := exact.Dot(y[i][:i], signs).Mul(two)
		for _, signs[i] = range exact.Ints(1, -1) {
			if err := cmp.Or(ctx.Err(), choose(i+1, sum.Add(y[i][i]).Add(signs[i].Mul(across)))); err != nil {
				return err
			}
		}
		return nil
	}
	return choose(1, y[0][0])
}

// walkCounts returns uᵀyᵏu for k ≤ n. With φ they fix the polynomial of y + uuᵀ.
func walkCounts(y matrix, u []exact.Int) []exact.Int {
	counts, v := make([]exact.Int, len(y)+1), u
	for k := range counts {
		counts[k], v = exact.Dot(u, v), apply(v, y)
	}
	return counts
}

func switched(y matrix, signs []exact.Int) []exact.Int {
	entries := make([]exact.Int, 0, len(y)*len(y))
	for i, row := range y {
		for j, a := range row {
			entries = append(entries, a.Mul(signs[i]).Mul(signs[j]))
		}
	}
	return entries
}
