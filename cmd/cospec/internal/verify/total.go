package verify

import (
	"errors"
	"fmt"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
)

// Total is the outcome of a verification, and the output of cospec verify --format json.
type Total struct {
	Records    int64 `json:"records"`
	Mates      int64 `json:"mates"`
	Wrong      int64 `json:"wrong"`
	Unreadable int64 `json:"unreadable"`
	// Unfinished counts the records that a limit kept from being checked.
	Unfinished int64 `json:"unfinished,omitempty"`
	// CompletenessChecked is always false; it is there so that nobody assumes otherwise.
	CompletenessChecked bool `json:"completeness_checked"`
}

func (t *Total) add(l line) {
	switch {
	case exit.IsUsage(l.fault):
		t.Unreadable++
		return
	case errors.As(l.fault, new(unfinished)):
		t.Unfinished++
		return
	case l.fault != nil:
		t.Wrong++
	}
	t.Records++
	t.Mates += int64(l.mates)
}

func (t Total) String() string {
	verdict := "all right"
	switch {
	case t.Wrong > 0:
		verdict = fmt.Sprintf("%d wrong", t.Wrong)
	case t.Unfinished > 0 || t.Records == 0:
		verdict = "none wrong"
	}
	if t.Unreadable > 0 {
		verdict += "; " + text.Count(t.Unreadable, "other line") + " could not be checked"
	}
	if t.Unfinished > 0 {
		verdict += "; " + text.Count(t.Unfinished, "other record") + " could not be checked within the limits"
	}
	return fmt.Sprintf("Rechecked %s with %s: %s. Completeness is not rechecked.",
		text.Count(t.Records, "record"), text.Count(t.Mates, "mate"), verdict)
}

// ExitStatus returns the gravest exit status that a line calls for, or nil.
func (t Total) ExitStatus() error {
	switch {
	case t.Wrong > 0:
		return exit.Failure
	case t.Unreadable > 0:
		return exit.BadInput
	case t.Unfinished > 0:
		return exit.Inconclusive
	}
	return nil
}
