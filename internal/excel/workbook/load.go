package workbook

import (
	"cmp"
	"context"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/internal/excel/workbook/formula"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// The limits on what a view holds. A sheet that passes one is cut between rows: see Sheet.Unread. Small sheets are
// read first, so forms are whole however large the tables beside them.
const (
	maxSheetCells    = 250_000 // with a value or a formula; as many again may have only a style
	maxCells         = 2_000_000
	maxSheetFormulas = 4 << 20 // bytes, with shared formulas written out
	maxFormulas      = 16 << 20
	maxSheetText     = 32 << 20 // bytes of text that is not in the table of shared strings
	maxText          = 128 << 20
	maxUnstored      = 2_000   // cells of a sheet's array formulas that the file leaves out, each of which is slow to insert
	maxMerges        = 100_000 // in the workbook
)

// File is a workbook with the package that it was loaded from, which must stay readable while the File is patched
// or marked. It is safe for concurrent use, and its view is not to be changed.
type File struct {
	*Workbook
	pkg    *xlsx.Package
	styles []Cell // the look of each cell style
	parts  []sheetPart
	graph  func() *graph
}

// sheetPart is what patching must know of a sheet's XML.
type sheetPart struct {
	columns  []colStyle
	shared   map[string]sharedFormula // by index
	selected bool                     // its tab is
	pivoted  bool                     // a pivot table draws on it
}

// colStyle is the style of a run of columns.
type colStyle struct{ first, last, style int }

func columnStyle(columns []colStyle, column int) int {
	i, _ := slices.BinarySearchFunc(columns, column, func(c colStyle, n int) int { return cmp.Compare(c.last, n) })
	if i < len(columns) && columns[i].first <= column {
		return columns[i].style
	}
	return 0
}

// allowance is how much more may be read.
type allowance struct{ cells, blanks, formulas, text, merges int }

// Load reads all worksheets of a package. Faults of the file are *finding.Fault.
func Load(ctx context.Context, pkg *xlsx.Package) (*File, error) {
	w := &Workbook{Names: pkg.Names, Dates1904: pkg.Dates1904}
	f := &File{Workbook: w, pkg: pkg, parts: make([]sheetPart, len(pkg.Sheets))}
	f.graph = sync.OnceValue(w.newGraph)
	texts, err := pkg.Strings()
	if err = cmp.Or(err, f.loadStyles(), f.loadProperties(), f.loadCalculation()); err != nil {
		return nil, err
	}
	var order []int
	for i, sheet := range pkg.Sheets {
		w.AddSheet(sheet.Name).Hidden = sheet.Hidden
		order = append(order, i)
	}
	size := func(i int) uint64 { return pkg.File(pkg.Sheets[i].Part).UncompressedSize64 }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(size(a), size(b)) })
	left := allowance{cells: maxCells, blanks: maxCells, formulas: maxFormulas, text: maxText, merges: maxMerges}
	tables := map[string]bool{}
	for _, i := range order {
		given := allowance{
			min(left.cells, maxSheetCells), min(left.blanks, maxSheetCells), min(left.formulas, maxSheetFormulas), min(left.text, maxSheetText), left.merges,
		}
		r := sheetReader{file: f, sheetPart: &f.parts[i], index: i, sheet: w.Sheets[i], texts: texts, left: given}
		if err := cmp.Or(r.read(ctx), f.loadTables(i, tables)); err != nil {
			return nil, err
		}
		left.cells -= given.cells - r.left.cells
		left.blanks -= given.blanks - r.left.blanks
		left.formulas -= given.formulas - r.left.formulas
		left.text -= given.text - r.left.text
		left.merges = r.left.merges
	}
	return f, f.loadPivotSources()
}

func (f *File) loadStyles() error {
	codes, err := f.pkg.NumberFormats()
	if err != nil || len(codes) == 0 {
		return err
	}
	var styles struct {
		Cells []struct {
			Protection struct {
				Locked string `xml:"locked,attr"`
			} `xml:"protection"`
		} `xml:"cellXfs>xf"`
	}
	if err := f.pkg.Decode(f.pkg.StylesPart, &styles); err != nil {
		return err
	}
	for i, style := range styles.Cells {
		look := Cell{Unlocked: isFalse(style.Protection.Locked)}
		if !strings.EqualFold(codes[i], "General") {
			look.NumberFormat = codes[i]
		}
		f.styles = append(f.styles, look)
	}
	return nil
}

// look gives an empty cell of a style.
func (f *File) look(style int) Cell {
	if style < len(f.styles) {
		return f.styles[style]
	}
	return Cell{}
}

// related names the first part of one of the types that a part links to, or gives "" if there is none.
func (f *File) related(part string, types ...string) (string, error) {
	relations, err := f.pkg.Relations(part)
	for _, relation := range relations {
		if slices.Contains(types, relation.Type) && f.pkg.File(relation.Part) != nil {
			return relation.Part, nil
		}
	}
	return "", err
}

func (f *File) propertiesPart() (string, error) {
	return f.related("", "custom-properties", "customProperties")
}

func (f *File) loadProperties() error {
	part, err := f.propertiesPart()
	if part == "" {
		return err
	}
	var list struct {
		Items []struct {
			Name  string `xml:"name,attr"`
			Value string `xml:",any"`
		} `xml:"property"`
	}
	if err := f.pkg.Decode(part, &list); err != nil {
		return err
	}
	f.Properties = map[string]string{}
	for _, item := range list.Items {
		f.Properties[item.Name] = item.Value
	}
	return nil
}

func (f *File) loadTables(sheet int, seen map[string]bool) error {
	relations, err := f.pkg.Relations(f.pkg.Sheets[sheet].Part)
	for _, relation := range relations {
		if relation.Type != "table" || seen[relation.Part] {
			continue
		}
		seen[relation.Part] = true
		listed := struct {
			Name    string     `xml:"displayName,attr"`
			Range   string     `xml:"ref,attr"`
			Headers int        `xml:"headerRowCount,attr"`
			Totals  int        `xml:"totalsRowCount,attr"`
			Filters []struct{} `xml:"autoFilter>filterColumn"`
			Columns []struct {
				Name string `xml:"name,attr"`
			} `xml:"tableColumns>tableColumn"`
		}{Headers: 1}
		if err := f.pkg.Decode(relation.Part, &listed); err != nil {
			return err
		}
		if cells, ok := ParseRange(listed.Range); ok {
			t := formula.Table{Name: listed.Name, Area: cells.on(sheet), Header: listed.Headers > 0, Totals: listed.Totals > 0}
			for _, column := range listed.Columns {
				t.Columns = append(t.Columns, column.Name)
			}
			f.tables = append(f.tables, t)
			f.Sheets[sheet].filtered = f.Sheets[sheet].filtered || len(listed.Filters) > 0
		}
	}
	return err
}
