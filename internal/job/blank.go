package job

import (
	"io"

	"github.com/rbialm/rbialm/templates"
)

// Blank asks for a regime's prescribed forms, empty.
type Blank struct {
	Regime     string   `flag:"--regime" json:"-" validate:"regime"`
	Currencies []string `flag:"--currencies" json:"-" validate:"dive,currency"`
}

// Write writes them as a workbook.
func (r Blank) Write(w io.Writer) error {
	if err := Check(r); err != nil {
		return err
	}
	return templates.WriteBlank(w, r.Regime, r.Currencies...)
}
