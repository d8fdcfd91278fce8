package combine

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/version"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// The sheet that says what a combined return was made from. It is read again when such a return is itself combined.
const (
	sourcesSheet   = "Sources"
	membersCaption = "Branch added up"
)

// member is a branch within a combined return.
type member struct{ name, file, sha256 string }

func (m member) same(other member) bool {
	return m.sha256 == other.sha256 || (m.name != filepath.Base(m.file) && validate.SameName(m.name, other.name))
}

// members lists the branches that a file stands for.
func (b *branch) members() []member {
	if len(b.within) > 0 {
		return b.within
	}
	return []member{{b.label(), b.file.Name, b.sha256}}
}

// membersOf reads the branches that a workbook is the sum of, if it is one.
func membersOf(w *workbook.Workbook) (members []member) {
	const captionRows = 20
	for _, sheet := range w.Sheets {
		for row := 1; row <= captionRows; row++ {
			if sheet.Cell(row, 0).Text != membersCaption {
				continue
			}
			for row++; sheet.Cell(row, 2).Text != ""; row++ {
				members = append(members, member{sheet.Cell(row, 0).Text, sheet.Cell(row, 1).Text, sheet.Cell(row, 2).Text})
			}
			return members
		}
	}
	return nil
}

// rounding is the most by which a combined item can be out: each branch's own rounding, and that of the sum.
func (c *combination) rounding() (total decimal.Decimal) {
	for _, b := range c.branches {
		most, pooled := decimal.Zero, 1
		for _, g := range b.given {
			most = decimal.Max(most, g.read.Rounding)
		}
		for _, currency := range c.pooled {
			if slices.ContainsFunc(b.given, func(g *given) bool { return g.Currency == currency }) {
				pooled++
			}
		}
		total = total.Add(most.Mul(decimal.NewFromInt(int64(pooled))))
	}
	if places := c.settings.decimals; places >= 0 {
		total = total.Add(decimal.New(5, -int32(places)-1)) //nolint:gosec // it is at most nine
	}
	return total.RoundCeil(mostPlaces + 1)
}

func (c *combination) sources() []engine.Report {
	table := func(title, caption, first, second string) engine.Report {
		return engine.Report{Group: sourcesSheet, Title: title, Caption: caption, Columns: []engine.Column{
			{ID: "first", Label: first, Text: true}, {ID: "second", Label: second, Text: true},
		}}
	}
	add := func(report *engine.Report, label, first, second string) {
		report.Rows = append(report.Rows, engine.Row{Label: label, Cells: map[string]string{"first": first, "second": second}})
	}
	method := table("How the returns were added up", "Item", "Value", "Remark")
	method.Columns[0].Text = false
	add(&method, validate.RoundingCaption, c.rounding().String(), "Validation allows for it when it compares forms. Keep this sheet with them.")
	method.Notes = []string{
		"Line items are added. Totals, gaps, ratios and limits are worked out afresh; durations, coupons and yields are weighted by amount. Dealings between branches are not netted.",
		"Combined by rbialm " + version.Number + ", which is not endorsed by the Reserve Bank of India.",
	}
	files := table("What they were made from", membersCaption, "File", "SHA-256 of the file")
	for _, b := range c.branches {
		for _, m := range b.members() {
			add(&files, m.name, filepath.Base(m.file), m.sha256)
		}
	}
	remarks := table("Warnings", "Where", "Finding", "Code")
	for _, f := range c.sorted() {
		where := strings.Trim(f.Sheet+"!"+f.Cell, "!")
		if f.File != "" {
			where = strings.TrimSpace(filepath.Base(f.File) + " " + where)
		}
		add(&remarks, cmp.Or(where, "Whole return"), f.Message, f.Code)
	}
	return slices.DeleteFunc([]engine.Report{method, files, remarks}, func(r engine.Report) bool { return len(r.Rows) == 0 })
}
