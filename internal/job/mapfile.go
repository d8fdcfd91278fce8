package job

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// openMapped opens the book, with the Mapping table of the file that the request gives for it.
func (b Book) openMapped(ctx context.Context, h Host, reading tablefile.Options) (*table.Source, func() error, error) {
	own, releaseOwn, err := b.open(ctx, reading)
	if err != nil || !b.MapFile.given() {
		return own, releaseOwn, err
	}
	file, releaseFile, err := Book{Files: []File{b.MapFile}}.open(ctx, h.reading(b.MapFile.name))
	if err != nil {
		return nil, nil, errors.Join(err, releaseOwn())
	}
	release := func() error { return errors.Join(releaseOwn(), releaseFile()) }
	mapping, err := loader.MappingIn(file)
	if err != nil {
		return nil, nil, errors.Join(err, release())
	}
	src := loader.WithMapping(own, mapping)
	src.Digest = sync.OnceValues(func() (string, error) { // the figures depend on both
		first, errFirst := own.Digest()
		second, errSecond := file.Digest()
		return fmt.Sprintf("%x", sha256.Sum256([]byte(first+"\n"+second+"\n"))), errors.Join(errFirst, errSecond)
	})
	return src, release, nil
}

// WriteMapping writes a draft as a workbook, with drop-downs of heads and fields. It marks what is still to be chosen or checked.
func WriteMapping(w io.Writer, draft *loader.Draft) error {
	const spare = 500 // rows below the draft that have the drop-downs too
	header := draft.Mapping[0]
	mapping := layout.Sheet{Name: "Mapping", Widths: make([]float64, len(header)), FrozenRows: 1, Gridlines: true, Landscape: true}
	for i, line := range draft.Mapping {
		cells, open := make([]layout.Cell, len(line)), toSettle(header, line)
		for c, text := range line {
			style := layout.Style{Format: "@"} // codes keep their zeros
			if i == 0 {
				style = layout.Header
			} else if header[c] == open {
				style.Fill = layout.PaleAmber
			}
			cells[c], mapping.Widths[c] = layout.Text(text, style), max(mapping.Widths[c], min(float64(len(text)+2), 70), 11)
		}
		mapping.Add(cells...)
	}
	help := layout.Sheet{Name: "Help", Widths: []float64{30, 130}, FrozenRows: 1}
	offer := func(column, title string, choices [][2]string) {
		help.Add(layout.Text(title, layout.Header), layout.Text("Meaning", layout.Header))
		first, c := len(help.Rows)+1, slices.Index(header, column)
		for _, choice := range choices {
			help.Add(layout.Text(choice[0], layout.Body), layout.Text(choice[1], layout.Body))
		}
		mapping.Widths[c] = 27
		mapping.DropDowns = append(mapping.DropDowns, layout.DropDown{
			Range: a1.Cell(2, c) + ":" + a1.Cell(len(draft.Mapping)+spare, c), Source: fmt.Sprintf("Help!$A$%d:$A$%d", first, len(help.Rows)),
		})
	}
	var heads [][2]string
	for _, h := range draft.Heads {
		heads = append(heads, [2]string{h.ID, h.Label})
	}
	offer("head", "Head", heads)
	offer("field", "Field", fieldEntries(draft))
	return layout.WriteXLSX(w, "Draft mapping", []layout.Sheet{mapping, help})
}

func fieldEntries(draft *loader.Draft) [][2]string {
	entries := [][2]string{{loader.Ignore, "The column is not read."}}
	for _, f := range draft.FieldChoices {
		if entries = append(entries, [2]string{f.ID, f.Help}); f.Holds == "period" {
			for _, unit := range []string{"days", "weeks", "months", "years"} {
				entries = append(entries, [2]string{f.ID + " " + unit, "The same, where a bare number is of " + unit + "."})
			}
		} else if f.Holds == "date" {
			entries = append(entries, [2]string{f.ID + " (dmy)", "The same, typed day first."}, [2]string{f.ID + " (mdy)", "The same, typed month first."})
		}
	}
	return entries
}

// toSettle names the column in which a row of a draft is still to be filled in or checked, if there is one.
func toSettle(header, line []string) string {
	cell := func(name string) string { return line[slices.Index(header, name)] }
	note := cell("note")
	switch blank := cell("head")+cell("field") == ""; {
	case !strings.HasPrefix(note, loader.ToCheck) && !strings.HasSuffix(note, loader.Suggestion) && (!blank || cell("column")+note == ""):
		return ""
	case cell("column") != "" && cell("code") == "":
		return "field"
	}
	return "head"
}
