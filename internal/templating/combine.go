package templating

import (
	"io"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/workbook"
)

// BranchFile is one branch's filled return.
type BranchFile struct {
	Name string
	// Open lends its workbook to use, and gives the SHA-256 of the file. It may be called more than once. A
	// *finding.Fault says that the file cannot be read; any other error stops the work.
	Open func(use func(*workbook.Workbook) error) (sha256 string, err error)
}

// CombineOptions say how branches' returns are read, and what only the head office knows.
type CombineOptions struct {
	Regime  string   // that they must be of; if empty, it is recognised
	Forms   []string // to add up; if empty, all that can be
	Mapping []byte   // the content of a mapping file, or nil
	// Settings has the combined return's own, by key: its name, net worth and the like.
	Settings map[string]string
	Workers  int // 0 for all cores
}

// Combination is the sum of branches' returns. It is also the JSON of the command line and the API. If a finding is
// an error, it has no figures.
type Combination struct {
	Passed      bool   `json:"passed"` // no finding is an error
	Errors      int    `json:"errors"`
	Warnings    int    `json:"warnings"`
	Institution string `json:"institution,omitempty"`
	Regime      string `json:"regime,omitempty"`
	AsOf        string `json:"as_of,omitempty"` // ISO

	Branches   []Branch           `json:"branches"`
	Statements []engine.Statement `json:"statements,omitempty"`
	Limits     []engine.Limit     `json:"limits,omitempty"`
	KeyFigures []engine.KeyFigure `json:"key_figures,omitempty"`
	// Shares has each branch's part in each statement.
	Shares []engine.Report `json:"shares,omitempty"`
	// Findings has errors first. The file is empty in one that is about the whole.
	Findings []FileFinding `json:"findings"`

	// Write writes the workbook. It is nil unless Passed.
	Write func(io.Writer) error `json:"-"`
}

// Branch says how one branch's return was read.
type Branch struct {
	File   string `json:"file"`
	SHA256 string `json:"sha256,omitempty"`
	Name   string `json:"name,omitempty"`
	Regime string `json:"regime,omitempty"`
	AsOf   string `json:"as_of,omitempty"` // ISO
	Forms  []Form `json:"forms"`
	// Errors and Warnings count those of its validation.
	Errors   int `json:"errors"`
	Warnings int `json:"warnings"`
}
