package workbook

import (
	"cmp"
	"context"
	"fmt"
	"html"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
)

// MaxPropertyLength is the most characters that Excel keeps of a custom document property, or of a text in a formula.
const MaxPropertyLength = 255

// Edit is what Patch is to change.
type Edit struct {
	Writes []Write
	// Properties sets custom document properties. An empty value removes one.
	Properties map[string]string
	// Constants does the same for hidden defined names that stand for a text with no quotes in it.
	Constants map[string]string
	// Names does the same for defined names that show, by their formulas.
	Names map[string]string
}

// Result is what Patch has written.
type Result struct {
	After    *Workbook
	Findings []finding.Finding // warnings
}

// Patch writes the package with the edit made, as Apply makes it in the view, and changes nothing else.
//
// Parts that need no change are copied byte for byte: macros, charts, pivots and the shared strings always are. In a
// sheet, only the written cells and the results of dependent formulas change, and protection and validation neither
// change nor stop a write. The other cells of a shared formula keep it when one is overwritten. The calculation
// chain, which Excel rebuilds, is removed if a formula is. A cell whose number format would hide what it holds gets
// a copy of its style with another format. If a formula cannot be worked out, the file asks Excel to calculate on
// opening. A digital signature is kept but no longer holds, and a warning says so.
func (f *File) Patch(ctx context.Context, out io.Writer, edit Edit) (*Result, error) {
	pending, err := f.Try(ctx, edit.Writes)
	if err != nil {
		return nil, err
	}
	return pending.patch(ctx, out, edit)
}

// Pending is a file's view with writes made, for a caller that looks at the result before it asks for the bytes.
type Pending struct {
	Result
	file     *File
	revision *revision
}

// Try is Apply, for writes that may then be saved without being worked out again.
func (f *File) Try(ctx context.Context, writes []Write) (*Pending, error) {
	r, err := f.apply(ctx, writes, f.graph)
	if err != nil {
		return nil, err
	}
	return &Pending{Result{r.Workbook, slices.Clip(r.findings)}, f, r}, nil
}

// Save is Patch with the writes that were tried. It is called once.
func (p *Pending) Save(ctx context.Context, out io.Writer) (*Result, error) {
	return p.patch(ctx, out, Edit{})
}

func (p *Pending) patch(ctx context.Context, out io.Writer, edit Edit) (*Result, error) {
	f, r := p.file, p.revision
	d, formulaGone := f.draft(), false
	for _, sheet := range slices.Sorted(maps.Keys(r.changed)) {
		edits := make([]cellEdit, 0, len(r.changed[sheet]))
		for _, at := range slices.SortedFunc(maps.Keys(r.changed[sheet]), Ref.Compare) {
			cell := r.changed[sheet][at]
			e := cellEdit{Ref: at, part: resultOnly, value: cell.Cell}
			if r.written[spot{sheet, at}] {
				old := f.Sheets[sheet].Cell(at.Row, at.Column)
				e.part, e.restyle, formulaGone = content, restyleFor(old, cell), formulaGone || old.Formula != ""
			}
			edits = append(edits, e)
		}
		d.patchSheet(ctx, sheet, sheetChange{edits: edits})
		if f.parts[sheet].pivoted {
			r.findings = append(r.findings, stalePivot(f.Sheets[sheet].Name))
		}
	}
	if formulaGone {
		d.remove("calcChain")
	}
	if r.uncalculated > 0 && !f.calculation.onLoad {
		d.calculateOnLoad()
		r.calculation.onLoad = true
	}
	r.Properties, r.Names = d.setProperties(edit.Properties), d.setNames(edit)
	signature, err := f.related("", "origin")
	if err = cmp.Or(err, d.write(ctx, out)); err != nil {
		return nil, err
	}
	if signature != "" {
		r.findings = append(r.findings, finding.Finding{
			Severity: finding.Warning, Code: CodeSignature,
			Message: "The workbook was digitally signed, and that signature does not hold for the changed copy. Sign it again in Excel.",
		})
	}
	return &Result{r.Workbook, r.findings}, nil
}

func restyleFor(old, fresh Cell) (change restyle) {
	if fresh.NumberFormat != old.NumberFormat {
		change.format = fresh.NumberFormat
	}
	change.quoted = fresh.Kind == table.Text && len(fresh.Text) > 1 && strings.ContainsAny(fresh.Text[:1], "=+-@")
	return change
}

// afterCalculation lists what follows calcPr in a workbook (ECMA-376 Part 1, 18.2.27).
var afterCalculation = strings.Fields(
	"oleSize customWorkbookViews pivotCaches smartTagPr smartTagTypes webPublishing fileRecoveryPr webPublishObjects extLst")

func (d *draft) calculateOnLoad() {
	d.edit(d.pkg.WorkbookPart, func(root element) element {
		return root.changing("calcPr", func(e element) element { return e.with("fullCalcOnLoad", "1") }, afterCalculation...)
	})
}

// userDefined is the format id of all custom properties.
const userDefined = "{D5CDD505-2E9C-101B-9397-08002B2CF9AE}"

// setProperties gives all properties as they are after the changes.
func (d *draft) setProperties(changes map[string]string) map[string]string {
	all := map[string]string{}
	maps.Copy(all, d.Properties)
	for name, value := range changes {
		if all[name] = value; value == "" {
			delete(all, name)
		} else if len(utf16.Encode([]rune(value))) > MaxPropertyLength {
			d.err = cmp.Or(d.err, fmt.Errorf("the property %q is longer than Excel's %d characters", name, MaxPropertyLength))
		}
	}
	if maps.Equal(all, d.Properties) {
		return d.Properties
	}
	part, err := d.propertiesPart()
	names := d.dialect()
	if d.err = cmp.Or(d.err, err); part == "" {
		part, _ = d.add("", names.propertiesLink, "docProps/custom%d.xml", "custom-properties+xml", `<Properties xmlns="`+names.properties+`"/>`)
	}
	d.edit(part, func(root element) element {
		root = root.without(func(e element) bool { _, changed := changes[html.UnescapeString(e.attribute("name"))]; return changed })
		id := 1 // which is reserved
		kept, _ := root.children()
		for _, property := range kept {
			taken, _ := strconv.Atoi(property.attribute("pid"))
			id = max(id, taken)
		}
		var added strings.Builder
		for _, name := range slices.Sorted(maps.Keys(changes)) {
			if changes[name] != "" {
				id++
				fmt.Fprintf(&added, `<property fmtid="%s" pid="%d" name="%s"><vt:lpwstr>%s</vt:lpwstr></property>`, userDefined, id, escape(name), escape(changes[name]))
			}
		}
		return root.with("xmlns:vt", names.variants).adding(added.String())
	})
	return all
}
