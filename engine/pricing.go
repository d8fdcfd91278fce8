package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/pricing"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

const (
	pricingSheet = "Transfer pricing"
	mostUnits    = 500 // shown one by one
)

func openPricing(_ context.Context, r *run, _ *finding.List) (*analysis, error) {
	if !pricing.Wanted(&r.book.Book) {
		return nil, nil
	}
	return &analysis{
		name: "The funding curve", needs: wholeStatement(book.RateRisk), finish: r.finishPricing,
		listen: func() listener { return r.newPricer() },
	}, nil
}

func (r *run) newPricer() *pricing.Pricer {
	return pricing.NewPricer(&r.book.Book, r.plan, r.headKinds(), func(p *book.Position) bool { return parentsOwn(p, book.RateRisk) })
}

func (r *run) finishPricing(heard []listener, found *finding.List) outcome {
	var lacks finding.List
	reports := r.pricingReports(heard, &lacks, found)
	if lacks.HasErrors() {
		return leaveOut(found, pricingSheet, &lacks)
	}
	return outcome{reports: reports}
}

// pricingReports gives none if it adds an error to lacks.
func (r *run) pricingReports(heard []listener, lacks, found *finding.List) []Report {
	if lacks.Merge(r.wantsOf(book.RateRisk, true)); lacks.HasErrors() {
		return nil
	}
	split := pricing.Divide(listenersOf[*pricing.Pricer](heard), r.plan, lacks, found)
	if lacks.HasErrors() {
		return nil
	}
	total := split.Total.Round(2)
	return slices.Concat([]Report{r.spreadsReport(total)}, r.unitsReport(split.Units, total),
		[]Report{r.headsReport(split, total, book.Asset), r.headsReport(split, total, book.Liability)})
}

func (r *run) spreadsReport(total pricing.Spreads) Report {
	report := Report{
		ID: "transfer_pricing", Group: pricingSheet, Title: "Where a year's net interest income comes from", Caption: "At today's balances and rates",
		Columns: []Column{{ID: "amount", Label: "₹ crore"}, {ID: "share", Label: "% of net interest income"}, {ID: "margin", Label: "% of total assets"}, {ID: "rupees", Label: "Rupees"}},
		Notes: []string{
			"Each amount is charged or credited the funding curve's rate until it reprices (AIFI Directions, paragraph 50). " +
				"What never reprices, such as cash and capital, takes the overnight rate.",
			"Figures in crore are rounded one by one. Those in rupees add up to the paisa.",
		},
	}
	if assets, liabilities := total.Assets.Balance, total.Liabilities.Balance; differ(assets, liabilities) {
		report.Notes = append(report.Notes, "The book does not balance: assets less liabilities are "+rupees(assets.Sub(liabilities))+
			". The mismatch spread takes the transfer rate on that too.")
	}
	add := func(id, label string, amount decimal.Decimal) *Row {
		return report.addTexts(id, label, r.inUnit(amount, money.Crore), shareOf(amount, total.Net()), shareOf(amount, total.Assets.Balance), amount.StringFixed(2))
	}
	add("lending", "Lending spread: assets earn over their transfer rates", total.Lending())
	add("funding", "Funding spread: funds cost under their transfer rates", total.Funding())
	add("mismatch", "Mismatch spread: kept by the centre, with its swaps", total.Mismatch())
	add("nii", "Net interest income", total.Net()).Total = true
	add("earned", "of which interest earned", total.Assets.Interest)
	add("paid", "of which interest paid", total.Liabilities.Interest.Neg())
	add("swaps", "of which net interest on swaps", total.Swaps)
	return report
}

func (r *run) headsReport(split *pricing.Split, total pricing.Spreads, nature book.Nature) Report {
	report := Report{ID: "transfer_lending", Group: pricingSheet, Title: "Lending spread by head", Caption: "Assets, net of provisions"}
	interest, transfer, spread := "Interest earned", "Charge for funds", "Lending spread"
	of := func(s pricing.Spreads) (pricing.Side, decimal.Decimal) { return s.Assets, s.Lending() }
	if nature == book.Liability {
		report.ID, report.Title, report.Caption = "transfer_funding", "Funding spread by head", "Liabilities and capital"
		interest, transfer, spread = "Interest paid", "Credit for funds", "Funding spread"
		of = func(s pricing.Spreads) (pricing.Side, decimal.Decimal) { return s.Liabilities, s.Funding() }
	}
	report.Columns = []Column{
		{ID: "balance", Label: "Balance, ₹ crore"}, {ID: "interest", Label: interest + ", ₹ crore"},
		{ID: "transfer", Label: transfer + ", ₹ crore"}, {ID: "spread", Label: spread + ", ₹ crore"},
		{ID: "rate", Label: "Own rate, %"}, {ID: "transfer_rate", Label: "Transfer rate, %"}, {ID: "spread_rate", Label: "Spread, %"},
	}
	add := func(id, label string, s pricing.Spreads) *Row {
		side, spread := of(s)
		return report.addTexts(id, label,
			r.inUnit(side.Balance, money.Crore), r.inUnit(side.Interest, money.Crore), r.inUnit(side.Transfer, money.Crore), r.inUnit(spread, money.Crore),
			shareOf(side.Interest, side.Balance), shareOf(side.Transfer, side.Balance), shareOf(spread, side.Balance))
	}
	heads := book.Heads()
	slices.SortStableFunc(heads, func(a, b book.Head) int { return split.Heads[b].Size().Cmp(split.Heads[a].Size()) })
	for _, head := range heads {
		label := head.Label()
		if head == book.NPAs {
			label = "Non-performing assets, of all heads"
		}
		if side, spread := of(split.Heads[head]); !side.Balance.IsZero() || !spread.IsZero() {
			add(head.String(), label, split.Heads[head])
		}
	}
	add("total", "Total", total).Total = true
	return report
}

func (r *run) unitsReport(units []pricing.Unit, total pricing.Spreads) []Report {
	if len(units) == 0 || len(units) == 1 && units[0].ID == "" {
		return nil
	}
	report := Report{
		ID: "transfer_units", Group: pricingSheet, Title: "Spreads by business unit", Caption: "₹ crore",
		Columns: []Column{
			{ID: "assets", Label: "Assets"}, {ID: "liabilities", Label: "Liabilities"}, {ID: "lending", Label: "Lending spread"},
			{ID: "funding", Label: "Funding spread"}, {ID: "mismatch", Label: "Mismatch spread"}, {ID: "nii", Label: "Net interest income"},
		},
	}
	crore := func(amount decimal.Decimal) string { return r.inUnit(amount, money.Crore) }
	add := func(id, label string, s pricing.Spreads, mismatch string, net decimal.Decimal) *Row {
		return report.addTexts(id, label, crore(s.Assets.Balance), crore(s.Liabilities.Balance), crore(s.Lending()), crore(s.Funding()), mismatch, crore(net))
	}
	var rest pricing.Spreads
	for i, unit := range units {
		if i < mostUnits {
			add("unit/"+unit.ID, cmp.Or(unit.Name, "No business unit"), unit.Spreads, "", unit.Lending().Add(unit.Funding()))
		} else {
			rest = rest.Plus(unit.Spreads)
		}
	}
	if more := len(units) - mostUnits; more > 0 {
		add("others", fmt.Sprintf("%s smaller units", money.Grouped(fmt.Sprint(more))), rest, "", rest.Lending().Add(rest.Funding()))
	}
	report.addTexts("centre", "The centre, which bears the rate risk", "", "", "", "", crore(total.Mismatch()), crore(total.Mismatch()))
	add("total", "Total", total, crore(total.Mismatch()), total.Net()).Total = true
	return []Report{report}
}
