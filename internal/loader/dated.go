package loader

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/parse"
)

// A sheet's name or a caption often carries a date: Loans_Mar2026, Balance as on 31.03.2026. In Mapping a * stands
// for that date, so that the same table serves next month's extract.

const monthName = `(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)`

var dateInName = regexp.MustCompile(`(?i)(^|[^a-z0-9])((?:\d{1,4}(?:st|th)?[ ._-]?)?` + monthName + `(?:[ .,_'-]{0,2}\d{2,4}){0,2})($|[^a-z0-9])|` +
	`(^|\D)(\d{1,4}[./_-]\d{1,2}[./_-]\d{2,4}|20\d\d[._-]?[01]\d(?:[0-3]\d)?|(?:[0-3]\d)?[01]\d[._-]?20\d\d)($|\D)`)

// undatedName puts a * in place of the date in a name.
func undatedName(name string) string {
	m := dateInName.FindStringSubmatchIndex(name)
	if m == nil {
		return name
	}
	return name[:max(m[4], m[10])] + "*" + name[max(m[5], m[11]):]
}

// fitsPattern reports whether the name has a date where the pattern has a *, and is otherwise the same.
func fitsPattern(pattern, name string) bool {
	if !strings.Contains(pattern, "*") {
		return false
	}
	undated := undatedName(name)
	return undated != name && parse.Key(undated) == parse.Key(pattern)
}

func (c columnRule) fitsDated(caption string) bool { return fitsPattern(c.written, caption) }

// lacks reports whether the header has no column that a row of Mapping is about.
func (f *frame) lacks(c columnRule) bool {
	return !slices.ContainsFunc(f.captions, func(caption string) bool { return parse.Key(caption) == c.caption || c.fitsDated(caption) })
}

// sheetsLike lists the keys of the sheets that a name in Mapping may stand for.
func (b *Book) sheetsLike(name string) (keys []string) {
	if !strings.Contains(name, "*") || b.hasRegion(sheetKey(name)) {
		return []string{sheetKey(name)}
	}
	for _, r := range b.regions {
		if key := sheetKey(r.sheet.Name); fitsPattern(fileExtension.ReplaceAllString(name, ""), r.sheet.Name) && !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// sheetMeant gives the key of the one sheet that a name in Mapping stands for, or else one that no sheet has.
func (b *Book) sheetMeant(name string) string {
	if keys := b.sheetsLike(name); len(keys) == 1 {
		return keys[0]
	}
	return sheetKey(name) + "*"
}

// mappedSheet reads the sheet of a row of Mapping. A pattern that fits two sheets may count last month's with this month's.
func (b *Book) mappedSheet(r *Record) string {
	name := r.Text("sheet")
	if len(b.sheetsLike(name)) > 1 {
		r.Errorf("sheet", "mapping.overlap", "%s fits more than one sheet. Name the sheet in full, or take the others out of the book.", quoted(name))
	}
	return b.sheetMeant(name)
}

// lastingName is how a sheet is best named in Mapping.
func (b *Book) lastingName(sheet string) string {
	if pattern := undatedName(sheet); b.sheetMeant(pattern) == sheetKey(sheet) {
		return pattern
	}
	return sheet
}

// lastingCaption is how a column is best named in Mapping: with its date, if only that tells it from another.
func (b *Book) lastingCaption(sheet, caption string) string {
	pattern := undatedName(caption)
	i := slices.IndexFunc(b.listings, func(l *listing) bool { return l.is(sheetKey(sheet)) })
	if i < 0 || parse.Key(pattern) == "" || slices.ContainsFunc(b.listings[i].captions, func(other string) bool {
		return other != caption && parse.Key(undatedName(other)) == parse.Key(pattern)
	}) {
		return caption
	}
	return pattern
}
