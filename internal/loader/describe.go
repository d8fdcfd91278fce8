package loader

import (
	"fmt"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parse"
)

// describe says that the table is read and how.
func (l *listing) describe(found *finding.List) {
	var read, left []string
	for column, caption := range l.captions {
		switch role := l.roles[column]; {
		case caption == "":
		case role.kind == fieldColumn && parse.Key(caption) != parse.Key(role.field.String()):
			read = append(read, fmt.Sprintf("%s is %s", quoted(caption), role.field))
		case l.buckets == nil && (role.kind == unknownColumn || (role.kind == ignoredColumn && role.rank != mapped)):
			left = append(left, finding.Quote(caption))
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
		text += " Columns left alone: " + inBrief(left) + "."
	}
	found.Notef(l.whole(), "table.read", "%s", text)
}
