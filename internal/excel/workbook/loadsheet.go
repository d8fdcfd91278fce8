package workbook

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// sheetReader fills a Sheet from its XML.
type sheetReader struct {
	cursor
	*sheetPart
	file  *File
	index int
	sheet *Sheet
	texts []string
	left  allowance

	rowStyles map[int]int
	waiting   []sharedFormula // cells that came before the one that holds their formula
	arrays    []arrayFormula
	colSteps  int
}

type sharedFormula struct {
	at   Ref
	text string // the formula, or in a waiting cell its index
}

type arrayFormula struct {
	Range
	text string
}

func (r *sheetReader) read(ctx context.Context) error {
	r.rowStyles, r.shared = map[int]int{}, map[string]sharedFormula{}
	for piece, err := range r.file.pkg.Pieces(ctx, r.file.pkg.Sheets[r.index]) {
		if err != nil {
			return err
		}
		if err := r.readPiece(piece); err != nil {
			return xlsx.Damaged(r.sheet.Name, err)
		}
	}
	if !r.ended {
		return xlsx.Damaged(r.sheet.Name, errUnfinished)
	}
	for _, waiting := range r.waiting {
		c := r.sheet.Cell(waiting.at.Row, waiting.at.Column)
		if c.Formula = r.expand(waiting.text, waiting.at); c.Formula != "" && r.left.formulas > 0 {
			r.left.formulas -= len(c.Formula)
			r.sheet.Set(waiting.at.Row, waiting.at.Column, c)
		}
	}
	file, rows, columns := r.file, r.rowStyles, r.columns
	slices.SortFunc(columns, func(a, b colStyle) int { return cmp.Compare(a.last, b.last) })
	r.sheet.blank = func(at Ref) Cell {
		if style, ok := rows[at.Row]; ok {
			return file.look(style)
		}
		return file.look(columnStyle(columns, at.Column))
	}
	r.spreadArrays()
	r.sheet.indexMerges()
	return nil
}

func (r *sheetReader) readPiece(piece string) error {
	r.Scanner = xlsx.NewScanner(piece)
	for t, ok := r.Next(); ok; t, ok = r.Next() {
		isRow, err := r.follow(t)
		if isRow && r.sheet.Unread == 0 && min(r.left.cells, r.left.formulas, r.left.text) <= 0 {
			r.sheet.Unread = r.at.Row
		}
		switch {
		case isRow && r.sheet.Unread == 0:
			err = r.readRow(t)
		case t.Closing:
		case r.inData && t.Name == "f":
			r.sheet.noteUnread(r.Text(t))
		case !r.inData:
			r.readSetting(t)
		}
		if err != nil {
			return err
		}
	}
	return r.Err()
}

func (r *sheetReader) readSetting(t xlsx.Tag) {
	switch t.Name {
	case "sheetProtection":
		r.sheet.Protected = t.Is("sheet")
	case "sheetView":
		r.selected = r.selected || t.Is("tabSelected")
	case "filterColumn":
		r.sheet.filtered = true
	case "mergeCell":
		if merge, ok := ParseRange(t.Attribute("ref")); ok && r.left.merges > 0 && (r.sheet.Unread == 0 || merge.First.Row < r.sheet.Unread) {
			r.left.merges--
			r.sheet.Merges = append(r.sheet.Merges, merge)
		}
	case "col":
		first, _ := t.Number("min")
		last, _ := t.Number("max")
		last = min(last, xlsx.MaxColumns)
		if first < 1 || last < first || r.colSteps > xlsx.MaxColumns {
			return // runs do not overlap, so a sound sheet has no more
		}
		r.colSteps += last - first + 1
		style, _ := t.Number("style")
		r.columns = append(r.columns, colStyle{first - 1, last - 1, style})
		if t.Is("hidden") || noSize(t.Attribute("width"), leastWidth) {
			r.sheet.hiddenColumns = append(r.sheet.hiddenColumns, [2]int{first - 1, last - 1})
		}
	}
}

func (r *sheetReader) readRow(start xlsx.Tag) error {
	if (start.Is("hidden") || noSize(start.Attribute("ht"), leastHeight)) && r.left.blanks > 0 {
		r.sheet.HideRow(r.at.Row)
		r.left.blanks--
	}
	if style, ok := rowStyle(start); ok && r.left.blanks > 0 {
		r.rowStyles[r.at.Row] = style
		r.left.blanks--
	}
	for t, ok := r.Inside(start); ok; t, ok = r.Inside(start) {
		if !t.Opens("c") {
			continue
		}
		x, err := r.cell(t)
		if err != nil {
			return err
		}
		c := r.file.look(x.style)
		c.Formula, c.Array = r.formulaOf(&x)
		if c.Cell, err = r.valueOf(&x); err != nil {
			return err
		}
		r.store(c, start)
	}
	return r.Err()
}

func (r *sheetReader) store(c Cell, row xlsx.Tag) {
	switch {
	case r.left.formulas < -maxSheetFormulas:
		r.sheet.Unread = r.at.Row // one row alone has passed the limit
		return
	case c.Kind != table.Empty || c.Formula != "":
		r.left.cells--
		r.left.formulas -= len(c.Formula)
	case r.left.blanks > 0:
		r.left.blanks--
	default:
		return
	}
	if c.Kind != table.Empty && row.Is("hidden") {
		r.sheet.HideRow(r.at.Row) // even if empty rows have used up the allowance
	}
	r.sheet.Set(r.at.Row, r.at.Column, c)
}

// lostFormula stands for one whose text is not in the file.
const lostFormula = "#REF!+?"

func (r *sheetReader) formulaOf(x *cellXML) (text string, array bool) {
	if x.formula.Name == "" || r.left.formulas < -maxSheetFormulas {
		return "", false
	}
	text = strings.Clone(strings.TrimPrefix(x.source, "="))
	switch kind, index := x.formula.Attribute("t"), strings.Clone(x.formula.Attribute("si")); {
	case kind == "shared" && text != "":
		r.shared[index] = sharedFormula{r.at, text}
	case kind == "shared":
		if text = r.expand(index, r.at); text == "" {
			text, r.waiting = lostFormula, append(r.waiting, sharedFormula{r.at, index})
		}
	case kind == "array" || kind == "dataTable":
		if kind == "dataTable" {
			text = "TABLE(" + x.formula.Attribute("r1") + "," + x.formula.Attribute("r2") + ")"
		}
		cells, ok := ParseRange(x.formula.Attribute("ref"))
		if !ok || cells.First != r.at {
			cells = Range{r.at, r.at}
		}
		r.arrays = append(r.arrays, arrayFormula{cells, text})
		return text, true
	}
	return text, false
}

// spreadArrays marks every cell of each array formula, since some programs store only the first.
func (r *sheetReader) spreadArrays() {
	r.sheet.arrays = map[Ref]Range{}
	unstored := 0
	for _, a := range r.arrays {
		for at := a.First; at.Row <= a.Last.Row && (r.sheet.Unread == 0 || at.Row < r.sheet.Unread); at.Row++ {
			if r.left.cells <= 0 || r.left.formulas <= 0 || unstored > maxUnstored {
				r.sheet.Unread = at.Row
				break
			}
			for at.Column = a.First.Column; at.Column <= a.Last.Column; at.Column++ {
				c := r.sheet.Cell(at.Row, at.Column)
				if c.Kind == table.Empty {
					unstored++
				}
				c.Formula, c.Array, r.sheet.arrays[at] = a.text, true, a.Range
				r.sheet.Set(at.Row, at.Column, c)
				r.left.cells--
				r.left.formulas -= len(a.text)
			}
		}
	}
}

func (r *sheetReader) expand(index string, at Ref) string {
	master := r.shared[index]
	if r.left.formulas < -maxSheetFormulas {
		return ""
	}
	return formula.Shift(master.text, at.Row-master.at.Row, at.Column-master.at.Column)
}

var errNoSuchText = errors.New("a cell refers to a text that the workbook lacks")

// valueOf gives a cell's stored value. A formula's result may be a Text of no length; no other cell's is.
func (r *sheetReader) valueOf(x *cellXML) (table.Cell, error) {
	kind, c := x.Attribute("t"), table.Cell{Kind: table.Text, Text: strings.Clone(x.value)}
	switch {
	case x.inline || kind == "str" || kind == "inlineStr":
	case x.value == "":
		return table.Cell{}, nil
	case kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(x.value))
		if err != nil || i < 0 || i >= len(r.texts) {
			return c, errNoSuchText
		}
		c.Text = r.texts[i]
	case kind == "b":
		c = boolCell(x.value == "1" || strings.EqualFold(x.value, "true"))
	case kind == "e":
		c.Kind = table.Error
	case kind == "d":
		c = isoDateCell(c.Text, r.file.Dates1904)
	default:
		c.Kind, c.Text = table.Number, strings.TrimSpace(c.Text)
	}
	if c.Text == "" && (x.formula.Name == "" || !x.valued) {
		return table.Cell{}, nil
	}
	r.left.text -= len(x.value)
	if len(c.Text) > xlsx.MaxCellLength {
		return c, xlsx.CheckLength(c.Text, r.at.place(r.sheet.Name))
	}
	return c, nil
}

func boolCell(b bool) table.Cell {
	return table.Cell{Kind: table.Bool, Text: strings.ToUpper(strconv.FormatBool(b))}
}

// isoDateCell turns a date as Strict files store it into a serial. A bare time of day stays text.
func isoDateCell(iso string, dates1904 bool) table.Cell {
	for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05"} {
		t, err := time.Parse(layout, strings.TrimSuffix(iso, "Z"))
		if day, ok := calendar.New(t.Year(), int(t.Month()), t.Day()); ok && err == nil {
			serial := float64(day.Serial(dates1904)) + t.Sub(t.Truncate(24*time.Hour)).Hours()/24
			return table.Cell{Kind: table.Number, Text: formula.Digits(serial), Format: table.Date}
		}
	}
	return table.Cell{Kind: table.Text, Text: iso}
}
