package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	pretty "github.com/jedib0t/go-pretty/v6/table"
	"github.com/shopspring/decimal"
	"github.com/spf13/cobra"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
)

// topOnScreen is how many positions are listed unless the user says.
const topOnScreen = 20

type explainFlags struct {
	bookFlags
	cell engine.Cell
	top  int
	out  string
	json bool
}

func explainCommand() *cobra.Command {
	var flags explainFlags
	cmd := &cobra.Command{
		Use:   "explain BOOK",
		Short: "List the positions behind a figure",
		Long: "List the positions behind a figure of the returns, each with its cell in the book and the rule that put it there.\n" +
			"The parts add up to the figure. Leave out --row or --column to see the choices.",
		Example: "  rbialm explain book.xlsx --form sls-inr --row total_outflows --column 7d\n" +
			"  rbialm explain book.xlsx --form mdg --currency USD --row total_rsa --column md --out parts.csv",
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error { return flags.run(cmd, args[0]) },
	}
	cmd.Flags().StringVar(&flags.cell.Form, "form", "", "one of: "+formList)
	cmd.Flags().StringVar(&flags.cell.Row, "row", "", "the row's id or caption, such as total_outflows")
	cmd.Flags().StringVar(&flags.cell.Column, "column", "", "the column's id or caption, such as 7d or total")
	cmd.Flags().StringVar(&flags.cell.Currency, "currency", "", "the copy of a form that has several (default: INR)")
	cmd.Flags().StringVar(&flags.cell.Country, "country", "", "the copy of the statement of overseas branches, such as GB")
	cmd.Flags().IntVar(&flags.top, "top", 0, fmt.Sprintf("list the `N` largest positions, or all for 0 (default: %d, or %d with --json)", topOnScreen, job.DefaultTop))
	cmd.Flags().StringVar(&flags.out, "out", "", "also write every position to this .csv or .parquet `FILE`")
	cmd.Flags().BoolVar(&flags.json, "json", false, "print one JSON document in place of the list")
	flags.register(cmd)
	return cmd
}

func (f *explainFlags) run(cmd *cobra.Command, book string) error {
	if !cmd.Flags().Changed("top") {
		f.top = map[bool]int{false: topOnScreen, true: job.DefaultTop}[f.json]
	}
	ctx := cmd.Context()
	var list func(*engine.Explanation) error
	if f.out != "" {
		if err := f.checkList(f.out, book); err != nil {
			return err
		}
		list = func(e *engine.Explanation) error {
			return writeList(ctx, f.out, func(w io.Writer) error { return templating.Templates.WriteContributions(ctx, w, listFormat(f.out), e) })
		}
	}
	request := job.Explain{Book: f.book(book), Form: f.cell.Form, Row: f.cell.Row, Column: f.cell.Column, Currency: f.cell.Currency, Country: f.cell.Country, Top: f.top}
	e, err := request.Run(ctx, host(cmd), list)
	if err != nil {
		return err
	}
	if err := f.print(cmd, e); err != nil {
		return err
	}
	switch {
	case !e.Failed():
		return nil
	case e.Findings[0].Code == engine.UnknownCell:
		return exit(exitUsage)
	}
	return exit(exitFailed)
}

func (f *explainFlags) print(cmd *cobra.Command, e *engine.Explanation) error {
	w := cmd.OutOrStdout()
	if f.json {
		return printJSON(w, e)
	}
	if e.Failed() {
		printFindings(cmd.ErrOrStderr(), slices.DeleteFunc(e.Findings, func(f engine.Finding) bool { return f.Severity != finding.Error }))
		return nil
	}
	fmt.Fprintf(w, "%s (%s)\n%s; %s: %s\n", e.Title, cmp.Or(e.Country, e.Currency), e.RowLabel, e.ColumnLabel, figureText(e.Figure))
	if len(e.Operands) > 0 {
		fmt.Fprintf(w, "\nThe form works it out as %s\n", e.Formula)
		printOperands(w, e)
	}
	if len(e.Contributions) == 0 {
		fmt.Fprintln(w, "\nNothing in the book is behind it.")
	} else {
		fmt.Fprintf(w, "\nPositions behind it: %s\n", money.Grouped(strconv.Itoa(e.Positions)))
		printContributions(w, e)
	}
	if f.out != "" {
		fmt.Fprintln(w, "Wrote", printable(f.out))
	} else if slices.ContainsFunc(e.Contributions, func(c engine.Contribution) bool { return c.Kind == engine.FromOthers }) {
		fmt.Fprintln(w, "For every position, add --out FILE.csv.")
	}
	return nil
}

func figureText(f engine.Figure) string {
	if f.Value == "" {
		return "blank"
	}
	return withUnit(f.Value, f.Unit)
}

func printOperands(w io.Writer, e *engine.Explanation) {
	t := newTable(w, pretty.Row{"", "Row", "Column", "Figure"}, 4)
	for i, operand := range e.Operands {
		row := operand.Row
		if operand.Form != e.Form {
			row = fmt.Sprintf("%s, of %s %s", row, operand.Form, operand.Currency)
		}
		t.AppendRow(pretty.Row{fmt.Sprintf("[%d]", i+1), row, operand.Column, figureText(operand)})
	}
	t.Render()
}

// printContributions lists the parts, and under them each rule and formula once.
func printContributions(w io.Writer, e *engine.Explanation) {
	header := pretty.Row{"Id", "In the book", "Head", "Dates", "Rule", "Part (" + e.Unit + ")"}
	measured := slices.ContainsFunc(e.Contributions, func(c engine.Contribution) bool { return c.Weight != "" })
	if measured {
		header = append(header, "Weight (crore)", "Coupon", "Yield", "Duration")
	}
	places := int32(0)
	for _, c := range e.Contributions {
		places = max(places, -decimal.RequireFromString(c.Amount).Exponent())
	}
	aligned := func(amount string) string {
		return money.Grouped(decimal.RequireFromString(amount).StringFixed(places))
	}
	t := newTable(w, header, 6, 7, 8, 9, 10)
	var rules, formulas []string
	for _, c := range e.Contributions {
		rule := c.Rule
		if c.Source != "" {
			rule += " (" + c.Source + ")"
		}
		if c.Kind == engine.FromOthers || c.Kind == engine.FromRounding {
			t.AppendRow(pretty.Row{c.ID, "", "", "", "", aligned(c.Amount)})
			continue
		}
		if !slices.Contains(rules, rule) {
			rules = append(rules, rule)
		}
		row := pretty.Row{oneLine(c.ID), oneLine(strings.Trim(c.Sheet+"!"+c.Cell, "!")), c.Head, dates(c), slices.Index(rules, rule) + 1, aligned(c.Amount)}
		if c.Weight != "" {
			row = append(row, money.Grouped(decimal.RequireFromString(c.Weight).StringFixed(2)), c.Coupon, c.Yield, c.Duration)
		}
		if t.AppendRow(row); c.Formula != "" {
			formulas = append(formulas, fmt.Sprintf("  %s: =%s", oneLine(c.ID), c.Formula))
		}
	}
	t.AppendSeparator()
	t.AppendRow(pretty.Row{"Figure", "", "", "", "", aligned(cmp.Or(e.Value, "0"))})
	t.Render()
	for i, rule := range rules {
		fmt.Fprintf(w, "Rule %d: %s\n", i+1, oneLine(rule))
	}
	if len(formulas) > 0 {
		fmt.Fprintf(w, "Each duration, in Excel:\n%s\n", strings.Join(formulas, "\n"))
	}
}

func dates(c engine.Contribution) string {
	if c.FirstDate == c.LastDate {
		return c.FirstDate
	}
	return c.FirstDate + " to " + c.LastDate
}
