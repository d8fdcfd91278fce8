package workbook

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// cellEdit is a change to one c element.
type cellEdit struct {
	Ref
	part    cellPart
	value   table.Cell
	restyle restyle
}

// cellPart is how much of a cell an edit replaces.
type cellPart uint8

const (
	styleOnly cellPart = iota
	resultOnly
	content
)

// sheetChange is what is still to be done to a sheet.
type sheetChange struct {
	edits    []cellEdit // in order
	drawing  string     // a legacyDrawing element to add, without a prefix
	deselect bool       // or its tab would be grouped with the one that the workbook opens on
}

// sheetPatcher copies a sheet's XML, piece by piece, with some cells changed.
type sheetPatcher struct {
	cursor
	draft *draft
	index int
	sheetChange
	// orphans holds the shared formulas whose first cell is overwritten. Their other cells each get their own copy.
	orphans map[string]sharedFormula

	piece  string
	done   int // bytes of the piece that are dealt with
	out    strings.Builder
	prefix string
	depth  int // of elements, outside rows
}

func (d *draft) patchSheet(ctx context.Context, index int, change sheetChange) {
	edits := change.edits
	p := sheetPatcher{draft: d, index: index, sheetChange: change, orphans: map[string]sharedFormula{}}
	for id, shared := range d.parts[index].shared {
		i, found := slices.BinarySearchFunc(edits, shared.at, func(e cellEdit, at Ref) int { return e.Compare(at) })
		if found && edits[i].part == content {
			p.orphans[id] = shared
		}
	}
	sheet, packed := d.pkg.Sheets[index], newPacker()
	for piece, err := range d.pkg.Pieces(ctx, sheet) {
		if err == nil {
			if err = p.patch(asUTF8(piece)); err != nil {
				err = xlsx.Damaged(sheet.Name, err)
			}
		}
		if d.err = cmp.Or(d.err, err); d.err != nil {
			break
		}
		packed.write(p.out.String())
	}
	if d.packed[d.entry(sheet.Part)] = packed.close(); d.err == nil && len(p.edits) > 0 {
		d.err = xlsx.Damaged(sheet.Name, errUnfinished)
	}
}

// replace copies the piece up to from, and puts text in place of what runs from there to to.
func (p *sheetPatcher) replace(from, to int, text string) {
	p.out.WriteString(p.piece[p.done:from])
	p.out.WriteString(text)
	p.done = to
}

// afterDrawing lists what follows legacyDrawing in a worksheet (ECMA-376 Part 1, 18.3.1.99).
var afterDrawing = strings.Fields("legacyDrawingHF drawingHF picture oleObjects controls webPublishItems tableParts extLst AlternateContent")

func (p *sheetPatcher) patch(piece string) error {
	p.Scanner, p.piece, p.done = xlsx.NewScanner(piece), piece, 0
	p.out.Reset()
	p.out.Grow(len(piece) + len(piece)/4)
	for t, ok := p.Next(); ok; t, ok = p.Next() {
		isRow, err := p.follow(t)
		if isRow {
			err = p.patchRow(t)
		} else {
			p.patchTag(t)
		}
		if err != nil {
			return err
		}
	}
	p.replace(len(piece), len(piece), "")
	return p.Err()
}

// patchTag deals with a tag that is outside any row.
func (p *sheetPatcher) patchTag(t xlsx.Tag) {
	const afterData = xlsx.MaxRows + 1
	switch {
	case t.Opens("dimension") && p.depth == 1:
		p.widen(t)
	case t.Opens("sheetView") && p.deselect:
		p.replace(t.Start, t.End, string(element(p.piece[t.Start:t.End]).with("tabSelected", "")))
	case t.Opens("sheetData"):
		if p.prefix = t.Prefix; t.Empty {
			p.open(t)
			p.addRows(t.End, afterData)
			p.out.WriteString("</" + t.Prefix + "sheetData>")
			p.at.Row = afterData
		}
	case t.Name == "sheetData":
		p.addRows(t.Start, afterData)
		p.at.Row = afterData
	case p.drawing != "" && p.at.Row == afterData && p.depth == 1 && (t.Closing || slices.Contains(afterDrawing, t.Name)):
		p.replace(t.Start, t.Start, prefixed(p.drawing, p.prefix))
		p.drawing = ""
	}
	if t.Closing {
		p.depth--
	} else if !t.Empty {
		p.depth++
	}
}

// open turns an empty element's tag into a start tag.
func (p *sheetPatcher) open(t xlsx.Tag) { p.replace(t.End-len("/>"), t.End, ">") }

func (p *sheetPatcher) widen(t xlsx.Tag) {
	stated, ok := ParseRange(t.Attribute("ref"))
	used := stated
	for _, edit := range p.edits {
		used.First = Ref{min(used.First.Row, edit.Row), min(used.First.Column, edit.Column)}
		used.Last = Ref{max(used.Last.Row, edit.Row), max(used.Last.Column, edit.Column)}
	}
	if ok && used != stated {
		p.replace(t.Start, t.End, string(element(p.piece[t.Start:t.End]).with("ref", used.String())))
	}
}

// addRows inserts, at an offset, the rows that are edited and missing ahead of a row.
func (p *sheetPatcher) addRows(offset, before int) {
	for len(p.edits) > 0 && p.edits[0].Row < before {
		number := p.edits[0].Row
		p.replace(offset, offset, "<"+p.prefix+`row r="`+strconv.Itoa(number)+`">`)
		p.addCells(offset, xlsx.Tag{}, Ref{number + 1, 0})
		p.out.WriteString("</" + p.prefix + "row>")
	}
}

// addCells inserts, at an offset, the cells that are edited and missing ahead of a cell. A cell or row that does
// not state its position follows on from the last, so nothing is ever inserted ahead of one.
func (p *sheetPatcher) addCells(offset int, row xlsx.Tag, before Ref) {
	for ; len(p.edits) > 0 && p.edits[0].Compare(before) < 0; p.edits = p.edits[1:] {
		edit := &p.edits[0]
		style, ok := rowStyle(row)
		if !ok {
			style = columnStyle(p.draft.parts[p.index].columns, edit.Column)
		}
		attributes := ` r="` + edit.String() + `"`
		if style = p.draft.style(style, edit.restyle); style != 0 {
			attributes += ` s="` + strconv.Itoa(style) + `"`
		}
		p.replace(offset, offset, "")
		p.writeCell(attributes, edit, "", "")
	}
}

func (p *sheetPatcher) patchRow(row xlsx.Tag) error {
	p.addRows(row.Start, p.at.Row)
	if len(p.orphans) == 0 && (len(p.edits) == 0 || p.edits[0].Row > p.at.Row) {
		p.Skip(row)
		return p.Err()
	}
	if p.mendSpans(row); row.Empty {
		p.open(row)
		p.addCells(row.End, row, Ref{p.at.Row + 1, 0})
		p.out.WriteString("</" + row.Prefix + "row>")
		return nil
	}
	for {
		t, open := p.Inside(row)
		if !t.Opens("c") {
			p.addCells(t.Start, row, Ref{p.at.Row + 1, 0})
			if !open {
				return p.Err()
			}
			continue
		}
		x, err := p.cell(t)
		if err != nil {
			return err
		}
		p.addCells(t.Start, row, p.at)
		p.patchCell(&x)
	}
}

// mendSpans drops a row's note of the columns that it uses, if an edit falls outside them.
func (p *sheetPatcher) mendSpans(row xlsx.Tag) {
	spans := row.Attribute("spans")
	from, to, _ := strings.Cut(spans, ":")
	first, _ := strconv.Atoi(from)
	last, _ := strconv.Atoi(to)
	for i := 0; spans != "" && i < len(p.edits) && p.edits[i].Row == p.at.Row; i++ {
		if column := p.edits[i].Column + 1; column < first || column > last {
			attributes := strings.TrimSuffix(row.Attributes, "/")
			start := row.End - len(">") - len(row.Attributes)
			p.replace(start, start+len(attributes), withAttribute(attributes, "spans", ""))
			return
		}
	}
}

func (p *sheetPatcher) patchCell(x *cellXML) {
	edit := &cellEdit{}
	shared, orphaned := p.orphans[x.formula.Attribute("si")]
	if len(p.edits) > 0 && p.edits[0].Ref == p.at {
		edit, p.edits = &p.edits[0], p.edits[1:]
	} else if !orphaned {
		return
	}
	attributes, kept := strings.TrimSuffix(x.Attributes, "/"), p.piece[x.End:x.formulaEnd]
	if style := p.draft.style(x.style, edit.restyle); style != x.style {
		attributes = withAttribute(attributes, "s", strconv.Itoa(style))
	}
	if orphaned && x.formula.Attribute("t") == "shared" {
		own := cmp.Or(x.source, formula.Shift(shared.text, p.at.Row-shared.at.Row, p.at.Column-shared.at.Column))
		kept = prefixed("<f>", p.prefix) + escape(own) + prefixed("</f>", p.prefix)
	}
	rest := p.piece[x.valueEnd:x.contentEnd]
	switch edit.part {
	case styleOnly:
		rest = p.piece[x.formulaEnd:x.contentEnd]
	case content:
		kept, attributes = "", withAttribute(attributes, "cm", "") // which marks a formula that spills
		fallthrough
	case resultOnly:
		attributes = withAttribute(attributes, "vm", "") // which points to a rich value
	}
	p.replace(x.Start, x.end, "")
	p.writeCell(attributes, edit, kept, rest)
}

// writeCell writes a c element, with the edit's value between what comes before and after it.
func (p *sheetPatcher) writeCell(attributes string, edit *cellEdit, before, after string) {
	stored := func(text string) string { return "<" + p.prefix + "v>" + text + "</" + p.prefix + "v>" }
	kind, value := "", ""
	switch v := edit.value; {
	case v.Kind == table.Number:
		value = stored(v.Text)
	case v.Kind == table.Bool && v.Text == "TRUE":
		kind, value = "b", stored("1")
	case v.Kind == table.Bool:
		kind, value = "b", stored("0")
	case v.Kind == table.Error:
		kind, value = "e", stored(escape(v.Text))
	case v.Kind == table.Text && edit.part == resultOnly:
		kind, value = "str", "<"+p.prefix+`v xml:space="preserve">`+escape(v.Text)+"</"+p.prefix+"v>"
	case v.Kind == table.Text:
		kind, value = "inlineStr", prefixed(inlineText(v.Text), p.prefix)
	}
	if edit.part != styleOnly {
		attributes = withAttribute(attributes, "t", kind)
	}
	if inner := before + value + after; inner != "" {
		p.out.WriteString("<" + p.prefix + "c" + attributes + ">" + inner + "</" + p.prefix + "c>")
	} else {
		p.out.WriteString("<" + p.prefix + "c" + attributes + "/>")
	}
}

// inlineText keeps a text within its cell, so that the table of shared strings need not change.
func inlineText(text string) string {
	return `<is><t xml:space="preserve">` + escape(text) + `</t></is>`
}
