package dvr

// The monomials with one power of π are independent modulo π, so πᵏO consists of
// the elements whose coordinates at πʲ are divisible by p^⌈(k−j)/E⌉.

func (r *Ring) weight(coordinate int) int {
	if r.E == 1 {
		return 0
	}
	return coordinate / r.stride % r.E
}

// Valuation returns the greatest k ≤ Length with v in πᵏOⁿ.
func (r *Ring) Valuation(v Vector) int {
	least := r.Length()
	for c, x := range v {
		if w := r.weight(c); w < least && !x.IsZero() {
			digits, _ := x.Valuation(r.P)
			least = min(least, digits*r.E+w)
		}
	}
	return least
}

// Pivot returns the element of valuation k that echelon forms use: the monomial
// p^⌊k/E⌋·π^(k mod E), which is πᵏ times a unit.
func (r *Ring) Pivot(k int) Element {
	a := r.Zero(1)
	if k < r.Length() {
		a[k%r.E*r.stride] = r.powers[k/r.E]
	}
	return a
}

// Quotient returns a q for which v − q·Pivot(k) is the canonical representative of v
// modulo πᵏ, for k < Length.
func (r *Ring) Quotient(v Vector, k int) Vector {
	q := r.vector(len(v))
	r.quotientInto(q, v, k)
	return q
}

func (r *Ring) quotientInto(q, v Vector, k int) {
	digits, shift := k/r.E, k%r.E
	if k == 0 {
		copy(q, v)
		return
	}
	if shift == 0 {
		for c, x := range v {
			q[c] = x.Div(r.powers[digits])
		}
		return
	}
	// A coordinate below π^shift spends one p, which is πᴱ·unit.
	borrowed := r.vector(len(v))
	clear(q)
	for c, x := range v {
		if r.weight(c) >= shift {
			q[c-shift*r.stride] = x.Div(r.powers[digits])
		} else {
			borrowed[c+(r.E-shift)*r.stride] = x.Div(r.powers[digits+1])
		}
	}
	r.AddMul(q, r.unit, borrowed)
}

// Reduce returns v over the residue field.
func (r *Ring) Reduce(v Vector) Vector {
	out := r.vector(len(v) / r.E)[:0]
	for c, x := range v {
		if r.weight(c) == 0 {
			out = append(out, x.Mod(r.P))
		}
	}
	return out
}

// Lift returns a vector that Reduce takes to v.
func (r *Ring) Lift(v Vector) Vector {
	out := r.vector(len(v) * r.E)
	for at := 0; at < len(v); at += r.stride {
		copy(out[at*r.E:], v[at:at+r.stride])
	}
	return out
}
