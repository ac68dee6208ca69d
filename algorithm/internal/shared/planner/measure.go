package planner

import (
	"math"

	"github.com/cospec/cospec/algorithm/internal/arithmetic/zlattice"
	"github.com/cospec/cospec/algorithm/internal/shared/bundles"
)

// Way is a way to list the unit vectors of a lattice.
type Way int

// The ball is that of the trace form.
const (
	InBall Way = iota
	InBoxes
)

// Measure is what is known of the lattice that has one bundle at each site.
type Measure struct {
	Bundles []*bundles.Bundle
	// Symmetries are the automorphisms that keep it.
	Symmetries []int
	// Costs holds the time for each way, without its set-up. Until a way is Tried, that is
	// a guess from a larger lattice, or 0 for none.
	Costs [2]float64
	Tried [2]bool
	// IsPart says that the ball can start from the reduced basis of a larger lattice.
	IsPart bool
}

// Density returns that of the lattice.
func (m Measure) Density() (total float64) {
	for _, b := range m.Bundles {
		total += b.Density()
	}
	return total
}

// Best returns the quickest way that was tried and its cost, which is infinite if there is none.
func (m Measure) Best() (best Way, cost float64) {
	cost = math.Inf(1)
	for way, own := range m.Costs {
		if m.Tried[way] && own < cost {
			best, cost = Way(way), own
		}
	}
	return best, cost
}

// SetUpTime is what a way takes before it can estimate the rest.
func (d *Divider) SetUpTime(way Way, isPart bool) float64 {
	m, n := float64(d.rank), float64(d.space.X.N)
	switch {
	case way == InBall && isPart && !d.space.IsRebased():
		// A change of basis, a Gram matrix, and a tour or two of block reduction.
		return d.tuning.SetUp[way] * (1e4 + 4*m*m*m)
	case way == InBall:
		// A Hermite form and a Gram matrix. LLL has few swaps to make along the subfields.
		return d.tuning.SetUp[way] * (1e4 + 12*m*m*m*(1+m/100))
	case d.boxes:
		// Hermite forms that are sparse, a reduction of small rank, and an inverse by n products.
		return d.tuning.SetUp[way] * (2e6 + (300+n*n)*m*m)
	}
	return math.Inf(1)
}

// LeastTime is that of a few set-ups. A search that is as quick needs no division.
func (d *Divider) LeastTime(isPart bool) float64 {
	return 4 * min(d.SetUpTime(InBall, isPart), d.SetUpTime(InBoxes, isPart))
}

// Patience returns the time by which a listing may pass its estimate: that of a few dozen set-ups, unless the other way promises less.
func (d *Divider) Patience(m Measure, way Way) float64 {
	patience, other := 8*d.LeastTime(true), InBall+InBoxes-way
	if m.Costs[other] > 0 {
		return min(patience, d.SetUpTime(other, true)+m.Costs[other])
	}
	return patience
}

// Guess sets the costs of a part from those of the whole.
func (d *Divider) Guess(part *Measure, whole Measure) {
	density := part.Density()
	part.Costs[InBall] = d.extrapolate(whole, InBall, density)
	part.Costs[InBoxes] = d.extrapolate(whole, InBoxes, density+d.disorder(len(part.Symmetries))-d.disorder(len(whole.Symmetries)))
}

// NextWay returns the untried way that promises least time, if that may well beat the given one.
// A guess is often ten times too high. It is ignored if the lattice may take far more than the set-up, at worst.
func (d *Divider) NextWay(m Measure, toBeat, worst float64) (next Way, isWorthTrying bool) {
	least := math.Inf(1)
	for _, way := range []Way{InBall, InBoxes} {
		setUp, patience := d.SetUpTime(way, m.IsPart), 8.0
		if way == InBoxes {
			// The fewer the symmetries, the larger the subfield over which the dual is reduced, and the less the hope.
			index := float64(d.space.Field.Degree / len(m.Symmetries))
			setUp, patience = setUp*min(index*index, 30), 30*index
		}
		if way == InBall && m.IsPart {
			// Its parts would need this reduction too.
			setUp /= 8
		}
		if time := 2*setUp + m.Costs[way]/10; !m.Tried[way] && (time < toBeat || patience*setUp < worst) && (time < least || !isWorthTrying) {
			next, least, isWorthTrying = way, time, true
		}
	}
	return next, isWorthTrying
}

// Effort returns the time to spend on the reduction of a basis that has some cost, if there is another choice of some time.
// Where the ball can hardly win, a little still serves the parts.
func (d *Divider) Effort(m Measure, cost, toBeat float64) float64 {
	if cost > greatestGain*toBeat && d.random(m.Density()) > greatestGain*toBeat {
		return 0
	}
	return max(toBeat*min(0.5, toBeat/min(cost, d.random(m.Density()))/4), d.SetUpTime(InBall, true)/4)
}

// greatestGain is more than block reduction shortens an enumeration, within that enumeration's time.
const greatestGain = 1e5

// extrapolate returns the time of a way for a part of some density, which keeps the structure of the whole.
//
// An empty lattice takes a hundredth of the set-up. Above that, the logarithm of the time grows as a power of
// the density, which was fitted to 4 by 4 matrices at degrees 16 and 24. In the ball, a lattice is
// no slower than a random one, and gains no more than that from a division.
func (d *Divider) extrapolate(whole Measure, way Way, to float64) float64 {
	cost, from, empty := whole.Costs[way], whole.Density(), d.SetUpTime(way, true)/100
	if cost == 0 && way == InBall {
		return d.random(to)
	} else if cost == 0 || math.IsInf(cost+empty, 1) {
		return math.Inf(1)
	}
	offset := float64(d.space.Field.Degree) / 4
	relative := (max(to, 0) + offset) / (max(from, 0) + offset)
	time := empty * math.Pow(max(cost/empty, 2), math.Pow(relative, [2]float64{InBall: 2.5, InBoxes: 2}[way]))
	if way == InBall {
		return min(max(time, cost/d.random(from)*d.random(to)), d.random(to))
	}
	return time
}

// reducedSlope is what block reduction leaves when it takes about as long as the enumeration.
const reducedSlope = 0.038

// random returns the time of the ball for a lattice with no structure, reduction included.
func (d *Divider) random(density float64) float64 {
	density = math.Round(density)
	known, _ := d.randoms.Load(density)
	time, isKnown := known.(float64)
	if !isKnown {
		time = zlattice.Estimate(d.rank, d.lengths(d.rank, density, reducedSlope))
		time = 1.5*time + math.Sqrt(10*time*d.SetUpTime(InBall, true)/d.tuning.SetUp[InBall])
		d.randoms.Store(density, time)
	}
	return time
}

// disorder is the density that boxes seem to gain on a lattice that is random over the subfield
// that some symmetries fix. Its dual vectors have squares of n·δ/2πe, by the Gaussian heuristic, for the
// root discriminant δ, whose logarithm is taken to grow as that of the degree.
func (d *Divider) disorder(symmetries int) float64 {
	r, n := float64(d.space.Field.Degree), float64(d.space.X.N)
	rootDiscriminant := d.space.Field.Discriminant.Log2() / r * math.Log2(r/float64(symmetries)) / math.Log2(r)
	return n * r * max(0, rootDiscriminant+math.Log2(n/(2*math.Pi*math.E))) / 2
}
