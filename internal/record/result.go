package record

import (
	"math/big"
	"strconv"

	"github.com/cospec/cospec/algorithm"
)

// NewField describes f, which is nil for Q.
func NewField(f *algorithm.Field, name string) Field {
	if f.Degree() == 1 {
		return Field{Polynomial: f.Polynomial()}
	}
	return Field{Polynomial: f.Polynomial(), Name: name}
}

// NewSettings returns the part of o that shapes a record.
func NewSettings(o algorithm.Options) Settings {
	return Settings{
		Method:         unlessDefault(o.Method, algorithm.MethodAuto),
		CrossCheck:     o.CrossCheck,
		PrimeBound:     o.PrimeBound,
		Prove:          o.Prove,
		NoGRH:          o.NoGRH,
		Level:          o.Level,
		Entries:        unlessDefault(o.Entries, algorithm.EntriesRing),
		GraphMatrix:    unlessDefault(o.GraphMatrix, algorithm.Adjacency),
		Generalized:    o.Generalized,
		AllConjugators: o.AllConjugators,
		Explain:        o.Explain,
	}
}

func unlessDefault[T ~string](value, standard T) string {
	if value == standard {
		return ""
	}
	return string(value)
}

// SetResult fills in the members that a search decides, but for the matrices, which
// only SetMatrices writes out. Settings must be set.
func (r *Record) SetResult(result *algorithm.Result) {
	r.Status, r.Unchecked = Status(result.Status), result.Unchecked
	if result.AssumesGRH {
		r.Assumes = GRH
	}
	r.PrimeBound, r.Level = result.PrimeBound, result.Level
	r.ExtraPrimes = convert(result.ExtraPrimes, Decimal)
	if p := result.Proved; p != nil {
		r.PrimeBound, r.ExtraPrimes = p.PrimeBound, convert(p.ExtraPrimes, Decimal)
		r.CompleteOverField, r.GeneralizedMates = p.OverField == algorithm.Complete, p.GeneralizedMates
	}
	r.Conjugators = result.Conjugators
	r.Mates = convert(result.Mates, newMate)
	for i, m := range result.Mates {
		if m.Entries == algorithm.EntriesGraph {
			r.Mates[i].Graph6 = Graph6(m.Y, algorithm.GraphMatrix(r.Settings.GraphMatrix))
		}
	}
	r.Explanation = newExplanation(result.Explanation)
}

// SetMatrices completes a record with its input and the matrices of its result. Either may be nil.
func (r *Record) SetMatrices(x *algorithm.Matrix, result *algorithm.Result) {
	r.Matrix = NewMatrix(x)
	if result == nil {
		return
	}
	r.AllConjugators = convert(result.AllConjugators, NewMatrix)
	for i, m := range result.Mates {
		r.Mates[i].setMatrices(m)
	}
}

func (m *Mate) setMatrices(from algorithm.Mate) {
	m.Y, m.Q, m.T = NewMatrix(from.Y), NewMatrix(from.Q), NewMatrix(from.T)
}

// NewMatrix writes out the entries of m, which may be nil.
func NewMatrix(m *algorithm.Matrix) Matrix {
	if m == nil {
		return nil
	}
	// All entries share one string, since a batch does this for every input.
	n := m.Size()
	text, ends := make([]byte, 0, 512), make([]int, 0, 128)
	for i := range n {
		for j := range n {
			text = m.At(i, j).Append(text)
			ends = append(ends, len(text))
		}
	}
	all, entries, start := string(text), make([]string, n*n), 0
	for at, end := range ends {
		entries[at], start = all[start:end], end
	}
	rows := make(Matrix, n)
	for i := range rows {
		rows[i] = entries[i*n : (i+1)*n : (i+1)*n]
	}
	return rows
}

// Decimal returns the digits of x, or "" for nil.
func Decimal(x *big.Int) string {
	if x == nil {
		return ""
	}
	if x.IsInt64() {
		return strconv.FormatInt(x.Int64(), 10)
	}
	return x.String()
}

// newMate leaves out the matrices.
func newMate(m algorithm.Mate) Mate {
	return Mate{
		Level:             Decimal(m.Level),
		LevelIdeal:        newIdeal(m.LevelIdeal),
		BlockSize:         m.BlockSize,
		Radicand:          Decimal(m.Radicand),
		RadicandUndecided: m.RadicandUndecided,
		Entries:           string(m.Entries),
	}
}

func newIdeal(ideal algorithm.Ideal) Ideal {
	return Ideal{Norm: Decimal(ideal.Norm), Generators: convert(ideal.Generators, algorithm.Number.String)}
}

func newExplanation(e *algorithm.Explanation) *Explanation {
	if e == nil {
		return nil
	}
	written := &Explanation{
		Method:       string(e.Method),
		Charpoly:     convert(e.Charpoly, algorithm.Number.String),
		Discriminant: e.Discriminant.String(),
		Factors: convert(e.Factors, func(f algorithm.PrimePower) PrimePower {
			return PrimePower{Prime: Decimal(f.Prime), Exponent: f.Exponent}
		}),
		Unfactored: Decimal(e.Unfactored),
		Places:     convert(e.Places, newPlace),
		States:     e.States,
	}
	if e.Counted {
		written.Lattices, written.Columns = &e.Lattices, &e.Columns
	}
	return written
}

func newPlace(p algorithm.Place) Place {
	return Place{
		Prime:         Decimal(p.Prime),
		Ideal:         newIdeal(p.Ideal),
		Ramification:  p.Ramification,
		ResidueDegree: p.ResidueDegree,
		Gamma:         convert(p.Gamma, algorithm.Number.String),
		Exponent:      p.Exponent,
		Contractive:   p.Contractive,
		Isotropic:     p.Isotropic,
		Envelopes:     p.Envelopes,
	}
}

func convert[From, To any](list []From, f func(From) To) []To {
	if len(list) == 0 {
		return nil
	}
	converted := make([]To, len(list))
	for i, x := range list {
		converted[i] = f(x)
	}
	return converted
}
