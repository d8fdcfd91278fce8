package cashflow

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"testing"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/testenv"
)

type record map[string]string

func (r record) number(name string) float64 {
	f, _ := strconv.ParseFloat(r[name], 64)
	return f
}

func (r record) count() DayCount { return DayCount(r.number("basis") + 1) }

func (r record) bond() Bond {
	return Bond{
		Settlement: calendar.MustParse(r["settlement"]), Maturity: calendar.MustParse(r["maturity"]),
		Coupon: r.number("coupon"), Yield: r.number("yield"), Frequency: int(r.number("frequency")), DayCount: r.count(),
	}
}

func records(t *testing.T, path ...string) []record {
	file, err := os.Open(testenv.Shared(t, path...))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	lines, err := csv.NewReader(file).ReadAll()
	if err != nil || len(lines) < 2 {
		t.Fatalf("%d lines, %v", len(lines), err)
	}
	var all []record
	for _, line := range lines[1:] {
		r := record{}
		for i, name := range lines[0] {
			r[name] = line[i]
		}
		all = append(all, r)
	}
	return all
}

// The results were recorded from Excel 2010 by the ExcelFinancialFunctions project.
func TestEveryResultRecordedFromExcel(t *testing.T) {
	near := func(r record, got float64) bool {
		return math.Abs(got-r.number("expected")) <= 1e-9*max(1, math.Abs(r.number("expected")))
	}
	for name, matches := range map[string]func(record) bool{
		"mduration": func(r record) bool { return near(r, r.bond().ModifiedDuration()) },
		"price":     func(r record) bool { return near(r, r.bond().Price(r.number("redemption"))) },
		"couppcd":   func(r record) bool { previous, _, _ := r.bond().Coupons(); return previous.String() == r["expected"] },
		"coupncd":   func(r record) bool { _, next, _ := r.bond().Coupons(); return next.String() == r["expected"] },
		"coupnum":   func(r record) bool { _, _, n := r.bond().Coupons(); return near(r, float64(n)) },
		"yearfrac": func(r record) bool {
			num, den := r.count().Years(calendar.MustParse(r["start"]), calendar.MustParse(r["end"]))
			return near(r, float64(num)/float64(den))
		},
	} {
		t.Run(name, func(t *testing.T) {
			all, wrong := records(t, "reference", "excel-functions", name+".csv"), 0
			for _, r := range all {
				if !matches(r) {
					if wrong++; wrong <= 5 {
						t.Errorf("differs from Excel: %v", r)
					}
				}
			}
			t.Logf("%d of %d match", len(all)-wrong, len(all))
		})
	}
}

func TestAuctionPricesOfGovernmentSecurities(t *testing.T) {
	for _, r := range records(t, "reference", "gsec-auctions.csv") {
		bond := r.bond()
		bond.Coupon, bond.Yield, bond.Frequency, bond.DayCount = r.number("coupon")/100, r.number("cutoff_yield")/100, 2, NoDayCount
		if got := bond.Price(100); math.Abs(got-r.number("cutoff_price")) > 0.001 {
			t.Errorf("%s: price %.4f, want %s", r["security"], got, r["cutoff_price"])
		}
	}
}

// Microsoft's help pages work these two through.
func TestExcelsOwnExamples(t *testing.T) {
	day := calendar.MustParse
	if got := (Bond{day("2008-01-01"), day("2016-01-01"), 0.08, 0.09, 2, ActualActual}).ModifiedDuration(); math.Abs(got-5.736) > 5e-4 {
		t.Errorf("MDURATION is %v, want 5.736", got)
	}
	if got := (Bond{day("2008-02-15"), day("2017-11-15"), 0.0575, 0.065, 2, Thirty360US}).Price(100); math.Abs(got-94.63) > 5e-3 {
		t.Errorf("PRICE is %v, want 94.63", got)
	}
}
