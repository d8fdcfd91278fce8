package loader

import (
	"context"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Keeping a reading: the choices that put in Mapping all that was worked out from captions, names and titles.
// What is an error is never settled in this way, since the reading of it is only the first that came to hand.

// ToCheck starts the note on a saved row that puts an end to a warning.
const ToCheck = "Check: "

// keep gives the choices that are settled, and the rows that await one. readings come from the same survey.
func (s *survey) keep(readings []SheetReading, opened []finding.Finding) (settled, awaiting []MappingChoice) {
	for i, l := range s.listings {
		sheet := &readings[i]
		if l.broken || sheet.fails("table.copy") {
			awaiting = append(awaiting, openColumns(sheet)...)
			continue
		}
		settled = slices.Concat(settled, s.keepSheet(l, sheet), s.keepColumns(l, sheet, opened), keepCodes(sheet))
	}
	for i, r := range s.book.leftOut() {
		sheet := &readings[len(s.listings)+i]
		is := func(severity, code string) bool {
			return slices.ContainsFunc(opened, func(f finding.Finding) bool {
				return r.holdsFinding(f) && f.Severity == severity && strings.HasPrefix(f.Code, code)
			})
		}
		switch {
		case is(finding.Error, ""):
			awaiting = append(awaiting, openColumns(sheet)...)
		case s.book.skips(r) || s.book.isDeclared(r): // the book speaks of it already
		case is(finding.Warning, "table.doubtful"):
			settled = append(settled, MappingChoice{Sheet: sheet.Name, Head: Ignore, Note: ToCheck + "it may hold positions"})
		case (len(r.sample) > 0 || s.book.isUnlisted(r)) && doubtOf(r) != "a report" && len(s.book.inside(r)) == 0: // an empty one may be a failed export
			settled = append(settled, MappingChoice{Sheet: sheet.Name, Head: Ignore})
		}
	}
	return settled, awaiting
}

func (sheet *SheetReading) fails(codes ...string) bool {
	return slices.ContainsFunc(sheet.Findings, func(f finding.Finding) bool { return f.Severity == finding.Error && slices.Contains(codes, f.Code) })
}

func openColumns(sheet *SheetReading) (rows []MappingChoice) {
	for _, c := range sheet.Columns {
		if c.Field+c.Fixed == "" && c.From == "" && parse.Key(c.Caption) != "" {
			rows = append(rows, MappingChoice{Sheet: sheet.Name, Column: c.Caption, Note: c.examples()})
		}
	}
	return rows
}

func (c ColumnReading) examples() string {
	if len(c.Values) == 0 {
		return ""
	}
	return "such as " + strings.Join(c.Values, "; ")
}

// keepSheet keeps a head that the sheet's name gave, and a unit or a currency that its title did. The book's own unit
// is left to Settings, so that a title that comes to differ from it is still noticed.
func (s *survey) keepSheet(l *listing, sheet *SheetReading) []MappingChoice {
	choice, amount := MappingChoice{Sheet: sheet.Name}, l.origin.Columns[book.FieldAmount]
	if sheet.HeadFrom == FromName && (s.of(l).sheetHeaded || len(l.keys) == 0) {
		choice.Head = sheet.Head
	}
	if unit := l.units[amount]; unit != s.book.Settings.Unit && s.book.mappedUnit(l.frame) == nil && l.allIn(unit) {
		choice.Unit = unit.String()
		if _, said, _ := l.statedUnit(amount); said {
			choice.expect = expectUnit
		}
	}
	if currency := l.statedCurrency(); currency != money.INR && readCaption(l.captions[amount]).currency == "" {
		choice.Currency, choice.expect = string(currency), strings.TrimSpace(choice.expect+" "+expectCurrency)
	}
	if choice == (MappingChoice{Sheet: sheet.Name}) {
		return nil
	}
	return []MappingChoice{choice}
}

// allIn reports whether every column of amounts has the unit. Mapping cannot give them different ones.
func (l *listing) allIn(unit money.Unit) bool {
	for column, role := range l.roles {
		holdsMoney := role.kind == debitColumn || role.kind == creditColumn || (role.kind == fieldColumn && isMoney(role.field)) || l.fixedUse(column) == "bucket"
		if holdsMoney && l.units[column] != unit {
			return false
		}
	}
	return true
}

func (s *survey) keepColumns(l *listing, sheet *SheetReading, opened []finding.Finding) (choices []MappingChoice) {
	named := s.book.mentions(sheetKey(sheet.Name))
	maySumUp := slices.ContainsFunc(opened, func(f finding.Finding) bool { return f.Code == "table.doubtful" && l.holdsFinding(f) })
	for _, c := range sheet.Columns {
		choice := MappingChoice{Sheet: sheet.Name, Column: c.Caption, Field: c.Field}
		switch {
		case c.Fixed != "" || parse.Key(c.Caption) == "":
			continue
		case c.orderGuessed && !sheet.fails("date.swapped", "date.ambiguous", "date.mixed"):
			choice.Field += " (" + c.Order + ")"
		case c.From == FromMapping && (named || (c.Field != "amount" && c.Field != "debit")): // a row for all sheets does not name this one
			continue
		case c.Field == "":
			if slices.ContainsFunc(sheet.Columns, func(o ColumnReading) bool { return o.Field != "" && parse.Key(o.Caption) == parse.Key(c.Caption) }) {
				continue // one row of Mapping stands for both
			}
			if choice.Field, choice.Note = Ignore, c.examples(); c.blank && c.Doubt == "" {
				choice.expect = expectBlank
			}
		case c.Field == "country" && l.origin.BareCountry && c.Caption != c.Field && !slices.ContainsFunc(sheet.Heads, func(h HeadAmount) bool { return h.Currency != string(money.INR) }):
			choice.Field, choice.Note = Ignore, c.examples()
		case c.Field == "country" && l.origin.BareCountry:
			choice.Note = ToCheck + "it is taken for the branch's country, on rupee rows too"
		case c.Field == "head" && s.of(l).sheetHeaded && l.roles[l.origin.Columns[book.FieldHead]].rank == loose:
			choice.Field = "code" // a column of heads may hold nothing else
		}
		if c.Doubt != "" {
			choice.Note = strings.TrimSuffix(ToCheck+"it may change a figure; "+c.examples(), "; ")
		} else if maySumUp && c.Field == "amount" {
			choice.Note = ToCheck + "the sheet may sum up the others"
		}
		choices = append(choices, choice)
	}
	return choices
}

func keepCodes(sheet *SheetReading) (choices []MappingChoice) {
	for _, c := range sheet.Codes {
		underHead := slices.ContainsFunc(sheet.Columns, func(o ColumnReading) bool { return o.Caption == c.Column && o.Field == "head" })
		codes, ok := readCodeRange(c.Code)
		if c.From == FromName && ok && codes.exact() && (c.Code != c.Head || !underHead || sheet.Head != "") {
			choice := MappingChoice{Sheet: sheet.Name, Column: c.Column, Code: c.Code, Head: c.Head}
			if head, _ := ParseHead(c.Head); c.Code != c.Head && againstName(head, sheet.Name) {
				choice.Note = ToCheck + "the sheet's name suggests the other side"
			}
			choices = append(choices, choice)
		}
	}
	return choices
}

// notKept reads the book by the drafted table with nothing guessed, and gives whatever then differs from the draft's reading.
func (d *Draft) notKept(ctx context.Context, src *table.Source, settings map[string]string) ([]finding.Finding, error) {
	strict := map[string]string{}
	for key, value := range settings {
		if parse.Key(key) != string(book.KeyReading) {
			strict[key] = value
		}
	}
	strict[string(book.KeyReading)] = "mapped"
	var found finding.List
	b, err := Open(ctx, WithMapping(src, table.OfText("Mapping", d.Mapping)), strict, &found)
	if err != nil {
		return nil, err
	}
	s, err := b.survey(ctx)
	if err != nil {
		return nil, err
	}
	faults := slices.DeleteFunc(slices.Concat(found.All(), s.findings), func(f finding.Finding) bool { return f.Severity != finding.Error || f.Code == "setting.missing" })
	if len(faults) > 0 {
		return faults, nil
	}
	for _, sheet := range d.Reading {
		var heads []HeadAmount
		if i := slices.IndexFunc(s.listings, func(l *listing) bool { return l.bounds.Name == sheet.Name }); i >= 0 {
			heads = s.of(s.listings[i]).headAmounts()
		}
		if !slices.Equal(heads, sheet.Heads) {
			faults = append(faults, finding.Finding{Severity: finding.Error, Code: "mapping.differs", Sheet: sheet.Name,
				Message: "The saved Mapping gives other amounts under the heads of this sheet than are shown. Run map with it, and correct its rows."})
		}
	}
	return faults, nil
}
