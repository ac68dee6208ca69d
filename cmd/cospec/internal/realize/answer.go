package realize

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/cospec/cospec/algorithm"
	"github.com/cospec/cospec/cmd/cospec/internal/flagtype"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
	"github.com/cospec/cospec/internal/record"
)

// command tells an answer from the records of other commands.
const command = "realize"

// answer is the line of --format json, which is also the checkpoint. docs/realize.md
// describes its members; they are only ever added to.
type answer struct {
	Schema      int                   `json:"schema"`
	Command     string                `json:"command"`
	Spectrum    string                `json:"spectrum"`
	Polynomial  string                `json:"polynomial,omitempty"`
	Vertices    int                   `json:"vertices"`
	GraphMatrix algorithm.GraphMatrix `json:"graph_matrix"`
	Shard       string                `json:"shard,omitempty"`

	Status  record.Status `json:"status"`
	Cause   record.Cause  `json:"cause,omitempty"`
	Message string        `json:"message,omitempty"`
	Reason  string        `json:"reason,omitempty"`

	Numbering string `json:"numbering,omitempty"`
	Tasks     int    `json:"tasks,omitempty"`
	// Finished holds the first and last task of each run of finished ones.
	Finished   [][2]int `json:"finished,omitempty"`
	Unfinished []int    `json:"unfinished_shards,omitempty"`

	Graphs []graph `json:"graphs"`
}

type graph struct {
	Graph6 string `json:"graph6"`
}

func appendAnswer(dst []byte, r text.Realization, cause record.Cause) []byte {
	a := answer{
		Schema: record.Schema, Command: command, Spectrum: r.Spectrum.String(), Polynomial: r.Polynomial,
		Vertices: r.Spectrum.Size(), GraphMatrix: r.GraphMatrix,
		Shard:  (&flagtype.Shard{Index: int64(r.Shard.Index), Count: int64(r.Shard.Count)}).String(),
		Status: record.Status(r.Status), Cause: cause, Message: r.Stopped, Reason: r.Reason,
		Graphs: make([]graph, len(r.Graph6)),
	}
	for i, graph6 := range r.Graph6 {
		a.Graphs[i].Graph6 = graph6
	}
	for _, s := range r.Unfinished {
		a.Unfinished = append(a.Unfinished, s.Index)
	}
	// A whole and complete answer does not depend on how the search was divided.
	if r.Status != algorithm.Complete || r.Shard.Count > 0 {
		a.Numbering, a.Tasks = r.Numbering, r.Tasks
	}
	if r.Status != algorithm.Complete {
		a.Finished = runs(r.Finished)
	}
	return append(record.AppendJSON(dst, a), '\n')
}

func runs(increasing []int) (all [][2]int) {
	for _, x := range increasing {
		if last := len(all) - 1; last >= 0 && all[last][1] == x-1 {
			all[last][1] = x
		} else {
			all = append(all, [2]int{x, x})
		}
	}
	return all
}

// mostTasks bounds what a damaged file can make a reader allocate. A search has a few thousand.
const mostTasks = 1 << 22

var errForeign = errors.New("it is not an answer of cospec realize --format json")

func (a *answer) realization() (*algorithm.Realization, error) {
	switch {
	case a.Command != command || a.Graphs == nil || a.Status != record.Complete && a.Status != record.Timeout:
		return nil, errForeign
	case a.Schema != record.Schema:
		return nil, fmt.Errorf("it has schema %d, and this cospec reads %d", a.Schema, record.Schema)
	}
	var shard flagtype.Shard
	if a.Shard != "" {
		if err := shard.Set(a.Shard); err != nil {
			return nil, fmt.Errorf("its shard is damaged: %w", err)
		}
	}
	r := &algorithm.Realization{
		Polynomial: a.Polynomial, GraphMatrix: a.GraphMatrix, Shard: libraryShard(shard), Status: algorithm.Status(a.Status),
		Numbering: a.Numbering, Tasks: a.Tasks,
	}
	next := 0
	for _, run := range a.Finished {
		if run[0] < next || run[1] < run[0] || run[1] >= min(a.Tasks, mostTasks) {
			return nil, errors.New("its list of finished tasks is damaged")
		}
		for next = run[0]; next <= run[1]; next++ {
			r.Finished = append(r.Finished, next)
		}
	}
	for _, g := range a.Graphs {
		r.Graph6 = append(r.Graph6, g.Graph6)
	}
	return r, nil
}

func libraryShard(s flagtype.Shard) algorithm.Shard {
	if s.Count == 1 {
		return algorithm.Shard{}
	}
	return algorithm.Shard{Index: int(s.Index), Count: int(s.Count)}
}

// saved is an answer that was read back.
type saved struct {
	*algorithm.Realization
	// spectrum is a text that gives the Spectrum again.
	spectrum string
	vertices int
}

// readAnswers returns all that a file holds: none if a run was killed before its first checkpoint.
func readAnswers(file io.Reader) (all []saved, err error) {
	for decoder := json.NewDecoder(file); ; {
		var a answer
		if err := decoder.Decode(&a); errors.Is(err, io.EOF) {
			return all, nil
		} else if err != nil {
			return nil, fmt.Errorf("%w: %w", errForeign, err)
		}
		r, err := a.realization()
		if err != nil {
			return nil, err
		}
		s := saved{Realization: r, spectrum: a.Polynomial, vertices: a.Vertices}
		if a.Polynomial == "" {
			s.spectrum = a.Spectrum
		}
		all = append(all, s)
	}
}
