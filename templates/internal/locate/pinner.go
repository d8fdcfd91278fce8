package locate

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// pinner collects pins, and the faults in them.
type pinner struct {
	pins
	book  *workbook.Workbook
	found []finding.Finding
}

func pinsOf(w *workbook.Workbook, m *Mapping, choices []string) (pins, []finding.Finding) {
	all := pinner{book: w}
	rules := w.Constants()
	for _, name := range w.Names {
		all.addName(name, rules)
	}
	for i := 0; m != nil && i < len(m.Sheets); i++ {
		from := origin{source: "the mapping", rank: ofMapping}
		if m.Version == 1 {
			from.rank = ofName
		}
		all.addSheet(&m.Sheets[i], from)
	}
	for _, choice := range choices {
		all.addChoice(choice)
	}
	return all.pins, all.found
}

func (all *pinner) refuse(source, format string, args ...any) {
	all.found = append(all.found, errorf(finding.Place{}, "mapping.unknown", "%s "+format, append([]any{source}, args...)...))
}

func (all *pinner) add(p pin) {
	if p.owner = cmp.Or(p.owner, p.sheet); p.rule.given() {
		if fault := p.rule.fault(); p.kind != rowPin || len(p.ids) == 0 || fault != "" {
			all.refuse(p.source, "%s", cmp.Or(fault, `says which positions it takes, but not of which row. Give the row's id in "is".`))
			return
		}
	}
	value := strings.Join(p.ids, ".")
	switch p.kind {
	case currencyPin:
		currency, ok := currencyOf(value)
		if code, isCountry := parse.BranchCode(value); isCountry && !ok {
			currency, ok = money.Currency(code), true
		}
		if p.ids = []string{string(currency)}; !ok {
			all.refuse(p.source, "gives the currency %s. Use a code such as INR or USD, or OTHER.", finding.Quote(value))
			return
		}
	case unitPin:
		unit, ok := all.unit(value)
		if !ok {
			all.refuse(p.source, "gives the unit %s. Use rupees, thousand, lakh, million, crore or billion, or a cell that says one, such as FilingInfo!C15.", finding.Quote(value))
			return
		}
		p.ids = []string{unit.String()}
	case formPin:
		p.ids = []string{strings.ReplaceAll(value, "_", "-")}
	case fieldPin:
		if p.ids = []string{value}; !slices.Contains(pinnableFields(), FieldKind(value)) {
			all.refuse(p.source, "places the field %s. Use one of: %v.", finding.Quote(value), pinnableFields())
			return
		}
	}
	all.pins = append(all.pins, &p)
}

// unit reads a unit's name, or the address of a cell that has it.
func (all *pinner) unit(value string) (money.Unit, bool) {
	if sheet, within, ok := all.address(nil, value); ok {
		stated, known := scaleIn(sheet, within.First)
		return stated.unit, known && stated.unit != unknownUnit
	}
	return money.ParseUnit(value)
}

// address reads B7 or A1:Q48, which are on the given sheet, or FilingInfo!C8.
func (all *pinner) address(sheet *workbook.Sheet, text string) (*workbook.Sheet, workbook.Range, bool) {
	if i := strings.LastIndexByte(text, '!'); i >= 0 {
		name := text[:i]
		if sheet, text = all.book.Sheet(name), text[i+1:]; sheet == nil && len(name) > 2 && name[0] == '\'' {
			sheet = all.book.Sheet(strings.ReplaceAll(name[1:len(name)-1], "''", "'"))
		}
	}
	within, ok := workbook.ParseRange(text)
	return sheet, within, ok && sheet != nil
}

// addAt adds a pin for a cell or a range, or for the whole of its owner's sheet if the address is empty.
func (all *pinner) addAt(address string, p pin) {
	ok := true
	if p.sheet, p.area = p.owner, everywhere; address != "" {
		p.sheet, p.area, ok = all.address(p.owner, address)
	}
	if !ok {
		all.refuse(p.source, "has %s for a cell or range. Write it as B7, A1:Q48 or FilingInfo!C8, with a sheet that the template has.", finding.Quote(address))
		return
	}
	all.add(p)
}

func (all *pinner) addSheet(s *SheetMapping, from origin) {
	if from.owner = all.book.Sheet(s.Sheet); from.owner == nil {
		all.found = append(all.found, errorf(finding.Place{}, "mapping.stale", "the mapping speaks of a sheet %s, which the template lacks.", finding.Quote(s.Sheet)))
		return
	}
	if s.Skip && s.Range != "" {
		all.refuse(from.source, "can skip only a whole sheet, not a range.")
	} else if s.Skip {
		all.addAt("", pin{kind: skipPin, origin: from})
	}
	for _, setting := range [][2]string{{formPin, s.Form}, {currencyPin, s.Currency}, {unitPin, s.Unit}} {
		if setting[1] != "" {
			all.addAt(s.Range, pin{kind: setting[0], ids: []string{setting[1]}, origin: from})
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(s.Fields)) {
		all.addAt(cmp.Or(s.Fields[kind], " "), pin{kind: fieldPin, ids: []string{kind}, origin: from})
	}
	for i := range s.Rows {
		all.addEntry(rowPin, &s.Rows[i], s.Range, from)
	}
	for i := range s.Columns {
		all.addEntry(columnPin, &s.Columns[i], s.Range, from)
	}
}

// addEntry finds an entry by its code if it has one, so that its caption may change.
func (all *pinner) addEntry(kind string, e *Entry, within string, from origin) {
	if e.Cell == "" && e.Code == "" && captionKey(e.Caption) == "" {
		all.refuse(from.source, "has a %s with no caption, cell or code.", kind)
		return
	}
	from.source, from.entry = "the mapping's entry "+finding.Quote(strings.TrimSpace(cmp.Or(e.Code, e.Cell)+" "+e.Caption)), e
	p := pin{kind: kind, code: e.Code, ids: e.Is, rule: e.Rule, origin: from}
	if e.Code == "" {
		p.caption, within = captionKey(e.Caption), cmp.Or(e.Cell, within)
	}
	if e.Is != nil || e.given() {
		all.addAt(within, p)
	}
	if p.kind, p.ids, p.rule = undatedPin, nil, (Rule{}); e.Undated {
		all.addAt(within, p)
	}
}

var reference = regexp.MustCompile(`(?:'(?:[^']|'')+'|[^'!,;=()\s]+)![$A-Za-z0-9:]+`)

// addName reads a defined name such as alm.row.term_deposits. "none" for an id says to leave a line or column alone.
// A last word such as _2 only tells it from its namesakes, and alm.where._2 may then hold its rule.
func (all *pinner) addName(name xlsx.DefinedName, rules map[string]string) {
	words := strings.Split(strings.ToLower(name.Name), ".")
	if len(words) < 2 || words[0] != "alm" || !slices.Contains(pinKinds, words[1]) {
		return
	}
	p := pin{origin: origin{source: "the defined name " + finding.Quote(name.Name), name: name.Name}}
	rule := ""
	if last := words[len(words)-1]; strings.HasPrefix(last, "_") {
		words, rule = words[:len(words)-1], rules[rulePrefix+last]
	}
	references := reference.FindAllString(name.Formula, -1)
	if !p.say(words[1], words[2:], rule) || len(references) == 0 {
		all.refuse(p.source, "needs an id, as in alm.row.term_deposits, and cells to refer to.")
		return
	}
	for _, ref := range references {
		var ok bool
		if p.sheet, p.area, ok = all.address(nil, ref); ok {
			all.add(p)
		} else {
			all.refuse(p.source, "refers to cells that are gone. Correct or delete it.")
		}
	}
}

// say sets what a name or a choice says, and reports whether that is whole.
func (p *pin) say(kind string, ids []string, rule string) (ok bool) {
	if p.kind, p.ids, ok = kind, ids, true; slices.Equal(ids, []string{"none"}) {
		p.ids = nil
	}
	if rule != "" {
		p.rule, ok = parseRule(rule)
	}
	return ok && slices.Contains(pinKinds, kind) && (len(ids) > 0 || kind == skipPin || kind == undatedPin)
}

var choiceText = regexp.MustCompile(`^(.+?![A-Za-z]{1,3}\d+)=([^?]+)(?:\?(.+))?$`)

// addChoice reads a cell and what a defined name would say of it: Return!B7=row.term_deposits. Several ids have + between
// them, and a rule follows a question mark.
func (all *pinner) addChoice(text string) {
	p := pin{origin: origin{source: "the choice " + finding.Quote(text), rank: ofChoice}}
	if parts := choiceText.FindStringSubmatch(text); parts != nil {
		kind, ids, _ := strings.Cut(strings.ToLower(parts[2]), ".")
		if p.say(kind, strings.FieldsFunc(ids, func(r rune) bool { return r == '+' }), parts[3]) {
			all.addAt(parts[1], p)
			return
		}
	}
	all.refuse(p.source, "cannot be read. Write it as Return!B7=row.term_deposits, or with column, unit, currency or form in place of row.")
}
