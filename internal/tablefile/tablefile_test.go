package tablefile

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/testenv"
)

func workbook(t *testing.T, password string) string {
	file := excelize.NewFile()
	var content bytes.Buffer
	if err := file.SetSheetRow("Sheet1", "A1", &[]any{"cash", 12.5}); err != nil {
		t.Fatal(err)
	}
	if err := file.Write(&content, excelize.Options{Password: password}); err != nil {
		t.Fatal(err)
	}
	return content.String()
}

func password(word string) Options {
	return Options{Password: func() (string, error) { return word, nil }}
}

func TestAnEncryptedWorkbookOpensOnlyWithItsPassword(t *testing.T) {
	locked := workbook(t, "s3cret")
	got, err := grid(t, locked, password("s3cret"))
	if diff := cmp.Diff([][]string{{"cash", "12.5"}}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
	for _, opts := range []Options{{}, password("wrong")} {
		if _, err := grid(t, locked, opts); codeOf(err) != codePassword {
			t.Errorf("got %v", err)
		}
	}
}

func TestAFolderIsOneBook(t *testing.T) {
	folder, outside := t.TempDir(), filepath.Join(t.TempDir(), "Positions.csv")
	files := map[string]string{
		"Deposits.xlsx": workbook(t, ""), "Positions.csv.gz": gzipped(plain), "Settings.TSV": "key\tvalue\n",
		"~$Deposits.xlsx": "lock", ".hidden.csv": plain, "notes.md": "words",
		"README.txt": plain, "help.html": "<html><p>words",
	}
	for name, content := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(outside, []byte(plain), 0o600); err != nil {
		t.Fatal(err)
	}
	src, release, err := Open(t.Context(), folder, []string{outside, outside}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	var names []string
	for _, sheet := range src.Sheets {
		names = append(names, fmt.Sprint(sheet.Name, " ", sheet.Extract))
	}
	if diff := cmp.Diff([]string{"Deposits false", "Positions false", "Settings false", "[Positions.csv]Positions true"}, names); diff != "" {
		t.Error(diff)
	}
	listing := ""
	for _, name := range []string{"Deposits.xlsx", "Positions.csv.gz", "Settings.TSV"} {
		listing += fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(files[name])), name)
	}
	listing += fmt.Sprintf("%x  Positions.csv\n", sha256.Sum256([]byte(plain)))
	if got, err := src.Digest(); err != nil || got != fmt.Sprintf("%x", sha256.Sum256([]byte(listing))) {
		t.Error("digest", got, err)
	}
	if err := release(); err != nil {
		t.Error(err)
	}
}

func TestProgressCountsASecondReadingOnce(t *testing.T) {
	content := strings.Repeat(plain, 20000)
	var heard []int64
	src, err := Read(t.Context(), []File{InMemory("x", []byte(content))}, Options{Progress: func(done, _ int64) { heard = append(heard, done) }})
	if err != nil {
		t.Fatal(err)
	}
	for range 2 {
		for _, err := range src.Sheets[0].Blocks(t.Context()) {
			if err != nil {
				t.Fatal(err)
			}
		}
	}
	if !slices.IsSorted(heard) || slices.Index(heard, int64(len(content))) != len(heard)-1 {
		t.Errorf("heard %v of %d", heard, len(content))
	}
}

func reference(t *testing.T, name string) string {
	content, err := os.ReadFile(testenv.Shared(t, "reference", "workbooks", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestOtherKindsOfFileAreNamed(t *testing.T) {
	for content, want := range map[string]string{
		reference(t, "poi_SampleSS.xls"):            "Excel 97-2003",
		reference(t, "poi_testVarious.xlsb"):        "binary",
		reference(t, "poi_protected_passtika.xlsx"): "password",
		plain:           "CSV",
		savedAs["HTML"]: "web page",
		"":              "empty",
	} {
		if _, err := Workbook(t.Context(), InMemory("x.xlsx", []byte(content)), Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a word of %q", err, want)
		}
	}
	if rows, err := grid(t, reference(t, "poi_protected_passtika.xlsx"), password("tika")); err != nil || len(rows) == 0 {
		t.Errorf("with its published password: %v, %v", rows, err)
	}
}

func TestLibreOfficeConvertsAnOldWorkbook(t *testing.T) {
	path := filepath.Join(t.TempDir(), "old.xlsx")
	if err := os.WriteFile(path, []byte(workbook(t, "")), 0o600); err != nil {
		t.Fatal(err)
	}
	old, err := os.ReadFile(filepath.Join(testenv.LibreOffice(t, "xls", path), "old.xls"))
	if err != nil {
		t.Fatal(err)
	}
	got, err := grid(t, string(old), Options{Convert: true})
	if diff := cmp.Diff([][]string{{"cash", "12.5"}}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestAWebPageInAFolderIsPartOfTheBook(t *testing.T) {
	path := filepath.Join(t.TempDir(), "Loans.html")
	if err := os.WriteFile(path, []byte("<html><TABLE><tr><td>1</table>"), 0o600); err != nil || !Reads(path) {
		t.Error("it is left out", err)
	}
}
