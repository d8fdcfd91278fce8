package locate

import "strings"

func setOf(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// noise is the words that tell no row from another.
var noise = setOf(`a an and any are as at be but by etc for from if in into is it its of on or than the there those to under when with
	pl pls pi please specify specified item items sum various viz ie eg sr sl no`)

// fillers may stand in any caption without changing what it means.
const fillers = "amount outstanding balance account"

// telling words make a caption another row's, so a caption that has one is never taken loosely for a row that lacks it.
const telling = "non reverse cumulative percent total upper lower payable receivable other floating fixed npa perpetual redeemable adjusted rupee fc " +
	"interest provision option htm bank rbi inflow outflow asset liability"

// qualifiers mark a caption as a part of an item.
const qualifiers = `which bulk retail wholesale nri nre nro fcnr rfc eefc core volatile gross less memo previous last prior
	limit tolerance secured unsecured priority domestic foreign overseas staff senior callable unclaimed overdue standard substandard doubtful
	afs hft trading housing personal vehicle gold agricultural msme small large resident individual`

// abbreviations gives the words for which a short or variant form stands, in the singular.
var abbreviations = map[string]string{
	"acct": "account", "acc": "account", "ac": "account", "adj": "adjustment", "adv": "advance", "amt": "amount", "avg": "average",
	"bal": "balance", "bk": "bank", "borr": "borrowing", "brw": "borrowing", "cap": "capital", "cc": "cash credit", "ccy": "currency",
	"cd": "certificate deposit", "cod": "certificate deposit", "cert": "certificate", "cum": "cumulative", "cumm": "cumulative", "cumul": "cumulative",
	"curr": "current", "dep": "deposit", "depo": "deposit", "disc": "discounted", "excl": "excluding", "exp": "expense",
	"fcy": "fc", "dl": "demand loan", "fd": "fixed deposit", "fupn": "dupn", "fwd": "forward", "fx": "forex", "govt": "government", "gtee": "guarantee", "bg": "guarantee",
	"icd": "inter corporate deposit", "intercorporate": "inter corporate", "incl": "including", "inr": "rupee", "rs": "rupee",
	"int": "interest", "intt": "interest", "interbank": "inter bank", "interoffice": "inter office", "inv": "investment", "invt": "investment", "invest": "investment",
	"ir": "interest rate", "irs": "interest rate swap", "lc": "letter credit", "liab": "liability", "loc": "line credit",
	"md": "modified duration", "mod": "modified", "misc": "other", "miscellaneous": "other", "networth": "net worth",
	"noncumulative": "non cumulative", "nonperforming": "npa", "nonslr": "non slr", "npl": "npa", "obs": "off balance sheet", "od": "overdraft",
	"oth": "other", "pct": "percent", "percentage": "percent", "pref": "preference", "prov": "provision", "purchased": "purchase",
	"recd": "received", "recv": "receivable", "refinancing": "refinance", "res": "reserve", "rev": "reverse", "sb": "saving bank",
	"subtotal": "sub total", "td": "term deposit", "tl": "term loan", "tot": "total", "wtd": "weighted", "wt": "weighted",
	"casa": "current saving deposit", "bp": "bps", "asst": "asset", "unutilised": "unavailed", "unutilized": "unavailed", "undrawn": "unavailed",
}

// wordings gives other captions for rows, by row id without a prefix for its side. Each names the whole of its row:
// a caption for a part, such as "Guarantees", is left to the matcher, which sees whether the rest has a line too.
var wordings = map[string][]string{
	"capital":                      {"Share capital", "Paid-up capital", "Paid-up share capital", "Capital funds"},
	"equity_capital":               {"Equity capital", "Equity share capital", "Paid-up equity capital", "Share capital", "Capital"},
	"reserves":                     {"Reserves"},
	"grants":                       {"Grants"},
	"tier1_instruments":            {"Tier I capital instruments other than equity", "Additional Tier I capital instruments"},
	"pncps":                        {"PNCPS"},
	"ipdi":                         {"Innovative Perpetual Debt Instruments", "Perpetual debt instruments", "PDI"},
	"pcps":                         {"PCPS"},
	"rcps":                         {"RCPS"},
	"rncps":                        {"RNCPS"},
	"upper_tier2_bonds":            {"Upper Tier II bonds", "Upper Tier II"},
	"tier2_bonds":                  {"Lower Tier II bonds", "Lower Tier II", "Subordinated debt"},
	"preference_shares":            {"Preference shares", "Redeemable preference shares"},
	"deposits":                     {"Customer deposits"},
	"current_deposits":             {"Current accounts", "Demand deposits", "Current account deposits", "CA"},
	"savings_deposits":             {"Savings deposits", "Savings accounts", "Savings bank accounts"},
	"term_deposits":                {"Time deposits", "Fixed deposits", "Term deposits", "Public deposits"},
	"inter_corporate_deposits":     {"Inter-corporate deposits"},
	"call_borrowings":              {"Call money", "Money at call and short notice", "Call and notice money borrowings", "Call borrowings"},
	"term_borrowings":              {"Inter-bank term borrowings", "Term money", "Term borrowings", "Inter-bank borrowings"},
	"refinance":                    {"Refinance borrowings"},
	"other_borrowings":             {"Other borrowings"},
	"other_liabilities_provisions": {"Other liabilities"},
	"current_liabilities":          {"Current liabilities"},
	"inter_office_liabilities":     {"Branch adjustments", "Inter-branch adjustments"},
	"inter_office_assets":          {"Branch adjustments", "Inter-branch adjustments"},
	"other_liabilities":            {"Other liabilities"},
	"other_sensitive_liabilities":  {"Other rate sensitive liabilities"},
	"provisions":                   {"Provisions other than for loan loss and depreciation in investments", "Provisions other than for NPAs"},
	"tier2_instruments":            {"Tier II capital"},
	"other_outflows":               {"Other outflows"},
	"credit_lines":                 {"Committed lines of credit"},
	"undrawn_limits": {
		"Unavailed limits", "Unavailed working capital limits",
		"Unavailed portion of Cash Credit / Overdraft / Demand Loan component of Working Capital",
	},
	"letters_of_credit":      {"Letters of credit and bank guarantees", "Devolvement of letters of credit and guarantees"},
	"repos":                  {"Repo borrowings", "Repurchase agreements"},
	"swaps_out":              {"Swaps", "Forex swaps and forwards"},
	"swaps_in":               {"Swaps", "Forex swaps and forwards"},
	"fx_swaps_out":           {"Swaps (Buy/Sell)"},
	"fx_swaps_in":            {"Swaps (Sell/Buy)"},
	"swaps":                  {"Interest rate swaps", "Swaps"},
	"futures":                {"Interest rate futures"},
	"options":                {"Interest rate options"},
	"off_balance_sheet":      {"Off-balance sheet items", "Off-balance sheet exposures", "Derivatives"},
	"interest_payable":       {"Interest payable", "Accrued interest payable", "Interest accrued but not due"},
	"interest_receivable":    {"Interest receivable", "Accrued interest receivable", "Interest accrued but not due"},
	"cash":                   {"Cash in hand"},
	"rbi_balances":           {"Current account with RBI"},
	"bank_balances":          {"Balances with banks", "Bank balances"},
	"bank_current_accounts":  {"Current account balances with banks"},
	"bank_placements":        {"Placements", "Deposits with banks", "Call money and placements"},
	"call_lending":           {"Call money", "Call money lending"},
	"investments":            {"Investments", "Investments under various categories as enumerated in Appendix I", "Investment securities"},
	"slr_securities":         {"SLR securities"},
	"non_slr_securities":     {"Non-SLR securities"},
	"htm_investments":        {"Of which HTM", "Of which investments held in HTM category"},
	"advances":               {"Loans and advances", "Performing advances", "Performing loans", "Standard advances"},
	"bills_purchased":        {"Bills purchased and discounted"},
	"cash_credit":            {"Cash credits and overdrafts", "Cash credits, overdrafts and demand loans"},
	"npas":                   {"NPAs", "Net NPAs", "Non-performing assets", "Non-performing advances and investments", "Non-performing loans under various categories enumerated in Appendix I or Annex I"},
	"fixed_assets":           {"Premises and equipment"},
	"leased_assets":          {"Leased assets", "Assets on lease"},
	"intangible_assets":      {"Intangible assets", "Intangibles"},
	"other_assets":           {"Others", "Other assets"},
	"other_sensitive_assets": {"Other rate sensitive assets"},
	"other_inflows":          {"Other inflows"},
	"reverse_repos":          {"Reverse repo lending", "Reverse repurchase agreements"},
	"export_refinance":       {"Export credit refinance"},
	"nostro_balances":        {"Cash and bank balances"},
	"usd_outflows":           {"USD"}, "gbp_outflows": {"GBP"}, "eur_outflows": {"EUR"}, "jpy_outflows": {"JPY"}, "other_currencies": {"Other currencies"},
	"usd_inflows": {"USD"}, "gbp_inflows": {"GBP"}, "eur_inflows": {"EUR"}, "jpy_inflows": {"JPY"},

	"total_outflows":      {"Total outflows"},
	"total_inflows":       {"Total inflows"},
	"cumulative_outflows": {"Cumulative outflows", "Cumulative total outflows"},
	"mismatch":            {"Mismatch", "Gap", "Net mismatch", "Net gap", "Liquidity gap", "Surplus or deficit"},
	"cumulative_mismatch": {"Cumulative mismatch", "Cumulative gap", "Cumulative net mismatch", "Cumulative liquidity gap", "Cumulative surplus or deficit"},
	"mismatch_percent":    {"Mismatch %", "Gap as % of total outflows", "Mismatch as % of total outflows", "D as % to A"},
	"cumulative_mismatch_percent": {
		"Cumulative mismatch %", "Cumulative gap as % of cumulative outflows", "Cumulative mismatch as % of cumulative total outflows",
	},
	"gap":             {"Gap", "Interest rate gap"},
	"net_gap":         {"Net mismatch", "Gap", "Net interest rate gap"},
	"cumulative_gap":  {"Cumulative net gap", "Cumulative mismatch"},
	"net_gap_percent": {"Gap %", "Net gap as % of total assets", "E as % of B"},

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
