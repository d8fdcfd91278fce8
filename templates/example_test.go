package templates_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/templates"
)

// tables is a small book, in crore. With deposits of 900, it balances.
func tables(deposits string) map[string][][]string {
	return map[string][][]string{
		"Settings": {{"key", "value"}, {"institution", "Example Bank"}, {"regime", "bank"}, {"as_of", "2026-03-31"}, {"unit", "crore"}},
		"Positions": {
			{"head", "amount", "maturity_date"},
			{"equity_capital", "100"},
			{"term_deposits", deposits, "2027-09-30"},
			{"cash", "80"},
			{"term_loans", "920", "2029-06-30"},
		},
	}
}

func ExampleFill() {
	var template, returns bytes.Buffer // a template is more often an *os.File
	if err := templates.WriteBlank(&template, "bank"); err != nil {
		log.Fatal(err)
	}
	book := engine.Tables(tables("900"))
	filled, err := templates.Fill(context.Background(), &returns, &template, book, templates.FillOptions{Forms: []string{"sls-inr"}})
	if err != nil {
		log.Fatal(err)
	}
	if filled.Failed() {
		log.Fatal(filled.Findings)
	}
	for _, form := range filled.Forms {
		fmt.Printf("%s is filled in %s %s\n", form.ID, form.Currency, form.Unit)
	}
	// Output:
	// sls-inr is filled in INR crore
}

func ExampleValidate() {
	ctx := context.Background()
	result, err := engine.Compute(ctx, engine.Tables(tables("900")), engine.Options{Forms: []string{"sls-inr"}})
	if err != nil {
		log.Fatal(err)
	}
	var returns bytes.Buffer
	if err := templates.WriteReport(&returns, result); err != nil {
		log.Fatal(err)
	}

	// The book has since been corrected, so the returns no longer agree with it.
	verdict, err := templates.Validate(ctx, &returns, templates.ValidateOptions{Book: engine.Tables(tables("950"))})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(verdict.Institution, "as on", verdict.AsOf)
	fmt.Println("failed:", verdict.Failed(), verdict.Findings[0].Code)
	// Output:
	// Example Bank as on 2026-03-31
	// failed: true book.differs
}

func ExampleSigner() {
	ctx := context.Background()
	private, public, err := templates.NewKey()
	if err != nil {
		log.Fatal(err)
	}
	result, err := engine.Compute(ctx, engine.Tables(tables("900")), engine.Options{Forms: []string{"sls-inr"}})
	if err != nil {
		log.Fatal(err)
	}
	var returns bytes.Buffer
	signer := &templates.Signer{Key: private, Name: "Treasury"}
	if err := signer.WriteReport(ctx, &returns, result); err != nil {
		log.Fatal(err)
	}
	verdict, err := templates.Validate(ctx, &returns, templates.ValidateOptions{Keys: [][]byte{public}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("sealed by", verdict.SealedBy)
	// Output:
	// sealed by Treasury
}
