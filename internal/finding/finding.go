// Package finding reports what is wrong with an input: where, what, and how to mend it.
package finding

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/a1"
)

// The severities. An error stops the returns; a warning asks for a look; a note says how something was read.
const (
	Error   = "error"
	Warning = "warning"
	Note    = "note"
)

// Finding is one fault or remark.
type Finding struct {
	Severity string `json:"severity"`
	Code     string `json:"code"` // stable, such as date.unreadable
	Sheet    string `json:"sheet,omitempty"`
	Cell     string `json:"cell,omitempty"`
	Message  string `json:"message"`
	// More counts the findings of the same kind that follow this one and are not listed.
	More int `json:"more,omitempty"`
}

// String gives the finding as one line: Positions!G12: maturity date ….
func (f Finding) String() string {
	where := strings.Trim(f.Sheet+"!"+f.Cell, "!")
	if where == "" {
		return f.Message
	}
	return where + ": " + f.Message
}

// Place is a cell, or a whole sheet if Row is 0, or the whole input if Sheet is empty too.
type Place struct {
	Sheet  string
	Row    int // from 1
	Column int // from 0
}

// Cell gives the place's A1 name, or nothing for a whole sheet.
func (p Place) Cell() string {
	if p.Row == 0 {
		return ""
	}
	return a1.Cell(p.Row, p.Column)
}

// Fault is a Go error for an input that cannot be read any further, such as a damaged file or one past a limit.
// Callers report it as a finding. Any other error is a failure of the machine or the program.
type Fault struct {
	Place   Place
	Code    string
	Message string
}

// Faultf makes a Fault.
func Faultf(at Place, code, format string, args ...any) *Fault {
	return &Fault{Place: at, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Finding gives the fault as an error finding.
func (f *Fault) Finding() Finding {
	return Finding{Severity: Error, Code: f.Code, Sheet: f.Place.Sheet, Cell: f.Place.Cell(), Message: f.Message}
}

func (f *Fault) Error() string { return f.Finding().String() }

// Quote shows a user's text inside a message: in quotes, cut short, with control characters spelled out.
func Quote(text string) string {
	const longest = 60
	if runes := []rune(text); len(runes) > longest {
		text = string(runes[:longest]) + "…"
	}
	return strconv.Quote(text)
}
