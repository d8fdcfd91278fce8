package bank

import (
	"github.com/rbialm/rbialm/internal/book"
)

const (
	keySLRExcess   book.Key = "slr_excess"
	keyMSFEligible book.Key = "msf_eligible"
	keyGapLimit    book.Key = "aggregate_gap_limit"
	keyMaximumGap  book.Key = "maximum_agl"
	keyVaRLimit    book.Key = "var_limit"
	keyMaximumVaR  book.Key = "maximum_var"
)

func bucketSetting(key book.Key, usual string, choices []string, what string) book.Setting {
	return book.Setting{Key: key, After: book.KeyBucketEdge, Kind: book.ChoiceSetting, Default: usual, Choices: choices, Help: "The liquidity bucket of " + what + "."}
}

// The buckets that RBI leaves to the bank, or words more loosely than its ladder.
var (
	overFiveYears = []string{"7y", "10y", "15y", "over"}

	volatileBucket     = bucketSetting("volatile_bucket", "1d", []string{"1d", "7d", "14d"}, "volatile current and savings deposits")
	undatedBucket      = bucketSetting("undated_bucket", "over", overFiveYears, "capital, fixed assets and other items that RBI puts over 5 years")
	doubtfulBucket     = bucketSetting("doubtful_bucket", "7y", overFiveYears, "doubtful and loss assets")
	haircutBucket      = bucketSetting("haircut_bucket", "over", overFiveYears, "the 50% haircut on listed shares")
	cashCreditBucket   = bucketSetting("cash_credit_bucket", "3y", []string{"3m", "6m", "1y", "3y", "5y"}, "cash credit that has no Behaviour rows")
	cashCreditVolatile = bucketSetting("cash_credit_volatile_bucket", "1y", []string{"1d", "7d", "14d", "30d", "2m", "3m", "6m", "1y"}, "cash credit above its core_amount")
)

// Settings are a bank's own.
var Settings = []book.Setting{
	{Key: book.KeyCRRRequired, After: book.KeyNetWorth, Kind: book.AmountSetting, Help: "The cash reserve that must be kept with RBI."},
	{Key: book.KeySLRRequired, After: book.KeyNetWorth, Kind: book.AmountSetting, Help: "The securities that must be kept for the statutory liquidity ratio."},
	{Key: keySLRExcess, After: book.KeyNetWorth, Kind: book.ChoiceSetting, Default: "maturity", Choices: []string{"maturity", "day1"},
		Help: "Whether excess SLR securities keep their maturities, or go in Day 1 with the MSF-eligible ones."},
	{Key: keyMSFEligible, After: book.KeyNetWorth, Kind: book.AmountSetting, Help: "The part of the required SLR that is eligible for the marginal standing facility."},
	{Key: book.KeyDTLHeads, After: book.KeyNetWorth, Kind: book.SpecialSetting,
		Default: "current_deposits, savings_deposits, term_deposits, certificates_of_deposit, other_deposits, bills_payable",
		Help:    "The rupee liabilities whose maturity profile the required CRR and SLR follow."},
	volatileBucket, undatedBucket, doubtfulBucket, haircutBucket, cashCreditBucket, cashCreditVolatile,
	{Key: book.KeyMarchNetWorth, After: book.KeyNetWorth, Kind: book.AmountSetting, Help: "Net worth on the previous 31 March, for a commercial bank's limit on inter-bank liabilities."},
	{Key: book.KeyMarchCRAR, After: book.KeyNetWorth, Kind: book.FigureSetting, Help: "CRAR on the previous 31 March, in per cent. From 11.25, that limit is 300% in place of 200%."},
	{Key: book.KeyCreditEquivalent, After: book.KeyNetWorth, Kind: book.AmountSetting,
		Help: "Guarantees and commitments, other than letters of credit, after their credit conversion factors. The stock ratios count them as volatile."},
	{Key: book.KeyVehicles, After: book.KeyParentEntity, Kind: book.TextSetting, Help: "The entities that are structured vehicles sponsored by a commercial bank, with commas between."},
	{Key: keyGapLimit, After: book.KeyParentEntity, Kind: book.FigureSetting, Help: "Part A2: the aggregate gap limit, in US$ million."},
	{Key: keyMaximumGap, After: book.KeyParentEntity, Kind: book.FigureSetting, Help: "Part A2: the maximum aggregate gap in the period, in US$ million."},
	{Key: keyVaRLimit, After: book.KeyParentEntity, Kind: book.FigureSetting, Help: "Part A2: the value at risk limit approved by the management."},
	{Key: keyMaximumVaR, After: book.KeyParentEntity, Kind: book.FigureSetting, Help: "Part A2: the maximum value at risk in the month, in US$ million."},
}
