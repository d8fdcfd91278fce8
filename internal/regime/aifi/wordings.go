package aifi

import (
	"github.com/rbialm/rbialm/internal/regime"
)

var wordings = regime.Wordings{
	"grants":                   {"Grants"},
	"preference_shares":        {"Preference shares", "Redeemable preference shares"},
	"inter_corporate_deposits": {"Inter-corporate deposits"},
	"current_liabilities":      {"Current liabilities"},
	"intangible_assets":        {"Intangible assets", "Intangibles"},
	"equity_capital":           append([]string{"Equity and perpetual preference shares"}, regime.UsualWordings["equity_capital"]...),
	"contingent_outflows":      {"Contingent liabilities"},
	"deals_out":                {"Outflows on account of forward exchange contracts, rupee/dollar swap & bills rediscounted"},
	"deals_in":                 {"Inflows on account of forward exchange contracts, dollar/rupee swaps (sell/buy)"},
	"investments":              append([]string{"Investments (net of provisions)"}, regime.UsualWordings["investments"]...),
	"npas":                     append([]string{"Non-performing loans (net of provisions and ECGC claims received)"}, regime.UsualWordings["npas"]...),
	"gap":                      {"Gap", "Interest rate gap"},
}
