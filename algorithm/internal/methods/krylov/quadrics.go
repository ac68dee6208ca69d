package krylov

import (
	"context"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/dvr"
	"github.com/cospec/cospec/algorithm/internal/shared/pool"
)

// isotropicKernelVectors visits 𝒲(1): the w in the kernel of Γ(X) on which the
// quadrics wᵀXʲw vanish for j < deg Γ. If the kernel is large it leaves out
// vectors that would fail Step 2c.
//
// Step 2c needs wᵀXʲΓ(X)w ≡ 0 mod P² for some lift of w. As Γ(X)w ≡ 0 mod P, the
// lift does not matter, so these are deg Γ more quadrics on the kernel.
func (l *lifter) isotropicKernelVectors(ctx context.Context, visit visitor) error {
	r, k := l.ring, l.k
	system, err := l.system(ctx, l.at.gamma)
	if err != nil {
		return err
	}
	basis := system.Kernel().Basis()
	quadrics := l.quadrics(ctx, basis, func(b dvr.Vector) dvr.Vector { return b })
	if float64(len(basis)-1)*k.Order().Log2() > l.largeKernelBits {
		quadrics = append(quadrics, l.quadrics(ctx, basis, func(b dvr.Vector) dvr.Vector {
			return r.Reduce(r.Quotient(r.ApplyPolynomial(r.Lift(l.at.gamma), l.x, r.Lift(b)), 1))
		})...)
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	if k.IsEven() {
		basis, quadrics = solveAsLinear(k, quadrics, basis), nil
	}
	return l.coresFor(len(basis)-1-len(quadrics)).Walk(ctx, func(ctx context.Context, tasks *pool.Walker) error {
		// The basis is in reduced echelon form, so w starts with 1 as v does.
		for v, err := range k.Zeros(ctx, quadrics, len(basis)) {
			if err == nil && tasks.Mine() {
				err = visit(ctx, generator{r.Lift(k.Combine(v, basis)), r.Integer(1)})
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// quadrics returns the forms wᵀXʲA(w) for j < deg Γ, in coordinates on the basis.
// They are incomplete if the context is done.
func (l *lifter) quadrics(ctx context.Context, basis []dvr.Vector, a func(dvr.Vector) dvr.Vector) []dvr.Quadric {
	quadrics := make([]dvr.Quadric, l.k.Degree(l.at.gamma))
	for _, b := range basis {
		if ctx.Err() != nil {
			break
		}
		image := a(b)
		for j := range quadrics {
			quadrics[j] = append(quadrics[j], l.k.Apply(basis, image))
			image = l.k.Apply(l.reduced, image)
		}
	}
	return quadrics
}

// solveAsLinear returns the zeros of symmetric quadrics in characteristic 2. There
// vᵀAv = (Σ √Aᵢᵢ·vᵢ)², so they form a subspace.
func solveAsLinear(k *dvr.Ring, quadrics []dvr.Quadric, basis []dvr.Vector) []dvr.Vector {
	roots := make([]dvr.Vector, len(basis))
	for i := range roots {
		for _, q := range quadrics {
			roots[i] = append(roots[i], k.FrobeniusRoot(k.At(q[i], i))...)
		}
	}
	return combinations(k, k.NewSystem(roots).Kernel(), basis)
}

// combinations returns the vectors whose coordinates on a basis are the rows of
// m. They are in reduced echelon form if the basis is.
func combinations(k *dvr.Ring, m *dvr.Module, basis []dvr.Vector) []dvr.Vector {
	vectors := m.Basis()
	for i, v := range vectors {
		vectors[i] = k.Combine(v, basis)
	}
	return vectors
}
