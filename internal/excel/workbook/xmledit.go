package workbook

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// element is an XML element as text, from its start tag to its end tag. Changing it keeps the rest as written.
type element string

// start gives the element's start tag, and a scanner that stands after it.
func (e element) start() (xlsx.Tag, *xlsx.Scanner) {
	s := xlsx.NewScanner(string(e))
	t, _ := s.Next()
	return t, s
}

func (e element) name() string                 { t, _ := e.start(); return t.Name }
func (e element) prefix() string               { t, _ := e.start(); return t.Prefix }
func (e element) attribute(name string) string { t, _ := e.start(); return t.Attribute(name) }

// attributeOf matches the first of a run of attributes.
var attributeOf = regexp.MustCompile(`^\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')`)

// withAttribute sets an attribute in a run of them, or removes it if the value is empty. The value is not escaped.
func withAttribute(attributes, name, value string) string {
	written := ""
	if value != "" {
		written = " " + name + `="` + value + `"`
	}
	at := 0
	for strings.Contains(attributes[at:], name) {
		found := attributeOf.FindStringSubmatch(attributes[at:])
		if found == nil {
			break
		}
		if found[1] == name {
			return attributes[:at] + written + attributes[at+len(found[0]):]
		}
		at += len(found[0])
	}
	open := strings.TrimSuffix(attributes, "/")
	return open + written + attributes[len(open):]
}

// with sets attributes, given as names and values in turn. An empty value removes one.
func (e element) with(pairs ...string) element {
	t, _ := e.start()
	attributes := t.Attributes
	for ; len(pairs) >= 2; pairs = pairs[2:] {
		attributes = withAttribute(attributes, pairs[0], pairs[1])
	}
	return e[:t.Start] + element("<"+t.Prefix+t.Name+attributes+">") + e[t.End:]
}

// child is an element within another, with its offsets there.
type child struct {
	element
	from, to int
}

// children lists the elements directly within this one, and gives the offset of its end tag.
func (e element) children() (list []child, end int) {
	start, s := e.start()
	depth, from := 0, 0
	for t, ok := s.Next(); ok && !start.Empty; t, ok = s.Next() {
		switch {
		case t.Closing && depth == 0:
			return list, t.Start
		case t.Closing:
			depth--
		case depth == 0:
			from = t.Start
		}
		if !t.Closing && !t.Empty {
			depth++
		}
		if depth == 0 {
			list = append(list, child{e[from:t.End], from, t.End})
		}
	}
	return list, len(e)
}

// adding appends markup. Its tags, which are written with no prefixes, take this element's.
func (e element) adding(markup string) element {
	return e.inserting(element(prefixed(markup, e.prefix())))
}

// inserting puts an element ahead of the first child that has one of the names, or else at the end.
func (e element) inserting(added element, before ...string) element {
	if t, _ := e.start(); t.Empty {
		return e[:t.End-len("/>")] + ">" + added + element("</"+t.Prefix+t.Name+">") + e[t.End:]
	}
	list, at := e.children()
	if i := slices.IndexFunc(list, func(c child) bool { return slices.Contains(before, c.name()) }); i >= 0 {
		at = list[i].from
	}
	return e[:at] + added + e[at:]
}

// changing replaces the first child of a name with what change makes of it. If there is none, it first adds an
// empty one, as inserting does.
func (e element) changing(name string, change func(element) element, before ...string) element {
	list, _ := e.children()
	if i := slices.IndexFunc(list, func(c child) bool { return c.name() == name }); i >= 0 {
		return e[:list[i].from] + change(list[i].element) + e[list[i].to:]
	}
	return e.inserting(change(element("<"+e.prefix()+name+"/>")), before...)
}

// without removes the children that match.
func (e element) without(match func(element) bool) element {
	var kept strings.Builder
	list, _ := e.children()
	done := 0
	for _, c := range list {
		if match(c.element) {
			kept.WriteString(string(e[done:c.from]))
			done = c.to
		}
	}
	return element(kept.String()) + e[done:]
}

var unprefixedTag = regexp.MustCompile(`(</?)(\w+[ />])`)

func prefixed(markup, prefix string) string {
	if prefix == "" {
		return markup
	}
	return unprefixedTag.ReplaceAllString(markup, "${1}"+strings.ReplaceAll(prefix, "$", "$$")+"${2}")
}

// looksEscaped matches text that Excel would take for one of its _x000D_ escapes, if only with the next one.
var looksEscaped = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}`)

// escape writes text for an element or an attribute, with Excel's escapes for what XML cannot hold.
func escape(text string) string {
	var out strings.Builder
	for i, r := range text {
		switch {
		case r == '&' || r == '<' || r == '>' || r == '"' || r == '\n' || r == '\t':
			fmt.Fprintf(&out, "&#%d;", r)
		case r < ' ' || r == 0xFFFE || r == 0xFFFF || (r == '_' && looksEscaped.MatchString(text[i:])):
			fmt.Fprintf(&out, "_x%04X_", r)
		default:
			out.WriteRune(r)
		}
	}
	return out.String()
}

var declaredUTF16 = regexp.MustCompile(`(?i)^(<\?xml[^>]*encoding\s*=\s*["'])UTF-16(?:LE|BE)?`)

// asUTF8 mends the declaration of a part that was UTF-16 before it was read.
func asUTF8(part string) string {
	if found := declaredUTF16.FindStringSubmatch(part); found != nil {
		return found[1] + "UTF-8" + part[len(found[0]):]
	}
	return part
}
