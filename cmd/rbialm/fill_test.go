package main

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/templates"
)

// The template is macro-enabled, and its one sheet for the Traditional Gap names no currency.
func TestASheetForAnyCurrencyGivesAFileForEach(t *testing.T) {
	t.Chdir(t.TempDir())
	ok := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var blank bytes.Buffer
	ok(templates.WriteBlank(&blank, "bank"))
	f, err := excelize.OpenReader(&blank)
	ok(err)
	for _, name := range f.GetSheetList() {
		if name != "TGA INR" {
			ok(f.DeleteSheet(name))
		}
	}
	ok(f.SetSheetName("TGA INR", "Gap"))
	ok(f.SetCellValue("Gap", "C4", ""))
	ok(f.AddVBAProject([]byte("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1")))
	ok(f.SaveAs("gap.xlsm"))
	ok(os.Mkdir("book", 0o700))
	ok(os.WriteFile(filepath.Join("book", "FX.csv"), []byte("currency,rate\nUSD,80\n"), 0o600))
	ok(os.WriteFile(filepath.Join("book", "Positions.csv"), []byte("head,amount,currency\nequity_capital,80000000,INR\ncash,1000000,USD\n"), 0o600))

	root := rootCommand()
	root.SetOut(t.Output())
	root.SetErr(t.Output())
	root.SetArgs([]string{"fill", "book", "--template", "gap.xlsm", "--set", "regime=bank", "--set", "as_of=2026-03-31"})
	if code := execute(t.Context(), root); code != exitDone {
		t.Fatal("exit code", code)
	}
	// M10 is non-sensitive equity: ₹8 crore, all in rupees.
	for path, want := range map[string][2]string{"book-gap.xlsm": {"INR", "8"}, "book-gap-USD.xlsm": {"USD", "0"}} {
		filled, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
		ok(err)
		currency, _ := filled.GetCellValue("Gap", "C4")
		if equity, _ := filled.GetCellValue("Gap", "M10"); [2]string{currency, equity} != want {
			t.Errorf("%s is in %q, with equity of %q", path, currency, equity)
		}
		parts, err := zip.OpenReader(path)
		ok(err)
		if !slices.ContainsFunc(parts.File, func(part *zip.File) bool { return part.Name == "xl/vbaProject.bin" }) {
			t.Errorf("%s has lost its macros", path)
		}
		ok(parts.Close())
	}
}
