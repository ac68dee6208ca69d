package descent

import (
	"context"
	"errors"
	"testing"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/field"
	"github.com/cospec/cospec/algorithm/internal/shared/search"
	"github.com/cospec/cospec/internal/exact"
	"github.com/cospec/cospec/internal/testkit"
)

// plane is X = diag(0, pᵏ), which is pᵏ(1 − complex conjugation)/2.
func plane(p int64, k int) *Space {
	q, power := field.Rationals(), exact.New(p).Pow(k)
	x := q.NewMatrix(2)
	x.At(1, 1)[0] = power
	phi := []field.Element{{exact.Int{}}, {power.Neg()}, {exact.One}}
	return &Space{Problem: search.Problem{Field: q, X: x, Phi: phi, Primes: exact.Ints(p)}, Limits: DefaultLimits()}
}

// leaves descends to the end at the only site.
func leaves(ctx context.Context, s *Space) ([]*Node, error) {
	frontiers, err := s.Start(ctx)
	for err == nil {
		open := frontiers[0].Open()
		if open == nil {
			return frontiers[0].Nodes, nil
		}
		err = Splitting{frontiers[0], open, s.Limits}.Run(ctx, nil)
	}
	return nil, err
}

// If p = ππ̄ splits in Z[i], the self-dual lattices are the Lⱼ = (π/π̄)ʲΛ, of level p^|j|.
// Conjugation takes Lⱼ to L₋ⱼ, so Lⱼ is stable if 2|j| ≤ k. If p is inert, Λ is the only one.
func TestTheLeavesInAPlane(t *testing.T) {
	for name, c := range map[string]struct {
		p       int64
		k, want int
		change  func(*Space)
	}{
		"split":                {5, 5, 5, func(*Space) {}},
		"inert":                {3, 6, 1, func(*Space) {}},
		"a large prime":        {1000033, 4, 5, func(*Space) {}},
		"deeper than a word":   {5, 40, 41, func(*Space) {}},
		"from the least depth": {5, 5, 5, func(s *Space) { s.Limits.Depth, s.Limits.DepthBits = 0, 0 }},
		"within a level":       {5, 40, 5, func(s *Space) { s.Level = 25 }},
		"with a known vector":  {5, 6, 5, func(s *Space) { s.Vector = exact.Ints(25, 0) }},
	} {
		s := plane(c.p, c.k)
		c.change(s)
		nodes := testkit.Must(leaves(t.Context(), s))
		if len(nodes) != c.want || nodes[0].Density != 0 {
			t.Errorf("%s: %d leaves of density up to %g, want %d self-dual ones", name, len(nodes), nodes[0].Density, c.want)
		}
	}
}

func TestTooManyGeneratorsLeaveALatticeWhole(t *testing.T) {
	s := plane(5, 4)
	s.Limits.Generators = 1
	if nodes := testkit.Must(leaves(t.Context(), s)); len(nodes) != 1 || nodes[0].Density == 0 {
		t.Errorf("%d leaves, want one that holds all", len(nodes))
	}
}

// The hyperbolic quadric in 8 variables over F₂ has 135 points and 2·3·5·9 maximal subspaces.
func TestTooManySubspacesLeaveALatticeWhole(t *testing.T) {
	quadric := dvr.Quadric(exact.Rows(8, 8))
	for i := range 4 {
		quadric[2*i+1][2*i] = exact.One
	}
	for limit, want := range map[int]int{270: 270, 269: 0} {
		limits := Limits{Subspaces: limit, LineBits: 8}
		if got := testkit.Must(limits.Cover(t.Context(), dvr.Integers(two, 1), []dvr.Quadric{quadric})); len(got) != want {
			t.Errorf("limit %d: %d subspaces, want %d", limit, len(got), want)
		}
	}
}

func TestALatticeWithoutItsDualIsDropped(t *testing.T) {
	// The form 5(x² + y²) has the self-dual lattices π⁻¹Λ and π̄⁻¹Λ, and Λ holds neither.
	s := plane(5, 2)
	s.Gram = s.Field.Identity(2)
	s.Gram.Num = exact.Scaled(exact.New(5), s.Gram.Num)
	p := testkit.Must(s.Start(t.Context()))[0].place
	depth := p.ring.Length() / 2
	for power, want := range map[int]int{-1: 1, 0: 0, depth: 0} {
		rows := p.ring.Identity(2)
		for i, row := range rows {
			rows[i] = exact.Residues(exact.Scaled(exact.New(5).Pow(depth+power), row), p.ring.Modulus)
		}
		if got := p.appendNode(nil, p.ring.Span(rows, 2)); len(got) != want {
			t.Errorf("5^%d·Λ gives %d nodes, want %d", power, len(got), want)
		}
	}
}

func TestLimitsStopTheDescent(t *testing.T) {
	s := plane(5, 40)
	s.Memory = search.NewMeter(20000)
	if _, err := leaves(t.Context(), s); !errors.Is(err, search.ErrMemory) {
		t.Errorf("got %v, want the memory limit", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := leaves(ctx, plane(5, 40)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}
