package workbook

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/finding"
)

// maxMarks is the most findings that a marked copy shows. Excel allows some 65,000 links on a sheet.
const maxMarks = 10_000

// severities holds each severity's colour, from the gravest.
var severities = []struct{ name, title, colour string }{
	{finding.Error, "Error", "FFC7CE"}, {finding.Warning, "Warning", "FFEB9C"}, {finding.Note, "Note", "DDEBF7"},
}

func gravity(f finding.Finding) int {
	for i, severity := range severities {
		if severity.name == f.Severity {
			return i
		}
	}
	return len(severities) - 1
}

// Mark writes a copy of the package in which each cell that a finding names is coloured and has a note. The copy
// opens on an added sheet that lists the findings, gravest first, with links to their cells. No value or formula
// changes. A Strict file, and a sheet that already has notes or controls, get the colours but no notes.
func (f *File) Mark(ctx context.Context, out io.Writer, findings []finding.Finding) error {
	findings = slices.Clone(findings)
	slices.SortStableFunc(findings, func(a, b finding.Finding) int { return cmp.Compare(gravity(a), gravity(b)) })
	listed := findings[:min(len(findings), maxMarks)]
	marks := make([]map[Ref][]finding.Finding, len(f.Sheets))
	for _, one := range listed {
		if at, ok := f.spotOf(one); ok && one.Cell != "" {
			if marks[at.sheet] == nil {
				marks[at.sheet] = map[Ref][]finding.Finding{}
			}
			marks[at.sheet][at.Ref] = append(marks[at.sheet][at.Ref], one)
		}
	}
	d := f.draft()
	for sheet, cells := range marks {
		change := sheetChange{deselect: f.parts[sheet].selected, drawing: d.addNotes(sheet, cells)}
		for _, at := range slices.SortedFunc(maps.Keys(cells), Ref.Compare) {
			change.edits = append(change.edits, cellEdit{Ref: at, restyle: restyle{fill: severities[gravity(cells[at][0])].colour}})
		}
		if len(cells) > 0 || change.deselect {
			d.patchSheet(ctx, sheet, change)
		}
	}
	d.addSheet("Findings", d.findingsSheet(listed, findings))
	return d.write(ctx, out)
}

// spotOf gives the cell that shows a finding's place: A1 for a whole sheet.
func (f *File) spotOf(one finding.Finding) (spot, bool) {
	sheet := slices.Index(f.Sheets, f.Sheet(one.Sheet))
	cells, ok := ParseRange(cmp.Or(one.Cell, "A1"))
	if sheet < 0 || !ok {
		return spot{}, false
	}
	return spot{sheet, f.Sheets[sheet].Merge(cells.First.Row, cells.First.Column).First}, true
}

func messageOf(one finding.Finding) string {
	if one.More > 0 {
		return fmt.Sprintf("%s (And %d more like it.)", one.Message, one.More)
	}
	return one.Message
}

// clipped cuts a text to the length that a note or a row can show.
func clipped(text string) string {
	const longest = 2000
	if runes := []rune(text); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return text
}

// linesOf estimates the lines that a text takes at a width in characters.
func linesOf(text string, width int) (lines int) {
	for line := range strings.SplitSeq(text, "\n") {
		lines += 1 + utf8.RuneCountInString(line)/width
	}
	return lines
}

// The parts of the legacy drawing through which Excel shows notes (ECMA-376 Part 4, 19.4).
const (
	notesDrawing = `<xml xmlns:v="urn:schemas-microsoft-com:vml" xmlns:o="urn:schemas-microsoft-com:office:office" xmlns:x="urn:schemas-microsoft-com:office:excel">` +
		`<o:shapelayout v:ext="edit"><o:idmap v:ext="edit" data="%d"/></o:shapelayout>` +
		`<v:shapetype id="_x0000_t202" coordsize="21600,21600" o:spt="202" path="m,l,21600r21600,l21600,xe">` +
		`<v:stroke joinstyle="miter"/><v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>%s</xml>`
	noteShape = `<v:shape id="_x0000_s%d" type="#_x0000_t202" style="position:absolute;width:260pt;height:%dpt;visibility:hidden" fillcolor="#ffffe1" o:insetmode="auto">` +
		`<v:fill color2="#ffffe1"/><v:path o:connecttype="none"/><v:textbox/><x:ClientData ObjectType="Note"><x:MoveWithCells/><x:SizeWithCells/>` +
		`<x:Anchor>%d, 12, %d, 2, %d, 12, %d, 2</x:Anchor><x:AutoFill>False</x:AutoFill><x:Row>%d</x:Row><x:Column>%d</x:Column></x:ClientData></v:shape>`
	// Shapes are numbered in blocks of 1,024, one to a drawing. Excel counts its own blocks from 1.
	shapesInBlock, firstBlock = 1024, 30_000
)

// addNotes gives the element that ties a sheet to its new notes, or "" if it gets none.
func (d *draft) addNotes(sheet int, cells map[Ref][]finding.Finding) string {
	if len(cells) == 0 {
		return ""
	}
	part, names := d.pkg.Sheets[sheet].Part, d.dialect()
	if taken, err := d.related(part, "comments", "vmlDrawing"); taken != "" || err != nil || names == strict {
		return ""
	}
	var notes, shapes strings.Builder
	order, block := slices.SortedFunc(maps.Keys(cells), Ref.Compare), firstBlock+sheet
	for i, at := range order[:min(len(order), shapesInBlock-1)] {
		var lines []string
		for _, one := range cells[at] {
			lines = append(lines, severities[gravity(one)].title+": "+messageOf(one))
		}
		text := clipped(strings.Join(lines, "\n"))
		tall := linesOf(text, 45) + 1
		fmt.Fprintf(&notes, `<comment ref="%s" authorId="0"><text><r><rPr><sz val="9"/><rFont val="Tahoma"/></rPr><t xml:space="preserve">%s</t></r></text></comment>`, at, escape(text))
		right, bottom := min(at.Column+6, wholeSheet.Last.Column), min(at.Row-1+tall, wholeSheet.Last.Row-1)
		fmt.Fprintf(&shapes, noteShape, block*shapesInBlock+i+1, 12*tall, right-5, bottom-tall, right, bottom, at.Row-1, at.Column)
	}
	d.add(part, "comments", "xl/comments%d.xml", "spreadsheetml.comments+xml",
		`<comments xmlns="`+names.main+`"><authors><author>rbialm</author></authors><commentList>`+notes.String()+`</commentList></comments>`)
	_, id := d.add(part, "vmlDrawing", "xl/drawings/vmlDrawing%d.vml", "vmlDrawing", fmt.Sprintf(notesDrawing, block, shapes.String()))
	return `<legacyDrawing xmlns:r="` + names.relations + `" r:id="` + id + `"/>`
}

// counted says how many findings there are of each severity.
func counted(findings []finding.Finding) string {
	counts, parts := make([]int, len(severities)), []string{}
	for _, one := range findings {
		counts[gravity(one)] += 1 + one.More
	}
	for i, n := range counts {
		if n == 1 {
			parts = append(parts, "1 "+severities[i].name)
		} else if n > 1 {
			parts = append(parts, fmt.Sprintf("%d %ss", n, severities[i].name))
		}
	}
	return cmp.Or(strings.Join(parts, ", "), "none")
}

func (d *draft) findingsSheet(listed, all []finding.Finding) string {
	const placeWidth, codeWidth, messageWidth = 30, 24, 90
	font := func(look string, size int, colour string) string {
		return fmt.Sprintf(`%s<sz val="%d"/><color rgb="FF%s"/><name val="Calibri"/>`, look, size, colour)
	}
	plain, link := restyle{font: font("", 10, "000000"), wrap: true}, restyle{font: font("<u/>", 10, "0563C1"), wrap: true}
	heading := restyle{font: font("<b/>", 10, "FFFFFF"), fill: layout.Navy}
	var rows, links strings.Builder
	number := 0
	add := func(height int, styles []restyle, texts ...string) {
		number++
		fmt.Fprintf(&rows, `<row r="%d" ht="%d" customHeight="1">`, number, min(height, 409))
		for i, text := range texts {
			fmt.Fprintf(&rows, `<c r="%s" s="%d" t="inlineStr">%s</c>`, a1.Cell(number, i), d.style(0, styles[i]), inlineText(text))
		}
		rows.WriteString("</row>")
	}
	advice := "Click a place to go to its cell. This is a marked copy: mend the original, and file that."
	if len(listed) < len(all) {
		advice += fmt.Sprintf(" Only the first %d are listed.", len(listed))
	}
	add(24, []restyle{{font: font("<b/>", 14, layout.Navy)}}, "Findings: "+counted(all))
	add(22, []restyle{{font: font("", 10, layout.Grey)}}, advice)
	add(16, []restyle{heading, heading, heading, heading}, "Severity", "Place", "Finding", "Rule")
	for _, one := range listed {
		severity, place, placeStyle := severities[gravity(one)], clipped(strings.Trim(one.Sheet+"!"+one.Cell, "!")), plain
		if at, ok := d.spotOf(one); ok {
			placeStyle = link
			fmt.Fprintf(&links, `<hyperlink ref="B%d" location="%s"/>`, number+1, escape(layout.Quote(d.Sheets[at.sheet].Name)+at.String()))
		}
		coloured, message := plain, clipped(messageOf(one))
		coloured.fill = severity.colour
		lines := max(linesOf(message, messageWidth), linesOf(place, placeWidth), linesOf(one.Code, codeWidth))
		add(4+13*lines, []restyle{coloured, placeStyle, plain, plain}, severity.title, place, message, one.Code)
	}
	var sheet strings.Builder
	sheet.WriteString(`<worksheet xmlns="` + d.dialect().main + `"><sheetPr><pageSetUpPr fitToPage="1"/></sheetPr><sheetViews>` +
		`<sheetView showGridLines="0" tabSelected="1" workbookViewId="0"><pane ySplit="3" topLeftCell="A4" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews><cols>`)
	for i, width := range []int{10, placeWidth, messageWidth, codeWidth} {
		fmt.Fprintf(&sheet, `<col min="%d" max="%[1]d" width="%d" customWidth="1"/>`, i+1, width)
	}
	sheet.WriteString("</cols><sheetData>" + rows.String() + "</sheetData>")
	if links.Len() > 0 {
		sheet.WriteString("<hyperlinks>" + links.String() + "</hyperlinks>")
	}
	return sheet.String() + `<pageSetup paperSize="9" orientation="landscape" fitToHeight="0"/></worksheet>`
}

// addSheet adds a worksheet and opens the workbook on it. It goes last, as names refer to sheets by position.
func (d *draft) addSheet(name, content string) {
	_, link := d.add(d.pkg.WorkbookPart, "worksheet", "xl/worksheets/sheet%d.xml", "spreadsheetml.worksheet+xml", content)
	relations, position := d.dialect().relations, 0
	d.edit(d.pkg.WorkbookPart, func(root element) element {
		root = root.changing("sheets", func(sheets element) element {
			tabs, _ := sheets.children()
			id, taken := 0, map[string]bool{}
			for _, tab := range tabs {
				n, _ := strconv.Atoi(tab.attribute("sheetId"))
				id, taken[strings.ToLower(tab.attribute("name"))] = max(id, n), true
			}
			title := name
			for n := 2; taken[strings.ToLower(title)]; n++ {
				title = fmt.Sprintf("%s (%d)", name, n)
			}
			position = len(tabs)
			return sheets.adding(fmt.Sprintf(`<sheet xmlns:r="%s" name="%s" sheetId="%d" r:id="%s"/>`, relations, title, id+1, link))
		})
		return root.changing("bookViews", func(views element) element {
			return views.changing("workbookView", func(view element) element { return view.with("activeTab", strconv.Itoa(position)) })
		}, "sheets")
	})
}
