package catalog

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/testenv"
)

var (
	markup    = regexp.MustCompile(`<[^>]*>|&amp;|^\W*(\d+|[a-z]|[ivx]+)[.)]`)
	notLetter = regexp.MustCompile(`[^a-z]+`)
	// Titles and headers, and the ends of captions that RBI's tables break over two lines.
	notARow = regexp.MustCompile(`^(reportingfrequency|nameof|positionason|ason|currency$|indicate|denote|amountin|amt|residualmaturity|interestratesensitivity|` +
		`(in|out)flows$|liabilities$|assets$|total$|itemstime|itemwise|coupon|mon?ths?$|outflowsa$|liabilitiesa$|specify$|sumofitov$|rupeeswapssellbuy)`)
)

func letters(caption string) string {
	return notLetter.ReplaceAllString(strings.ToLower(markup.ReplaceAllString(caption, "")), "")
}

// likeness is the share of the shorter caption's pairs of letters that the other has, less a little for each that it lacks.
func likeness(a, b string) float64 {
	if len(a) > len(b) {
		a, b = b, a
	}
	shared := 0.0
	for i := range len(a) - 1 {
		if strings.Contains(b, a[i:i+2]) {
			shared++
		}
	}
	return shared/float64(max(len(a)-1, 1)) - 0.001*float64(len(b)-len(a))
}

// printedRows lists the captions in a stretch of RBI's text, whose tables have tabs between their cells.
func printedRows(text string) (captions []string) {
	for line := range strings.Lines(text) {
		cells := strings.Split(line, "\t")
		i := slices.IndexFunc(cells, func(cell string) bool { return len(letters(cell)) > 2 && letters(cell) != "iii" })
		if len(cells) > 1 && i >= 0 && !notARow.MatchString(letters(cells[i])) {
			captions = append(captions, letters(cells[i]))
		}
	}
	return captions
}

// Each row that RBI prints must have a row of its own in the form, in RBI's order.
func TestEveryRowThatRBIPrintsIsInTheForm(t *testing.T) {
	for _, c := range []struct {
		regime, form, file, from, to string
		rows                         int // counted in the text
	}{
		{"payments-bank", "sls-inr", "003", "Part A1: SLS", "Part A2: SLS", 41},
		{"payments-bank", "sls-fx", "003", "Part A2: SLS", "Part A3: SLS", 31},
		{"payments-bank", "sls-combined", "003", "Part A3: SLS", "Part B: Statement", 25},
		{"payments-bank", "sls-consolidated", "003", "Part B: Statement", "Annex-III", 40},
		{"payments-bank", "tga", "003", "Annex-III", "B. Interest Rate Sensitivity: Mod", 65},
		{"payments-bank", "mdg", "003", "PART A: Comp", "PART B: Agg", 40},
		{"payments-bank", "mve", "003", "PART B: Agg", "Part C. Statement", 15},
		{"payments-bank", "coupon-yield", "003", "Part C. Statement", "Annex-IV", 29},
		{"bank", "mdg", "001", "PART A: Comp", "PART B: Agg", 63},
		{"bank", "mve", "001", "PART B: Agg", "Statement of average coupon", 14},
		{"bank", "coupon-yield", "001", "Statement of average coupon", "", 28},
		{"aifi", "sls-inr", "004", "## Annex-I: ", "## Annex-I-A", 58},
		{"aifi", "sls-fx", "004", "## Annex-I-A", "## Annex– II", 17},
		{"aifi", "tga", "004", "## Annex– II", "## Annex-II-A", 64},
		{"aifi", "tga-fx", "004", "## Annex-II-A", "### Annex III", 26},
	} {
		t.Run(c.regime+"/"+c.form, func(t *testing.T) {
			files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "regulations"), c.file+"_*.txt"))
			whole, err := os.ReadFile(strings.Join(files, ""))
			if err != nil {
				t.Fatal(err)
			}
			_, text, _ := strings.Cut(string(whole), c.from)
			if c.to != "" {
				text, _, _ = strings.Cut(text, c.to)
			}
			captions, rows := printedRows(text), Find(c.regime, form.Standard).Form(c.form).Rows
			if len(captions) != c.rows {
				t.Errorf("the text has %d rows, want %d: %q", len(captions), c.rows, captions)
			}
			for _, caption := range captions {
				i := slices.IndexFunc(rows, func(row form.Row) bool { return likeness(caption, letters(row.Label)) > 0.7 })
				if i < 0 {
					t.Fatalf("no row is left for %q", caption)
				}
				rows = rows[i+1:]
			}
		})
	}
}
