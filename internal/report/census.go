// Package report merges result records into tables of counts. It keeps one byte
// for each index, and its tables do not depend on the order of the records.
package report

import (
	"errors"
	"fmt"
	"io"

	"github.com/cospec/cospec/internal/record"
)

// Options say what a Census should find in its records. The zero value expects nothing.
type Options struct {
	// Field, if set, passes over the records of other fields.
	Field *record.Field
	// Count, if not 0, is the number of inputs of each run.
	Count int64
	// Shards, if not 0, is the number of shards of each run.
	Shards int64
}

// Census accumulates records.
type Census struct {
	options     Options
	surveys     map[question]*survey
	duplicates  int64
	otherFields int64
	gaps        []Gap
	torn        []string
}

// A survey holds the answers to one question, by the size of the matrix. Size 0
// stands for the inputs that could not be read.
type survey struct {
	fieldName string
	tallies   map[int]*tally
	seen      map[int]*ledger
}

// New returns an empty Census.
func New(o Options) *Census { return &Census{options: o, surveys: map[question]*survey{}} }

// Read adds the records of a file. A last line that a killed writer left torn is
// passed over with a warning; any other fault of a line is a *record.LineError.
func (c *Census) Read(records *record.Reader) error {
	for {
		r, err := records.Next()
		var fault *record.LineError
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.As(err, &fault) && fault.Torn:
			c.torn = append(c.torn, fault.Error()+"; mates --resume repairs it")
		case err != nil:
			return err
		default:
			if err := c.add(r); err != nil {
				return &record.LineError{File: records.Name(), Line: records.Line(), Reason: err.Error()}
			}
		}
	}
}

func (c *Census) add(r *record.Record) error {
	if f := c.options.Field; f != nil && (f.Polynomial != r.Field.Polynomial || f.IsAny() != r.Field.IsAny()) {
		c.otherFields++
		return nil
	}
	if c.options.Count > 0 && r.Index >= c.options.Count {
		return fmt.Errorf("record %d lies beyond --count %d", r.Index, c.options.Count)
	}
	t, seen := c.surveyOf(r).ofSize(len(r.Matrix))
	earlier, same := seen.enter(r.Index, fingerprint(r.Matrix), outcomeOf(r.Status))
	if !same {
		return fmt.Errorf("an earlier record %d of size %d holds another matrix, so these are different runs: "+
			"report them apart, or put each in one file and add them up with --independent", r.Index, len(r.Matrix))
	}
	if earlier != unseen {
		c.duplicates++
	}
	if outcomeOf(r.Status) <= earlier {
		return nil
	}
	t.forget(earlier)
	return t.add(r)
}

func (c *Census) surveyOf(r *record.Record) *survey {
	q := questionOf(r)
	s := c.surveys[q]
	if s == nil {
		s = &survey{tallies: map[int]*tally{}, seen: map[int]*ledger{}}
		c.surveys[q] = s
	}
	// One polynomial may come under several names; the choice must not depend on their order.
	s.fieldName = max(s.fieldName, r.Field.Name)
	return s
}

func (s *survey) ofSize(size int) (*tally, *ledger) {
	if s.tallies[size] == nil {
		s.tallies[size] = new(tally)
	}
	if s.seen[size] == nil {
		s.seen[size] = newLedger()
	}
	return s.tallies[size], s.seen[size]
}

// EndRun notes what the records so far lack, and takes later records for other
// inputs, whatever their index.
func (c *Census) EndRun() {
	for _, q := range c.questions() {
		s := c.surveys[q]
		for _, run := range s.runs() {
			if gap := run.gap(c.options); gap.Missing > 0 {
				gap.Run = q.describe(s.fieldName) + gap.Run
				c.gaps = append(c.gaps, gap)
			}
		}
		clear(s.seen)
	}
}
