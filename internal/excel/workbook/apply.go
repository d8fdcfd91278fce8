package workbook

import (
	"context"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// The codes of what writing can report.
const (
	CodeUnwritable   = "cell.unwritable"      // a fault: Excel would refuse the write, or hide it
	CodeUncalculated = "formula.uncalculated" // a warning: a formula is left without a stored result
	CodePivot        = "pivot.stale"          // a warning: a pivot table still shows what a changed sheet held
	CodeSignature    = "file.signature"       // a warning: the file's digital signature no longer holds
)

// dateFormat is given to a cell that takes a date and has no format for one.
const dateFormat = "dd-mmm-yyyy"

// revision is a workbook that copies a sheet of another when it first changes it.
type revision struct {
	*Workbook
	written      map[spot]bool // cells that were set, as against formulas with a new result
	changed      map[int]map[Ref]Cell
	findings     []finding.Finding
	uncalculated int // formulas that are left without a result
}

func (w *Workbook) revise() *revision {
	copied := *w
	copied.Sheets = slices.Clone(w.Sheets)
	return &revision{Workbook: &copied, written: map[spot]bool{}, changed: map[int]map[Ref]Cell{}}
}

func (r *revision) set(at spot, c Cell) {
	if r.changed[at.sheet] == nil {
		r.changed[at.sheet], r.Sheets[at.sheet] = map[Ref]Cell{}, r.Sheets[at.sheet].Clone()
	}
	r.changed[at.sheet][at.Ref] = c
	r.Sheets[at.sheet].Set(at.Row, at.Column, c)
}

// Apply gives the workbook as it is after the writes, with a fresh result in every formula that depends on them.
// A formula that cannot be worked out is left with no result, and a warning says so. w does not change, and shares
// with the result the sheets that are the same. A write that cannot be made gives a *finding.Fault.
func (w *Workbook) Apply(ctx context.Context, writes []Write) (*Workbook, []finding.Finding, error) {
	r, err := w.apply(ctx, writes, w.newGraph)
	if err != nil {
		return nil, nil, err
	}
	return r.Workbook, r.findings, nil
}

func (w *Workbook) apply(ctx context.Context, writes []Write, graph func() *graph) (*revision, error) {
	r, sheet := w.revise(), -1
	r.written = make(map[spot]bool, len(writes))
	for i, write := range writes {
		if i == 0 || write.Sheet != writes[i-1].Sheet {
			sheet = slices.Index(w.Sheets, w.Sheet(write.Sheet))
		}
		if why := w.refusal(write, sheet); why != "" {
			return nil, finding.Faultf(write.Ref().place(write.Sheet), CodeUnwritable, "The cell cannot be written: %s.", why)
		}
		at, old := spot{sheet, write.Ref()}, w.Sheets[sheet].Cell(write.Row, write.Column)
		cell := old.taking(write, w.Dates1904)
		if r.written[at] && r.changed[sheet][at.Ref] != cell {
			return nil, finding.Faultf(at.place(write.Sheet), CodeUnwritable, "The cell cannot be written: it is given two different values.")
		}
		if cell.Kind != table.Empty || old.Kind != table.Empty {
			r.written[at] = true
			r.set(at, cell)
		}
	}
	if len(r.written) > 0 {
		r.refresh(ctx, w, graph())
	}
	return r, ctx.Err()
}

var plainDecimal = regexp.MustCompile(`^-?\d{1,300}(\.\d+)?$`)

// refusal says why a write cannot be made, or gives "".
func (w *Workbook) refusal(write Write, sheet int) string {
	if sheet < 0 {
		return "the workbook has no such sheet"
	}
	s, at := w.Sheets[sheet], write.Ref()
	inHeader := func(t formula.Table) bool {
		return t.Sheet == sheet && t.Header && t.Top == at.Row && t.Holds(at.Row, at.Column)
	}
	switch array, merge := s.arrays[at], s.Merge(at.Row, at.Column); {
	case !wholeSheet.Contains(at):
		return "a sheet has no such cell"
	case s.Unread > 0 && at.Row >= s.Unread:
		return fmt.Sprintf("the sheet is too large to change from row %d on. Move the form to a sheet of its own", s.Unread)
	case array.First != array.Last:
		return "it is part of the array formula in " + array.String() + ". Remove that formula, or map the figure to another cell"
	case merge.First != at && !write.clears():
		return "it is hidden within the merged cells " + merge.String() + ". Unmerge them"
	case slices.ContainsFunc(w.tables, inHeader):
		return "it is a heading of an Excel Table. Convert the Table to a range"
	case write.Number != "" && write.Number != "0" && !plainDecimal.MatchString(write.Number):
		return finding.Quote(write.Number) + " is not a plain decimal"
	case xlsx.CheckLength(write.Text, finding.Place{}) != nil:
		return fmt.Sprintf("the text has more than Excel's %d characters", xlsx.MaxCellLength)
	case write.Date != 0 && (write.Date.Serial(w.Dates1904) < 0 || write.Date.Serial(false) <= 60):
		return "Excel has no date as early as " + write.Date.String()
	}
	return ""
}

func (w Write) clears() bool { return w.Number == "" && w.Text == "" && w.Date == 0 }

func (c Cell) withNumber(digits string) Cell {
	c.Cell = table.Cell{Kind: table.Number, Text: digits}
	if c.NumberFormat != "" {
		c.Format = xlsx.FormatOf(c.NumberFormat)
	}
	return c
}

// taking gives the cell after a write. Its number format changes only if the value would not show as what it is.
func (c Cell) taking(write Write, dates1904 bool) Cell {
	c = Cell{NumberFormat: c.NumberFormat, Unlocked: c.Unlocked}
	switch forDates := xlsx.FormatOf(c.NumberFormat) == table.Date; {
	case write.Number != "":
		if forDates || c.NumberFormat == "@" {
			_, fraction, _ := strings.Cut(write.Number, ".")
			c.NumberFormat = strings.TrimSuffix("0."+strings.Repeat("0", min(len(fraction), 15)), ".")
		}
		return c.withNumber(write.Number)
	case write.Date != 0:
		if !forDates || !strings.ContainsAny(c.NumberFormat, "dDyY") { // or it is a time of day
			c.NumberFormat = dateFormat
		}
		return c.withNumber(strconv.Itoa(write.Date.Serial(dates1904)))
	case write.Text != "":
		c.Cell = table.Cell{Kind: table.Text, Text: strings.ToValidUTF8(write.Text, "\uFFFD")}
	}
	return c
}

// refresher stores fresh results in a revision.
type refresher struct {
	*revision
	before, after *Calculator
	// sure has the formulas that read a written cell. The rest of after.stale only may, as INDIRECT does.
	sure map[spot]bool
}

// refresh stores the results of the formulas that depend on the written cells. On a sheet that changes anyway, it
// also stores those that were absent. Every other stored result stays, right or wrong.
func (r *revision) refresh(ctx context.Context, old *Workbook, g *graph) {
	written := *r.Workbook // as it stands now, while r takes the results
	written.Sheets = slices.Clone(r.Sheets)
	cells := slices.Collect(maps.Keys(r.written))
	f := refresher{r, old.calculator(ctx, g), written.calculator(ctx, g), g.dependants(cells, nil)}
	stale := f.sure
	if len(g.anywhere) > 0 {
		stale = g.dependants(cells, g.anywhere)
	}
	for _, c := range []*Calculator{f.before, f.after} {
		c.stale, c.distrust = stale, written.calculation.onLoad || written.calculation.manual
	}
	affected := map[int]bool{}
	for at := range stale {
		affected[at.sheet] = true
	}
	for i, s := range written.Sheets {
		if stale[spot{sheet: i}] {
			r.warn(Ref{s.Unread, 0}.place(s.Name), "The formulas from here down were not worked out, as the sheet is too large.")
		}
		if affected[i] || r.changed[i] != nil {
			f.refreshSheet(i, s)
		}
	}
}

func (f refresher) refreshSheet(i int, s *Sheet) {
	var absent []spot
	for at, cell := range s.Cells() {
		switch here := (spot{i, at}); {
		case cell.Formula == "":
		case f.after.stale[here]:
			f.refreshCell(here, s.Name, cell)
		case cell.Kind == table.NoValue || (f.calculation.onLoad && cell.Text == "0"): // as some programs store for none
			absent = append(absent, here)
		}
	}
	for _, at := range absent {
		if cell := s.Cell(at.Row, at.Column); f.changed[i] != nil {
			if v := f.after.work(at, &cell); v.Kind != formula.Unknown && !cell.holds(v) {
				f.set(at, cell.holding(v))
			}
		}
	}
}

func (f refresher) refreshCell(at spot, sheet string, cell Cell) {
	v, certain := f.after.work(at, &cell), f.sure[at] || cell.Kind == table.NoValue
	if v.Kind == formula.Unknown {
		f.warn(at.place(sheet), "The formula was not worked out, as "+v.Text+".")
	} else if !certain {
		if was := cell.holding(f.before.work(at, &cell)); was.holds(v) {
			return
		}
	}
	if !cell.holds(v) && (v.Kind != formula.Unknown || cell.Kind != table.NoValue) {
		f.set(at, cell.holding(v))
	}
}

// warn reports a formula that is left without a result. After the first few it only counts them.
func (r *revision) warn(at finding.Place, message string) {
	const listed = 10
	if r.uncalculated++; r.uncalculated > listed {
		r.findings[listed-1].More++
		return
	}
	r.findings = append(r.findings, finding.Finding{
		Severity: finding.Warning, Code: CodeUncalculated, Sheet: at.Sheet, Cell: at.Cell(),
		Message: message + " Excel will calculate on opening: open the file and save it before it is checked or filed.",
	})
}
