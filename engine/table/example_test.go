package table_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"log"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
)

// deposits stands for a query. It gives deposits of ₹1 lakh that fall due on 5 April 2026, and then the error, if any.
func deposits(count int, end error) func(context.Context) iter.Seq2[table.Row, error] {
	text := func(s string) table.Cell { return table.Cell{Kind: table.Text, Text: s} }
	return func(context.Context) iter.Seq2[table.Row, error] {
		return func(yield func(table.Row, error) bool) {
			cells := []table.Cell{text("id"), text("head"), text("amount"), text("maturity_date")}
			for i := 1; yield(table.Row{Cells: cells}, nil); i++ {
				if i > count {
					if end != nil {
						yield(table.Row{}, end)
					}
					return
				}
				cells[0], cells[1], cells[3] = text("TD"+strconv.Itoa(i)), text("term_deposits"), text("2026-04-05")
				cells[2] = table.Cell{Kind: table.Number, Text: "100000"}
			}
		}
	}
}

var liquidity = engine.Options{Forms: []string{"sls-inr"}, Settings: map[string]string{"regime": "bank", "as_of": "2026-03-31"}}

// Ten thousand deposits of ₹1 lakh are ₹100 crore.
func ExampleStreamed() {
	book := table.NewSource("core banking", table.Streamed("Positions", deposits(10_000, nil)))
	result, err := engine.Compute(context.Background(), book, liquidity)
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range result.Statements[0].Rows {
		if row.ID == "total_outflows" {
			fmt.Println(row.Cells["7d"])
		}
	}
	// Output: 100.00
}

func TestAStreamThatBreaksOffIsNeverAShortBook(t *testing.T) {
	lost := errors.New("connection lost")
	for _, count := range []int{3, 10_000} {
		book := table.NewSource("core banking", table.Streamed("Positions", deposits(count, lost)))
		if _, err := engine.Compute(t.Context(), book, liquidity); !errors.Is(err, lost) {
			t.Errorf("after %d rows: got %v, want %v", count, err, lost)
		}
	}
}

func TestRowsThatWouldBeLostAreAnError(t *testing.T) {
	header := []table.Cell{{Kind: table.Text, Text: "head"}, {Kind: table.Text, Text: "amount"}}
	cash := []table.Cell{{Kind: table.Text, Text: "cash"}, {Kind: table.Number, Text: "5"}}
	var passes atomic.Int64
	for want, sheet := range map[string]*table.Sheet{
		"comes after": table.InMemory("Positions", []table.Row{{Number: 0, Cells: header}, {Number: 1, Cells: cash}}),
		"no Kind":     table.InMemory("Positions", []table.Row{{Cells: header}, {Cells: cash}, {Cells: []table.Cell{{Text: "cash"}, {Text: "5"}}}}),
		"no Blocks":   {Name: "Positions"},
		"other rows": table.Streamed("Positions", func(ctx context.Context) iter.Seq2[table.Row, error] {
			return deposits(200-int(passes.Add(1)), nil)(ctx)
		}),
	} {
		if _, err := engine.Compute(t.Context(), table.NewSource("book", sheet), liquidity); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
