package stock

import (
	"context"
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/pass"
	"github.com/rbialm/rbialm/internal/printed"
	"github.com/rbialm/rbialm/internal/slotted"
)

const (
	limitID     = "interbank_liabilities"
	limitLabel  = "Inter-bank liabilities in India, of last March's net worth"
	limitSource = "RBI: Commercial Banks ALM Directions, paragraph 53(1)"
)

// The per cents of net worth that are allowed, and the CRAR from which it is the higher.
var (
	usualLevel  = decimal.NewFromInt(200)
	higherLevel = decimal.NewFromInt(300)
	strongCRAR  = decimal.RequireFromString("11.25")
)

// OpenLimit gives the analysis that judges the limit on inter-bank liabilities. A book without last March's net worth has
// not asked for it: its report says that it is not judged, and nothing else does.
func OpenLimit(_ context.Context, in alco.Input, _ *finding.List) (*alco.Analysis, error) {
	if !in.Regime.StockApproach {
		return nil, nil
	}
	a := &alco.Analysis{Name: "The limit on inter-bank liabilities"}
	if _, given := in.Settings.Amounts[book.KeyMarchNetWorth]; !given {
		a.Finish = func(alco.Done, *finding.List) alco.Outcome {
			if !in.Slotted(book.Liquidity) {
				return alco.Outcome{}
			}
			return alco.Outcome{Reports: verdict{lacks: "Settings has no " + string(book.KeyMarchNetWorth) + ". Add it"}.report(in.Book)}
		}
		return a, nil
	}
	a.Listen = func() pass.Listener { return newOwed(in.Book) }
	a.Finish = func(done alco.Done, found *finding.List) alco.Outcome {
		all := newOwed(in.Book)
		for _, heard := range alco.Heard[*owed](done) {
			all.merge(heard)
		}
		v := judge(in.Book, all)
		out := alco.Outcome{Reports: v.report(in.Book), Retests: []func() alco.Retest{func() alco.Retest { return retest{newOwed(in.Book), all} }}}
		out.Limits, out.Unjudged = v.listed(in.Book)
		at := in.Settings.Places[book.KeyMarchNetWorth]
		if v.limit == nil {
			found.Warnf(at, out.Unjudged[0].Reason.Code, "%s", out.Unjudged[0].Reason.Message)
		} else if v.limit.Breached {
			found.Warnf(at, "limit.breached", "inter-bank liabilities in India are ₹%s crore, or %s%% of last March's net worth, against a limit of %s%%.",
				money.Grouped(in.Crore(v.sure)), v.limit.Value, v.limit.Limit)
		}
		return out
	}
	return a, nil
}

// retest hears proposed deals, to add to the book's liabilities.
type retest struct {
	*owed
	before *owed
}

func (t retest) Judge(after *slotted.Book, _ *finding.List) ([]printed.Limit, []printed.UnjudgedLimit) {
	t.merge(t.before)
	t.typed = t.before.typed // a deal's type says nothing of the book's blanks
	return judge(after, t.owed).listed(after)
}

// verdict has the limit if it could be judged, and otherwise says what the book lacks.
type verdict struct {
	limit      *printed.Limit
	lacks      string
	level      decimal.Decimal
	measured   bool
	sure, more decimal.Decimal
}

// judge gives a verdict only if it is the same whatever the doubtful amounts are, and whatever an unstated CRAR is.
func judge(b *slotted.Book, all *owed) verdict {
	v, most := verdict{level: usualLevel}, usualLevel
	if crar, given := b.Settings.Figures[book.KeyMarchCRAR]; !given {
		most = higherLevel
	} else if crar.GreaterThanOrEqual(strongCRAR) {
		v.level, most = higherLevel, higherLevel
	}
	v.sure, v.more, v.measured = all.rupees(b)
	worth := b.Settings.Amounts[book.KeyMarchNetWorth].Decimal()
	above := func(rupees, level decimal.Decimal) bool { return rupees.Shift(2).GreaterThan(worth.Mul(level)) }
	decide := func(rupees, level decimal.Decimal) {
		v.limit = new(printed.WithHeadroom(printed.Limit{
			ID: limitID, Label: limitLabel, Limit: level.String(), Source: limitSource,
			Value: printed.Percent(rupees, worth).StringFixed(form.RatioPlaces), Breached: above(rupees, level),
		}))
	}
	switch {
	case !v.measured:
		v.lacks = "the FX table lacks the rate of a currency that the book holds. Add it"
	case !worth.IsPositive():
		v.lacks = string(book.KeyMarchNetWorth) + " is nil or less, which allows no such liabilities at all. Check it"
	case above(v.sure, most):
		decide(v.sure, most)
	case !above(v.sure.Add(v.more), v.level):
		decide(v.sure.Add(v.more), v.level)
	case above(v.sure.Add(v.more), most) || v.level.Equal(most):
		v.lacks = fmt.Sprintf("the book does not say whether ₹%s crore of deposits and borrowings are from banks in India. Give them a %s, such as Bank, Overseas bank or Retail",
			money.Grouped(b.Crore(v.more)), book.FieldCounterpartyType)
	default:
		v.lacks = "it may be between 200% and 300%, and Settings has no " + string(book.KeyMarchCRAR) + ". Add it"
	}
	return v
}

func (v verdict) listed(b *slotted.Book) ([]printed.Limit, []printed.UnjudgedLimit) {
	if v.limit != nil {
		return []printed.Limit{*v.limit}, nil
	}
	at := b.Settings.Places[book.KeyMarchNetWorth]
	return nil, []printed.UnjudgedLimit{{ID: limitID, Label: limitLabel, Limit: v.level.String(), Reason: finding.Finding{
		Severity: finding.Warning, Code: "limits.unmeasured", Sheet: at.Sheet, Cell: at.Cell(),
		Message: "the limit on inter-bank liabilities is not judged, as " + v.lacks + ".",
	}}}
}

func (v verdict) report(b *slotted.Book) []printed.Report {
	report := printed.Report{
		ID: limitID, Group: sheet, Title: "Limit on inter-bank liabilities", Caption: "₹ crore",
		Columns: []printed.Column{{ID: "value", Label: "Amount"}, {ID: "status", Label: "Status", Text: true}},
		Notes:   []string{"Commercial Banks ALM Directions, paragraph 53(1): at most 200% of net worth on the previous 31 March, or 300% if CRAR was then 11.25% or more."},
	}
	report.AddTexts("limit", "The limit", "", printed.StatusCaption(v.limit))
	if v.measured {
		report.AddTexts("owed", "Owed to banks in India, without TREPS and refinance", b.Crore(v.sure))
		report.AddTexts("doubtful", "May be too, as the book does not say", b.Crore(v.more))
		report.AddTexts("net_worth", "Net worth on the previous 31 March", b.Crore(b.Settings.Amounts[book.KeyMarchNetWorth].Decimal()))
	}
	if v.limit == nil {
		report.Notes = append(report.Notes, "It is not judged, as "+v.lacks+".")
	} else if !v.limit.Breached && !v.more.IsZero() {
		report.Notes = append(report.Notes, "The per cent on the Summary counts the doubtful amounts too.")
	}
	return []printed.Report{report}
}
