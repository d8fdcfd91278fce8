package regime

import (
	"github.com/rbialm/rbialm/internal/form"
)

// Wordings gives other captions for rows, by row id. Each names the whole of its row: a caption for a part, such as
// "Guarantees", is left to the matcher, which sees whether the rest has a line too.
type Wordings map[string][]string

// Reword gives each row that has no wordings of its own those of the first list that has its id.
func Reword(forms []*form.Form, lists ...Wordings) []*form.Form {
	for _, f := range forms {
		if f.Earlier != nil {
			Reword([]*form.Form{f.Earlier}, lists...)
		}
		for i := range f.Rows {
			for _, list := range lists {
				if row := &f.Rows[i]; row.Wordings == nil {
					row.Wordings = list[row.ID]
				}
			}
		}
	}
	return forms
}

// UsualWordings are those of rows that the forms of several regimes have.
var UsualWordings = Wordings{
	"capital":                {"Share capital", "Paid-up capital", "Paid-up share capital", "Capital funds"},
	"equity_capital":         {"Equity capital", "Equity share capital", "Paid-up equity capital", "Share capital", "Capital"},
	"reserves":               {"Reserves"},
	"deposits":               {"Customer deposits"},
	"term_deposits":          {"Time deposits", "Fixed deposits", "Term deposits", "Public deposits"},
	"term_borrowings":        {"Inter-bank term borrowings", "Term money", "Term borrowings", "Inter-bank borrowings"},
	"other_borrowings":       {"Other borrowings"},
	"other_liabilities":      {"Other liabilities"},
	"provisions":             {"Provisions other than for loan loss and depreciation in investments", "Provisions other than for NPAs"},
	"other_outflows":         {"Other outflows"},
	"letters_of_credit":      {"Letters of credit and bank guarantees", "Devolvement of letters of credit and guarantees"},
	"swaps":                  {"Interest rate swaps", "Swaps"},
	"rsl_swaps":              {"Interest rate swaps", "Swaps"},
	"rsa_swaps":              {"Interest rate swaps", "Swaps"},
	"futures":                {"Interest rate futures"},
	"rsl_futures":            {"Interest rate futures"},
	"rsa_futures":            {"Interest rate futures"},
	"options":                {"Interest rate options"},
	"rsl_options":            {"Interest rate options"},
	"rsa_options":            {"Interest rate options"},
	"rsl_off_balance_sheet":  {"Off-balance sheet items", "Off-balance sheet exposures", "Derivatives"},
	"rsa_off_balance_sheet":  {"Off-balance sheet items", "Off-balance sheet exposures", "Derivatives"},
	"interest_payable":       {"Interest payable", "Accrued interest payable", "Interest accrued but not due"},
	"interest_receivable":    {"Interest receivable", "Accrued interest receivable", "Interest accrued but not due"},
	"cash":                   {"Cash in hand"},
	"rbi_balances":           {"Current account with RBI"},
	"bank_balances":          {"Balances with banks", "Bank balances"},
	"bank_current_accounts":  {"Current account balances with banks"},
	"bank_placements":        {"Placements", "Deposits with banks", "Call money and placements"},
	"call_lending":           {"Call money", "Call money lending"},
	"investments":            {"Investments", "Investments under various categories as enumerated in Appendix I", "Investments under various categories as enumerated in Annex III", "Investment securities"},
	"advances":               {"Loans and advances", "Performing advances", "Performing loans", "Standard advances"},
	"bills_purchased":        {"Bills purchased and discounted"},
	"npas":                   {"NPAs", "Net NPAs", "Non-performing assets", "Non-performing advances and investments", "Non-performing loans under various categories enumerated in Appendix I or Annex I"},
	"fixed_assets":           {"Premises and equipment"},
	"leased_assets":          {"Leased assets", "Assets on lease"},
	"other_assets":           {"Others", "Other assets"},
	"other_sensitive_assets": {"Other rate sensitive assets"},
	"other_inflows":          {"Other inflows"},
	"total_outflows":         {"Total outflows"},
	"total_inflows":          {"Total inflows"},
	"mismatch":               {"Mismatch", "Gap", "Net mismatch", "Net gap", "Liquidity gap", "Surplus or deficit"},
	"cumulative_mismatch":    {"Cumulative mismatch", "Cumulative gap", "Cumulative net mismatch", "Cumulative liquidity gap", "Cumulative surplus or deficit"},
	"mismatch_percent":       {"Mismatch %", "Gap as % of total outflows", "Mismatch as % of total outflows", "D as % to A"},
	"net_gap":                {"Net mismatch", "Gap", "Net interest rate gap"},
	"cumulative_gap":         {"Cumulative net gap", "Cumulative mismatch"},
	"net_gap_percent":        {"Gap %", "Net gap as % of total assets", "E as % of B"},

	// Part B of the duration gap.
	"equity": {"Net worth"},
	"rsl":    {"Aggregate RSL", "Total RSL", "RSL"},
	"rsa":    {"Aggregate RSA", "Total RSA", "RSA"},
	"rsl_fx": {"RSL in foreign currencies", "RSL in other currencies"},
	"rsa_fx": {"RSA in foreign currencies", "RSA in other currencies"},
	"mdl":    {"MDL", "Weighted average MD of RSL", "MD of liabilities"},
	"mda":    {"MDA", "Weighted average MD of RSA", "MD of assets"},
	"mve":    {"% change in MVE", "Percentage change in market value of equity"},
	"mdg":    {"MDG", "Duration gap"},
}
