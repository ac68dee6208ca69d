package krylov

import (
	"context"
	"slices"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/arithmetic/memo"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
	"github.com/cospec/cospec/internal/exact"
)

// generator stands for the unit multiples of a vector of 𝒲(e).
type generator struct {
	// The first entry of w that is a unit is 1.
	w dvr.Vector
	// annihilator is Q_e, monic of least degree with Q_e(X)w ≡ 0 mod Pᵉ. Before
	// Step 2c it is still Q_(e−1).
	annihilator dvr.Polynomial
}

// visitor takes candidates, perhaps from several workers at once, until it returns an error.
type visitor func(context.Context, generator) error

// lifter works at one place and one exponent e at a time.
type lifter struct {
	*solver
	at       *place
	exponent int
	// ring knows its elements modulo P²ᵉ at least, and x is X over it.
	ring *dvr.Completion
	x    []dvr.Vector
	// k is the residue field, and reduced is X over it.
	k       *dvr.Ring
	reduced []dvr.Vector
	// systems keeps recent equations f(X)δ = b over k, by f.
	systems *memo.Table[string, dvr.System]
}

func newLifter(s *solver, at *place) *lifter {
	const keptIntegers = 1 << 18
	l := &lifter{solver: s, at: at, exponent: 1, ring: at.coarse, k: at.coarse.Residue, x: at.coarse.EmbedMatrix(s.X)}
	l.systems = memo.New[string, dvr.System](1+keptIntegers/(2*s.X.N*s.X.N*l.k.Size), nil)
	for _, row := range l.x {
		l.reduced = append(l.reduced, l.ring.Reduce(row))
	}
	return l
}

// raise moves to the next exponent. Vectors keep their coordinates.
func (l *lifter) raise() {
	l.exponent++
	if l.ring.Length() < 2*l.exponent {
		l.ring = dvr.Complete(l.Field, l.at.prime, (2*l.exponent+l.ring.E-1)/l.ring.E)
		l.x = l.ring.EmbedMatrix(l.X)
	}
}

// system returns the equations f(X)δ = b over the residue field.
func (l *lifter) system(ctx context.Context, f dvr.Polynomial) (dvr.System, error) {
	return l.systems.Get(string(exact.AppendPacked(nil, f)), func() (dvr.System, error) {
		rows := l.k.Identity(len(l.x))
		for i, row := range rows {
			if err := ctx.Err(); err != nil {
				return dvr.System{}, err
			}
			rows[i] = l.k.ApplyPolynomial(f, l.reduced, row)
		}
		return l.k.NewSystem(rows), nil
	})
}

// contractiveIsotropicLifts visits the vectors of 𝒲(e+1) above one of 𝒲(e), where the
// lifter has the exponent e + 1.
func (l *lifter) contractiveIsotropicLifts(ctx context.Context, g generator, visit visitor) error {
	shifts, ok, err := l.contractiveLifts(ctx, g)
	if ok {
		shifts, ok = l.isotropicLifts(g, shifts)
	}
	if !ok {
		return err
	}
	step, free := l.ring.Pivot(l.exponent-1), len(shifts.directions)
	return l.coresFor(free).Walk(ctx, func(ctx context.Context, tasks *pool.Walker) error {
		for coordinates := range l.k.Vectors(free) {
			if !tasks.Mine() {
				continue
			}
			w := slices.Clone(g.w)
			l.ring.AddMul(w, step, l.ring.Lift(shifts.at(l.k, coordinates)))
			if err := visit(ctx, generator{w, g.annihilator}); err != nil {
				return err
			}
		}
		return nil
	})
}

// coresFor returns those that a space of that dimension over the residue field is worth.
func (l *lifter) coresFor(dimension int) *pool.Pool {
	return l.cores.If(float64(dimension)*l.k.Order().Log2() > l.sharedSpaceBits)
}

// affine is a set of vectors δ over the residue field, for the lifts w + πᵉδ.
type affine struct {
	origin     dvr.Vector
	directions []dvr.Vector
}

func (a affine) at(k *dvr.Ring, coordinates dvr.Vector) dvr.Vector {
	point := slices.Clone(a.origin)
	for i, direction := range a.directions {
		k.AddMul(point, k.At(coordinates, i), direction)
	}
	return point
}

// contractiveLifts returns the δ for which w + πᵉδ is Γ-contractive up to Pᵉ⁺¹, if
// there are any. With Q_e(X)w = πᵉr they solve Γ(X)Q_e(X)δ = −Γ(X)r.
//
// A polynomial that kills w modulo Pᵉ is a multiple of Q_e plus π times one that
// kills w modulo Pᵉ⁻¹, by Weierstrass preparation. Γ already contracts the second part.
func (l *lifter) contractiveLifts(ctx context.Context, g generator) (affine, bool, error) {
	k, gamma := l.k, l.at.gamma
	system, err := l.system(ctx, k.Product(gamma, l.ring.Reduce(g.annihilator)))
	if err != nil {
		return affine{}, false, err
	}
	r := l.digit(l.ring.ApplyPolynomial(g.annihilator, l.x, g.w))
	origin, ok := system.Solve(k.Negated(k.ApplyPolynomial(gamma, l.reduced, r)))
	return affine{origin, system.Kernel().Basis()}, ok, nil
}

// isotropicLifts keeps the δ for which w + πᵉδ is isotropic up to Pᵉ⁺¹ and still
// starts with 1. With wᵀXʲw = πᵉcⱼ they solve 2wᵀXʲδ = −cⱼ.
//
// Q_e·Q₁ gives a recurrence for the products (w + πᵉδ)ᵀXʲ(w + πᵉδ) modulo Pᵉ⁺¹, and
// Q₁ divides Γ, so j < deg Q_e + deg Γ is enough.
func (l *lifter) isotropicLifts(g generator, shifts affine) (affine, bool) {
	r, k := l.ring, l.k
	count := r.Degree(g.annihilator) + k.Degree(l.at.gamma)
	powers := l.extend([]dvr.Vector{g.w}, count)
	equations := make([]dvr.Vector, count, count+1)
	for j, power := range powers {
		equations[j] = k.Mul(k.Integer(2), r.Reduce(power))
	}
	target := k.Negated(l.digit(r.Apply(powers, g.w)))

	lead := slices.IndexFunc(r.Reduce(g.w), exact.Int.IsOne)
	keepsLead := k.Zero(len(l.x))
	keepsLead[lead] = exact.One
	equations, target = append(equations, keepsLead), append(target, k.Zero(1)...)

	k.Sub(target, k.Apply(equations, shifts.origin))
	rows := make([]dvr.Vector, len(shifts.directions))
	for i, direction := range shifts.directions {
		rows[i] = k.Apply(equations, direction)
	}
	system := k.NewSystem(rows)
	coordinates, ok := system.Solve(target)
	return affine{shifts.at(k, coordinates), combinations(k, system.Kernel(), shifts.directions)}, ok
}

// digit returns v/πᵉ over the residue field, where the lifter has the exponent e + 1.
func (l *lifter) digit(v dvr.Vector) dvr.Vector {
	return l.ring.Reduce(l.ring.Quotient(v, l.exponent-1))
}

// extend continues the list w, Xw, X²w, … to the given length.
func (l *lifter) extend(powers []dvr.Vector, length int) []dvr.Vector {
	for len(powers) < length {
		powers = append(powers, l.ring.Apply(l.x, powers[len(powers)-1]))
	}
	return powers
}
