package main

import (
	"fmt"
	"os"

	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/draw"
	"github.com/cospec/cospec/internal/record"
)

// picture chooses the record that --draw shows: the first with mates, or else
// the first that is not an error.
type picture struct {
	path       string
	chosen     *record.Record
	vertices   []string
	candidates int
}

// consider takes a record with the input's names for its vertices, if it has any.
func (p *picture) consider(r *record.Record, vertices ...string) {
	if p.path == "" || r == nil || r.Status == record.Error {
		return
	}
	p.candidates++
	if p.chosen == nil || len(p.chosen.Mates) == 0 && len(r.Mates) > 0 {
		p.chosen, p.vertices = r, vertices
	}
}

func (p *picture) save(quiet bool) error {
	switch {
	case p.path == "":
		return nil
	case p.chosen == nil:
		text.Complain(os.Stderr, "there is no matrix to draw in "+p.path)
		return nil
	}
	err := draw.File(p.path, p.chosen, p.vertices...)
	if err == nil && p.candidates > 1 && !quiet {
		text.Complain(os.Stderr, fmt.Sprintf("%s shows the input of index %d", p.path, p.chosen.Index))
	}
	return err
}
