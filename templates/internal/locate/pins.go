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

// pin is one statement of a mapping, or one defined name.
type pin struct {
	kind    string
	sheet   *workbook.Sheet
	area    workbook.Range
	caption string // reduced by captionKey; empty for any
	ids     []string
	source  string // for messages
	used    bool
}

// The kinds of pin, which are also the second words of defined names.
const (
	rowPin      = "row"
	columnPin   = "column"
	formPin     = "form"
	currencyPin = "currency"
	unitPin     = "unit"
	fieldPin    = "field"
	skipPin     = "skip"
)

type pins []*pin

func captionKey(caption string) string {
	return parse.Key(strings.ReplaceAll(withoutSerial(english(caption)), "%", "percent"))
}

// find gives what the pins say of the line or column whose caption is at a cell. Several names on it add up.
func (all pins) find(kind string, s *workbook.Sheet, at workbook.Ref, caption string) *pin {
	var found *pin
	for _, p := range all {
		within := p.area.First.Row <= at.Row && at.Row <= p.area.Last.Row
		if kind == columnPin {
			within = p.area.First.Column <= at.Column && at.Column <= p.area.Last.Column
		}
		if p.kind == kind && p.sheet == s && within && (p.caption == "" || p.caption == captionKey(caption)) {
			if p.used = true; found == nil {
				found = &pin{}
			}
			found.ids = append(found.ids, p.ids...)
		}
	}
	return found
}

// resolve looks the pin's ids up. It returns the first that is unknown, if any is.
func (p *pin) resolve(index func(id string) int) (of []int, unknown string) {
	for _, id := range p.ids {
		if index(id) < 0 {
			return nil, id
		}
		of = append(of, index(id))
	}
	slices.Sort(of)
	return slices.Compact(of), ""
}

// setting gives the pin that sets a piece's form, currency or unit. One for a range outranks one for the sheet.
func (all pins) setting(kind string, piece *piece) *pin {
	var found *pin
	for _, p := range all {
		meets := p.area.First.Row <= piece.last && p.area.Last.Row >= piece.top && p.area.First.Column <= piece.header.last() && p.area.Last.Column >= piece.left
		if p.kind == kind && p.sheet == piece.Sheet && meets && (found == nil || found.area == everywhere) {
			found = p
		}
	}
	return found
}

func (all pins) skips(s *workbook.Sheet) bool {
	return slices.ContainsFunc(all, func(p *pin) bool { return p.kind == skipPin && p.sheet == s })
}

// placeFields puts the fields that are pinned on a copy's sheets, or on a sheet of no copy, in place of those found.
func (all pins) placeFields(c *Copy) {
	for _, p := range all {
		if p.kind != fieldPin {
			continue
		}
		kind := FieldKind(p.ids[0])
		if slices.ContainsFunc(c.Blocks, func(b *Block) bool { return b.Sheet == p.sheet }) {
			c.Fields = slices.DeleteFunc(c.Fields, func(f Field) bool { return f.Kind == kind && f.Sheet == p.sheet })
		} else if kind != NameField && kind != DateField {
			continue
		}
		c.Fields = append(c.Fields, Field{Kind: kind, Sheet: p.sheet, At: p.area.First})
	}
}

// unused reports the pins of lines and columns that met none, which is how a mapping shows that its template has changed.
func (all pins) unused() (found []finding.Finding) {
	for _, p := range all {
		if !p.used && (p.kind == rowPin || p.kind == columnPin) && !all.skips(p.sheet) {
			found = append(found, errorf(finding.Place{Sheet: p.sheet.Name}, "mapping.stale", "%s meets no %s of a form here. If the template has changed, correct it.", p.source, p.kind))
		}
	}
	return found
}

var everywhere = rows(1, xlsx.MaxRows)

// pinner collects pins, and the faults in them.
type pinner struct {
	pins
	found []finding.Finding
}

func pinsOf(w *workbook.Workbook, m *Mapping) (pins, []finding.Finding) {
	var all pinner
	for _, name := range w.Names {
		all.addName(w, name)
	}
	if m != nil {
		for _, s := range m.Sheets {
			all.addSheet(w, s)
		}
	}
	return all.pins, all.found
}

func (all *pinner) refuse(source, format string, args ...any) {
	all.found = append(all.found, errorf(finding.Place{}, "mapping.unknown", "%s "+format, append([]any{source}, args...)...))
}

func (all *pinner) add(p pin) {
	value := strings.Join(p.ids, ".")
	switch p.kind {
	case currencyPin:
		currency, ok := currencyOf(value)
		if p.ids = []string{string(currency)}; !ok {
			all.refuse(p.source, "gives the currency %s. Use a code such as INR or USD, or OTHER.", finding.Quote(value))
			return
		}
	case unitPin:
		if _, ok := money.ParseUnit(value); !ok {
			all.refuse(p.source, "gives the unit %s. Use rupees, thousand, lakh, million, crore or billion.", finding.Quote(value))
			return
		}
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

func (all *pinner) addSheet(w *workbook.Workbook, s SheetMapping) {
	const source = "the mapping"
	sheet := w.Sheet(s.Sheet)
	if sheet == nil {
		all.found = append(all.found, errorf(finding.Place{}, "mapping.stale", "the mapping speaks of a sheet %s, which the template lacks.", finding.Quote(s.Sheet)))
		return
	}
	add := func(kind, address, caption, source string, ids ...string) {
		within, ok := workbook.ParseRange(address)
		if address == "" {
			within = everywhere
		} else if !ok {
			all.refuse(source, "has %s for a cell or range. Write it as B7 or A1:Q48.", finding.Quote(address))
			return
		}
		all.add(pin{kind: kind, sheet: sheet, area: within, caption: captionKey(caption), ids: ids, source: source})
	}
	if s.Skip && s.Range != "" {
		all.refuse(source, "can skip only a whole sheet, not a range.")
	} else if s.Skip {
		add(skipPin, "", "", source)
	}
	for _, setting := range [][2]string{{formPin, s.Form}, {currencyPin, s.Currency}, {unitPin, s.Unit}} {
		if setting[1] != "" {
			add(setting[0], s.Range, "", source, setting[1])
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(s.Fields)) {
		add(fieldPin, cmp.Or(s.Fields[kind], " "), "", source, kind)
	}
	for i, e := range slices.Concat(s.Rows, s.Columns) {
		kind, address := rowPin, e.Cell
		if i >= len(s.Rows) {
			kind = columnPin
		}
		if address == "" {
			address = s.Range
		}
		if e.Cell == "" && captionKey(e.Caption) == "" {
			all.refuse(source, "has a %s with neither a caption nor a cell.", kind)
		} else if e.Is != nil {
			add(kind, address, e.Caption, "the mapping's entry "+finding.Quote(strings.TrimSpace(e.Cell+" "+e.Caption)), e.Is...)
		}
	}
}

var reference = regexp.MustCompile(`(?:'((?:[^']|'')+)'|([^'!,;=()\s]+))!([$A-Za-z0-9:]+)`)

// addName reads a defined name such as alm.row.term_deposits. "none" for an id says to leave a line or column alone.
func (all *pinner) addName(w *workbook.Workbook, name xlsx.DefinedName) {
	parts := strings.Split(strings.ToLower(name.Name), ".")
	if len(parts) < 2 || parts[0] != "alm" || !slices.Contains([]string{rowPin, columnPin, formPin, currencyPin, unitPin, fieldPin, skipPin}, parts[1]) {
		return
	}
	source, kind, ids := "the defined name "+finding.Quote(name.Name), parts[1], parts[2:]
	references := reference.FindAllStringSubmatch(name.Formula, -1)
	if len(references) == 0 || (len(ids) == 0 && kind != skipPin) {
		all.refuse(source, "needs an id, as in alm.row.term_deposits, and cells to refer to.")
		return
	}
	if slices.Equal(ids, []string{"none"}) {
		ids = nil
	}
	for _, ref := range references {
		sheet := w.Sheet(strings.ReplaceAll(ref[1], "''", "'") + ref[2])
		within, ok := workbook.ParseRange(ref[3])
		if sheet == nil || !ok {
			all.refuse(source, "refers to cells that are gone. Correct or delete it.")
			continue
		}
		all.add(pin{kind: kind, sheet: sheet, area: within, ids: ids, source: source})
	}
}
