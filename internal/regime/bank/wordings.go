package bank

import (
	"github.com/rbialm/rbialm/internal/regime"
)

// Wordings are the other captions of rows that only banks have.
var Wordings = regime.Wordings{
	"tier1_instruments":            {"Tier I capital instruments other than equity", "Additional Tier I capital instruments"},
	"pncps":                        {"PNCPS"},
	"ipdi":                         {"Innovative Perpetual Debt Instruments", "Perpetual debt instruments", "PDI"},
	"pcps":                         {"PCPS"},
	"rcps":                         {"RCPS"},
	"rncps":                        {"RNCPS"},
	"upper_tier2_bonds":            {"Upper Tier II bonds", "Upper Tier II"},
	"tier2_bonds":                  {"Lower Tier II bonds", "Lower Tier II", "Subordinated debt"},
	"current_deposits":             {"Current accounts", "Demand deposits", "Current account deposits", "CA"},
	"savings_deposits":             {"Savings deposits", "Savings accounts", "Savings bank accounts"},
	"call_borrowings":              {"Call money", "Money at call and short notice", "Call and notice money borrowings", "Call borrowings"},
	"refinance":                    {"Refinance borrowings"},
	"other_liabilities_provisions": {"Other liabilities"},
	"inter_office_liabilities":     {"Branch adjustments", "Inter-branch adjustments"},
	"inter_office_assets":          {"Branch adjustments", "Inter-branch adjustments"},
	"other_sensitive_liabilities":  {"Other rate sensitive liabilities"},
	"tier2_instruments":            {"Tier II capital"},
	"credit_lines":                 {"Committed lines of credit"},
	"undrawn_limits":               {"Unavailed limits", "Unavailed working capital limits", "Unavailed portion of Cash Credit / Overdraft / Demand Loan component of Working Capital"},
	"repos":                        {"Repo borrowings", "Repurchase agreements"},
	"swaps_out":                    {"Swaps", "Forex swaps and forwards"},
	"swaps_in":                     {"Swaps", "Forex swaps and forwards"},
	"fx_swaps_out":                 {"Swaps (Buy/Sell)"},
	"fx_swaps_in":                  {"Swaps (Sell/Buy)"},
	"cash_credit":                  {"Cash credits and overdrafts", "Cash credits, overdrafts and demand loans"},
	"reverse_repos":                {"Reverse repo lending", "Reverse repurchase agreements"},
	"export_refinance":             {"Export credit refinance"},
	"nostro_balances":              {"Cash and bank balances"},
	"usd_outflows":                 {"USD"},
	"gbp_outflows":                 {"GBP"},
	"eur_outflows":                 {"EUR"},
	"jpy_outflows":                 {"JPY"},
	"usd_inflows":                  {"USD"},
	"gbp_inflows":                  {"GBP"},
	"eur_inflows":                  {"EUR"},
	"jpy_inflows":                  {"JPY"},
	"cumulative_outflows":          {"Cumulative outflows", "Cumulative total outflows"},
	"cumulative_mismatch_percent":  {"Cumulative mismatch %", "Cumulative gap as % of cumulative outflows", "Cumulative mismatch as % of cumulative total outflows"},
}
