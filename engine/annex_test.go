package engine_test

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// worked is a line of one of RBI's slotting annexes, with a small book and every cell that it must fill.
// Books are as on 31 March 2026 and in crore, so 1 of a foreign currency is 10 million; a dollar is ₹80.
type worked struct {
	line string
	// positions are as newBook takes them, with semicolons between. "set key=value" is a setting, and
	// "behave head,statement,bucket,percent" a row of Behaviour.
	positions string
	// want is "row bucket=amount …" with semicolons between, and the currency first if it is not the rupee.
	// In "a|b", b is the row of a payments bank's form.
	want string
}

func (w worked) build(regime string, forms ...string) (b booktest.Book, opts engine.Options, heads []book.Head) {
	var positions, behaviour []string
	for _, item := range booktest.Items(w.positions) {
		switch words := strings.Fields(item); words[0] {
		case "set":
			forms = slices.Concat(forms, words[1:])
		case "behave":
			behaviour = append(behaviour, words[1:]...)
		default:
			head, _ := loader.ParseHead(words[0])
			positions, heads = append(positions, item), append(heads, head)
		}
	}
	b = booktest.New(regime, positions...)
	if len(behaviour) > 0 {
		b = b.With("Behaviour", append([]string{"head,statement,bucket,percent"}, behaviour...)...)
	}
	return b, booktest.Only(forms...), heads
}

func (w worked) cells(variant int) map[string]string {
	cells := map[string]string{}
	for _, item := range booktest.Items(w.want) {
		words, currency := strings.Fields(item), "INR"
		if words[0] == strings.ToUpper(words[0]) {
			currency, words = words[0], words[1:]
		}
		rows := strings.Split(words[0], "|")
		for _, pair := range words[1:] {
			column, value, _ := strings.Cut(pair, "=")
			cells[currency+" "+rows[min(variant, len(rows)-1)]+" "+column] = decimal.RequireFromString(value).String()
		}
	}
	return cells
}

// slotted lists every line item of a result that is not nil.
func slotted(result *engine.Result) map[string]string {
	cells, r := map[string]string{}, catalog.Find(result.Regime, form.Standard)
	for _, s := range result.Statements {
		f := r.Form(s.Form)
		for _, row := range s.Rows[:len(f.Rows)] {
			for column, text := range row.Cells {
				kind, role := f.Rows[f.Row(row.ID)].Kind, f.Columns[f.Column(column)].Role
				if amount := decimal.RequireFromString(text); kind == form.Entry && role <= form.NonSensitive && !amount.IsZero() {
					cells[s.Currency+" "+row.ID+" "+column] = amount.String()
				}
			}
		}
	}
	return cells
}

// checkAnnex works each line in each regime. A regime that lacks one of a line's heads must refuse it,
// and no head of a regime may be without a line.
func checkAnnex(t *testing.T, regimes, forms []string, lines []worked) {
	for variant, regime := range regimes {
		untried := map[book.Head]bool{}
		rules := catalog.Find(regime, form.Standard).Rules
		for _, rule := range rules.Heads {
			untried[rule.Head] = true
		}
		for _, w := range lines {
			b, opts, heads := w.build(regime, forms...)
			barred := slices.ContainsFunc(heads, func(h book.Head) bool { return rules.Find(h) == nil })
			maps.DeleteFunc(untried, func(h book.Head, _ bool) bool { return !barred && slices.Contains(heads, h) })
			t.Run(regime+"/"+w.line, func(t *testing.T) {
				if barred && variant > 0 {
					if result := b.Compute(t, opts); !strings.Contains(strings.Join(booktest.Findings(result), " "), "error head.no_row") {
						t.Errorf("not refused for want of a row: %v", result.Findings)
					}
				} else if diff := cmp.Diff(w.cells(variant), slotted(b.Returns(t, opts))); diff != "" {
					t.Errorf("(-want +got)\n%s", diff)
				}
			})
		}
		if len(untried) > 0 {
			t.Errorf("%s has no worked line for %v", regime, slices.Sorted(maps.Keys(untried)))
		}
	}
}
