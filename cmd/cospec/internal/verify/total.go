package verify

import (
	"fmt"

	"github.com/cospec/cospec/cmd/cospec/internal/exit"
	"github.com/cospec/cospec/cmd/cospec/internal/text"
)

// total is the outcome of a verification, and the output of cospec verify --format json.
type total struct {
	Records    int64 `json:"records"`
	Mates      int64 `json:"mates"`
	Wrong      int64 `json:"wrong"`
	Unreadable int64 `json:"unreadable"`
	// Unfinished counts the records that a limit kept from being checked.
	Unfinished int64 `json:"unfinished,omitempty"`
	// CompletenessChecked is always false; it is there so that nobody assumes otherwise.
	CompletenessChecked bool `json:"completeness_checked"`
}

func (t *total) add(l line) {
	switch exit.Of(l.fault) {
	case exit.BadInput:
		t.Unreadable++
		return
	case exit.Inconclusive:
		t.Unfinished++
		return
	case exit.Failure:
		t.Wrong++
	}
	t.Records++
	t.Mates += int64(l.mates)
}

func (t total) String() string {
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
