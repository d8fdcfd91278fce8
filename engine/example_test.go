package engine_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"github.com/rbialm/rbialm/engine"
)

func ExampleOpen() {
	ctx := context.Background()
	book, closeBook, err := engine.Open(ctx, "testdata/book", engine.OpenOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Compute(ctx, book, engine.Options{Forms: []string{"sls-inr"}})
	if err := errors.Join(err, closeBook()); err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Input.Positions, "positions as on", result.AsOf)
	// Output: 4 positions as on 2026-03-31
}

func ExampleOpenBytes() {
	ctx := context.Background()
	book, err := engine.OpenBytes(ctx, []engine.File{
		{Name: "Settings.csv", Content: []byte("key,value\nregime,bank\nas_of,2026-03-31\nunit,crore\n")},
		{Name: "Positions.csv", Content: []byte("head,amount\nequity_capital,100\n")},
		{Name: "branches.csv", Content: []byte("head,amount\ncash,100\n"), Positions: true},
	}, engine.OpenOptions{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Compute(ctx, book, engine.Options{Forms: []string{"sls-inr"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Input.Positions, "positions")
	// Output: 2 positions
}

func ExampleFindingOf() {
	_, _, err := engine.Open(context.Background(), "no-such-book.xlsx", engine.OpenOptions{})
	if f, ok := engine.FindingOf(err); ok {
		fmt.Println(f.Severity, f.Code)
	}
	// Output: error file.unreadable
}

func ExampleCompute() {
	book := engine.Tables(map[string][][]string{
		"Settings": {{"key", "value"}, {"regime", "bank"}, {"as_of", "2026-03-31"}, {"unit", "crore"}},
		"Positions": {
			{"head", "amount", "maturity_date"},
			{"equity_capital", "100"},
			{"savings_deposits", "900"}, // a tenth is volatile, and due on Day 1
			{"cash", "80"},
			{"term_loans", "920", "2029-06-30"},
		},
	})
	result, err := engine.Compute(context.Background(), book, engine.Options{Forms: []string{"sls-inr"}})
	if err != nil {
		log.Fatal(err)
	}
	if result.Failed() {
		log.Fatal(result.Findings)
	}
	for _, row := range result.Statements[0].Rows {
		if row.ID == "mismatch" {
			fmt.Println("Day 1 mismatch:", row.Cells["1d"])
		}
	}
	limit := result.Limits[0]
	fmt.Printf("%s%% of outflows against a limit of %s%%: ₹%s crore short\n", limit.Value, limit.Limit, limit.Shortfall)
	// Output:
	// Day 1 mismatch: -10.00
	// 11.11% of outflows against a limit of 5%: ₹5.50 crore short
}
