package sample

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/alco/pricing"
	"github.com/rbialm/rbialm/internal/alco/scenario"
	"github.com/rbialm/rbialm/internal/alco/stress"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/loader"
)

// withStress adds what the stress tests and transfer pricing need to a sample's tables.
func (p maker) withStress(tables []Table) []Table {
	rules := p.regime.Rules
	for i, t := range tables {
		switch t.Name {
		case "Positions":
			tables[i] = withBusinessUnits(t)
		case "Curves":
			tables[i] = small(t.Name, t.Header, append(t.Lines()[1:], fundingCurves()...)...)
		}
	}
	scenarios := p.Scenarios
	if scenarios == nil {
		scenarios = scenario.Examples(rules)[1:]
	}
	return append(tables,
		analysisTable(scenario.TableName, "Rate scenarios, besides the parallel shocks. Rows with one name add up. The sizes here are examples, not RBI's.", []columnHelp{
			{name: "scenario", meaning: "Its name."},
			{name: "shock", meaning: "The change in rates, in basis points."},
			{name: "bucket", meaning: `A bucket of the rate statement (` + rules.Ladders[book.RateRisk].IDs() + `), or a run such as "up to 1y", "1y to 5y" or "over 5y". Blank for all.`},
			{name: "head", meaning: "The only head whose rates move, or whose deposits leave. Blank for all rates, or for current and savings deposits."},
			{name: "currency", meaning: "Blank for all."},
			{name: "withdrawn", meaning: "In place of a shock: the per cent of the deposits slotted after the bucket that leave in it."},
		}, scenarios...),
		analysisTable(stress.TableName, "Liquidity stress scenarios, on top of the liquidity statement. The percentages here are examples, not RBI's.", []columnHelp{
			{name: "scenario", meaning: "Its name."},
			{"action", "run_off and drawdown bring later outflows into the bucket; roll_over and delay put earlier flows off until it; haircut sells an investment in it; " +
				"loss cancels inflows up to it; horizon says up to which bucket the gap is measured.", stress.Words()},
			{name: "head", meaning: "What the action is done to."},
			{name: "percent", meaning: "The share that moves or is lost, or the haircut."},
			{"bucket", "A bucket of the liquidity statement.", strings.Split(rules.Ladders[book.Liquidity].IDs(), ", ")},
			{name: "currency", meaning: "Blank for all."},
			{name: "approval", meaning: "The ALCO's reference."},
		}, stress.Examples(rules)[1:]...),
		analysisTable(stress.FundingName, "Funds that can be raised in a stress, and that the liquidity statement does not count already.", []columnHelp{
			{name: "source", meaning: "Its name."},
			{name: "amount", meaning: "What can be raised, before any haircut."},
			{name: "days", meaning: "How many days the funds take to arrive."},
			{name: "haircut", meaning: "In per cent. Blank for none."},
			{name: "currency", meaning: "Blank for INR."},
			{name: "scenario", meaning: "The scenarios in which it can be had, with commas between. Blank for all."},
		}, p.contingency()...),
	)
}

func (p maker) contingency() (rows [][]string) {
	rupees := func(percent float64) string { return p.Part(percent).Decimal().String() }
	for _, f := range p.Facilities {
		rows = append(rows, []string{f.Name, rupees(f.Percent), f.Days, f.Haircut})
	}
	return append(rows, [][]string{
		{"Standby line from the promoter", rupees(1), "7"},
		{"Bulk deposits and market borrowing", rupees(1.5), "14", "", "", stress.Market},
		{"Sale of a pool of other assets", rupees(1.5), "25", "15"},
		{"Dollar line from a correspondent", "25000000", "3", "", "USD"},
	}...)
}

// fundingCurves is made up, like the other curves.
func fundingCurves() (rows [][]string) {
	for _, curve := range []string{
		"INR 1d 5.50 3m 6.20 1y 6.90 3y 7.30 5y 7.45 10y 7.65", "USD 1d 4.30 1y 4.90 5y 5.10", "GBP 1y 4.20", "EUR 1y 2.40", "JPY 1y 1.10", "CHF 1y 1.00",
	} {
		words := strings.Fields(curve)
		for point := range slices.Chunk(words[1:], 2) {
			rows = append(rows, []string{pricing.CurveName, words[0], point[0], point[1]})
		}
	}
	return rows
}

func withBusinessUnits(positions Table) Table {
	rows := positions.Rows
	positions.Rows = func(yield func([]string) bool) {
		for row := range rows {
			row[book.FieldBusinessUnit] = businessUnit(row)
			if !yield(row) {
				return
			}
		}
	}
	return positions
}

func businessUnit(row []string) string {
	head, _ := loader.ParseHead(row[book.FieldHead])
	switch {
	case row[book.FieldCurrency] != "INR":
		return "International"
	case head == book.SavingsDeposits || head == book.TermDeposits || (head == book.TermLoans && row[book.FieldFrequency] == "12"):
		return "Retail"
	case head == book.CurrentDeposits || head == book.InterCorporateDeposits || (book.BillsPurchased <= head && head <= book.LeasedAssets) || head.Nature() == book.Outflow:
		return "Corporate"
	case row[book.FieldRate] != "" || head == book.RBIBalances || head == book.ListedShares || head == book.OpenEndedFunds:
		return "Treasury"
	}
	return "Head office"
}
