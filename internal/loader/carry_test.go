package loader

import (
	"reflect"
	"slices"
	"testing"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
)

type carriedTexts struct{ positions []book.Position }

func (c *carriedTexts) Add(p *book.Position) { c.positions = append(c.positions, p.Clone()) }

func TestColumnsThatAreAskedForComeWithEachPosition(t *testing.T) {
	src := table.NewSource("book",
		table.OfText("Loans", [][]string{{"id", "head", "amount", "Sector Code", "overdue_interest"}, {"L1", "term_loans", "100", " Agri ", "5"}, {"L2", "cash_credit", "-7", "MSME"}}),
		table.OfText("Deposits", [][]string{{"id", "head", "amount"}, {"D1", "term_deposits", "50"}}))
	var found finding.List
	b, err := Open(t.Context(), src, map[string]string{"regime": "bank", "as_of": "2026-03-31"}, &found)
	if err != nil {
		t.Fatal(err)
	}
	if got := b.Carry("Region", "sector_code", "ID", "Sector code"); !slices.Equal(got, []int{-1, 0, 1, 0}) {
		t.Errorf("places %v", got)
	}
	sinks, err := Scan(t.Context(), b, 1, func() *carriedTexts { return new(carriedTexts) }, &found)
	if err != nil {
		t.Fatal(err)
	}
	var got [][]string
	for _, p := range sinks[0].positions {
		got = append(got, p.Carried)
	}
	// L1's overdue interest is a position of its own, and L2 moves to the other side.
	if want := [][]string{{"Agri", "L1"}, {"Agri", "L1"}, {"MSME", "L2"}, {"", "D1"}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
