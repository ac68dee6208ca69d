package run

import (
	"fmt"

	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/record"
)

// picture chooses the record that --draw shows: the first with mates, or else
// the first that is not an error.
type picture struct {
	chosen     *record.Record
	vertices   []string
	candidates int
}

// consider takes a record with the input's names for its vertices, if it has any.
func (p *picture) consider(r *record.Record, vertices []string) {
	if r == nil || r.Status == record.Error {
		return
	}
	p.candidates++
	if p.chosen == nil || len(p.chosen.Mates) == 0 && len(r.Mates) > 0 {
		p.chosen, p.vertices = r, vertices
	}
}

func (b *Batch) draw() (err error) {
	switch p := b.picture; {
	case b.Draw == "":
	case p.chosen == nil:
		text.Complain("there is no matrix to draw in " + b.Draw)
	default:
		err = draw.File(b.Draw, p.chosen, p.vertices...)
		if err == nil && p.candidates > 1 && !b.Quiet {
			text.Complain(fmt.Sprintf("%s shows the input of index %d", b.Draw, p.chosen.Index))
		}
	}
	return err
}
