package xlsx

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// Sheet is a worksheet's entry in the workbook.
type Sheet struct {
	Name, Part string
	Hidden     bool
}

// DefinedName is a name for a range or formula.
type DefinedName struct {
	Name    string
	Sheet   string // the only sheet on which it is known, if it is not the workbook's
	Formula string // such as 'Term deposits'!$A$4:$H$90
	Hidden  bool
}

type workbookXML struct {
	Properties struct {
		Dates1904 string `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Sheets []struct {
		Name  string `xml:"name,attr"`
		State string `xml:"state,attr"`
		ID    string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
	Names []struct {
		Name    string `xml:"name,attr"`
		Sheet   *int   `xml:"localSheetId,attr"`
		Hidden  string `xml:"hidden,attr"`
		Formula string `xml:",chardata"`
	} `xml:"definedNames>definedName"`
	Calculation struct {
		OnLoad string `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
}

func isTrue(attribute string) bool { return attribute == "1" || strings.EqualFold(attribute, "true") }

func partOfType(relations []Relation, kind string) string {
	if i := slices.IndexFunc(relations, func(r Relation) bool { return r.Type == kind }); i >= 0 {
		return relations[i].Part
	}
	return ""
}

func (p *Package) readWorkbook() error {
	roots, err := p.Relations("")
	if err != nil {
		return err
	}
	switch p.WorkbookPart = partOfType(roots, "officeDocument"); strings.ToLower(path.Ext(p.WorkbookPart)) {
	case "":
		return ErrNotWorkbook
	case ".bin":
		return ErrBinary
	}
	var workbook workbookXML
	if err := p.Decode(p.WorkbookPart, &workbook); err != nil {
		return err
	}
	if len(workbook.Sheets) == 0 {
		return ErrNotWorkbook
	}
	relations, err := p.Relations(p.WorkbookPart)
	if err != nil {
		return err
	}
	p.Dates1904, p.Uncalculated = isTrue(workbook.Properties.Dates1904), isTrue(workbook.Calculation.OnLoad)
	p.StylesPart = partOfType(relations, "styles")
	p.loadLater(partOfType(relations, "sharedStrings"))
	for _, name := range workbook.Names {
		defined := DefinedName{Name: name.Name, Formula: name.Formula, Hidden: isTrue(name.Hidden)}
		if i := name.Sheet; i != nil && *i >= 0 && *i < len(workbook.Sheets) {
			defined.Sheet = unescape(workbook.Sheets[*i].Name)
		}
		p.Names = append(p.Names, defined)
	}
	return p.listSheets(&workbook, relations)
}

func (p *Package) listSheets(workbook *workbookXML, relations []Relation) error {
	byID, taken := map[string]Relation{}, map[string]bool{}
	for _, relation := range relations {
		byID[relation.ID] = relation
	}
	for _, sheet := range workbook.Sheets {
		relation, linked := byID[sheet.ID]
		if sheet.ID == "" || (linked && relation.Type != "worksheet") {
			continue // a macro module, chart or dialog
		}
		if p.File(relation.Part) == nil || taken[partKey(relation.Part)] {
			return damaged("", fmt.Errorf("sheet %s has no part of its own", finding.Quote(sheet.Name)))
		}
		taken[partKey(relation.Part)] = true
		p.Sheets = append(p.Sheets, Sheet{unescape(sheet.Name), relation.Part, sheet.State != "" && sheet.State != "visible"})
	}
	return nil
}

// areas lists a sheet's Excel Tables, then the user's names for plain ranges on it.
func (p *Package) areas(sheet Sheet) ([]table.Area, error) {
	relations, err := p.Relations(sheet.Part)
	if err != nil {
		return nil, err
	}
	var areas []table.Area
	for _, relation := range relations {
		if relation.Type != "table" {
			continue
		}
		var listed struct {
			Name   string `xml:"displayName,attr"`
			Range  string `xml:"ref,attr"`
			Totals int    `xml:"totalsRowCount,attr"`
		}
		if err := p.Decode(relation.Part, &listed); err != nil {
			return nil, err
		}
		if area, ok := ParseRange(listed.Range); ok {
			area.Name, area.Table, area.TotalsRow = listed.Name, true, listed.Totals > 0
			areas = append(areas, area)
		}
	}
	for _, name := range p.Names {
		if on, area, ok := name.Range(); ok && strings.EqualFold(on, sheet.Name) && !name.Hidden && !strings.HasPrefix(name.Name, "_xlnm.") {
			areas = append(areas, area)
		}
	}
	return areas, nil
}

// Range gives the sheet and cells that the name stands for, if it is one plain range.
func (n DefinedName) Range() (sheet string, area table.Area, ok bool) {
	mark := strings.LastIndexByte(n.Formula, '!')
	if mark < 0 {
		return "", area, false
	}
	sheet = strings.TrimPrefix(n.Formula[:mark], "=")
	if len(sheet) > 2 && sheet[0] == '\'' && sheet[len(sheet)-1] == '\'' {
		sheet = strings.ReplaceAll(sheet[1:len(sheet)-1], "''", "'")
	}
	area, ok = ParseRange(n.Formula[mark+1:])
	area.Name = n.Name
	return sheet, area, ok
}

// ParseRange reads B2, $A$1:$D$9, A:D or 3:9.
func ParseRange(text string) (table.Area, bool) {
	first, last, pair := strings.Cut(strings.ReplaceAll(text, "$", ""), ":")
	if !pair {
		last = first
	}
	left, top, ok := splitAddress(first)
	right, bottom, alsoOK := splitAddress(last)
	if !ok || !alsoOK || (left == 0) != (right == 0) || (top == 0) != (bottom == 0) || (!pair && left*top == 0) {
		return table.Area{}, false
	}
	if left == 0 {
		left, right = 1, MaxColumns
	}
	if top == 0 {
		top, bottom = 1, MaxRows
	}
	return table.Area{FirstRow: min(top, bottom), LastRow: max(top, bottom), FirstColumn: min(left, right) - 1, LastColumn: max(left, right) - 1}, true
}

// splitAddress gives a cell's column and row, each from 1, or 0 where it is left out.
func splitAddress(address string) (column, row int, ok bool) {
	i := 0
	for ; i < len(address) && i < 3 && address[i]|0x20 >= 'a' && address[i]|0x20 <= 'z'; i++ {
		column = column*26 + int(address[i]|0x20-'a') + 1
	}
	if ok = i > 0; i < len(address) {
		row, ok = wholeNumber(address[i:])
		ok = ok && row > 0
	}
	return column, row, ok && column <= MaxColumns && row <= MaxRows
}

func wholeNumber(digits string) (n int, ok bool) {
	for i := range len(digits) {
		digit := digits[i] - '0'
		if digit > 9 || i == 9 {
			return 0, false
		}
		n = n*10 + int(digit)
	}
	return n, digits != ""
}
