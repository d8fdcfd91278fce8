package templating

import (
	"slices"
	"time"

	"github.com/rbialm/rbialm/internal/finding"
)

// Report is the verdict on one workbook. It is also the JSON of the command line and the API.
type Report struct {
	File        string `json:"file,omitempty"`
	Passed      bool   `json:"passed"` // no finding is an error
	Errors      int    `json:"errors"`
	Warnings    int    `json:"warnings"`
	Institution string `json:"institution,omitempty"`
	Regime      string `json:"regime,omitempty"`
	AsOf        string `json:"as_of,omitempty"` // ISO
	// Marked is where the marked copy was written, if one was.
	Marked string `json:"marked,omitempty"`

	Forms []Form `json:"forms"`
	// Seal is absent if there is neither a seal nor a key.
	Seal *SealVerdict `json:"seal,omitempty"`
	// Checks says what was checked and what could not be, for each family of rules.
	Checks []Check `json:"checks"`
	// Findings has errors first, then warnings and notes, each in the workbook's order.
	Findings []finding.Finding `json:"findings"`
}

// Form is a form that was found.
type Form struct {
	Form     string `json:"form"`
	Title    string `json:"title"`
	Currency string `json:"currency,omitempty"`
	Country  string `json:"country,omitempty"`
	Unit     string `json:"unit"`
	Decimals int    `json:"decimals"` // to which its amounts are taken to be rounded
	Sheet    string `json:"sheet"`
	Cell     string `json:"cell"` // of its header
}

// The statuses of a Check.
const (
	Passed  = "passed"
	Warned  = "warned"
	Failed  = "failed"
	Skipped = "skipped"
)

// Check is the outcome of one family of rules.
type Check struct {
	ID     string `json:"id"`
	Label  string `json:"label"`
	Status string `json:"status"`
	// Checked says how much was tested, such as "sums and ratios: 412".
	Checked string `json:"checked,omitempty"`
	// NotChecked says what could not be tested, and why.
	NotChecked []string `json:"not_checked,omitempty"`
	// Findings are those of the Report that these rules raised.
	Findings []finding.Finding `json:"-"`
}

// Add puts first an error that arose after the checks, such as an output that could not be written.
func (r *Report) Add(failure finding.Finding) {
	r.Findings, r.Errors, r.Passed = slices.Insert(r.Findings, 0, failure), r.Errors+1, false
}

// SealVerdict is the outcome of checking a seal. It names a signer, time and input only from one that is genuine.
type SealVerdict struct {
	Status   string    `json:"status"`
	Signer   string    `json:"signer,omitempty"`
	SignedAt time.Time `json:"signed_at,omitzero"`
	Key      string    `json:"key,omitempty"`          // the fingerprint
	Input    string    `json:"input_sha256,omitempty"` // of the book that the figures came from
	Forms    int       `json:"forms,omitempty"`        // how many are sealed
}

// Batch is the verdict on several files.
type Batch struct {
	Passed   bool      `json:"passed"` // every file did
	Errors   int       `json:"errors"`
	Warnings int       `json:"warnings"`
	Files    []*Report `json:"files"`
	// Findings has those of every file, in the files' order.
	Findings []FileFinding `json:"findings"`
}

// FileFinding is a finding with the file that it is about.
type FileFinding struct {
	File string `json:"file"`
	finding.Finding
}

// Summarise adds up the reports on several files.
func Summarise(reports []*Report) *Batch {
	b := &Batch{Passed: true, Files: reports, Findings: []FileFinding{}}
	for _, r := range reports {
		b.Passed, b.Errors, b.Warnings = b.Passed && r.Passed, b.Errors+r.Errors, b.Warnings+r.Warnings
		for _, f := range r.Findings {
			b.Findings = append(b.Findings, FileFinding{r.File, f})
		}
	}
	return b
}
