package study

import (
	"cmp"
	"context"
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/parse"
)

// measure is an amount that a row of history may give. The balance is at the end of the date; the others are flows up to it.
type measure uint8

const (
	balance measure = iota
	withdrawn
	prepaid
	devolved
	exercised
	matured
	renewed
	measures
)

func amounts(name string, aliases ...string) loader.Column {
	return loader.Column{Name: name, Kind: loader.AmountColumn, Aliases: aliases}
}

var measureColumns = [measures]loader.Column{
	balance: amounts("balance", "amount", "outstanding", "closing balance", "outstanding balance", "outstanding amount", "EOD balance", "month-end balance", "closing"),
	withdrawn: amounts("withdrawn", "withdrawn early", "premature", "premature withdrawal", "premature withdrawals", "prematurely withdrawn",
		"premature closure", "premature closures", "preclosed", "preclosure", "preclosures", "foreclosed"),
	prepaid:   amounts("prepaid", "prepayment", "prepayments", "prepaid amount"),
	devolved:  amounts("devolved", "devolvement", "devolvements", "invoked", "invocations", "drawn"),
	exercised: amounts("exercised", "options exercised", "called", "put"),
	matured:   amounts("matured", "maturities", "matured amount", "scheduled", "scheduled repayment", "scheduled repayments"),
	renewed:   amounts("renewed", "renewals", "renewed amount", "rolled over", "rollover", "rollovers"),
}

func (m measure) String() string { return measureColumns[m].Name }

// coreColumns are the heads that have no maturity. Their balances may stand side by side, a head to a column.
var coreColumns = map[book.Head]loader.Column{
	book.CurrentDeposits: amounts("current_deposits", "current", "CA", "current account", "current accounts", "current deposit", "current balance", "CA balance"),
	book.SavingsDeposits: amounts("savings_deposits", "savings", "SB", "SA", "savings bank", "savings accounts", "savings deposit", "savings bank deposits", "savings balance", "SB balance", "SB deposits", "SB accounts"),
	book.CashCredit:      amounts("cash_credit", "CC", "CC/OD", "overdrafts", "cash credits", "CC balance"),
	book.BillsPayable:    amounts("bills_payable"),
}

func hasCore(head book.Head) bool {
	_, ok := coreColumns[head]
	return ok
}

var columns = func() []loader.Column {
	all := append([]loader.Column{
		{Name: "date", Kind: loader.PastDateColumn, Required: true, Aliases: []string{"month", "month end", "month ended", "period", "day", "balance date", "reporting date", "EOD date"}},
		{Name: "head", Aliases: []string{"ALM head", "product", "particulars"}},
	}, measureColumns[:]...)
	for _, head := range book.Heads() {
		if hasCore(head) {
			all = append(all, coreColumns[head])
		}
	}
	return all
}()

// row is one head on one date, in paise.
type row struct {
	date  calendar.Date
	value [measures]float64
	given [measures]bool
	at    finding.Place
}

// history is the rows of one head, in date order.
type history struct {
	head book.Head
	rows []row
}

func (h *history) at() finding.Place   { return finding.Place{Sheet: h.rows[0].at.Sheet} }
func (h *history) last() calendar.Date { return h.rows[len(h.rows)-1].date }

func monthOf(d calendar.Date) int {
	month, _ := d.Split()
	return int(month)
}

// span counts the calendar months from the first row's to the last's.
func (h *history) span() int { return monthOf(h.last()) - monthOf(h.rows[0].date) + 1 }

func (h *history) has(m measure) bool {
	return slices.ContainsFunc(h.rows, func(r row) bool { return r.given[m] })
}

func (h *history) moves(m measure) bool {
	return slices.ContainsFunc(h.rows, func(r row) bool { return r.value[m] > 0 })
}

// read gives the histories in the order of the chart of heads.
func read(ctx context.Context, b *loader.Book, found *finding.List) ([]*history, error) {
	var rows [book.HeadCount][]row
	err := b.ReadHistory(ctx, columns, found, func(r *loader.Record, named book.Head) {
		date, ok := parse.MonthEnd(r.Text("date"))
		if !ok && r.OK() {
			date, _ = r.Date("date")
		}
		own := row{date: date, at: r.At("date")}
		for head, column := range coreColumns {
			if beside := own; beside.take(r, balance, column.Name) {
				rows[head] = append(rows[head], beside)
			}
		}
		for m := range measures {
			own.take(r, m, m.String())
		}
		head, _ := r.Head("head")
		switch {
		case !r.OK() || (head == 0 && own.given == [measures]bool{}):
		case head == 0 && (named == 0 || r.Has("head")):
			r.Errorf("head", "head.missing", "Nothing says which head this row is of. Give it in a column headed head, or name the sheet after it.")
		case !own.given[balance]:
			r.Errorf("balance", "value.missing", "The row has no balance. Give what was outstanding at the end of its date, in a column headed balance.")
		default:
			rows[cmp.Or(head, named)] = append(rows[cmp.Or(head, named)], own)
		}
	})
	var all []*history
	for _, head := range book.Heads() {
		if len(rows[head]) > 0 {
			all = append(all, inOrder(head, rows[head], found))
		}
	}
	return all, err
}

func (w *row) take(r *loader.Record, m measure, column string) bool {
	amount, ok := r.Amount(column)
	if amount < 0 {
		r.Errorf(column, "amount.negative", "%s is negative. Give every amount of a history without a sign.", column)
	}
	w.value[m], w.given[m] = float64(amount), ok
	return ok && r.OK()
}

func inOrder(head book.Head, rows []row, found *finding.List) *history {
	slices.SortStableFunc(rows, func(a, b row) int { return cmp.Compare(a.date, b.date) })
	for i := 1; i < len(rows); i++ {
		if before := rows[i-1]; rows[i].date == before.date {
			found.Errorf(rows[i].at, "study.repeated", "%s on %s is also in %s!%s. Give one row for each head and date, with branches and products added up.",
				head, before.date.Long(), before.at.Sheet, before.at.Cell())
		}
	}
	return &history{head, rows}
}

// byMonth gives a row for each calendar month, with its last date and balance, and the sum of its flows.
func (h *history) byMonth() (months []row) {
	for _, r := range h.rows {
		if n := len(months) - 1; n >= 0 && monthOf(months[n].date) == monthOf(r.date) {
			for m := balance + 1; m < measures; m++ {
				r.value[m], r.given[m] = r.value[m]+months[n].value[m], r.given[m] || months[n].given[m]
			}
			months = months[:n]
		}
		months = append(months, r)
	}
	return months
}

// usualStep is the median number of months from one of the rows to the next. It warns of longer gaps.
func usualStep(head book.Head, months []row, found *finding.List) int {
	steps := make([]int, len(months)-1)
	for i := range steps {
		steps[i] = monthOf(months[i+1].date) - monthOf(months[i].date)
	}
	usual := slices.Sorted(slices.Values(steps))[len(steps)/2]
	for i, step := range steps {
		if step != usual {
			found.Warnf(months[i+1].at, "study.gap", "The history of %s goes from %s to %s, unlike its other steps. Check the dates, and fill in what is missing.",
				head, months[i].date.Long(), months[i+1].date.Long())
		}
	}
	return usual
}
