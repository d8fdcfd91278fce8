package fill

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"

	"github.com/rbialm/rbialm/internal/atomicfile"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/templating"
)

// BenchmarkFill100Books fills a template from 100 workbooks of 1,000 positions, on all cores: it reads, computes,
// patches, reads back and writes each. In the same run, excelize opens the template, sets the same cells and saves
// it 100 times, with the figures handed to it. "filling" is our time without reading and computing the books.
func BenchmarkFill100Books(b *testing.B) {
	const books = 100
	folder := b.TempDir()
	path := func(kind string, i int) string { return filepath.Join(folder, fmt.Sprint(kind, i, ".xlsx")) }
	for i := range books {
		var book bytes.Buffer
		check(layout.WriteXLSX(&book, "Book", must(sample.Sheets("bank", 1000, uint64(i+1)))))
		check(os.WriteFile(path("book", i), book.Bytes(), 0o600))
	}
	timed := func(each func(i int)) float64 {
		var group errgroup.Group
		group.SetLimit(runtime.GOMAXPROCS(0))
		start := time.Now()
		for i := range books {
			group.Go(func() error { each(i); return nil })
		}
		check(group.Wait())
		return time.Since(start).Seconds()
	}
	for _, test := range []struct {
		name     string
		template []byte
	}{{"one form", asFile(draw(style{Serials: "beside", Unit: money.Crore, Formulas: true}, "bank", "sls-inr").book)}, {"all forms", blank("bank")}} {
		b.Run(test.name, func(b *testing.B) {
			for b.Loop() {
				plans, computed := make([]*templating.Plan, books), make([]*templating.Book, books)
				start := time.Now()
				template := must(Open(b.Context(), open(test.template), nil))
				fill := func(i int) {
					plan, filled, err := template.Fill(b.Context(), computed[i], templating.FillOptions{})
					if plans[i] = plan; err != nil || plan.Failed() {
						panic(fmt.Sprint(err, plan))
					}
					plan.After = nil
					check(atomicfile.Write(b.Context(), path("ours", i), 0o600, func(w io.Writer) error { _, err := w.Write(filled); return err }))
				}
				opening := time.Since(start).Seconds()
				whole := opening + timed(func(i int) {
					src, release, err := tablefile.Open(b.Context(), path("book", i), nil, tablefile.Options{})
					check(err)
					computed[i] = &templating.Book{Source: src}
					computed[i].Options.Workers = 1
					fill(i)
					computed[i].Source = nil
					check(release())
				})
				filling := opening + timed(fill)
				plain := timed(func(i int) {
					f := must(excelize.OpenReader(bytes.NewReader(test.template)))
					for _, w := range plans[i].Writes {
						check(f.SetCellDefault(w.Sheet, w.Ref().String(), w.Number+w.Text))
					}
					check(f.SaveAs(path("plain", i)))
				})
				b.ReportMetric(whole, "s/whole")
				b.ReportMetric(filling, "s/filling")
				b.ReportMetric(plain, "s/excelize")
				b.ReportMetric(whole/plain, "whole/excelize")
				b.ReportMetric(filling/plain, "filling/excelize")
			}
		})
	}
}
