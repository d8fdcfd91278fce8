package workbook

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/a1"
)

// ladder is a form of 100 lines and 14 buckets with 216 formulas, and the writes that fill it.
func ladder() (content []byte, writes []Write, formulas []string) {
	const lines, buckets = 100, 14
	var rows strings.Builder
	for row := 1; row <= lines+1; row++ {
		fmt.Fprintf(&rows, `<row r="%d">`, row)
		for column := range buckets + 2 {
			address, source := a1.Cell(row, column), ""
			switch {
			case column == buckets:
				source = fmt.Sprintf("SUM(A%d:N%[1]d)", row)
			case column > buckets:
				source = fmt.Sprintf("IF($O$%d>0,ROUND(O%d/$O$%[1]d*100,2),0)", lines+1, row)
			case row > lines:
				source = fmt.Sprintf("SUM(%s1:%[1]s%d)", a1.Column(column), lines)
			default:
				writes = append(writes, put("S1!"+address, fmt.Sprintf("%d.25", row*column)))
				fmt.Fprintf(&rows, `<c r="%s" s="1"/>`, address)
				continue
			}
			formulas = append(formulas, address)
			fmt.Fprintf(&rows, `<c r="%s" s="1"><f>%s</f></c>`, address, escape(source))
		}
		rows.WriteString("</row>")
	}
	return specimen{sheets: []string{data(rows.String())}}.bytes(), writes, formulas
}

// BenchmarkPatch fills a form, and reports how many times longer excelize takes to open it, set the same cells,
// work out the formulas and save.
func BenchmarkPatch(b *testing.B) {
	content, writes, formulas := ladder()
	f := load(b, content)
	for b.Loop() {
		if _, err := f.Patch(b.Context(), io.Discard, Edit{Writes: writes}); err != nil {
			b.Fatal(err)
		}
	}
	const runs = 5
	ours, start := b.Elapsed().Seconds()/float64(b.N), time.Now()
	for range runs {
		x, err := excelize.OpenReader(bytes.NewReader(content))
		for i := 0; i < len(writes) && err == nil; i++ {
			err = x.SetCellDefault("S1", writes[i].Ref().String(), writes[i].Number)
		}
		for i := 0; i < len(formulas) && err == nil; i++ {
			_, err = x.CalcCellValue("S1", formulas[i])
		}
		if err != nil || x.Write(io.Discard) != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(time.Since(start).Seconds()/runs/ours, "excelize/ours")
}

// BenchmarkLoadBesidePositions loads a workbook that also has 200,000 rows of 12 cells.
func BenchmarkLoadBesidePositions(b *testing.B) {
	row := "<row>" + strings.Repeat(`<c s="1"><v>1234567.25</v></c>`, 12) + "</row>"
	content := specimen{sheets: []string{everyKind, data(strings.Repeat(row, 200_000))}}.bytes()
	for b.Loop() {
		load(b, content)
	}
}
