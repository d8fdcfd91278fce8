package loader

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// ColumnKind says what a column of a small table holds, so that its way of writing can be settled from all its rows.
type ColumnKind uint8

// The kinds of column.
const (
	TextColumn     ColumnKind = iota // read with Text, Head, Currency, Tenor or Choice
	NumberColumn                     // read with Number or Percent
	AmountColumn                     // read with Amount
	RateColumn                       // read with Rate
	DateColumn                       // read with Date; two-digit years look forward
	PastDateColumn                   // read with Date; two-digit years look back
)

// Column describes a column of a small table.
type Column struct {
	Name     string
	Kind     ColumnKind
	Required bool // the header must have it, and every row a value in it
	Aliases  []string
}

// Record is a row of a small table. Its methods take a column's name, and return false if the cell is blank or at
// fault. A fault has then been reported, and OK is false.
type Record struct {
	cells
	columns []Column
	index   []int // the sheet's column for each of columns, or -1
}

// Read calls each for every row of the small table with that name, which may be a sheet, a file, an Excel Table or a
// defined name. It returns false if the book has none. Titles, blank rows, repeated headers and totals are passed over.
// The Record is reused.
func (b *Book) Read(ctx context.Context, name string, columns []Column, found *finding.List, each func(*Record)) (bool, error) {
	r, err := b.findRegion(ctx, name, found)
	if r == nil || err != nil {
		return false, err
	}
	record := b.findColumns(r, columns, found)
	if record == nil {
		report := found.Errorf
		if name == "Cashflows" && !r.is("cashflows") { // "Cash Flow" is more often a statement of something else
			report = found.Warnf
		}
		if len(r.sample) > 0 {
			report(r.whole(), "table.no_header", "%s has no header row with the columns it needs. %sHead them: %s. If the sheet holds something else, add it to skip_sheets.",
				name, b.missingColumns(r, columns), columnList(columns))
		}
		return true, nil
	}
	if !slices.Contains([]string{"FX", "Curves", "Mapping", "Cashflows"}, name) {
		record.warnOfScope(name)
	}
	return true, record.readAll(ctx, record.heedingQualifiers(name, each))
}

func columnList(columns []Column) string {
	var required, all []string
	for _, column := range columns {
		if all = append(all, column.Name); column.Required {
			required = append(required, column.Name)
		}
	}
	if len(required) == 0 {
		required = all[:min(len(all), 5)]
	}
	return strings.Join(required, ", ")
}

// missingColumns names the required columns that the likeliest header lacks, if some row is like a header.
func (b *Book) missingColumns(r *region, columns []Column) string {
	optional := slices.Clone(columns)
	for i := range optional {
		optional[i].Required = false
	}
	record := b.findColumns(r, optional, new(finding.List))
	if record == nil {
		return ""
	}
	var missing []string
	for i, column := range columns {
		if column.Required && record.index[i] < 0 {
			missing = append(missing, column.Name)
		}
	}
	return fmt.Sprintf("Row %d lacks %s. ", record.headerRow, strings.Join(missing, " and "))
}

// findColumns returns nil if the region has no header with the required columns.
func (b *Book) findColumns(r *region, columns []Column, found *finding.List) *Record {
	known := names[int]{}
	for i, column := range columns {
		known.add(i, column.Aliases...)
	}
	for i, column := range columns {
		known.add(i, column.Name)
	}
	locate := func(captions []string, clash func(first, second int)) []int {
		index := slices.Repeat([]int{-1}, len(columns))
		for at, text := range captions {
			if i, ok := known.find(text); ok && index[i] < 0 {
				index[i] = at
			} else if ok {
				clash(index[i], at)
			}
		}
		return index
	}
	least := min(2, len(columns)) // one known word may be a title, unless no row has more than one cell
	if !slices.ContainsFunc(r.sample, func(row table.Row) bool { return len(slices.DeleteFunc(captionsOf(&row), parse.Absent)) > 1 }) {
		least = 1
	}
	f := r.findHeader(known.has, func(captions []string) (points int) {
		for i, at := range locate(captions, func(int, int) {}) {
			if at >= 0 {
				points++
			} else if columns[i].Required {
				return 0
			}
		}
		if points < least {
			return 0
		}
		return points
	})
	if f == nil {
		return nil
	}
	record := &Record{cells: b.newCells(f, formatsOf(&b.Settings, f), found), columns: columns}
	record.index = locate(f.captions, func(first, second int) {
		found.Errorf(f.place(f.headerRow, second), "column.ambiguous", "Columns %s and %s mean the same. Rename or remove one.", quoted(f.captions[first]), quoted(f.captions[second]))
	})
	for i, column := range columns {
		if column.Kind == AmountColumn && record.index[i] >= 0 {
			b.setUnit(f, record.index[i], found)
		}
	}
	return record
}

func (r *Record) readAll(ctx context.Context, each func(*Record)) error {
	found := r.found
	for again := true; again; again = r.formats.settle(&r.seen, r.settings) {
		r.found = &finding.List{}
		clear(r.seen.columns)
		if err := r.eachRow(ctx, (*Record).gatherEvidence); err != nil {
			return err
		}
	}
	r.found = found
	if err := r.eachRow(ctx, each); err != nil {
		return err
	}
	r.reportFormats()
	return nil
}

func (r *Record) gatherEvidence() {
	for _, column := range r.columns {
		switch column.Kind {
		case NumberColumn, AmountColumn:
			r.figure(r.column(column.Name))
		case RateColumn:
			r.Rate(column.Name)
		case DateColumn, PastDateColumn:
			r.Date(column.Name)
		}
	}
}

func (r *Record) eachRow(ctx context.Context, each func(*Record)) error {
	for row, err := range r.sheet.Rows(ctx) {
		if err != nil {
			return err
		}
		if row.Number > r.bounds.LastRow {
			break
		}
		r.row, r.faults = row, 0
		if row.Number <= r.headerRow || !r.isData() || r.ragged() {
			continue
		}
		for i, column := range r.columns {
			if cell := row.Cell(r.index[i]); column.Required && cell.Kind < table.Error && r.lacks(i) {
				r.fail(r.index[i], "value.missing", "%s is blank. Fill it in, or remove the row.", r.name(r.index[i]))
			}
		}
		each(r)
	}
	return nil
}

func (r *Record) lacks(i int) bool {
	text, kind := r.peek(r.index[i]), r.columns[i].Kind
	switch {
	case !parse.Absent(text):
		return false
	case kind == RateColumn:
		return !strings.EqualFold(text, "nil")
	}
	return !parse.Nil(text) || (kind != AmountColumn && kind != NumberColumn)
}

func (r *Record) isData() bool {
	count, first := 0, ""
	for _, at := range r.index {
		if cell := r.row.Cell(at); filled(cell) {
			if count++; count == 1 {
				first = parse.Clean(cell.Text)
			}
		}
	}
	remark := count == 1 && (strings.Count(first, " ") >= 3 || (!strings.ContainsFunc(first, isLetter) && !hasDigit(first)) || first == "```csv")
	return count > 0 && !remark && (totalLabel(first) != plainTotal || r.role == "Mapping") && !r.repeatsHeader(r.row) &&
		(!r.bounds.TotalsRow || r.row.Number != r.bounds.LastRow)
}

func (r *Record) column(name string) int {
	for i := range r.columns {
		if r.columns[i].Name == name {
			return r.index[i]
		}
	}
	return -1
}

// OK reports whether the row has had no fault so far.
func (r *Record) OK() bool { return r.faults == 0 }

// Has reports whether the table has the column.
func (r *Record) Has(name string) bool { return r.column(name) >= 0 }

// At returns the row's cell in the column.
func (r *Record) At(name string) finding.Place { return r.at(r.column(name)) }

// Errorf reports a fault in the row's cell.
func (r *Record) Errorf(name, code, format string, args ...any) {
	r.fail(r.column(name), code, format, args...)
}

// Text returns the cell without the spaces round it.
func (r *Record) Text(name string) string {
	text, _ := r.text(r.column(name))
	return strings.Clone(text)
}

// Number reads a plain number. A percentage gives its per cent: 5 for 5%. A dash or NIL is zero.
func (r *Record) Number(name string) (decimal.Decimal, bool) {
	f, ok := r.plain(r.column(name))
	return f.Decimal(), ok || parse.Nil(r.peek(r.column(name)))
}

// Percent reads a share from 0 to 100 per cent.
func (r *Record) Percent(name string) (money.Rate, bool) {
	f, ok := r.plain(r.column(name))
	share, fits := f.Scaled(money.RatePlaces)
	if ok && (!fits || share < 0 || money.Rate(share) > money.Whole) {
		r.reject(r.column(name), "value.range", "is not from 0 to 100 per cent. Type a share such as 12.5.")
		return 0, false
	}
	return money.Rate(share), ok || parse.Nil(r.peek(r.column(name)))
}

// Amount reads a sum of money in the book's unit. It may be negative. A dash or NIL is zero.
func (r *Record) Amount(name string) (money.Amount, bool) {
	amount, f, ok := r.amount(r.column(name), "")
	if ok && (f.Debit || f.Credit) {
		r.reject(r.column(name), "number.unreadable", "is marked Dr or Cr, which has no meaning here. Type the amount alone, or write crore in full.")
		return 0, false
	}
	return amount, ok || parse.Nil(r.peek(r.column(name)))
}

// Rate reads an interest rate. It is a rupee rate unless the row's "currency" column says otherwise.
func (r *Record) Rate(name string) (money.Rate, bool) {
	currency, ok := parse.Currency(r.peek(r.column("currency")))
	if !ok {
		currency = money.INR
	}
	return r.rate(r.column(name), currency)
}

// Date reads a date.
func (r *Record) Date(name string) (calendar.Date, bool) {
	yearsBack := lookForward
	if slices.ContainsFunc(r.columns, func(c Column) bool { return c.Name == name && c.Kind == PastDateColumn }) {
		yearsBack = lookBack
	}
	faults := r.faults
	date, ok := r.date(r.column(name), yearsBack)
	if !ok && r.faults == faults && !parse.Absent(r.peek(r.column(name))) &&
		slices.ContainsFunc(r.columns, func(c Column) bool { return c.Name == name && c.Required }) {
		r.reject(r.column(name), "value.missing", "is no date, and one is needed. Type the real date.")
	}
	return date, ok
}

// Head reads a head by its id, label or usual name.
func (r *Record) Head(name string) (book.Head, bool) {
	text, ok := r.value(r.column(name))
	if !ok {
		return 0, false
	}
	head, ok := ParseHead(text)
	if !ok {
		r.Errorf(name, "head.unknown", "%s is not a head. %s", quoted(text), unknownHead(text))
	}
	return head, ok
}

// Currency reads a currency, and gives INR for a blank.
func (r *Record) Currency(name string) money.Currency {
	if currency, ok := r.currency(r.column(name)); ok {
		return currency
	}
	return money.INR
}

// Tenor reads a length of time such as 14d, 6m or 2 years.
func (r *Record) Tenor(name string) (calendar.Tenor, bool) {
	text, ok := r.value(r.column(name))
	if !ok {
		return calendar.Tenor{}, false
	}
	if key := parse.Key(text); key == "on" || key == "overnight" {
		text = "1d"
	}
	tenor, ok := calendar.ParseTenor(text)
	if !ok {
		r.reject(r.column(name), "tenor.unreadable", "is not a length of time. Type it as 14d, 6m or 2y.")
	}
	return tenor, ok
}

// Choice reads one of the words, whatever its case and punctuation.
func (r *Record) Choice(name string, words ...string) (string, bool) {
	meanings := make([]meaning, len(words))
	for i, word := range words {
		meanings[i] = meaning{i, word}
	}
	if i, ok := r.word(r.column(name), vocabularyOf(meanings...), nil); ok {
		return words[i], true
	}
	return "", false
}
