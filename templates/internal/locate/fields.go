package locate

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

const (
	dateLabel  = `(?:(?:position|report|statement|data)\s+)?\bas\s+(?:on|at|of)(?:\s+date)?\b|(?:reporting|position|statement)\s+date\b|(?:reporting|(?:reporting\s+)?(?:period|fortnight|month|quarter))\s+end(?:ing)?\s+date\b|date\s+of\s+(?:the\s+)?(?:position|statement|return)\b|for\s+the\s+(?:period|fortnight|month|quarter|year)\s+end(?:ed|ing)(?:\s+on)?\b|^\s*date\s*(?::|$)`
	moneyLabel = `name\s+of\s+(?:the\s+)?currency\b|indicate\s+(?:the\s+)?currency\b(?:\s*\([^)]*\))?|^\s*(?:reporting\s+)?(?:currency|ccy)(?:\s+(?:code|name))?\s*$|(?:reporting\s+)?\b(?:currency|ccy)(?:\s+(?:code|name))?\s*:|^\s*currency\s+-`
	otherLabel = `(?:reporting\s+)?frequency\b|\(?\s*(?:amounts?|amt\.?|figures|rs\.?|₹)\s+in\b|\(\s*(?:₹|rs\b)`
	afterLabel = `[ \t]*(?::+-?|-|–)?[ \t]*`
)

// nameLabel matches the caption of the institution's name, in general words or in those of any regime's forms.
func nameLabel() string {
	kinds := []string{`payments?\s+bank`, "bank", "fi", `(?:financial\s+)?institution`, "entity", "company", "organi[sz]ation"}
	for _, r := range catalog.All(form.Standard) {
		for _, f := range r.Forms {
			if kind := regexp.QuoteMeta(strings.TrimPrefix(strings.ToLower(f.Holder), "name of the ")); kind != "" && !slices.Contains(kinds, kind) {
				kinds = append(kinds, kind)
			}
		}
	}
	holder := `(?:` + strings.Join(kinds, "|") + `)`
	return `name\s+of\s+(?:the\s+)?(?:reporting\s+)?` + holder + `(?:\s*/\s*` + holder + `)*\b|(?:reporting\s+)?` + holder + `(?:'s)?\s*name\b|reporting\s+` + holder + `\b|^\s*(?:` + holder + `|name)\s*(?::|$)`
}

var (
	anyLabel = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)(?:(` + nameLabel() + `)|(` + dateLabel + `)|(` + moneyLabel + `)|(` + otherLabel + `))` + afterLabel)
	})
	fieldLabel = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^\(?(?:` + nameLabel() + `|` + dateLabel + `|` + moneyLabel + `)`)
	})
	fieldKinds = []FieldKind{NameField, DateField, CurrencyField}
	// oldDate is what may follow "as on" and be replaced: a date, or a place marked for one.
	oldDate = regexp.MustCompile(`(?i)^(?:[\d०-९]{1,4}(?:st|nd|rd|th)?[-./ ]*(?:\d{1,2}|[a-z]{3,9}|\p{Devanagari}{2,9})[-./, ']*[\d०-९]{2,4}|[a-z]{3,9}\.?[-, ']*(?:\d{1,2}(?:st|nd|rd|th)?,? *)?\d{2,4}|` +
		`\(?dd[ ./-]*m+[ ./-]*y+\)?|<[^>]*>|\[[^\]]*\]|[_.…/ -]*[_.…](?:\s*20[_.]+)?|$)`)
)

// fields finds the name, date and currency among texts. A caption to the left of column lines is taken to run on over
// the cells beside it.
func (p *page) fields(texts []text, lines int) []Field {
	var all []Field
	values := map[workbook.Ref]bool{}
	for _, t := range texts {
		labels := anyLabel().FindAllStringSubmatchIndex(strings.ReplaceAll(t.text, "_", "."), 8) // a line to write on ends a word
		for i, label := range labels {
			kind := FieldKind("")
			for k, name := range fieldKinds {
				if label[2+2*k] >= 0 {
					kind = name
				}
			}
			if kind == "" || values[t.at] || isOfOther(kind, t.text, label[0], label[1]) {
				continue
			}
			end := len(t.text)
			if i+1 < len(labels) {
				end = labels[i+1][0]
				if hindi := strings.IndexFunc(t.text[label[1]:end], devanagari); hindi >= 0 {
					end = label[1] + hindi // the next caption's other half
				}
			}
			if f, ok := p.field(kind, t, label[1], end, lines); ok {
				f.bare = bareLabel.MatchString(t.text[label[0]:label[1]])
				all, values[f.At] = append(all, f), !f.Shared
			}
		}
	}
	return all
}

var (
	bareLabel    = regexp.MustCompile(`(?i)^\s*(?:name|date)\W*$`)
	signatory    = regexp.MustCompile(`(?i)\b(?:sign(?:ed|ature|atory)|authori[sz]ed|(?:prepared|checked|verified|approved|reviewed|compiled|submitted)\s+by|maker|checker|designation|contact)\b|^\s*place\b`)
	inTitle      = regexp.MustCompile(`(?i)(?:foreign|domestic|each)\s*$`)
	ofAnotherDay = regexp.MustCompile(`(?i)\b(?:previous|prior|preceding|last|next|printed|generated|(?:exchange|fx|fedai|spot|conversion)\s+rates?|limits?|policy|net\s*worth)(?:\s+[a-z]+)?\W*$`)
	ofAnother    = regexp.MustCompile(`(?i)^(?:'s\b|’s\b|(?:code|type|id|category|group|address|branch|officer|official|auditor|contact|no|number)s?\b\W*(?::|$))`)
)

// isOfOther reports whether the words around a field's caption make it something else: "Foreign currency: Indian
// operations" is a title, "Last audited as on" another date, and "Reporting bank code" no name.
func isOfOther(kind FieldKind, text string, start, end int) bool {
	switch kind {
	case CurrencyField:
		return inTitle.MatchString(text[:start])
	case DateField:
		return ofAnotherDay.MatchString(text[:start]) && !title.MatchString(text)
	}
	return !strings.Contains(text[start:end], ":") && ofAnother.MatchString(text[end:])
}

// withoutSignatories drops a bare "Name" or "Date" that stands by a signature, or above a form that has a caption in
// full for the same.
func withoutSignatories(fields []Field, around []text) []Field {
	const reach = 3 // rows
	return slices.DeleteFunc(slices.Clone(fields), func(f Field) bool {
		signs := func(t text) bool {
			return max(t.at.Row-f.At.Row, f.At.Row-t.at.Row) <= reach && signatory.MatchString(t.text)
		}
		return f.bare && (slices.ContainsFunc(around, signs) || slices.ContainsFunc(fields, func(other Field) bool { return other.Kind == f.Kind && !other.bare }))
	})
}

// field places the value of a caption that ends at start. The text up to end may be the value.
func (p *page) field(kind FieldKind, t text, start, end, lines int) (Field, bool) {
	value, _, _ := strings.Cut(t.text[start:end], "\n")
	if strings.Count(t.text[:start], "(") > strings.Count(t.text[:start], ")") {
		value, _, _ = strings.Cut(value, ")")
	}
	if value = strings.TrimRight(value, " \t\r,;|("); kind == DateField {
		at := oldDate.FindStringIndex(value)
		if at == nil {
			return Field{}, false // "as on the last Friday"
		}
		value = value[:at[1]]
	}
	shared := Field{Kind: kind, Sheet: p.Sheet, At: t.at, Shared: true, Start: start, End: start + len(value)}
	if value != "" || strings.TrimSpace(t.text[start:]) != "" {
		return shared, true
	}
	at, ok := p.beside(t.at, kind, lines)
	if cell := p.Cell(at.Row, at.Column); !ok || (cell.Kind == table.Empty && cell.Formula == "") {
		if under := p.merge(p.merge(t.at.Row, t.at.Column).Last.Row+1, t.at.Column).First; isValue(p.Cell(under.Row, under.Column), kind) {
			at, ok = under, true
		}
	}
	if ok {
		return Field{Kind: kind, Sheet: p.Sheet, At: at}, true
	}
	return shared, true
}

// isValue reports whether a cell under a caption can be nothing but its value.
func isValue(cell workbook.Cell, kind FieldKind) bool {
	text := english(cell.Text)
	switch kind {
	case NameField:
		return company.MatchString(text) && !anyLabel().MatchString(text) && !title.MatchString(text)
	case DateField:
		return (cell.Kind == table.Number && cell.Format == table.Date) || (cell.Kind == table.Text && strings.ContainsAny(text, "0123456789") && oldDate.FindString(text) == text)
	}
	return false
}

// beside finds the cell for a caption's value: the nearest to its right that holds one or is made ready for one,
// else the next.
func (p *page) beside(label workbook.Ref, kind FieldKind, lines int) (workbook.Ref, bool) {
	const reach = 4
	own := p.merge(label.Row, label.Column)
	var free []workbook.Ref
	for column, n := own.Last.Column+1, 0; n < reach; n++ {
		merge := p.merge(label.Row, column)
		at, cell := merge.First, p.Cell(merge.First.Row, merge.First.Column)
		text := english(cell.Text)
		column = merge.Last.Column + 1
		if text == ":" || text == ":-" || code.MatchString(text) {
			free = nil
			continue
		}
		if _, _, isUnit := unitOf(text); at.Row != label.Row || (cell.Kind == table.Text && (isUnit || p.isCaption(text, kind))) {
			break
		}
		if (cell.Kind != table.Empty && text != "") || cell.Formula != "" {
			return at, true
		}
		free = append(free, at)
	}
	for _, at := range free {
		if cell := p.Cell(at.Row, at.Column); cell.Unlocked || cell.NumberFormat != "" || p.merge(at.Row, at.Column).Last != at {
			return at, true
		}
	}
	// A title that is merged over the whole form has nothing beside it, and one in the serial column runs on.
	if len(free) == 0 || own.Last.Column-own.First.Column > reach || (free[0].Column <= lines && own.First == own.Last) {
		return label, false
	}
	return free[0], true
}

// isCaption reports whether text beside a caption is something other than its value.
func (p *page) isCaption(text string, kind FieldKind) bool {
	if at := anyLabel().FindStringIndex(text); (at != nil && at[0] <= 1) || strings.HasSuffix(text, ":") || title.MatchString(text) {
		return true
	}
	return kind == DateField && text != "" && oldDate.FindString(text) == "" && !strings.ContainsAny(text, "0123456789")
}

var footnote = regexp.MustCompile(`(?is)^\W*(?:foot\s?-?note\b(?:[^:]*financ[^:]*|\s*:[^:]*\bhow\b[^:]*financ[^:]*)?|[^:]*\b(?:gap|mismatch|breach)[^:]*\bfinanc[^:]*|financing\s+(?:of|plan|note)[^:]*)\s*(?::\s*|$)`)

// footFields finds the footnote on financing, and the form's details.
func (p *piece) footFields(f *form.Form) []Field {
	var all []Field
	for _, t := range p.below {
		label := footnote.FindStringIndex(t.text)
		if label == nil || len(f.Limits) == 0 || len(all) > 0 {
			continue
		}
		field := Field{Kind: FootnoteField, Sheet: p.Sheet, At: t.at, Shared: true, Start: label[1], End: len(t.text)}
		under := p.merge(p.merge(t.at.Row, t.at.Column).Last.Row+1, t.at.Column)
		next := english(p.Cell(under.First.Row, under.First.Column).Text)
		if at, ok := p.beside(t.at, FootnoteField, 0); label[1] < len(t.text) {
			// The note follows its caption. A bare "Footnote:" heads other notes too.
			if !strings.Contains(strings.ToLower(t.text), "financ") {
				continue
			}
		} else if cell := p.Cell(at.Row, at.Column); ok && (cell.Kind != table.Empty || cell.Unlocked) {
			field = Field{Kind: FootnoteField, Sheet: p.Sheet, At: at}
		} else if next == "" || (strings.Contains(strings.ToLower(t.text), "financ") && !instruction.MatchString(next) && !signature.MatchString(next)) {
			field = Field{Kind: FootnoteField, Sheet: p.Sheet, At: under.First}
		}
		all = append(all, field)
	}
	for _, detail := range f.Details {
		want := detailKey(detail.Label)
		for _, t := range p.below {
			if caption, _, _ := strings.Cut(withoutSerial(strings.TrimLeft(english(t.text), "- ")), ":"); detailKey(caption) == want {
				start := len(t.text)
				if colon := strings.LastIndexByte(t.text, ':'); colon >= 0 {
					start = len(t.text) - len(strings.TrimLeft(t.text[colon+1:], " "))
				}
				field, _ := p.field(FieldKind(detail.Key), t, start, len(t.text), p.headerLeft())
				all = append(all, field)
			}
		}
	}
	return all
}

var signature = regexp.MustCompile(`(?i)^(?:signature|authori[sz]ed|prepared|checked|verified|approved|place|date|layout|for\s)`)

// detailKey reduces a detail's caption to its first words, without its unit.
func detailKey(caption string) string {
	words := strings.Fields(plain(remark.ReplaceAllString(strings.ReplaceAll(strings.ToLower(caption), "value at risk", "var"), "")))
	return strings.Join(words[:min(len(words), 2)], " ")
}

// pinnableFields lists every kind of field.
func pinnableFields() []FieldKind {
	kinds := append(slices.Clone(fieldKinds), FootnoteField)
	for _, r := range catalog.All(form.Standard) {
		for _, f := range r.Forms {
			for _, detail := range f.Details {
				if !slices.Contains(kinds, FieldKind(detail.Key)) {
					kinds = append(kinds, FieldKind(detail.Key))
				}
			}
		}
	}
	return kinds
}
