package trial

import (
	"slices"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

var (
	members = form.Item("t_members", "2", "Deposits from members", book.TermDeposits).Coded("Y040")
	lenders = form.Item("t_lenders", "3", "Term borrowings", book.TermBorrowings).Coded("Y050")
	till    = form.Item("t_till", "1", "Cash in hand", book.Cash).Coded("Y110")
	gilts   = form.Item("t_gilts", "2", "Government securities", book.SLRSecurities).Coded("Y120")
	lent    = form.Item("t_lent", "3", "Loans to members", book.TermLoans).Coded("Y130")

	owed = []form.Row{
		form.Group("t_own", "1", "Owned funds",
			form.Item("t_shares", "(i)", "Share capital", book.EquityCapital).Coded("Y020"),
			form.Item("t_kept", "(ii)", "Reserve fund", book.Reserves).Coded("Y030")).Coded("Y010"),
		members, lenders,
	}
	held = []form.Row{till, gilts, lent, form.Item("t_premises", "4", "Premises", book.FixedAssets).Coded("Y140")}
)

func forms(o form.Options) []*form.Form {
	common := form.Form{Holder: "Name of the Society", Source: "Trial", Unit: money.Lakh, Decimals: o.Decimals}
	return []*form.Form{flows(common), gaps(common), cover(common)}
}

func flows(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Title, f.Purpose = "t-flows", "Flows", "Statement of Structural Liquidity", form.MainLiquidity
	f.Statement, f.Columns = book.Liquidity, form.Ladder(liquidityLadder, form.TotalColumn)
	f.Sections = []form.Section{
		{Title: "Outflows", Side: slot.Out, Rows: slices.Concat(owed, []form.Row{
			form.Derive("t_out", "A", "Total Outflows", form.Sum).WithRole(form.TotalOutflows).Coded("Y100"),
		})},
		{Title: "Inflows", Side: slot.In, Rows: slices.Concat(held, []form.Row{
			form.Derive("t_in", "B", "Total Inflows", form.Sum).WithRole(form.TotalInflows).Coded("Y200"),
			form.Derive("t_net", "C", "Mismatch (B - A)", form.Gap, "t_in", "t_out"),
			form.Derive("t_running", "D", "Cumulative Mismatch", form.Running, "t_net").WithRole(form.CumulativeMismatch),
			form.Derive("t_share", "E", "Mismatch as % of Total Outflows", form.Ratio, "t_net", "t_out"),
		})},
	}
	f.Limits = []form.Limit{{Name: "t.first", Bucket: "10d", Percent: 25, Source: "Trial, 3"}}
	return form.Build(f)
}

func gaps(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Title, f.Purpose = "t-gaps", "Gaps", "Statement of Interest Rate Sensitivity", form.MainGap
	f.Statement, f.Columns = book.RateRisk, form.Ladder(rateLadder, form.NonSensitiveColumn, form.TotalColumn)
	f.Sections = []form.Section{
		{Title: "Liabilities", Side: slot.Out, Rows: slices.Concat(owed, []form.Row{form.Derive("t_owed", "A", "Total Liabilities", form.Sum)})},
		{Title: "Assets", Side: slot.In, Rows: slices.Concat(held, []form.Row{
			form.Derive("t_held", "B", "Total Assets", form.Sum),
			form.Derive("t_gap", "C", "Gap (B - A)", form.Gap, "t_held", "t_owed").WithRole(form.NetGap),
			form.Derive("t_running_gap", "D", "Cumulative Gap", form.Running, "t_gap").WithRole(form.CumulativeGap),
		})},
	}
	return form.Build(f)
}

// cover has no time buckets.
func cover(f form.Form) *form.Form {
	f.ID, f.Sheet, f.Title = "t-cover", "Cover", "Statement of Liquidity Cover"
	f.Statement, f.Columns = book.Liquidity, form.Weights("Unweighted Amount", "Weighted Amount")
	f.Omits = []form.Match{{Head: book.EquityCapital}, {Head: book.Reserves}, {Head: book.FixedAssets}}
	f.Sections = []form.Section{
		{Title: "Assets", Side: slot.In, Rows: []form.Row{
			till.Weighs("1"), gilts.Weighs("0.85"), lent.Weighs("0.1"),
			form.Derive("t_liquid", "A", "Total liquid assets", form.Sum),
		}},
		{Title: "Outflows", Side: slot.Out, Rows: []form.Row{
			members.Weighs("0.2"), lenders.Weighs("0.5"),
			form.Derive("t_stressed", "B", "Total stressed outflows", form.Sum),
			form.Derive("t_cover", "C", "Cover (A as % of B)", form.Ratio, "t_liquid", "t_stressed"),
		}},
	}
	return form.Build(f)
}
