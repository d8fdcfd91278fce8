package loader

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// fieldHints are the words that make an unknown caption worth a warning, if the field that they point to has no column.
var fieldHints = map[book.Field]*regexp.Regexp{
	book.FieldMaturity:   regexp.MustCompile(`matur.*date|date.*matur`),
	book.FieldRepricing:  regexp.MustCompile(`repric|reset|floating|benchmark|ratetype`),
	book.FieldCurrency:   regexp.MustCompile(`currency`),
	book.FieldProvision:  regexp.MustCompile(`provision`),
	book.FieldClass:      regexp.MustCompile(`^npa|npa$|irac|classif`),
	book.FieldInstalment: regexp.MustCompile(`instalment$|^emi|emi$`),
	book.FieldFrequency:  regexp.MustCompile(`frequency|periodicity`),
	book.FieldRepayment:  regexp.MustCompile(`amorti|^repayment(?:mode|kind|code)`),
}

// describe says that the table is read and how, and warns of columns that may have been meant.
func (l *listing) describe(found *finding.List) {
	var read, left []string
	for column, caption := range l.captions {
		switch role := l.roles[column]; {
		case caption == "":
		case role.kind == fieldColumn && parse.Key(caption) != parse.Key(role.field.String()):
			read = append(read, fmt.Sprintf("%s is %s", quoted(caption), role.field))
		case role.kind == unknownColumn && l.buckets == nil:
			left = append(left, finding.Quote(caption))
			if f, ok := l.resembles(caption); ok {
				found.Warnf(l.place(l.headerRow, column), "column.unused", "Column %s is left alone. If it is the %s, rename it or say so in Mapping; if not, map it to ignore.", quoted(caption), f)
			}
		}
	}
	text := "Read as positions."
	if l.buckets != nil {
		text = "Read as bucketed amounts."
	}
	if l.namedHead != 0 {
		text += fmt.Sprintf(" By its name, rows with no other head are %s.", l.namedHead)
	}
	if len(read) > 0 {
		text += " " + strings.Join(read, ", ") + "."
	}
	if len(left) > 0 {
		text += " Columns left alone: " + strings.Join(left[:min(len(left), 12)], ", ") + strings.Repeat(" and more", min(len(left)/13, 1)) + "."
	}
	found.Notef(l.whole(), "table.read", "%s", text)
}

func (l *listing) resembles(caption string) (book.Field, bool) {
	nearest, joined := parse.Nearest(caption, book.FieldNames()), readCaption(caption).joined
	for f := range book.FieldCount {
		if l.origin.Columns[f] < 0 && ((f.String() == nearest && len(nearest) > 5) || (fieldHints[f] != nil && fieldHints[f].MatchString(joined))) {
			return f, true
		}
	}
	return 0, false
}
