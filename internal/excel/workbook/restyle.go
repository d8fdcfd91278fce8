package workbook

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// restyle is a change to a cell style. Existing styles never change: the cell gets a changed copy.
type restyle struct {
	format string // a number format
	fill   string // a colour, as RRGGBB
	quoted bool   // the text stays text when someone edits it
	font   string // the content of a font element, for a sheet of our own
	wrap   bool
}

type derivedStyle struct {
	base int
	restyle
}

// restyler collects the styles that a draft adds.
type restyler struct {
	derived []derivedStyle
	numbers map[derivedStyle]int
}

// style gives the number of a style that is base with a change.
func (d *draft) style(base int, change restyle) int {
	if change == (restyle{}) {
		return base
	}
	wanted := derivedStyle{base, change}
	if d.numbers == nil {
		d.numbers = map[derivedStyle]int{}
	}
	if _, ok := d.numbers[wanted]; !ok {
		d.numbers[wanted], d.derived = max(len(d.styles), 1)+len(d.derived), append(d.derived, wanted)
	}
	return d.numbers[wanted]
}

// stylesOrder is the order of a style sheet's lists (ECMA-376 Part 1, 18.8.39).
var stylesOrder = strings.Fields("numFmts fonts fills borders cellStyleXfs cellXfs cellStyles dxfs tableStyles colors extLst")

// firstStyles is what each list must start with. Excel reserves the first two fills.
var firstStyles = map[string][]string{
	"fonts":   {`<font><sz val="11"/><name val="Calibri"/></font>`},
	"fills":   {`<fill><patternFill patternType="none"/></fill>`, `<fill><patternFill patternType="gray125"/></fill>`},
	"borders": {`<border/>`},
	"cellXfs": {`<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>`},
}

// styleList is one list of a style sheet, with what is being added to it.
type styleList struct {
	held  []element
	added []element
	known map[string]int
}

func (l *styleList) add(item element) string {
	if _, ok := l.known[string(item)]; !ok {
		l.known[string(item)], l.added = len(l.held)+len(l.added), append(l.added, item)
	}
	return strconv.Itoa(l.known[string(item)])
}

// styleSheet is the lists of a style sheet, by name.
type styleSheet struct {
	lists   map[string]*styleList
	prefix  string
	formats map[string]string // the number given to each new format
	lastID  int               // of a number format
}

func readStyleSheet(root element) *styleSheet {
	const lastBuiltIn = 163
	s := &styleSheet{lists: map[string]*styleList{}, prefix: root.prefix(), formats: map[string]string{}, lastID: lastBuiltIn}
	for _, name := range stylesOrder {
		s.lists[name] = &styleList{known: map[string]int{}}
	}
	lists, _ := root.children()
	for _, list := range lists {
		items, _ := list.children()
		for _, item := range items {
			if l := s.lists[list.name()]; l != nil {
				l.held = append(l.held, item.element)
			}
		}
	}
	// Conditional formats number their own formats in the same series.
	_, scanner := root.start()
	for t, ok := scanner.Next(); ok; t, ok = scanner.Next() {
		id, _ := t.Number("numFmtId")
		s.lastID = max(s.lastID, id)
	}
	for name, first := range firstStyles {
		for _, item := range first[min(len(s.lists[name].held), len(first)):] {
			s.add(name, item)
		}
	}
	return s
}

func (s *styleSheet) add(list, markup string) string {
	return s.lists[list].add(element(prefixed(markup, s.prefix)))
}

func (s *styleSheet) derive(style derivedStyle) {
	all := s.lists["cellXfs"]
	xf := element(prefixed(firstStyles["cellXfs"][0], s.prefix))
	if style.base < len(all.held) {
		xf = all.held[style.base]
	}
	align := func(pairs ...string) {
		xf = xf.with("applyAlignment", "1").changing("alignment", func(e element) element { return e.with(pairs...) }, "protection", "extLst")
	}
	if style.format != "" {
		if s.formats[style.format] == "" {
			s.lastID++
			s.formats[style.format] = strconv.Itoa(s.lastID)
			s.add("numFmts", fmt.Sprintf(`<numFmt numFmtId="%d" formatCode="%s"/>`, s.lastID, escape(style.format)))
		}
		xf = xf.with("numFmtId", s.formats[style.format], "applyNumberFormat", "1", "quotePrefix", "")
		align("wrapText", "", "shrinkToFit", "1") // or a narrow column would show ####
	}
	if style.fill != "" {
		fill := s.add("fills", `<fill><patternFill patternType="solid"><fgColor rgb="FF`+style.fill+`"/></patternFill></fill>`)
		xf = xf.with("fillId", fill, "applyFill", "1")
	}
	if style.font != "" {
		xf = xf.with("fontId", s.add("fonts", "<font>"+style.font+"</font>"), "applyFont", "1")
	}
	if style.quoted {
		xf = xf.with("quotePrefix", "1")
	}
	if style.wrap {
		align("wrapText", "1", "vertical", "top")
	}
	all.added = append(all.added, xf)
}

func (d *draft) writeStyles() {
	if len(d.derived) == 0 {
		return
	}
	part := d.pkg.StylesPart
	if part == "" {
		part, _ = d.add(d.pkg.WorkbookPart, "styles", "xl/styles%d.xml", "spreadsheetml.styles+xml", `<styleSheet xmlns="`+d.dialect().main+`"/>`)
	}
	d.edit(part, func(root element) element {
		s := readStyleSheet(root)
		if held := len(s.lists["cellXfs"].held); held != len(d.styles) {
			d.err = xlsx.Damaged("", errors.New("its list of cell styles holds something else"))
		}
		for _, style := range d.derived {
			s.derive(style)
		}
		for i, name := range stylesOrder {
			if l := s.lists[name]; len(l.added) > 0 {
				root = root.changing(name, func(list element) element {
					var all strings.Builder
					for _, item := range l.added {
						all.WriteString(string(item))
					}
					return list.inserting(element(all.String())).with("count", strconv.Itoa(len(l.held)+len(l.added)))
				}, stylesOrder[i+1:]...)
			}
		}
		return root
	})
}
