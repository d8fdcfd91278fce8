package returns_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/returns"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func figuresOf(r *returns.Returns) (all [][][]decimal.NullDecimal) {
	for _, s := range r.Filled {
		all = append(all, s.Figures)
	}
	return all
}

func TestASavedResultGivesTheSameFiguresAsTheComputedOne(t *testing.T) {
	for _, regime := range catalog.IDs() {
		result, saved := booktest.Sample(t, regime, 125, 1).Returns(t, booktest.Only("shocks=150")), new(engine.Result)
		if err := json.Unmarshal(must(json.Marshal(result)), saved); err != nil {
			t.Fatal(err)
		}
		own, decoded := must(returns.Of(result, 50)), must(returns.Of(saved, 50))
		if own.Settings == nil || decoded.Settings != nil {
			t.Errorf("%s: only the computed result has the book's settings, but they are %v and %v", regime, own.Settings, decoded.Settings)
		}
		if diff := cmp.Diff(figuresOf(own), figuresOf(decoded)); diff != "" {
			t.Errorf("%s: %s", regime, diff)
		}
	}
}

func TestAnEditToAResultIsFollowed(t *testing.T) {
	result := booktest.New("bank", "equity_capital 100", "cash 100").Returns(t, booktest.Only("sls-inr"))
	cells := booktest.Cells(t, result, "sls-inr/INR", "total_inflows")
	cells["1d"] = "7.25"
	if got := must(returns.Of(result)).Filled[0].At("total_inflows", "1d"); got.String() != "7.25" {
		t.Errorf("got %s, want the edited 7.25", got)
	}
	cells["1d"] = "seven"
	if _, err := returns.Of(result); err == nil {
		t.Error("a word was taken for a figure")
	}
}

func TestABookThatIsOpenedOnceComputesAsTheEngineDoes(t *testing.T) {
	good := booktest.Sample(t, "bank", 125, 1)
	for _, b := range []booktest.Book{good, good.With("FX", "currency,rate", "USD,much")} {
		opened := must(returns.Open(t.Context(), engine.Tables(b), nil))
		for _, decimals := range []int{4, 2} {
			opts := booktest.Only("sls-inr", "tga", fmt.Sprint("decimals=", decimals))
			opts.ReturnsOnly = true
			if diff := cmp.Diff(b.Compute(t, opts), must(opened.Compute(t.Context(), opts.Forms, decimals, 0))); diff != "" {
				t.Errorf("to %d places: %s", decimals, diff)
			}
		}
	}
}
