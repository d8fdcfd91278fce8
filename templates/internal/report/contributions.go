package report

import (
	"context"
	"encoding/csv"
	"io"
	"strings"

	"github.com/rbialm/rbialm/engine"
)

// contributionColumns are those of the export. The last five are for durations and average rates alone.
var contributionColumns = []struct {
	name  string
	typed bool // by the user, so it could be anything
	of    func(*engine.Contribution) string
}{
	{"kind", false, func(c *engine.Contribution) string { return c.Kind }},
	{"id", true, func(c *engine.Contribution) string { return c.ID }},
	{"amount", false, func(c *engine.Contribution) string { return c.Amount }},
	{"sheet", true, func(c *engine.Contribution) string { return c.Sheet }},
	{"cell", false, func(c *engine.Contribution) string { return c.Cell }},
	{"head", false, func(c *engine.Contribution) string { return c.Head }},
	{"currency", false, func(c *engine.Contribution) string { return c.Currency }},
	{"book_amount", false, func(c *engine.Contribution) string { return c.BookAmount }},
	{"first_date", false, func(c *engine.Contribution) string { return c.FirstDate }},
	{"last_date", false, func(c *engine.Contribution) string { return c.LastDate }},
	{"rule", true, func(c *engine.Contribution) string { return c.Rule }},
	{"source", true, func(c *engine.Contribution) string { return c.Source }},
	{"weight", false, func(c *engine.Contribution) string { return c.Weight }},
	{"duration", false, func(c *engine.Contribution) string { return c.Duration }},
	{"coupon", false, func(c *engine.Contribution) string { return c.Coupon }},
	{"yield", false, func(c *engine.Contribution) string { return c.Yield }},
	{"formula", false, func(c *engine.Contribution) string { return c.Formula }},
}

// WriteContributions streams every part of an explained figure as CSV. The book must still be open.
func WriteContributions(ctx context.Context, w io.Writer, e *engine.Explanation) error {
	// Without the mark, Excel does not read the file as UTF-8.
	if _, err := io.WriteString(w, "\ufeff"); err != nil {
		return err
	}
	out, record := csv.NewWriter(w), make([]string, len(contributionColumns))
	for i, column := range contributionColumns {
		record[i] = column.name
	}
	if err := out.Write(record); err != nil {
		return err
	}
	err := e.Each(ctx, func(c engine.Contribution) error {
		for i, column := range contributionColumns {
			if record[i] = column.of(&c); column.typed {
				record[i] = keptAsText(record[i])
			}
		}
		return out.Write(record)
	})
	if out.Flush(); err != nil {
		return err
	}
	return out.Error()
}

// keptAsText puts an apostrophe before text that a spreadsheet would run as a formula, or spoil by reading
// it as a number or a date: an account number loses its leading zeros and all digits after the fifteenth.
func keptAsText(text string) string {
	start := strings.TrimLeft(text, " \t\r\n")
	digits := strings.Trim(start, "0123456789") == ""
	switch {
	case start == "":
	case strings.ContainsRune("=+-@'", rune(start[0])), start != text,
		digits && (start[0] == '0' || len(start) > 11),
		!digits && strings.Trim(start, "0123456789.,/-:%eE") == "":
		return "'" + text
	}
	return text
}
