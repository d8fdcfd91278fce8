package engine_test

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/slot"
	"github.com/rbialm/rbialm/internal/testenv"
)

// rupeesFor holds newBook's exchange rates.
var rupeesFor = map[string]int64{"INR": 1, "USD": 80, "GBP": 100, "EUR": 90, "CHF": 110}

// drawn is a generated position, with what a test needs to add it up for itself. Amounts are in whole units.
type drawn struct {
	text                      string
	head                      book.Head
	currency                  string
	net                       decimal.Decimal
	child, inTheGroup, abroad bool
	ended                     bool // a line of credit that can no longer be drawn
}

func (d drawn) rupees() decimal.Decimal { return d.net.Mul(decimal.NewFromInt(rupeesFor[d.currency])) }

// drawPositions makes a book of any of a regime's heads, in any currency and entity. A plain one has no
// derivatives and no interest, so that its statements hold its amounts and nothing else.
func drawPositions(t *rapid.T, regime string, plain bool) []drawn {
	rules := slices.DeleteFunc(slices.Clone(catalog.Find(regime, form.Standard).Rules.Heads), func(r slot.Rule) bool { return plain && r.Head.Derivative() })
	one := rapid.Custom(func(t *rapid.T) drawn {
		pick := func(words ...string) string { return rapid.SampledFrom(words).Draw(t, "") }
		day := func(first, last int) calendar.Date {
			return calendar.MustParse("2026-03-31").AddDays(rapid.IntRange(first, last).Draw(t, ""))
		}
		d := drawn{head: rules[rapid.Uint32().Draw(t, "")%uint32(len(rules))].Head, currency: pick("INR", "INR", "INR", "USD", "GBP", "CHF")}
		paise := rapid.Int64Range(1, 1e13).Draw(t, "")
		d.net = decimal.New(paise, -2)
		terms := []string{"yield=7.3", "frequency=" + pick("1", "2", "4", "12"), "rate=" + pick("0", "6.5", "11.35")}
		if plain {
			terms[2] = "rate=0"
		}
		switch nature := d.head.Nature(); {
		case d.head.Derivative():
			side := pick("long", "short")
			if d.head == book.InterestRateSwap {
				side = pick("pay_fixed", "receive_fixed")
			}
			if nature == book.CurrencyContract {
				d.currency = pick("USD", "GBP")
				terms = append(terms, "counter_currency="+pick("INR", "EUR"), "counter_amount="+pick("12345.67", "900000001.01"))
			}
			terms = append(terms, "side="+side, "counter_rate=5.9", "spot_rate=1.25", "delta="+pick("0.37", "-0.8"), fmt.Sprintf("start=%s reset=%s due=%s", day(1, 90), day(1, 180), day(91, 4000)))
		case nature == book.Asset:
			provision := decimal.New(paise/7*rapid.Int64Range(0, 7).Draw(t, ""), -2)
			class := pick("standard", "standard", "standard", "substandard", "loss")
			if d.head == book.NPAs {
				class = "doubtful"
			}
			terms = append(terms, "provision="+provision.String(), "class="+class, "book="+pick("banking", "htm", "hft"), "defeasance_days=9")
			d.net = d.net.Sub(provision)
			fallthrough
		default:
			due := day(-90, 7000)
			d.ended = due <= calendar.MustParse("2026-03-31") && (d.head == book.CreditLinesReceived || d.head == book.ExportRefinance)
			terms = append(terms, fmt.Sprint("due=", due), "repayment="+pick("bullet", "annuity", "equal_principal", "cumulative", "zero"),
				pick("", fmt.Sprint("reset=", day(-5, 400))), pick("", "", fmt.Sprint("option=", day(1, 2000))))
		}
		owner := pick("", "", "", "entity=Child", "intra_group=yes", "entity=Child intra_group=yes")
		if d.currency == "USD" && pick("India", "abroad") == "abroad" {
			owner, d.abroad = owner+" branch_country="+pick("GB", "SG"), true
		}
		d.child, d.inTheGroup = strings.Contains(owner, "Child"), strings.Contains(owner, "intra")
		d.text = fmt.Sprintf("%s %s currency=%s %s %s", d.head, decimal.New(paise, -2), d.currency, strings.Join(terms, " "), owner)
		return d
	})
	return append(rapid.SliceOfN(one, 1, 40).Draw(t, "positions"), drawn{text: "cash 1", head: book.Cash, currency: "INR", net: decimal.NewFromInt(1)})
}

// everyForm computes every form of a generated book, with paise showing.
func everyForm(t *rapid.T, regime string, positions []drawn, words ...string) *engine.Result {
	var lines []string
	for _, d := range positions {
		lines = append(lines, d.text)
	}
	ids := catalog.Find(regime, form.Standard).FormIDs()
	return booktest.New(regime, lines...).Returns(t, booktest.Only(slices.Concat(ids, []string{"unit=rupees", "decimals=9"}, words)...))
}

// totalOf adds a row's total over the copies of a form, in whole units of the currency that they are in.
func totalOf(t *rapid.T, result *engine.Result, formID, currency, row string) (total decimal.Decimal) {
	for _, s := range result.Statements {
		if s.Form == formID && (currency == "" || s.Currency == currency) {
			total = total.Add(booktest.Figure(t, result, s.Form+"/"+string(form.CopyName(s.Currency, s.Country)), row, "total").Shift(map[string]int32{"crore": 7, "million": 6, "lakh": 5}[s.Unit]))
		}
	}
	return total
}

// owed adds up what one side of a form must hold of plain positions: by currency, or all in rupees under "".
func owed(rules *slot.Rules, f *form.Form, side slot.Side, positions []drawn) map[string]decimal.Decimal {
	want := map[string]decimal.Decimal{}
	for _, d := range positions {
		switch foreign := d.currency != "INR"; {
		case slot.SideOf(d.head) != side, d.ended, rules.Find(d.head).Treatment(f.Statement).LeavesOut():
		case f.Scope.Group && d.inTheGroup, !f.Scope.Group && d.child:
		case f.Statement == book.Liquidity && !f.Scope.Group && f.PerCountry() != (d.abroad && rules.OverseasBranches):
		case f.Durations && (d.head == book.EquityCapital || d.head == book.Reserves):
		case f.InForeignMoney() && foreign:
			want[d.currency] = want[d.currency].Add(d.net)
		case f.Scope.Currencies != form.EachForeign && (!foreign || f.Scope.Currencies != form.RupeesOnly):
			want[""] = want[""].Add(d.rupees())
		}
	}
	return want
}

func TestEachStatementHoldsTheBookToThePaisa(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		r := catalog.Find(rapid.SampledFrom(catalog.IDs()).Draw(t, "regime"), form.Standard)
		positions := drawPositions(t, r.ID, true)
		result := everyForm(t, r.ID, positions, "crr_required=5000000.01", "slr_required=70000000.03", "duration_method="+rapid.SampledFrom([]string{"contract", "bucket"}).Draw(t, "method"))
		for _, f := range r.Forms {
			for side := slot.Out; side <= slot.In && f.SideTotal(side) >= 0; side++ {
				for currency, amount := range owed(r.Rules, f, side, positions) {
					if got := totalOf(t, result, f.ID, currency, f.Rows[f.SideTotal(side)].ID); !got.Equal(amount) {
						t.Errorf("%s %s, side %d, holds %s, want %s", f.ID, currency, side, got, amount)
					}
				}
			}
		}
	})
}

// With derivatives and interest, nothing is lost if two books together hold what they do apart.
func TestStatementsOfTwoBooksAddUp(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		r := catalog.Find(rapid.SampledFrom(catalog.IDs()).Draw(t, "regime"), form.Standard)
		a, b := drawPositions(t, r.ID, false), drawPositions(t, r.ID, false)
		first, second, both := everyForm(t, r.ID, a), everyForm(t, r.ID, b), everyForm(t, r.ID, slices.Concat(a, b))
		for _, f := range r.Forms {
			for _, row := range f.Rows {
				if row.Kind != form.Entry || f.Column("total") < 0 {
					continue
				}
				apart := totalOf(t, first, f.ID, "", row.ID).Add(totalOf(t, second, f.ID, "", row.ID))
				if together := totalOf(t, both, f.ID, "", row.ID); !together.Equal(apart) {
					t.Errorf("%s %s holds %s together and %s apart", f.ID, row.ID, together, apart)
				}
			}
		}
	})
}

func TestPartA3IsPartA1AndTheAdjustedForeignFlows(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		regime := rapid.SampledFrom(banks).Draw(t, "regime")
		result := everyForm(t, regime, drawPositions(t, regime, false))
		for row, scale := range map[string]string{"total_outflows": "1.08", "total_inflows": "0.92"} {
			for _, bucket := range catalog.Find(regime, form.Standard).Rules.Ladders[book.Liquidity] {
				var foreign decimal.Decimal
				for _, s := range result.Statements {
					if s.Form == "sls-fx" { // ten million make a crore
						foreign = foreign.Add(booktest.Figure(t, result, "sls-fx/"+s.Currency, row, bucket.ID).Mul(decimal.New(rupeesFor[s.Currency], -1)))
					}
				}
				want := booktest.Figure(t, result, "sls-inr/INR", row, bucket.ID).Add(foreign.Mul(decimal.RequireFromString(scale)).Round(9))
				if got := booktest.Figure(t, result, "sls-combined/INR", row, bucket.ID); !got.Equal(want) {
					t.Errorf("%s %s is %s, want %s", row, bucket.ID, got, want)
				}
			}
		}
	})
}

// figuresOf drops what rightly depends on the order of the rows: the hash, and the cells that findings and notes name.
func figuresOf(result *engine.Result) engine.Result {
	figures := *result
	figures.Input, figures.Findings, figures.Reports = engine.Input{}, nil, slices.Clone(result.Reports)
	for i := range figures.Reports {
		figures.Reports[i].Notes = nil
	}
	return figures
}

func TestTheOrderOfRowsChangesNothing(t *testing.T) {
	booktest.Property(t, 15, func(t *rapid.T) {
		regime := rapid.SampledFrom(catalog.IDs()).Draw(t, "regime")
		positions := drawPositions(t, regime, false)
		settings := []string{"crr_required=5000000.01", "slr_required=70000000.03", "duration_method=" + rapid.SampledFrom([]string{"contract", "bucket"}).Draw(t, "method")}
		want, got := everyForm(t, regime, positions, settings...), everyForm(t, regime, rapid.Permutation(positions).Draw(t, "order"), settings...)
		if !reflect.DeepEqual(figuresOf(want), figuresOf(got)) {
			t.Errorf("%s", cmp.Diff(figuresOf(want), figuresOf(got)))
		}
	})
}

func TestTheNumberOfWorkersChangesNothing(t *testing.T) {
	for _, regime := range catalog.IDs()[:testenv.Size(1, len(catalog.IDs()))] {
		b, opts := booktest.Sample(t, regime, testenv.Size(4500, 9000), 3), booktest.Only("decimals=9")
		opts.Workers = 1
		want := figuresOf(b.Returns(t, opts))
		for _, opts.Workers = range []int{2, 7} {
			rows := b["Positions"][1:]
			rand.New(rand.NewPCG(1, 2)).Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			if got := figuresOf(b.Returns(t, opts)); !reflect.DeepEqual(want, got) {
				t.Errorf("%s on %d workers: %s", regime, opts.Workers, cmp.Diff(want, got))
			}
		}
	}
}

// A stress test hears each payment, so they are listed. Without one, a level loan is summed by bucket.
func TestLoansGiveTheSameFiguresSummedOrListed(t *testing.T) {
	booktest.Property(t, 20, func(t *rapid.T) {
		day := func(from, to int) calendar.Date {
			return calendar.MustParse("2026-03-31").AddDays(rapid.IntRange(from, to).Draw(t, "days"))
		}
		lines := []string{"cash 1"}
		for range 12 {
			line := fmt.Sprintf("%s %d.37 repayment=annuity frequency=%s rate=%d.35 yield=9 due=%s", rapid.SampledFrom([]string{"term_loans", "term_loans", "term_borrowings", "term_deposits"}).Draw(t, "head"),
				rapid.IntRange(5000, 9e6).Draw(t, "amount"), rapid.SampledFrom([]string{"12", "12", "4", "weekly"}).Draw(t, "frequency"), rapid.IntRange(1, 24).Draw(t, "rate"), day(40, 7000))
			more := []string{"", " reset=" + day(1, 400).String(), " start=" + day(-40, 30).String(), " put_date=" + day(1, 900).String(), " instalment=90000"}
			if strings.HasPrefix(line, "term_loans") {
				more = append(more, " provision=1234.56", " overdue_principal=1000 days_past_due=20", " encumbered=yes")
			}
			lines = append(lines, line+rapid.SampledFrom(more).Draw(t, "terms"))
		}
		b := booktest.New("bank", lines...)
		opts := booktest.Only("sls-inr", "tga", "mdg", "coupon-yield", "unit=rupees", "decimals=9", "mdg_decimals=6", "duration_method="+rapid.SampledFrom([]string{"contract", "bucket"}).Draw(t, "method"))
		summed, listed := b.Returns(t, opts), b.WithStress("run,run_off,term_deposits,10,7d,").Returns(t, opts)
		if diff := cmp.Diff(listed.Statements, summed.Statements); diff != "" || len(listed.Reports) <= len(summed.Reports) {
			t.Fatalf("%d reports with stress, and %d without (-listed +summed)\n%s", len(listed.Reports), len(summed.Reports), diff)
		}
	})
}
