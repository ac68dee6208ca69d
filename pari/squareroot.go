package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// InverseSquareRoot returns one of the two u with c·u² = 1 in the field K[x]/g,
// or nil if c is not a square there. The polynomial g is monic and irreducible,
// and c is not 0 modulo g. The result has one coefficient, on Basis, for each
// power of x below the degree of g. No integer is factored.
func (k *Field) InverseSquareRoot(ctx context.Context, g, c [][]*big.Int) ([][]*big.Rat, error) {
	modulus, err := k.polynomialValue(ctx, g)
	if err != nil {
		return nil, err
	}
	radicand, err := k.polynomialValue(ctx, c)
	if err != nil {
		return nil, err
	}
	// K[x]/g is Q[z]/P, where z = x + s·y and K's root y is A(z).
	absolute, err := bridge.Call(ctx, `(K,g)->my([P,A,s]=rnfequation(K,g,1));[subst(P,'x,'y),subst(lift(A),'x,'y),s]`, k.nf, modulus)
	if err != nil {
		return nil, err
	}
	roots, err := bridge.Call(ctx, `(E,c)->my(A=Mod(E[2],E[1]),z=Mod('y,E[1])-E[3]*A);`+
		`nfroots(E[1],'x^2-lift(subst(apply(e->subst(e,'y,A),Pol(liftall(c),'x)),'x,z)))`, absolute, radicand)
	if err != nil || roots.Len() == 0 {
		return nil, err
	}
	return call(ctx, toRatColumns, `(K,g,E,t)->my(u=1/Mod(subst(lift(t),'y,Mod('x+E[3]*Mod('y,K.pol),g)),g));`+
		`[nfalgtobasis(K,e)|e<-Vecrev(lift(u),poldegree(g))]`, k.nf, modulus, absolute, roots.At(0))
}

// Inverse returns 1/a on Basis, for a ≠ 0.
func (k *Field) Inverse(ctx context.Context, a []*big.Int) ([]*big.Rat, error) {
	return call(ctx, toRats, `(K,a)->nfalgtobasis(K,nfeltdiv(K,1,a))`, k.nf, columnValue(a))
}
