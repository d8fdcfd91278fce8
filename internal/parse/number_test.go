package parse

import (
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/testenv"
)

func describe(f Figure) string {
	text := f.Decimal().String()
	for _, mark := range []struct {
		is   bool
		word string
	}{{f.Percent, "%"}, {f.Debit, "debit"}, {f.Credit, "credit"}, {f.Currency != "", string(f.Currency)}, {f.Unit != 0, f.Unit.String()}} {
		if mark.is {
			text += " " + mark.word
		}
	}
	return text
}

var numbers = map[string]string{
	"1,23,45,678.90": "12345678.9", "12,345,678.90": "12345678.9", "1234,56,78,901": "12345678901", "1 234 567": "1234567",
	"\u00a0₹\u00a01,23,456 ": "123456 INR", "Rs.500/-": "500 INR", "Rs. 1,000.50": "1000.5 INR", "Rs.5": "5 INR", "500 inr": "500 INR",
	"$12": "12 USD", "(1,200.00)": "-1200", "(₹ 5)": "-5 INR", "₹ (5)": "-5 INR", "1200-": "-1200", "−7": "-7", "+7": "7", "-.5": "-0.5",
	"950 Dr": "950 debit", "950CR.": "950 credit", "950 (Dr)": "950 debit", "Cr 950": "950 credit",
	"7.18%": "7.18 %", "7.18 % p.a.": "7.18 %", "1.5E-3": "0.0015", "1.2e+07": "12000000", "5.": "5", "１２３．５": "123.5", "१२३": "123",
	"2.5 crore": "2.5 crore", "Rs 3 lacs": "3 INR lakh", `="0012"`: "12", "'45": "45", "7.1799999999999997": "7.1799999999999997",
}

func TestNumbersAreReadAsPeopleWriteThem(t *testing.T) {
	for text, want := range numbers {
		if f, ok := Number(Clean(text), Point); !ok || describe(f) != want {
			t.Errorf("%q: got %s, %v; want %s", text, describe(f), ok, want)
		}
	}
	for text, want := range map[string]string{"12,5": "12.5", "1.234,5": "1234.5", "1\u202f234,5": "1234.5", "1.234": "1234"} {
		if f, ok := Number(Clean(text), Comma); !ok || describe(f) != want {
			t.Errorf("%q with a decimal comma: got %s, %v; want %s", text, describe(f), ok, want)
		}
	}
}

func TestWhatIsNotPlainlyANumberIsRefused(t *testing.T) {
	for _, text := range []string{"", "-", ".", "NaN", "inf", "12,5", "12,50", "0,125", "1,2,345", "1234,567", "1.2.3", "1,234 567", "1 2", "about 5", "5 kg",
		"--5", "-5-", "(5", "(-5)", "-5 Dr", "5 Dr Cr", "5%%", "₹5%", "1e", "1e999", "0x10", "1_000", "05/04/2026", "5-7", "$5 EUR", "1.5,000", "10²", "5½"} {
		if f, ok := Number(Clean(text), Point); ok {
			t.Errorf("%q read as %s", text, describe(f))
		}
	}
}

func TestScalingRoundsHalfAwayFromZeroAndNeverWraps(t *testing.T) {
	for text, want := range map[string]int64{"1.005": 101, "-1.005": -101, "1.00499": 100, "1e16": 1e18, "1e-30": 0, "12345678.899999999": 1234567890} {
		f, _ := Number(text, Point)
		if got, ok := f.Scaled(2); !ok || got != want {
			t.Errorf("%s: got %d, %v; want %d", text, got, ok, want)
		}
	}
	for _, text := range []string{"10000000000000000.01", "184467440737095516.16", "1e300"} {
		f, _ := Number(text, Point)
		if got, ok := f.Scaled(2); ok {
			t.Errorf("%s fits as %d", text, got)
		}
	}
}

func TestEveryAmountIsReadBackFromItsPrintedForm(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		paise := rapid.Int64Range(-int64(money.Max), int64(money.Max)).Draw(t, "paise")
		f, ok := Number(money.Amount(paise).String(), Point)
		if got, fits := f.Scaled(2); !ok || !fits || got != paise {
			t.Fatalf("got %d", got)
		}
	})
}

// Whatever both read, Number agrees with the decimal library.
func FuzzNumber(f *testing.F) {
	for text := range numbers {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		text = Clean(text)
		Number(text, Comma)
		figure, ok := Number(text, Point)
		scaled, fits := figure.Scaled(2)
		if bare, isBare := Bare(text, 2); isBare && (!ok || !fits || bare != scaled) {
			t.Fatalf("%q is %d bare, but %d in full", text, bare, scaled)
		}
		if !ok {
			return
		}
		if fits && !figure.Decimal().Round(2).Equal(decimal.New(scaled, -2)) {
			t.Fatalf("%q is %s, but scales to %d", text, figure.Decimal(), scaled)
		}
		if _, err := strconv.ParseFloat(text, 64); err == nil && len(strings.TrimLeft(text, "+-0")) < 19 {
			if want, err := decimal.NewFromString(text); err == nil && !want.Equal(figure.Decimal()) {
				t.Fatalf("%q read as %s", text, figure.Decimal())
			}
		}
	})
}

func TestARupeeSignThatWasSpoiltInSavingIsStillOne(t *testing.T) {
	for _, text := range []string{"? 1,500", "?1,500", "â‚¹ 1,500", "`1500"} {
		if f, ok := Number(Clean(text), Point); !ok || f.Digits != 1500 || f.Currency != "INR" {
			t.Errorf("%q: got %+v, %v", text, f, ok)
		}
	}
	for _, text := range []string{"1500?", "??1500", "1?500"} {
		if f, ok := Number(text, Point); ok {
			t.Errorf("%q read as %+v", text, f)
		}
	}
}
