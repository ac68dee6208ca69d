package field

import (
	"slices"

	"github.com/cospec/cospec/internal/exact"
)

// Integer returns c as an element.
func (k *Field) Integer(c exact.Int) Element {
	e := make(Element, k.Degree)
	e[0] = c
	return e
}

// IsRational reports whether a is a multiple of ω₀ = 1.
func IsRational(a Element) bool { return exact.IsZero(a[1:]) }

// AddMul adds a·b to dst.
func (k *Field) AddMul(dst, a, b Element) {
	switch {
	case IsRational(b):
		exact.AddMul(dst, b[0], a)
	case IsRational(a):
		exact.AddMul(dst, a[0], b)
	default:
		k.table.addDot(dst, a, b)
	}
}

// Mul returns a·b.
func (k *Field) Mul(a, b Element) Element {
	product := make(Element, k.Degree)
	k.AddMul(product, a, b)
	return product
}

// AddScaled adds a·v to the vector dst. The multiplication table of a costs as
// much as one product, and makes each further product r times cheaper.
func (k *Field) AddScaled(dst []exact.Int, a Element, v []exact.Int) {
	if IsRational(a) {
		exact.AddMul(dst, a[0], v)
		return
	}
	var multiples []Element
	for at, r := 0, k.Degree; at < len(v); at += r {
		entry := v[at : at+r]
		if IsRational(entry) {
			exact.AddMul(dst[at:], entry[0], a)
			continue
		}
		if multiples == nil {
			multiples = k.Multiples(a)
		}
		for l, c := range entry {
			exact.AddMul(dst[at:], c, multiples[l])
		}
	}
}

// Multiples returns v·ω₀, v·ω₁, … for an element or a vector. For an element other
// than 0 that is a Z-basis of its ideal.
func (k *Field) Multiples(v []exact.Int) []Element {
	r := k.Degree
	rows := exact.Rows(r, len(v))
	for j, row := range rows {
		for at := 0; at < len(v); at += r {
			for i, x := range v[at : at+r] {
				k.table.addProduct(row[at:], x, i, j)
			}
		}
	}
	return rows
}

// Dot returns uᵀv for vectors of O_Kⁿ.
func (k *Field) Dot(u, v []exact.Int) Element {
	sum := make(Element, k.Degree)
	k.dotInto(sum, u, v)
	return sum
}

// dotInto stores uᵀv in the zero element dst.
func (k *Field) dotInto(dst Element, u, v []exact.Int) {
	if k.Degree == 1 {
		dst[0] = exact.Dot(u, v)
	} else {
		k.table.addDot(dst, u, v[:len(u)])
	}
}

// Fingerprint returns the words w for which Σ uᵢwᵢ is λ(uᵀv) modulo 2⁶⁴, where λ is a fixed
// linear form with scrambled coefficients. So the sum is 0 if uᵀv is, and seldom otherwise.
func (k *Field) Fingerprint(v []exact.Int) []uint64 {
	r, words := k.Degree, make([]uint64, len(v))
	for at := 0; at < len(v); at += r {
		for i, x := range v[at : at+r] {
			for j, c := range k.table.scrambled[i*r:][:r] {
				words[at+j] += c * x.Wrapped()
			}
		}
	}
	return words
}

// Norm returns the product of the conjugates of a.
func (k *Field) Norm(a Element) exact.Int {
	if IsRational(a) {
		return a[0].Pow(k.Degree)
	}
	// Bareiss's elimination on the matrix of a, which is invertible as a ≠ 0.
	rows, previous := k.Multiples(a), exact.One
	for i := range rows {
		if j := i + slices.IndexFunc(rows[i:], func(row Element) bool { return !row[i].IsZero() }); j != i {
			rows[i], rows[j] = rows[j], exact.Scaled(exact.New(-1), rows[i])
		}
		pivot := rows[i]
		for _, row := range rows[i+1:] {
			for j := i + 1; j < len(row); j++ {
				row[j] = row[j].Mul(pivot[i]).Sub(row[i].Mul(pivot[j])).Div(previous)
			}
		}
		previous = pivot[i]
	}
	return previous
}

// hasNorm reports whether the norm of a ≠ 0 is ±n. The determinant modulo one prime nearly
// always says no, in a hundredth of the time of Norm at degree 64.
func (k *Field) hasNorm(a Element, n exact.Int) bool {
	p, rows, det := exact.New(1<<61-1), k.Multiples(a), exact.One
	for i, row := range rows {
		rows[i] = exact.Residues(row, p)
	}
	for i := range rows {
		j := i + slices.IndexFunc(rows[i:], func(row Element) bool { return !row[i].IsZero() })
		if j < i {
			det = exact.Int{}
			break
		}
		rows[i], rows[j] = rows[j], rows[i]
		det = exact.MulMod(det, rows[i][i], p)
		inverse, _ := rows[i][i].Neg().InverseMod(p)
		for _, row := range rows[i+1:] {
			exact.AddMulMod(row[i:], exact.MulMod(row[i], inverse, p), rows[i][i:], p)
		}
	}
	return (det.Equal(n.Mod(p)) || det.Equal(n.Neg().Mod(p))) && k.knownNorm(a).Abs().Equal(n)
}

// knownNorm is Norm for the generators of levels, which the mates of one matrix share.
func (k *Field) knownNorm(a Element) exact.Int {
	norm, _ := k.norms.Get(string(exact.AppendPacked(nil, a)), func() (exact.Int, error) { return k.Norm(a), nil })
	return norm
}

// combine returns Σ coefficients[i]·rows[i].
func combine(coefficients []exact.Int, rows []Element) Element {
	sum := make(Element, len(rows[0]))
	for i, c := range coefficients {
		exact.AddMul(sum, c, rows[i])
	}
	return sum
}

// Entrywise applies to each entry of a vector the linear map with the given images of
// the integral basis, such as an automorphism.
func Entrywise(images []Element, v []exact.Int) []exact.Int {
	r, image := len(images), make([]exact.Int, len(v))
	for at := 0; at < len(v); at += r {
		for i, x := range v[at : at+r] {
			exact.AddMul(image[at:], x, images[i])
		}
	}
	return image
}
