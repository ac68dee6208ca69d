// Package record defines the result records of cospec mates: one line of JSON
// for each input, described in docs/records.md.
//
// A record must open in every later release, so members are only ever added.
// Exact numbers are strings in the root a of Field.Polynomial.
package record

import "math/big"

// Schema is the version of the records that this package writes.
const Schema = 1

// Status says what a record proves.
type Status string

// The statuses.
const (
	Complete           Status = "complete"
	Bounded            Status = "bounded"
	Timeout            Status = "timeout"
	RepeatedEigenvalue Status = "repeated-eigenvalue"
	Error              Status = "error"
)

// Statuses lists every Status, the best first.
var Statuses = []Status{Complete, Bounded, Timeout, RepeatedEigenvalue, Error}

// Conclusive reports whether the search ran to its end.
func (s Status) Conclusive() bool { return s == Complete || s == Bounded }

// Cause says what ended a search early.
type Cause string

// The causes. CauseFailure comes with the status Error, the others with Timeout.
const (
	CauseTime    Cause = "time"
	CauseMemory  Cause = "memory"
	CauseReach   Cause = "out-of-reach" // the work was seen to be hopeless
	CauseFailure Cause = "failure"      // of the program, not of the input
)

// GRH is the value of Record.Assumes for the generalized Riemann hypothesis.
const GRH = "GRH"

// Record is the answer for one input.
type Record struct {
	Schema int `json:"schema"`
	// Index counts the inputs from 0, over all files and all shards.
	Index int64 `json:"index"`
	// Matrix is nil if the input could not be read.
	Matrix   Matrix   `json:"matrix,omitempty"`
	Field    Field    `json:"field"`
	Settings Settings `json:"settings,omitzero"`

	Status  Status `json:"status"`
	Cause   Cause  `json:"cause,omitempty"`
	Message string `json:"message,omitempty"`
	Assumes string `json:"assumes,omitempty"`
	// Unchecked says that Settings.CrossCheck found no second method.
	Unchecked bool `json:"unchecked,omitempty"`
	// PrimeBound, ExtraPrimes and Level state how far a Bounded search went. A Timeout
	// has the first two if such a search ended before the stop.
	PrimeBound  uint64   `json:"prime_bound,omitempty"`
	ExtraPrimes []string `json:"extra_primes,omitempty"`
	Level       uint64   `json:"level,omitempty"`
	// CompleteOverField and GeneralizedMates are the rest of algorithm.Partial.
	CompleteOverField bool `json:"complete_over_field,omitempty"`
	GeneralizedMates  *int `json:"generalized_mates,omitempty"`

	// Conjugators is nil if they were not counted.
	Conjugators    *big.Int `json:"conjugators,omitempty"`
	AllConjugators []Matrix `json:"all_conjugators,omitempty"`
	// Mates is written as an array even when it is nil.
	Mates []Mate `json:"mates"`

	Explanation  *Explanation `json:"explanation,omitempty"`
	Microseconds int64        `json:"microseconds,omitempty"`
}

// Matrix holds exact numbers by rows.
type Matrix [][]string

// AnyField is the Field.Name of a search over every field.
const AnyField = "any"

// Field is the field that was searched.
type Field struct {
	// Polynomial is "a" for Q and for AnyField.
	Polynomial string `json:"polynomial"`
	// Name is AnyField, a name such as "Q(√2)", or empty for Q.
	Name string `json:"name,omitempty"`
}

// IsAny reports whether the search was over every field.
func (f Field) IsAny() bool { return f.Name == AnyField }

// Settings holds the flags that shape a record, each zero at its default.
// Records answer the same question when their Field and Settings are equal.
type Settings struct {
	Method         string `json:"method,omitempty"`
	CrossCheck     bool   `json:"cross_check,omitempty"`
	PrimeBound     uint64 `json:"prime_bound,omitempty"`
	Prove          bool   `json:"prove,omitempty"`
	NoGRH          bool   `json:"no_grh,omitempty"`
	Level          uint64 `json:"level,omitempty"`
	Entries        string `json:"entries,omitempty"`
	GraphMatrix    string `json:"graph_matrix,omitempty"`
	Generalized    bool   `json:"generalized,omitempty"`
	AllConjugators bool   `json:"all_conjugators,omitempty"`
	Explain        bool   `json:"explain,omitempty"`
	Timings        bool   `json:"timings,omitempty"`
}

// Mate mirrors algorithm.Mate. Over a given field it has Q, Level, LevelIdeal
// and BlockSize; under AnyField it has T, and Radicand if one exists.
type Mate struct {
	Y          Matrix `json:"y"`
	Q          Matrix `json:"q,omitempty"`
	Level      string `json:"level,omitempty"`
	LevelIdeal Ideal  `json:"level_ideal,omitzero"`
	BlockSize  int    `json:"block_size,omitempty"`
	T          Matrix `json:"t,omitempty"`
	Radicand   string `json:"radicand,omitempty"`
	// RadicandUndecided comes with the Radicand "0", which no reader takes for "none".
	RadicandUndecided bool   `json:"radicand_undecided,omitempty"`
	Entries           string `json:"entries"`
	// Graph6 is the graph whose Settings.GraphMatrix is Y, if there is one.
	Graph6 string `json:"graph6,omitempty"`
}

// Ideal is a non-zero ideal of O_K.
type Ideal struct {
	Norm       string   `json:"norm"`
	Generators []string `json:"generators"`
}

// Explanation mirrors algorithm.Explanation.
type Explanation struct {
	Method       string       `json:"method"`
	Discriminant string       `json:"discriminant,omitempty"`
	Factors      []PrimePower `json:"factors,omitempty"`
	Unfactored   string       `json:"unfactored,omitempty"`
	Places       []Place      `json:"places,omitempty"`
	// Lattices and Columns are nil if the method has no such counts.
	Lattices *int     `json:"lattices,omitempty"`
	Columns  *int     `json:"columns,omitempty"`
	States   int64    `json:"states,omitempty"`
	Charpoly []string `json:"charpoly,omitempty"`
}

// PrimePower is a factor of the discriminant.
type PrimePower struct {
	Prime    string `json:"prime"`
	Exponent int    `json:"exponent"`
}

// Place mirrors algorithm.Place.
type Place struct {
	Prime         string   `json:"prime"`
	Ideal         Ideal    `json:"ideal,omitzero"`
	Ramification  int      `json:"ramification"`
	ResidueDegree int      `json:"residue_degree"`
	Gamma         []string `json:"gamma,omitempty"`
	Exponent      int      `json:"exponent"`
	Contractive   []int    `json:"contractive,omitempty"`
	Isotropic     []int    `json:"isotropic,omitempty"`
	Envelopes     []int    `json:"envelopes,omitempty"`
}
