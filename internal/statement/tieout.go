package statement

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slot"
)

// tie leads from the book to one side of a statement, in whole units of its currency. The book's figures
// are summed before slotting and the form's after, so a rupee lost or doubled on the way shows as a difference.
type tie struct {
	balanceSheet, offBalanceSheet, provisions, leftOut decimal.Decimal
	legs, interest                                     decimal.Decimal
	slotted, printed                                   decimal.Decimal
	made                                               bool
}

// add takes in a lane whose amounts are not in the book.
func (t *tie) add(lane *slot.Lane, factor decimal.Decimal) {
	var total money.Sum
	for _, cell := range lane.Cells {
		total.Merge(cell.Amount)
	}
	if lane.Head.Derivative() {
		t.legs = t.legs.Add(total.Decimal().Mul(factor))
	} else {
		t.interest = t.interest.Add(total.Decimal().Mul(factor))
	}
}

func (t *tie) expected() decimal.Decimal {
	return decimal.Sum(t.balanceSheet, t.offBalanceSheet, t.provisions.Neg(), t.leftOut.Neg(), t.legs, t.interest)
}

// tieOut ties both sides of a statement to the book, and stops the returns if one is out.
// A form with no total for each side does not hold the whole book, so it has nothing to tie.
func (r *filler) tieOut(s *Statement) {
	f, column := s.Form, s.Form.ColumnFor(form.Total)
	if s.exact == nil || column < 0 || f.SideTotal(slot.Out) < 0 || f.SideTotal(slot.In) < 0 {
		return
	}
	for _, account := range r.Tally.Accounts() {
		if account.Head.Derivative() || !s.Takes(account.Currency, account.Line) {
			continue
		}
		t, factor := &s.ties[account.Side], s.Factor(account.Currency)
		add := func(to *decimal.Decimal, amount decimal.Decimal) { *to = to.Add(amount.Mul(factor)) }
		if account.OnBalanceSheet() {
			add(&t.balanceSheet, account.Amount[f.Statement].Decimal())
		} else {
			add(&t.offBalanceSheet, account.Amount[f.Statement].Decimal())
		}
		add(&t.provisions, account.Provision[f.Statement].Decimal())
		if f.Omitted(account.Line) {
			add(&t.leftOut, account.Net(f.Statement))
		} else {
			add(&t.leftOut, account.LeftOut[f.Statement].Decimal())
		}
	}
	for side := range s.ties {
		t, row := &s.ties[side], f.SideTotal(slot.Side(side))
		t.slotted, t.printed, t.made = s.Sum(row, column).Amount, s.Figures[row][column].Decimal.Shift(int32(f.Unit)), true
		if out := t.slotted.Sub(t.expected()); !out.IsZero() && !r.found.HasErrors() {
			r.found.Errorf(finding.Place{}, "tie_out.failed",
				"%q of form %s for %s differs from the book by %s. This is a fault in rbialm, not in the book: please report it.",
				f.Rows[row].Label, f.ID, s.Currency, out)
		}
	}
}

// checkRounding warns of a rupee statement that rounding has changed by more than one per cent. A book that is
// typed in crore and read as rupees ends here, with nil in every cell.
func (r *filler) checkRounding() {
	for _, s := range r.statements.Shown() {
		exact, rounded := s.ties[slot.In].slotted.Add(s.ties[slot.Out].slotted), s.ties[slot.In].printed.Add(s.ties[slot.Out].printed)
		if s.Currency == money.INR && rounded.Sub(exact).Abs().Shift(2).GreaterThan(exact.Abs()) {
			r.found.Warnf(r.Settings.Places[book.KeyUnit], "rounding.material",
				"the amounts on form %s come to %s, but to %s once each is rounded to %d places of a %s. Check that the book's %s is %s, or raise %s.",
				s.Form.ID, printed.Rupees(exact), printed.Rupees(rounded), s.Form.Decimals, s.Form.Unit, book.KeyUnit, r.Settings.Unit, book.KeyDecimals)
			return
		}
	}
}

// TieOut leads from the book to each side of each statement that is shown.
func (set Set) TieOut() []printed.Report {
	report := printed.Report{
		ID: "tie_out", Group: "Tie-out", Title: "Tie-out of each statement to the book",
		Caption: "In rupees, or in whole units of a foreign statement's currency",
		Columns: []printed.Column{
			{ID: "balance_sheet", Label: "Balance sheet, per book"},
			{ID: "off_balance_sheet", Label: "Off balance sheet, per book"},
			{ID: "provisions", Label: "Less provisions netted"},
			{ID: "left_out", Label: "Less left out by rule"},
			{ID: "derivatives", Label: "Add derivatives' legs and flows"},
			{ID: "interest", Label: "Add future interest and discount"},
			{ID: "expected", Label: "To be slotted"},
			{ID: "slotted", Label: "Slotted, before rounding"},
			{ID: "difference", Label: "Difference"},
			{ID: "rounding", Label: "Rounding of line items"},
			{ID: "printed", Label: "Total on the form"},
		},
		Notes: []string{"The book's amounts are added up before slotting and the form's after. A difference of one paisa stops the returns."},
	}
	for _, s := range set.Shown() {
		for side, t := range s.ties {
			if !t.made {
				continue
			}
			total := s.Form.Rows[s.Form.SideTotal(slot.Side(side))]
			report.Add(fmt.Sprintf("%s/%s/%s", s.Form.ID, s.Currency, total.ID), s.Form.SheetName(s.Currency)+": "+total.Label, 2,
				t.balanceSheet, t.offBalanceSheet, t.provisions, t.leftOut, t.legs, t.interest,
				t.expected(), t.slotted, t.slotted.Sub(t.expected()), t.printed.Sub(t.slotted), t.printed)
		}
	}
	return report.IfAny()
}
