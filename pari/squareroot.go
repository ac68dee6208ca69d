package pari

import (
	"context"
	"math/big"

	"github.com/cospec/cospec/bridge"
)

// Radicand is an element c of the field K[x]/g, ready to be tested modulo primes.
type Radicand struct {
	k    *Field
	g, c bridge.Value
	// absolute is [P, A, s]: the field is Q[z]/P, where z = x + s·y and K's root y is A(z).
	absolute bridge.Value
}

// NewRadicand takes polynomials over the ring of integers, g monic and irreducible.
func (k *Field) NewRadicand(ctx context.Context, g, c [][]*big.Int) (r *Radicand, err error) {
	r = &Radicand{k: k}
	if r.g, err = k.polynomialValue(ctx, g); err != nil {
		return nil, err
	}
	if r.c, err = k.polynomialValue(ctx, c); err != nil {
		return nil, err
	}
	r.absolute, err = bridge.Call(ctx, `(K,g)->my([P,A,s]=rnfequation(K,g,1));[P,lift(A),s]`, k.nf, r.g)
	return r, err
}

// residues returns the image of c in each residue field above p, or nothing if p is unsuitable.
func (r *Radicand) residues(ctx context.Context, p *big.Int) (bridge.Value, error) {
	return bridge.Call(ctx, `(K,E,c,p)->my(F=factormod(E[1],p),V);if(K.index%p==0||vecmax(F[,2])>1,return([]));c=Vecrev(liftall(c));`+
		`V=apply(T->my(z=ffgen(T,'x),A=subst(E[2],'x,z)*z^0,v=0*z,t=z-E[3]*A);forstep(i=#c,1,-1,v=v*t+subst(c[i],'y,A));v,F[,1]);`+
		`if(vecprod([v!=0|v<-V]),[[v.mod,v.pol,issquare(v)]|v<-V],[])`, r.k.nf, r.absolute, r.c, bridge.Int(p))
}

// Modulo looks at O_K[x]/g modulo an odd prime p. If that is a product of fields
// and c is 0 in none, it returns their number and whether c is a square in all.
// For the finitely many other p, and a few more, it returns 0 fields.
func (r *Radicand) Modulo(ctx context.Context, p *big.Int) (fields int, square bool, err error) {
	residues, err := r.residues(ctx, p)
	if err != nil {
		return 0, false, err
	}
	square = true
	for i := range residues.Len() {
		square = square && toBool(residues.At(i).At(2))
	}
	return residues.Len(), square, nil
}

// InverseRoots takes a prime at which Modulo found a square. For each of the
// fields it returns a polynomial u modulo g and p that has c·u² = 1 in that field
// and is 0 in the others.
func (r *Radicand) InverseRoots(ctx context.Context, p *big.Int) ([][][]*big.Int, error) {
	residues, err := r.residues(ctx, p)
	if err != nil {
		return nil, err
	}
	roots, err := bridge.Call(ctx, `(E,V,p)->apply(v->my(z=ffgen(v[1]*Mod(1,p),'x),h=E[1]*Mod(1,p)\v[1]);`+
		`lift(h*(z^0/sqrt(subst(v[2],'x,z)*z^0)/subst(lift(h),'x,z)).pol),V)`, r.absolute, residues, bridge.Int(p))
	if err != nil {
		return nil, err
	}
	return call(ctx, func(v bridge.Value) [][][]*big.Int { return toSlice(v, toColumns) },
		`(K,g,E,U,p)->my(o=Mod(1,p),z=Mod('x+E[3]*Mod('y*o,K.pol*o),apply(e->Mod(lift(e)*o,K.pol*o),g)));`+
			`[[nfalgtobasis(K,e)%p|e<-Vecrev(liftall(subst(u,'x,z)),poldegree(g))]|u<-U]`, r.k.nf, r.g, r.absolute, roots, bridge.Int(p))
}

// Solve returns the coefficients that combine independent rows into the target.
func Solve(ctx context.Context, rows [][]*big.Int, target []*big.Int) (num []*big.Int, den *big.Int, err error) {
	both, err := bridge.Call(ctx, `(M,b)->my(v=matsolve(M,b),d=denominator(v));[v*d,d]`, columnsValue(rows), columnValue(target))
	if err != nil {
		return nil, nil, err
	}
	return toInts(both.At(0)), both.At(1).Int(), nil
}
