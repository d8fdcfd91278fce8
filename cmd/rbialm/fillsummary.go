package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
)

// The statuses of one fill.
const (
	statusFilled = "filled"
	statusReady  = "ready" // it could be filled, and no file was asked for
	statusFailed = "failed"
)

// filled is the outcome for one book, one template and one file.
type filled struct {
	Book     string `json:"book"`
	Template string `json:"template"`
	// Currency is set on a further file, for a currency that the first had no sheet for.
	Currency    string              `json:"currency,omitempty"`
	Status      string              `json:"status"`
	Out         string              `json:"out,omitempty"`
	Institution string              `json:"institution,omitempty"`
	Regime      string              `json:"regime,omitempty"`
	AsOf        string              `json:"as_of,omitempty"`
	Breached    bool                `json:"breached"`
	Forms       []templating.Placed `json:"forms"`
	Changes     []templating.Change `json:"changes,omitempty"`
	Replaced    []templating.Change `json:"replaced,omitempty"`
	Review      *templating.Review  `json:"review,omitempty"`
	Findings    []engine.Finding    `json:"findings"`
}

// take keeps what is to be shown of a plan. Only a dry run shows each row and cell.
func (o *filled) take(plan *templating.Plan, detailed bool) {
	o.Status, o.Forms, o.Findings = statusReady, plan.Forms, finding.Convert[engine.Finding](plan.Findings)
	if result := plan.Result; result != nil {
		o.Institution, o.Regime, o.AsOf, o.Breached = result.Institution, result.Regime, result.AsOf, result.Breached() || plan.BreachedElsewhere
	}
	if o.Replaced = plan.Replaced; detailed {
		o.Changes, o.Review = plan.Changes(), plan.Review()
	}
	for i := 0; !detailed && i < len(o.Forms); i++ {
		o.Forms[i].Fields, o.Forms[i].Blocks = nil, nil
	}
	if plan.Failed() {
		o.fail()
	}
}

func (o *filled) fail(reasons ...engine.Finding) {
	o.Findings = append(reasons, o.Findings...)
	if o.Out != "" && exists(o.Out) {
		o.Findings = append(o.Findings, engine.Finding{Severity: finding.Note, Code: "output.stale", Message: o.Out + " is from an earlier run, and is left as it is."})
	}
	if o.Status, o.Out = statusFailed, ""; o.Forms == nil {
		o.Forms = []templating.Placed{}
	}
}

func (o *filled) count(severity string) int {
	n := 0
	for _, f := range o.Findings {
		if f.Severity == severity {
			n += 1 + f.More
		}
	}
	return n
}

func (r *filling) print(outcomes []*filled) error {
	counts := map[string]int{}
	for _, o := range outcomes {
		counts[o.Status]++
	}
	out := r.cmd.OutOrStdout()
	if r.json {
		return printJSON(out, struct {
			Filled  int       `json:"filled"`
			Failed  int       `json:"failed"`
			Results []*filled `json:"results"`
		}{counts[statusFilled], counts[statusFailed], outcomes})
	}
	var shown []string
	for _, o := range outcomes {
		if r.dryRun && len(o.Forms) > 0 && !slices.Contains(shown, o.Template) {
			printMapping(out, o)
			shown = append(shown, o.Template)
		}
	}
	r.printFindings(outcomes)
	printOutcomes(out, outcomes, r.dryRun)
	if r.draftSaved {
		fmt.Fprintln(out, "Wrote the mapping", oneLine(r.saveMapping))
	}
	verdict := fmt.Sprintf("%d filled, %d failed.", counts[statusFilled], counts[statusFailed])
	if r.dryRun {
		verdict = fmt.Sprintf("%d ready, %d failed. This was a dry run: nothing was filled.", counts[statusReady], counts[statusFailed])
	}
	_, err := fmt.Fprintln(out, verdict)
	return err
}

// printFindings lists each outcome's findings under its name. What has been said of the same template, or of the same
// book, is not said again.
func (r *filling) printFindings(outcomes []*filled) {
	type said struct {
		about string
		engine.Finding
	}
	w, seen := r.cmd.ErrOrStderr(), map[said]bool{}
	for _, t := range r.templates {
		if t.mapping != "" && r.mapping == "" {
			fmt.Fprintln(w, "Using the mapping", oneLine(t.mapping))
		}
	}
	for _, o := range outcomes {
		fresh := slices.DeleteFunc(slices.Clone(o.Findings), func(f engine.Finding) bool {
			key := said{o.Book, f}
			if kind, _, _ := strings.Cut(f.Code, "."); slices.Contains([]string{"template", "mapping", "row", "column", "field", "cell"}, kind) && f.Severity != finding.Error {
				key.about = o.Template
			}
			repeated := seen[key]
			seen[key] = true
			return repeated
		})
		if len(fresh) > 0 && len(outcomes) > 1 {
			fmt.Fprintf(w, "%s into %s:\n", oneLine(o.Book), oneLine(o.Template))
		}
		// Replaced values are all listed, where other findings of one kind are cut short.
		isReplaced := func(f engine.Finding) bool { return f.Code == "cell.replaced" }
		printFindings(w, slices.DeleteFunc(slices.Clone(fresh), isReplaced))
		for i, f := range fresh {
			if isReplaced(f) {
				printFindings(w, fresh[i:i+1])
			}
		}
	}
}

func printOutcomes(w io.Writer, outcomes []*filled, dryRun bool) {
	t := newTable(w, table.Row{"Book", "Template", "Forms", "Figures", "Result", "Output"}, 4)
	for _, o := range outcomes {
		var forms []string
		figures := 0
		for i, placed := range o.Forms {
			if figures += placed.Figures; i == 0 || placed.Form != o.Forms[i-1].Form {
				forms = append(forms, placed.Form)
			}
		}
		result := []string{o.Status}
		if o.Status == statusFailed {
			result = []string{"FAILED: " + o.Findings[0].Code}
		}
		if dryRun && o.Status == statusReady {
			result = append(result, money.Grouped(strconv.Itoa(len(o.Changes)))+" changes")
		}
		if n := o.count(finding.Warning); n > 0 {
			result = append(result, counted(n, "warning"))
		}
		if o.Breached {
			result = append(result, "BREACH")
		}
		if slices.ContainsFunc(o.Findings, func(f engine.Finding) bool {
			return (f.Code == "formula.disagrees" || f.Code == "formula.unchecked") && f.Severity == finding.Warning
		}) {
			result = append(result, "CHECK FORMULAS")
		}
		t.AppendRow(table.Row{
			oneLine(o.Book), oneLine(o.Template), text.WrapSoft(strings.Join(forms, ", "), 30), money.Grouped(strconv.Itoa(figures)),
			strings.Join(result, ", "), oneLine(o.Out),
		})
	}
	t.Render()
}

// printMapping shows how each caption of a template is read.
func printMapping(w io.Writer, o *filled) {
	for _, placed := range o.Forms {
		fmt.Fprintf(w, "%s: form %s, %s, in %s\n", oneLine(o.Template), placed.Form, cmp.Or(placed.Country, placed.Currency, "no currency"), placed.Unit)
		t := newTable(w, table.Row{"Cell", "Caption", "Read as"})
		for _, f := range placed.Fields {
			t.AppendRow(table.Row{oneLine(f.Sheet) + "!" + f.Cell, "", f.Field})
		}
		for _, b := range placed.Blocks {
			for _, readings := range [][]templating.Reading{b.Columns, b.Rows} {
				t.AppendSeparator()
				for _, reading := range readings {
					t.AppendRow(table.Row{oneLine(b.Sheet) + "!" + reading.Cell, text.Snip(oneLine(reading.Caption), 60, "…"), cmp.Or(strings.Join(reading.Is, " + "), "(nothing)")})
				}
			}
		}
		t.Render()
	}
}
