package loader

import (
	"context"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// MappingChoice is a row for Mapping: a Field for a column, a Head for a code, or a Head, Unit or Currency for a sheet.
type MappingChoice struct {
	Sheet    string `json:"sheet"`
	Column   string `json:"column,omitempty"`
	Code     string `json:"code,omitempty"`
	Head     string `json:"head,omitempty" doc:"A head or ignore. For a sheet, by_row has it counted with no head of its own."`
	Field    string `json:"field,omitempty" doc:"As in Mapping, or gone for a column that the sheet no longer has."`
	Unit     string `json:"unit,omitempty"`
	Currency string `json:"currency,omitempty"`
	Note     string `json:"-"` // for a row that is new

	expect string // what the choice rests on
}

const (
	byRow = "by_row" // as a sheet's head: it is counted, and its rows give their own heads
	gone  = "gone"   // as a column's field: the sheet no longer has it
)

// Edit puts text in a cell.
type Edit struct {
	At   finding.Place
	Text string
}

// amendment is a Mapping table that is being added to.
type amendment struct {
	book             *Book
	region           *region
	columns          map[string]int
	headerRow        int
	lastRow, lastCol int
	rows             map[MappingChoice]int     // by subject
	texts            map[int]map[string]string // by row and column
	names            map[string]string         // how the table spells each sheet
	edits            []Edit
	edited           map[finding.Place]int
}

// AmendMapping gives the fewest edits that put the choices in the book's Mapping table, however that is laid out.
// A row about the same column, code or sheet takes the choice, and other rows go below the last. A book without the
// table gets one from A1 of a sheet named Mapping.
func AmendMapping(ctx context.Context, b *Book, choices []MappingChoice) ([]Edit, error) {
	a := &amendment{book: b, columns: map[string]int{}, headerRow: 1, lastRow: 1, lastCol: -1,
		rows: map[MappingChoice]int{}, texts: map[int]map[string]string{}, names: map[string]string{}, edited: map[finding.Place]int{}}
	if err := a.open(ctx, b); err != nil {
		return nil, err
	}
	for _, c := range choices {
		if c.Head != byRow {
			a.add(c)
		} else if err := a.countSheet(ctx, c); err != nil {
			return nil, err
		}
	}
	if r := a.region; r != nil && (a.lastRow > r.bounds.LastRow || a.lastCol > r.bounds.LastColumn) {
		return nil, finding.Faultf(r.whole(), "mapping.no_room",
			"The Mapping table shares this sheet, so it is not made larger. Move it to a sheet of its own named Mapping, or add the rows by hand.")
	}
	return a.edits, nil
}

// amendedTable gives the book's Mapping as plain text, with the choices in it.
func (b *Book) amendedTable(ctx context.Context, choices []MappingChoice) ([][]string, error) {
	lines, err := b.mappingTable(ctx, nil)
	if err != nil {
		return nil, err
	}
	plain, text := *b, wholeSheet(table.OfText("Mapping", lines))
	text.role, plain.mapping = "Mapping", mapping{}
	plain.regions = append(slices.DeleteFunc(slices.Clone(b.regions), func(r *region) bool { return r.role == text.role }), text)
	if err := plain.readMapping(ctx, new(finding.List)); err != nil {
		return nil, err
	}
	edits, err := AmendMapping(ctx, &plain, choices)
	if err != nil {
		return nil, err
	}
	rows, width := len(lines), len(lines[0])
	for _, edit := range edits {
		rows, width = max(rows, edit.At.Row), max(width, edit.At.Column+1)
	}
	amended := make([][]string, rows)
	for i := range amended {
		if amended[i] = make([]string, width); i < len(lines) {
			copy(amended[i], lines[i])
		}
	}
	for _, edit := range edits {
		amended[edit.At.Row-1][edit.At.Column] = edit.Text
	}
	note := slices.Index(amended[0], "note") // it is wide, and would hide the columns after it
	for i, line := range amended {
		text := line[note]
		amended[i] = append(slices.Delete(line, note, note+1), text)
	}
	return amended, nil
}

// subject is what a choice is about, spelled in one way.
func (a *amendment) subject(c MappingChoice) MappingChoice {
	return MappingChoice{Sheet: a.book.sheetMeant(c.Sheet), Column: parse.Key(c.Column), Code: normalCode(c.Code)}
}

func (a *amendment) add(c MappingChoice) {
	if c.Column != "" && c.Code == "" && a.rows[a.subject(c)] == 0 {
		c.Column = a.book.lastingCaption(c.Sheet, c.Column)
	}
	subject := a.subject(c)
	row, exists := a.rows[subject]
	if c.Field == gone {
		a.clear(row, "field")
		return
	}
	if !exists && c.Head+c.Field+c.Unit+c.Currency+c.Note == "" {
		return
	}
	if !exists {
		a.lastRow++
		row, a.rows[subject] = a.lastRow, a.lastRow
		if a.names[subject.Sheet] == "" {
			a.names[subject.Sheet] = a.book.lastingName(c.Sheet)
		}
		a.set(row, "sheet", a.names[subject.Sheet])
		a.set(row, "column", c.Column)
		a.set(row, "code", c.Code)
		a.inherit(row, subject, c.Code)
	}
	if c.Field+c.Unit+c.Currency != "" && c.expect == "" { // a choice of the analyst's own rests on nothing
		a.clear(row, "expect")
	}
	a.set(row, "expect", c.expect)
	a.set(row, "head", c.Head)
	a.set(row, "field", c.Field)
	a.set(row, "unit", c.Unit)
	a.set(row, "currency", c.Currency)
	if a.texts[row]["note"] == "" {
		a.set(row, "note", c.Note)
	}
}

// inherit gives a code's new row the defaults of the wider row that the code had, as only one row applies to it.
func (a *amendment) inherit(row int, subject MappingChoice, code string) {
	var wider *rule
	for _, r := range a.book.mapping.codes {
		if code != "" && (r.sheet == "" || r.sheet == subject.Sheet) && (r.column == "" || r.column == subject.Column) &&
			r.codes.matches(code, subject.Code) && (wider == nil || r.narrower(wider)) {
			wider = r
		}
	}
	if wider == nil {
		return
	}
	a.set(row, "sign", a.texts[wider.at.Row]["sign"])
	for _, f := range defaultFields {
		a.set(row, f.String(), a.texts[wider.at.Row][f.String()])
	}
}

// countSheet takes away a sheet's head, and names its amount column, since a sheet that Mapping names is counted.
func (a *amendment) countSheet(ctx context.Context, c MappingChoice) error {
	subject := a.subject(c)
	a.clear(a.rows[subject], "head")
	c.Head = ""
	a.add(c)
	i := slices.IndexFunc(a.book.regions, func(r *region) bool { return r.is(subject.Sheet) })
	if i < 0 {
		return nil
	}
	r := *a.book.regions[i]
	if err := r.takeSample(ctx, a.book.inside(&r)); err != nil {
		return err
	}
	l := a.book.recognise(&r)
	if l == nil {
		return nil
	}
	a.book.bind(l, new(finding.List))
	for _, column := range []int{l.origin.Columns[book.FieldAmount], l.origin.Columns[book.FieldHead]} {
		if column >= 0 && l.roles[column].name() != "" {
			if choice := (MappingChoice{Sheet: c.Sheet, Column: l.captions[column], Field: l.roles[column].name()}); a.texts[a.rows[a.subject(choice)]]["field"] == "" {
				a.add(choice)
			}
			break
		}
	}
	return nil
}

// open finds the table, and what each of its rows is about.
func (a *amendment) open(ctx context.Context, b *Book) error {
	r, err := b.findRegion(ctx, "Mapping", new(finding.List))
	if a.region = r; r == nil || err != nil || len(r.sample) == 0 {
		for _, name := range []string{"sheet", "column", "field", "code", "head"} {
			a.column(name)
		}
		return err
	}
	record := b.findColumns(r, mappingColumns, new(finding.List))
	if record == nil {
		return finding.Faultf(r.whole(), "table.no_header", "Mapping has no header row with the columns it needs. Head them: %s.", columnList(mappingColumns))
	}
	for i, column := range mappingColumns {
		if record.index[i] >= 0 {
			a.columns[column.Name] = record.index[i]
		}
	}
	if column := slices.IndexFunc(record.captions, func(caption string) bool { return strings.EqualFold(caption, "note") }); column >= 0 {
		a.columns["note"] = column
	}
	a.headerRow, a.lastRow = record.headerRow, record.headerRow
	for row, err := range r.sheet.Rows(ctx) { // notes beside and below the table are not written over
		if err != nil {
			return err
		}
		for column, cell := range row.Cells {
			if filled(cell) && row.Number >= a.headerRow && row.Number <= r.bounds.LastRow && column >= r.bounds.FirstColumn && column <= r.bounds.LastColumn {
				a.lastRow, a.lastCol = row.Number, max(a.lastCol, column)
			}
		}
	}
	return record.readAll(ctx, a.noteRow)
}

func (a *amendment) noteRow(r *Record) {
	texts := map[string]string{}
	for name, column := range a.columns {
		_, texts[name] = r.asText(column)
	}
	subject := a.subject(MappingChoice{Sheet: texts["sheet"], Column: texts["column"], Code: texts["code"]})
	if texts["code"]+texts["field"] == "" && texts["head"]+texts["unit"] != "" {
		subject.Column = "" // it is about the whole sheet
	}
	a.texts[r.row.Number] = texts
	if a.names[subject.Sheet] == "" {
		a.names[subject.Sheet] = texts["sheet"]
	}
	if earlier := a.texts[a.rows[subject]]; texts["code_to"] == "" && earlier["head"]+earlier["field"] == "" {
		a.rows[subject] = r.row.Number
	}
}

func (a *amendment) put(row, column int, text string) {
	at := finding.Place{Sheet: "Mapping", Row: row, Column: column}
	if a.region != nil {
		at.Sheet = a.region.sheet.Name
	}
	if i, again := a.edited[at]; again {
		a.edits[i].Text = text
		return
	}
	a.edited[at], a.edits = len(a.edits), append(a.edits, Edit{at, text})
}

// column finds a column, or adds it on the right.
func (a *amendment) column(name string) int {
	if _, known := a.columns[name]; !known {
		a.lastCol++
		a.columns[name] = a.lastCol
		a.put(a.headerRow, a.lastCol, name)
	}
	return a.columns[name]
}

func (a *amendment) set(row int, name, text string) {
	if text == "" || text == a.texts[row][name] {
		return
	}
	if a.texts[row] == nil {
		a.texts[row] = map[string]string{}
	}
	a.texts[row][name] = text
	a.put(row, a.column(name), text)
}

func (a *amendment) clear(row int, name string) {
	if a.texts[row][name] != "" {
		a.texts[row][name] = ""
		a.put(row, a.column(name), "")
	}
}
