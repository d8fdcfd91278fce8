package locate

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// pin is one statement of a mapping, one defined name, or one choice.
type pin struct {
	kind     string
	sheet    *workbook.Sheet
	area     workbook.Range
	caption  string // reduced by captionKey; empty for any
	code     string // empty for any
	ids      []string
	rule     Rule
	portions []portion // what find makes of the ids that have a rule

	origin
	met       []label // the lines or columns that it holds for
	outranked bool    // it met one for which a pin of a higher rank holds
}

// origin is where a pin comes from.
type origin struct {
	source string // for messages
	rank   int
	name   string          // the defined name, if it is one
	entry  *Entry          // of a mapping
	owner  *workbook.Sheet // that a mapping speaks for, which need not be that of a field's cell
}

// The ranks. Pins of one rank add up, and a mapping of version 1 has that of names.
const (
	ofName = iota
	ofMapping
	ofChoice
)

// The kinds of pin, which are also the second words of defined names.
const (
	rowPin      = "row"
	columnPin   = "column"
	undatedPin  = "undated"
	formPin     = "form"
	currencyPin = "currency"
	unitPin     = "unit"
	fieldPin    = "field"
	skipPin     = "skip"
)

var pinKinds = []string{rowPin, columnPin, undatedPin, formPin, currencyPin, unitPin, fieldPin, skipPin}

// captioned reports whether the pin is for a line or a column.
func (p *pin) captioned() bool {
	return p.kind == rowPin || p.kind == columnPin || p.kind == undatedPin
}

type pins []*pin

// label is what a line or a column is known by.
type label struct {
	at            workbook.Ref
	caption, code string
	whole         string // of a line, with what stands beside its caption
	left, right   int    // the columns that belong to a line, where forms stand side by side
}

func captionKey(caption string) string {
	return parse.Key(strings.ReplaceAll(withoutSerial(english(caption)), "%", "percent"))
}

func (p *pin) meets(l label) bool {
	first, last := p.area.First, p.area.Last
	within := first.Column <= l.at.Column && l.at.Column <= last.Column
	if p.kind == rowPin {
		within = first.Row <= l.at.Row && l.at.Row <= last.Row && (p.caption != "" || (first.Column <= l.right && l.left <= last.Column))
	}
	return within && (p.code == "" || strings.EqualFold(p.code, l.code)) &&
		(p.caption == "" || p.caption == captionKey(l.caption) || (l.whole != "" && p.caption == captionKey(l.whole)))
}

// find gives what the pins say of a line or a column.
func (all pins) find(kind string, s *workbook.Sheet, l label) *pin {
	var meeting pins
	rank := ofName
	for _, p := range all {
		if p.kind == kind && p.sheet == s && p.meets(l) {
			meeting, rank = append(meeting, p), max(rank, p.rank)
		}
	}
	if meeting == nil {
		return nil
	}
	found := &pin{}
	for _, p := range meeting {
		if p.rank < rank {
			p.outranked = true
			continue
		}
		if !slices.ContainsFunc(p.met, func(other label) bool { return other.at == l.at }) {
			p.met = append(p.met, l)
		}
		found.take(p)
	}
	return found
}

func (p *pin) take(other *pin) {
	for _, id := range other.ids {
		same := func(s portion) bool { return s.id == id && s.String() == other.rule.String() }
		if !other.rule.given() {
			p.ids = append(p.ids, id)
		} else if !slices.ContainsFunc(p.portions, same) {
			p.portions = append(p.portions, portion{other.rule, id})
		}
	}
}

// resolve looks the pin's ids up. It returns the first that is unknown, if any is.
func (p *pin) resolve(indexes func(id string) []int) (of []int, unknown string) {
	for _, s := range p.portions {
		if len(indexes(s.id)) == 0 {
			return nil, s.id
		}
	}
	for _, id := range p.ids {
		if len(indexes(id)) == 0 {
			return nil, id
		}
		of = append(of, indexes(id)...)
	}
	slices.Sort(of)
	return slices.Compact(of), ""
}

// setting gives the pin that sets a piece's form, currency or unit. One for a range outranks one for the sheet.
func (all pins) setting(kind string, piece *piece) *pin {
	var found *pin
	for _, p := range all {
		meets := p.area.First.Row <= piece.last && p.area.Last.Row >= piece.top && p.area.First.Column <= piece.header.last() && p.area.Last.Column >= piece.left
		switch {
		case p.kind != kind || p.sheet != piece.Sheet || !meets:
		case found != nil && p.rank > found.rank && (p.area == everywhere) == (found.area == everywhere):
			found.outranked, found = true, p
		case found == nil || found.area == everywhere:
			found = p
		}
	}
	return found
}

func (all pins) skips(s *workbook.Sheet) bool {
	return slices.ContainsFunc(all, func(p *pin) bool { return p.kind == skipPin && p.sheet == s })
}

// placeFields puts the fields that are pinned for a copy's sheets, and any name or date, in place of those that were
// found on the same sheet.
func (all pins) placeFields(c *Copy) {
	stands := func(s *workbook.Sheet) bool {
		return slices.ContainsFunc(c.Blocks, func(b *Block) bool { return b.Sheet == s })
	}
	for _, p := range all {
		if p.kind != fieldPin {
			continue
		}
		if kind := FieldKind(p.ids[0]); stands(p.owner) || kind == NameField || kind == DateField {
			c.Fields = slices.DeleteFunc(c.Fields, func(f Field) bool { return f.Kind == kind && f.Sheet == p.sheet })
			c.Fields = append(c.Fields, Field{Kind: kind, Sheet: p.sheet, At: p.area.First})
		}
	}
}

// unused reports the pins of lines and columns that met none, which is how a mapping shows that its template has changed.
func (all pins) unused() (found []finding.Finding) {
	for _, p := range all {
		if p.captioned() && len(p.met) == 0 && !p.outranked && !all.skips(p.sheet) {
			what := map[bool]string{true: rowPin, false: columnPin}[p.kind == rowPin]
			found = append(found, errorf(finding.Place{Sheet: p.sheet.Name}, "mapping.stale", "%s meets no %s of a form here. If the template has changed, correct it.", p.source, what))
		}
	}
	return found
}

var everywhere = rows(1, xlsx.MaxRows)
