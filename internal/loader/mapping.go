package loader

import (
	"cmp"
	"context"
	"reflect"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// Ignore is what Mapping gives as a head or a field, to leave rows or a column out.
const Ignore = "ignore"

// mapping is the Mapping table.
type mapping struct {
	columns []columnRule
	codes   []*rule
	sheets  []*rule // a blank sheet stands for all
	heads   []*rule // defaults for a head

	factFaults finding.List
}

// columnRule says what one of the bank's own columns holds.
type columnRule struct {
	sheet, caption string // by parse.Key; a blank sheet stands for all
	written        string // the caption as Mapping has it
	role           columnRole
	at             finding.Place
}

// rule gives a head and defaults to the rows that it matches.
type rule struct {
	sheet, column string // by parse.Key, or blank
	codes         codeRange
	head          book.Head
	ignore        bool
	defaults      book.Position
	sign          signRule
	unit          *money.Unit
	expects       string // what the sheet's title or caption must go on stating
	at            finding.Place
}

// codeRange is one code, a range of them, or all that start alike. Codes are compared in capitals.
type codeRange struct {
	from, to string
	prefix   bool
	whole    string // the text of 100-199, which is also a code in its own right
}

func allDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// normalCode ignores case, and the leading zeros that Excel drops from a number.
func normalCode(code string) string {
	code = strings.ToUpper(strings.Join(strings.Fields(code), " "))
	if whole := strings.TrimSuffix(code, ".0"); allDigits(whole) {
		return cmp.Or(strings.TrimLeft(whole, "0"), "0")
	}
	return code
}

// compareCodes puts shorter codes first, which for numbers is their order.
func compareCodes(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

func readCodeRange(text string) (codeRange, bool) {
	if start, ok := strings.CutSuffix(text, "*"); ok {
		return codeRange{from: strings.ToUpper(start), prefix: true}, true
	}
	for _, separator := range []string{"...", "..", " to ", "-"} {
		from, to, ok := strings.Cut(text, separator)
		from, to = strings.TrimSpace(from), strings.TrimSpace(to)
		r := codeRange{from: normalCode(from), to: normalCode(to), whole: normalCode(text)}
		ascending := from != "" && compareCodes(r.from, r.to) <= 0
		switch {
		case ok && separator[0] == '.':
			return r, ascending
		case ok && ascending && len(from) == len(to) && ((allDigits(from) && allDigits(to)) || (separator != "-" && hasDigit(from))):
			return r, true
		}
	}
	return codeRange{from: normalCode(text), to: normalCode(text)}, true
}

func (r codeRange) exact() bool { return !r.prefix && r.from == r.to }

func (r codeRange) matches(raw, normal string) bool {
	if r.prefix {
		return strings.HasPrefix(strings.ToUpper(raw), r.from)
	}
	return normal == r.whole || (r.spans(normal) && allDigits(normal) == allDigits(r.from))
}

func (r codeRange) spans(code string) bool {
	return compareCodes(r.from, code) <= 0 && compareCodes(code, r.to) <= 0
}

// narrower reports whether the rule beats another that matches the same code: a rule for the sheet or column beats one
// for all, a code beats a range, a range beats a prefix, and the inner of two ranges or prefixes beats the outer.
func (r *rule) narrower(other *rule) bool {
	a, b := r.codes, other.codes
	switch {
	case r.sheet != other.sheet:
		return r.sheet != ""
	case r.column != other.column:
		return r.column != ""
	case a.prefix != b.prefix:
		return b.prefix
	case a.prefix:
		return len(a.from) > len(b.from)
	}
	return b.spans(a.from) && b.spans(a.to)
}

// clashes reports whether some code matches both rules and neither is the narrower.
func (r *rule) clashes(other *rule) bool {
	a, b := r.codes, other.codes
	if r.sheet != other.sheet || r.column != other.column || a.prefix != b.prefix {
		return false
	}
	if a.prefix || (a.exact() && b.exact()) {
		return a.from == b.from
	}
	return (a.spans(b.from) || b.spans(a.from)) && r.narrower(other) == other.narrower(r)
}

var mappingColumns = func() []Column {
	columns := []Column{
		{Name: "sheet", Aliases: []string{"table", "file"}}, {Name: "column"}, {Name: "field"},
		{Name: "code", Aliases: append(commaList(codeCaptions), "from", "code from", "codes")}, {Name: "code_to", Aliases: []string{"to"}},
		{Name: "head", Aliases: []string{"ALM head"}}, {Name: "sign"}, {Name: "unit"}, {Name: "expect"},
	}
	for _, f := range defaultFields {
		column := Column{Name: f.String()}
		switch f {
		case book.FieldRate, book.FieldYield:
			column.Kind = RateColumn
		case book.FieldMaturity, book.FieldRepricing, book.FieldOption:
			column.Kind = DateColumn
		case book.FieldMD, book.FieldDefeasanceDays, book.FieldNoticeDays:
			column.Kind = NumberColumn
		}
		columns = append(columns, column)
	}
	return columns
}()

// defaultFields are those that Mapping can fill in.
var defaultFields = []book.Field{
	book.FieldCurrency, book.FieldRate, book.FieldYield, book.FieldMaturity, book.FieldRepricing, book.FieldOption, book.FieldFrequency, book.FieldRepayment, book.FieldDayCount,
	book.FieldSide, book.FieldClass, book.FieldMD, book.FieldRating, book.FieldPortfolio, book.FieldDefeasanceDays, book.FieldNoticeDays, book.FieldRepo, book.FieldRupeeFunded,
	book.FieldEncumbered, book.FieldEntity, book.FieldIntraGroup, book.FieldProduct, book.FieldBusinessUnit,
	book.FieldTenure, book.FieldMoratoriumPeriod, book.FieldMoratoriumInterest, book.FieldBusinessDay, book.FieldInterestMethod, book.FieldRateType,
	book.FieldInterestFrequency, book.FieldWithdrawable, book.FieldBulk, book.FieldCountry, book.FieldCounterpartyType, book.FieldListed,
}

func (b *Book) readMapping(ctx context.Context, found *finding.List) error {
	missing := map[string]bool{} // the sheets that have been reported
	_, err := b.Read(ctx, "Mapping", mappingColumns, found, func(r *Record) {
		sheet := b.mappedSheet(r)
		if r.OK() && sheet != "" && !b.hasRegion(sheet) {
			report := guessReporter(&b.Settings, found)
			if parse.Key(r.Text("head")) == Ignore {
				report = found.Warnf
			}
			if !missing[sheet] {
				report(r.At("sheet"), "mapping.no_sheet", "The book has no sheet %s, so its rows here do nothing. Check the name, or remove them.", quoted(r.Text("sheet")))
			}
			missing[sheet] = parse.Key(r.Text("head")) != Ignore || missing[sheet]
		}
		if r.Text("field") != "" {
			b.mapping.addColumn(r, sheet)
		} else {
			b.mapping.addRule(r, sheet)
		}
	})
	return err
}

func (m *mapping) addColumn(r *Record, sheet string) {
	rule := columnRule{sheet: sheet, caption: parse.Key(r.Text("column")), written: r.Text("column"), at: r.At("column")}
	field, order := cutDateOrder(r.Text("field"))
	role, ok := roleNamed(field)
	switch {
	case parse.Key(field) == Ignore:
		role = columnRole{kind: ignoredColumn}
	case !ok:
		remedy := "Use a column of Positions, code or ignore."
		if nearest := parse.Nearest(field, book.FieldNames()); nearest != "" {
			remedy = "Did you mean " + nearest + "?"
		}
		r.Errorf("field", "mapping.field", "%s is not a field. %s", quoted(field), remedy)
	}
	rule.role = columnRole{kind: role.kind, field: role.field, fact: role.fact, rank: mapped, period: periodUnitIn(field), order: order,
		blank: role.kind == ignoredColumn && parse.Key(r.Text("expect")) == expectBlank}
	switch {
	case rule.caption == "":
		r.Errorf("field", "mapping.incomplete", "The row gives a field but no column. Put the column's caption under \"column\".")
	case r.Text("code") != "" || r.Text("head") != "":
		r.Errorf("field", "mapping.incomplete", "The row maps both a column and a code or head. Give each its own row.")
	case slices.ContainsFunc(m.columns, func(c columnRule) bool { return c.sheet == sheet && c.caption == rule.caption && c.role != rule.role }):
		r.Errorf("column", "mapping.overlap", "Column %s is mapped twice. Keep one row.", quoted(r.Text("column")))
	}
	if r.OK() {
		m.columns = append(m.columns, rule)
	}
}

// cutDateOrder takes apart a field such as "maturity_date (mdy)".
func cutDateOrder(field string) (name, order string) {
	if words := parse.Words(field); len(words) > 1 && slices.Contains([]string{"dmy", "mdy", "ymd"}, words[len(words)-1]) {
		return strings.Join(words[:len(words)-1], " "), words[len(words)-1]
	}
	return field, ""
}

func (r *Record) readRule(sheet string) *rule {
	rule := &rule{sheet: sheet, column: parse.Key(r.Text("column")), at: r.At("head"), expects: parse.Key(r.Text("expect"))}
	if rule.ignore = slices.Contains([]string{Ignore, "skip", "exclude"}, parse.Key(r.peek(r.column("head")))); !rule.ignore {
		rule.head, _ = r.Head("head")
	}
	rule.defaults.Currency = money.INR
	for _, f := range defaultFields {
		if column := r.column(f.String()); filled(r.row.Cell(column)) {
			r.readSlots(&rule.defaults, []fieldSlot{slotOf(&rule.defaults, f, column, nil)})
		}
		if text, ok := rule.defaults.Pointer(f).(*string); ok {
			*text = strings.Clone(*text)
		}
	}
	sign, _ := r.word(r.column("sign"), signRules, nil)
	rule.sign = signRule(sign)
	if text := r.Text("unit"); text != "" {
		unit, ok := money.ParseUnit(text)
		if rule.unit = &unit; !ok {
			r.reject(r.column("unit"), "word.unknown", "is not known. Use one of: rupees, thousand, lakh, million, crore.")
		}
	}
	return rule
}

func (m *mapping) addRule(r *Record, sheet string) {
	added, code := r.readRule(sheet), r.Text("code")
	added.defaults.Facts = m.readFactDefaults(r)
	if to := r.Text("code_to"); to != "" {
		code += ".." + to
	}
	switch {
	case !r.OK() || (added.head == 0 && !added.ignore && added.defaults.Given.Empty() && added.defaults.Facts == nil && added.sign == 0 && added.unit == nil):
		// A drafted row that has not been filled in leaves its code unmapped.
	case added.unit != nil && (code != "" || sheet == ""):
		r.Errorf("unit", "mapping.incomplete", "A unit applies to a whole sheet. Give it in a row with a sheet and no code.")
	case code != "":
		m.addCodes(r, added, code)
	case sheet == "" && added.ignore:
		r.Errorf("head", "mapping.incomplete", "The row does not say what to ignore. Give a sheet or a code.")
	default:
		list := &m.sheets
		if sheet == "" && added.head != 0 {
			list = &m.heads
		}
		if i := slices.IndexFunc(*list, func(o *rule) bool { return o.sheet == sheet && (sheet != "" || o.head == added.head) }); i >= 0 {
			r.Errorf("sheet", "mapping.overlap", "Row %d gives the defaults for the same rows. Put them in one row, or add a code.", (*list)[i].at.Row)
			return
		}
		*list = append(*list, added)
	}
}

func (m *mapping) addCodes(r *Record, template *rule, codes string) {
	const most = 20000 // the search for clashes is by pairs
	added := *template
	var ok bool
	if added.codes, ok = readCodeRange(codes); !ok {
		r.Errorf("code", "mapping.range", "%s is not a range. Put the lower code first, as in 21000..21999.", quoted(codes))
		return
	}
	if len(m.codes) == most {
		r.Errorf("code", "mapping.range", "Mapping has more than %d codes. Use ranges.", most)
		return
	}
	for _, other := range m.codes {
		if added.clashes(other) && !added.agrees(other) {
			r.Errorf("code", "mapping.overlap", "%s overlaps the codes in row %d, which are mapped differently. Make one lie inside the other, or apart from it.", quoted(codes), other.at.Row)
			return
		}
	}
	m.codes = append(m.codes, &added)
}

func (r *rule) agrees(other *rule) bool {
	return r.head == other.head && r.ignore == other.ignore && r.sign == other.sign && reflect.DeepEqual(r.defaults, other.defaults)
}

// findRule returns the narrowest rule for a code in a listing's column, or nil.
func (l *listing) findRule(column int, code string) *rule {
	var best *rule
	normal, caption := normalCode(code), parse.Key(l.captions[column])
	for _, r := range l.codeRules {
		if (r.column == "" || r.column == caption) && r.codes.matches(code, normal) && (best == nil || r.narrower(best)) {
			best = r
		}
	}
	return best
}
