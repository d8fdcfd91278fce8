package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/testenv"
)

// computed runs compute, and gives its JSON.
func computed(t *testing.T, args ...string) (code int, result *engine.Result) {
	t.Helper()
	code, out, said := runCommand(t, append([]string{"compute", "--json"}, args...)...)
	if err := json.Unmarshal([]byte(out), &result); err != nil {
		t.Fatalf("exit %d: %s", code, said)
	}
	return code, result
}

const toThePaisa = "decimals=9"

// sampleApart writes a sample as a folder, and then moves its positions out. It gives the statements of the whole.
func sampleApart(t *testing.T) (book, positions string, statements []engine.Statement) {
	t.Helper()
	book, positions = t.TempDir(), filepath.Join(t.TempDir(), "Positions.csv")
	runCommand(t, "sample", "--regime", "bank", "--rows", "5000", "--out", book)
	code, result := computed(t, book, "--set", toThePaisa)
	if code != exitDone || len(result.Statements) < 3 {
		t.Fatal(code, result.Findings)
	}
	must(0, os.Rename(filepath.Join(book, "Positions.csv"), positions))
	return book, positions, result.Statements
}

func expectStatements(t *testing.T, want []engine.Statement, args ...string) *engine.Result {
	t.Helper()
	code, result := computed(t, append(args, "--set", toThePaisa)...)
	if diff := cmp.Diff(want, result.Statements); code != exitDone || diff != "" {
		t.Errorf("%v: exit %d, or other figures than the CSV book's: %.2000s%v", args, code, diff, result.Findings)
	}
	return result
}

// folderOf writes files, given as a name and its text by turns.
func folderOf(t *testing.T, files ...string) string {
	folder := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		path := filepath.Join(folder, files[i])
		must(0, os.MkdirAll(filepath.Dir(path), 0o700))
		must(0, os.WriteFile(path, []byte(files[i+1]), 0o600))
	}
	return folder
}

const bankInRupees = "key,value\nregime,bank\nas_of,2026-03-31\nunit,rupees\n"

// expectRefusal requires an error that says all the words, and no output.
func expectRefusal(t *testing.T, book string, words ...string) (said string) {
	t.Helper()
	out := t.TempDir()
	code, printed, said := runCommand(t, "compute", book, "--forms", "sls-inr", "--out", filepath.Join(out, "returns.xlsx"))
	for _, word := range words {
		if !strings.Contains(said, word) {
			t.Errorf("no %q in: %s", word, said)
		}
	}
	if left, _ := os.ReadDir(out); code != exitFailed || len(left) > 0 {
		t.Errorf("exit %d, and left %v", code, left)
	}
	return printed + said
}

func TestABookGivesTheSameStatementsAsAWorkbookAndAsDuckDBsParquet(t *testing.T) {
	book, positions, want := sampleApart(t)
	out := t.TempDir()
	testenv.DuckDB(t, fmt.Sprintf(`
		CREATE TABLE p AS SELECT * REPLACE (amount::DECIMAL(18,2) AS amount) FROM read_csv('%[1]s', sample_size = -1, types = {'amount': 'VARCHAR'});
		COPY p TO '%[2]s/plain.parquet' (ROW_GROUP_SIZE 2048);
		COPY (SELECT * REPLACE (amount::DECIMAL(38,10) AS amount, repricing_date::TIMESTAMP AS repricing_date,
			((start_date::TIMESTAMP - INTERVAL 330 MINUTE)::VARCHAR || '+00')::TIMESTAMPTZ AS start_date) FROM p) TO '%[2]s/wide.parquet' (COMPRESSION zstd, PARQUET_VERSION v2);
		COPY (SELECT * REPLACE (amount::DOUBLE AS amount) FROM p) TO '%[2]s/floats.parquet' (COMPRESSION gzip);
		COPY p TO '%[2]s/parts' (FORMAT parquet, PARTITION_BY (currency, book))`, positions, out))
	for _, extract := range []string{"plain.parquet", "wide.parquet", "floats.parquet", "parts"} {
		expectStatements(t, want, book, "--positions", filepath.Join(out, extract))
	}
	must(0, os.Rename(filepath.Join(out, "parts"), filepath.Join(book, "Positions")))
	expectStatements(t, want, book, "--workers", "1")

	runCommand(t, "sample", "--regime", "bank", "--rows", "5000", "--out", filepath.Join(out, "book.xlsx"))
	expectStatements(t, want, filepath.Join(out, "book.xlsx"))
}

func TestAFaultInAParquetFileIsNamed(t *testing.T) {
	book := folderOf(t, "Settings.csv", bankInRupees)
	file := filepath.Join(book, "Positions.parquet")
	testenv.DuckDB(t, `COPY (SELECT 'L' || i AS id, 'term_loans' AS head, i + 1 AS amount, CASE WHEN i = 7000 THEN 'soon' ELSE '2027-01-05' END AS maturity_date
		FROM range(9000) t(i)) TO '`+file+`' (ROW_GROUP_SIZE 2048)`)
	expectRefusal(t, book, `Positions!D7002`, `The row's id is "L7000".`) // after the header and the 7,000 rows from L0

	whole := must(os.ReadFile(file))
	testenv.DuckDB(t, `COPY (SELECT 'term_loans' AS head, 5 AS amount, DATE '2027-01-05' AS maturity_date, INTERVAL 3 MONTH AS frequency) TO '`+file+`'`)
	expectRefusal(t, book, "Positions!D2", "not one plain value")
	for _, size := range []int{0, 4, len(whole) / 2, len(whole) - 1} {
		must(0, os.WriteFile(file, whole[:size], 0o600))
		expectRefusal(t, book, "Positions.parquet", "cut short")
	}
}

func TestDuckDBReadsTheListsThatWeWriteAsParquet(t *testing.T) {
	book := folderOf(t, "Settings.csv", bankInRupees, "Curves.csv", "curve,currency,tenor,rate\nfunding,INR,1y,8\n",
		"Positions.csv", "id,head,amount,rate,maturity_date\n=007,term_loans,1234567.89,11,2026-04-03\nB1,term_borrowings,500000,9.5,2026-04-04\n")
	out := t.TempDir()
	for _, args := range [][]string{{"price"}, {"explain", "--form", "sls-inr", "--row", "mismatch", "--column", "7d"}} {
		if code, _, said := runCommand(t, append(args, book, "--out", filepath.Join(out, args[0]+".parquet"))...); code != exitDone {
			t.Fatal(said)
		}
		must(0, os.MkdirAll(filepath.Join(book, "Loans", "gl=1"), 0o700))
		for _, inside := range []string{"list.parquet", "Loans/gl=1/part-0.parquet"} {
			if code, _, _ := runCommand(t, append(args, book, "--out", filepath.Join(book, inside))...); code != exitUsage {
				t.Errorf("%s wrote its list among the book's tables, as %s", args[0], inside)
			}
		}
	}
	// The spreads are 3% of 12,34,567.89 and -1.5% of 5,00,000. The parts are in crore, an outflow negative.
	for query, want := range map[string]string{
		"SELECT id, balance, spread_rupees FROM '%s/price.parquet' ORDER BY id":                                                    `[["=007","1234567.89","37037.04"],["B1","500000.00","-7500.00"]]`,
		"SELECT id, amount::DECIMAL(12,9), first_date + 1, duration FROM '%s/explain.parquet' WHERE kind = 'position' ORDER BY id": `[["=007","0.123456789","2026-04-04",null],["B1","-0.050000000","2026-04-05",null]]`,
	} {
		if got := testenv.DuckDB(t, fmt.Sprintf(query, out)); got != want {
			t.Errorf("%s gives %s, want %s", query, got, want)
		}
	}
}

func TestAnUnusedColumnIsDecodedOnlyForARowThatMayBeATotal(t *testing.T) {
	book := folderOf(t, "Settings.csv", bankInRupees)
	testenv.DuckDB(t, `COPY (SELECT 100000 + i AS id, IF(i < 5000, 'cash', NULL) AS head, IF(i < 5000, 10000, 50000000) AS amount,
		IF(i < 5000, repeat('x', IF(i = 4000, 40000, 1)), 'Total') AS scan FROM range(5001) t(i)) TO '`+filepath.Join(book, "Positions.parquet")+`'`)
	_, result := computed(t, book, "--forms", "sls-inr")
	booktest.Expect(t, result, "sls-inr/INR total_inflows total=5") // 5,000 rows of 10,000 rupees, and their total
}

func TestAColumnThatMappingIgnoresStillShowsATotal(t *testing.T) {
	book := folderOf(t, "Settings.csv", bankInRupees, "Mapping.csv", "column,field\nregion,ignore\n")
	testenv.DuckDB(t, `COPY (SELECT IF(i < 5000, 'L' || i, NULL) AS id, 'cash' AS head, IF(i < 5000, 10000, 49000000) AS amount, IF(i < 5000, 'West', 'Total') AS region
		FROM range(5001) t(i)) TO '`+filepath.Join(book, "Positions.parquet")+`'`)
	expectRefusal(t, book, "Positions!C5002", "total.differs")
}

func TestARollUpIsNotCountedWithItsAccounts(t *testing.T) {
	for name, columns := range map[string]string{
		"dated":    "id, max(DATE '2027-01-01' + i::INT) AS maturity_date",
		"labelled": "coalesce(id, branch || ' Total', 'Grand Total') AS id, max(DATE '2027-01-01' + i::INT) AS maturity_date",
		"undated":  "id",
	} {
		t.Run(name, func(t *testing.T) {
			book := folderOf(t, "Settings.csv", bankInRupees)
			testenv.DuckDB(t, `COPY (SELECT `+columns+`, 'cash_credit' AS head, sum(1000 + i * i % 977) AS amount FROM (SELECT i, 'L' || i AS id, 'B' || i // 900 AS branch FROM range(25000) r(i)) t
				GROUP BY ROLLUP (branch, t.id) ORDER BY hash(t.id, branch)) TO '`+filepath.Join(book, "Positions.parquet")+`'`)
			expectRefusal(t, book, "add up to 2 times all the others")
		})
	}
}

func TestAPartitionHoldsWhereverItIsEntered(t *testing.T) {
	book, lake := folderOf(t, "Settings.csv", bankInRupees), filepath.Join(t.TempDir(), "lake")
	testenv.DuckDB(t, `COPY (SELECT 'cash' AS head, 30000000 AS amount) TO '`+lake+`.parquet'`)
	part := filepath.Join(lake, "currency=USD", "part-0.parquet")
	must(0, os.MkdirAll(filepath.Dir(part), 0o700))
	must(0, os.Rename(lake+".parquet", part))
	must(0, os.WriteFile(filepath.Join(book, "FX.csv"), []byte("currency,rate\nUSD,80\n"), 0o600))
	for _, path := range []string{lake, filepath.Dir(part), part} {
		_, result := computed(t, book, "--forms", "sls-fx", "--positions", path, "--positions", path)
		booktest.Expect(t, result, "sls-fx/USD total_inflows total=30") // million dollars, once
	}
}

func TestAPartitionOfADeltaTableIsRefusedLikeTheWhole(t *testing.T) {
	lake := folderOf(t, "_delta_log/0.json", "{}", "year=2026/.keep", "")
	testenv.DuckDB(t, `COPY (SELECT 'cash' AS head, 100 AS amount) TO '`+filepath.Join(lake, "year=2026", "part-0.parquet")+`'`)
	code, out, said := runCommand(t, "compute", folderOf(t, "Settings.csv", bankInRupees), "--positions", filepath.Join(lake, "year=2026"), "--json")
	if code != exitFailed || !strings.Contains(out+said, "Delta table") {
		t.Errorf("exit %d: %s%s", code, out, said)
	}
}

// 20,089 days from 1970 is 1 January 2025. Excel would take it for 1954.
func TestADateThatCountsFrom1970IsRefused(t *testing.T) {
	for _, started := range []string{"20089", "1735689600", "1735689600000"} {
		book := folderOf(t, "Settings.csv", bankInRupees)
		testenv.DuckDB(t, `COPY (SELECT 'TD1' AS id, 'term_deposits' AS head, 100 AS amount, `+started+` AS start_date, '24 months' AS tenure) TO '`+filepath.Join(book, "Positions.parquet")+`'`)
		expectRefusal(t, book, "Positions!D2", "Cast the column to a date")
	}
}
