package book

import (
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// Book holds the small tables. Positions are not kept: they stream.
type Book struct {
	Settings  Settings
	Curves    map[CurveID]Curve
	FX        map[money.Currency]ExchangeRate // without INR
	Behaviour []Behaviour
	Ledger    []LedgerBalance // one for each head and currency; negative where the net balance is on the wrong side
}

// CurveID names a curve. Names are in lower case; a rating's spread is the curve "spread_" + rating.
type CurveID struct {
	Name     string
	Currency money.Currency
}

// Curve is a run of rates in date order, with at least one point.
type Curve []CurvePoint

// CurvePoint is a tenor turned into a date from the reporting date, and its rate.
type CurvePoint struct {
	Date calendar.Date
	Rate money.Rate
}

// At interpolates in a straight line by days, and is flat beyond the ends.
func (c Curve) At(d calendar.Date) money.Rate {
	switch last := &c[len(c)-1]; {
	case d >= last.Date:
		return last.Rate
	case d <= c[0].Date:
		return c[0].Rate
	}
	before := 0
	for n := len(c) - 1; n > 1; n -= n >> 1 { // halved without a branch, which dates in no order would mispredict
		before += n >> 1 & int((c[before+n>>1].Date-d)>>31)
	}
	a, b := &c[before], &c[before+1]
	return a.Rate + (b.Rate-a.Rate)*money.Rate(d-a.Date)/money.Rate(b.Date-a.Date)
}

// ExchangeRate is a row of the FX table.
type ExchangeRate struct {
	Rupees   decimal.Decimal     // for one unit; positive
	Turnover decimal.NullDecimal // the currency's per cent of foreign exchange turnover
}

// Behaviour is the institution's own slotting of a head in one statement. Its shares add up to 100%.
type Behaviour struct {
	Head      Head
	Statement Statement      // Liquidity or RateRisk
	Currency  money.Currency // empty for all that have no entry of their own
	Shares    []BehaviourShare
	Approval  string
}

// BehaviourShare is one row of the Behaviour table.
type BehaviourShare struct {
	Bucket  string // a bucket id or one of the words below; the slotting rules check it against their ladder
	Percent money.Rate
	At      finding.Place // of the bucket
}

// What a Behaviour row can name besides a bucket.
const (
	NonSensitive = "non_sensitive"
	NeverDrawn   = "none"     // the share of a commitment that is not expected to be drawn
	Renewed      = "renewed"  // the share of a liability that is rolled over when it matures, and so stays beyond a year
	AsContracted = "contract" // the share that keeps its usual slotting; the others then leave early
)

// LedgerBalance is the general ledger's total for a head, against which the positions are reconciled.
type LedgerBalance struct {
	Head     Head
	Currency money.Currency
	Amount   money.Amount
	At       finding.Place
}

// Settings are the Settings table with the caller's overrides. Choices that are not given hold their defaults.
type Settings struct {
	Institution string
	Regime      string // as typed, in lower case with hyphens; the engine checks it
	AsOf        calendar.Date
	Unit        money.Unit
	Decimals    int
	MDGDecimals int
	Shocks      []int // the user's own, in basis points

	// List describes every setting that the book may have, as its regime declares them.
	List []Setting

	// Amounts holds the amounts that were given, in rupees: net_worth, crr_required and so on.
	Amounts map[Key]money.Amount
	// Figures holds the plain numbers that were given, which the unit does not scale.
	Figures map[Key]decimal.Decimal
	// Words holds every choice and text, by key.
	Words map[Key]string

	DTLHeads  []Head                    // the liabilities whose profile CRR and SLR follow
	Midpoints map[string]calendar.Tenor // by bucket id, where the book departs from the ladder's own

	// Places says where each setting that was given stands. An override has the zero Place.
	Places map[Key]finding.Place
}

// Key names a setting.
type Key string

// The settings that shared code reads. A regime declares those of them that it has and GeneralSettings lacks.
const (
	KeyInstitution        Key = "institution"
	KeyRegime             Key = "regime"
	KeyAsOf               Key = "as_of"
	KeyUnit               Key = "unit"
	KeyDecimals           Key = "decimals"
	KeyNetWorth           Key = "net_worth"
	KeyCRRRequired        Key = "crr_required"
	KeySLRRequired        Key = "slr_required"
	KeyDTLHeads           Key = "dtl_heads"
	KeyDurationMethod     Key = "duration_method"
	KeyShocks             Key = "shocks"
	KeyBucketEdge         Key = "bucket_edge"
	KeyMidpoints          Key = "midpoints"
	KeyMDGDecimals        Key = "mdg_decimals"
	KeyEarningsMethod     Key = "ear_method"
	KeyFloatingInterest   Key = "floating_interest"
	KeyOtherProducts      Key = "other_products"
	KeyFinancingNote      Key = "financing_note"
	KeyParentEntity       Key = "parent_entity"
	KeyMarchNetWorth      Key = "march_net_worth"
	KeyMarchCRAR          Key = "march_crar"
	KeyCreditEquivalent   Key = "credit_equivalent"
	KeyVehicles           Key = "structured_vehicles"
	KeyOverdueLiabilities Key = "overdue_liabilities"
	KeyOverdueAssets      Key = "overdue_assets"
	KeyFutureInterest     Key = "future_interest"
	KeySignificantShare   Key = "significant_share"
	KeyLiquiditySetUp     Key = "liquidity_set_up"
	KeyAssetOptions       Key = "asset_options"
)

// The settings of the forecast and of Value at Risk.
const (
	KeyForecastMonths   Key = "forecast_months"
	KeyForecastBook     Key = "forecast_book"
	KeyForecastRenewals Key = "forecast_renewals"
	KeyForecastRetained Key = "forecast_retained"
	KeyForecastCurve    Key = "forecast_curve"
	KeyVaRConfidence    Key = "var_confidence"
	KeyVaRDays          Key = "var_days"
	KeyVaRHorizon       Key = "var_horizon"
)

// The settings that say how the book is read.
const (
	KeyReading        Key = "reading"
	KeyPositionSheets Key = "position_sheets"
	KeySkipSheets     Key = "skip_sheets"
	KeyDateOrder      Key = "date_order"
	KeyDecimalMark    Key = "decimal_mark"
	KeyRatesBelowOne  Key = "rates_below_one"
	KeySign           Key = "sign"
	KeyWrongSide      Key = "wrong_side"
	KeyDuplicateIDs   Key = "duplicate_ids"
	KeyTotalRows      Key = "total_rows"
)
