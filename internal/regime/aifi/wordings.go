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
	"gap":                      {"Gap", "Interest rate gap"},
}
