package main

import (
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/internal/booktest"
	"github.com/rbialm/rbialm/internal/tablefile"
	"github.com/rbialm/rbialm/internal/testenv"
)

func queryBook(t *testing.T, text string) string {
	return folderOf(t, "Settings.csv", bankInRupees, "Positions.sql", text)
}

// awaitSleep returns once a query has come to its pg_sleep.
func awaitSleep(db *testenv.Postgres) {
	for range 3000 {
		if db.Run("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'") != "0\n" {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
}

func TestQueriesOnPostgreSQL(t *testing.T) {
	db := testenv.StartPostgres(t)
	t.Setenv(tablefile.DatabaseVariable, db.URL)

	t.Run("the same statements as CSV", func(t *testing.T) {
		book, positions, want := sampleApart(t)
		header, _, _ := strings.Cut(string(must(os.ReadFile(positions))), "\n")
		var columns []string
		for name := range strings.SplitSeq(strings.TrimSpace(header), ",") {
			kind := map[string]string{"amount": "numeric(20,2)", "rate": "real", "yield": "float8", "repricing_date": "date", "start_date": "timestamp"}[name]
			columns = append(columns, fmt.Sprintf("%q %s", name, cmp.Or(kind, "text")))
		}
		db.Run("CREATE TABLE book (" + strings.Join(columns, ",") + ")")
		db.Run(`\copy book FROM '` + positions + `' CSV HEADER`)
		const text = "-- as on the quarter's end\nSELECT * FROM book ORDER BY id;\n"
		must(0, os.WriteFile(filepath.Join(book, "Positions.sql"), []byte(text), 0o600))
		returns := filepath.Join(t.TempDir(), "returns.xlsx")
		before := expectStatements(t, want, book, "--out", returns)
		if len(before.Queries) != 1 || before.Queries[0].Text != text {
			t.Fatal(before.Queries)
		}
		sheet := fmt.Sprint(must(must(excelize.OpenFile(returns)).GetRows("Assumptions")))
		if !strings.Contains(sheet, "SELECT * FROM book ORDER BY id;") || !strings.Contains(sheet, before.Queries[0].RowsSHA256) {
			t.Errorf("the returns lack the query or its hash: %.600s", sheet)
		}
		db.Run("UPDATE book SET amount = amount + 0.01 WHERE id = 'P0000001'")
		if _, after := computed(t, book); after.Input.SHA256 == before.Input.SHA256 {
			t.Error("a paisa more leaves the book's hash as it was")
		}
	})

	t.Run("an amount is exact, and an instant falls on India's day", func(t *testing.T) {
		// A float holds 9007199254740992 but not the odd number after it. 20:00 UTC on 1 April is 2 April in India.
		book := queryBook(t, "SELECT 1234567890123456780 AS id, 'term_deposits' AS head, 9007199254740993.01 AS amount, timestamptz '2026-04-01 20:00+00' AS maturity_date")
		_, out, _ := runCommand(t, "explain", book, "--json", "--form", "sls-inr", "--row", "total_outflows", "--column", "7d")
		if !strings.Contains(out, `"9007199254740993.01"`) || !strings.Contains(out, `"2026-04-02"`) || strings.Contains(out, "id.rounded") {
			t.Error(out)
		}
	})

	t.Run("the hash is that of the rows as CSV", func(t *testing.T) {
		_, result := computed(t, queryBook(t, "SELECT 'A,1' AS id, 'cash' AS head, 12.50 AS amount, NULL AS rate"))
		if want := fmt.Sprintf("%x", sha256.Sum256([]byte("id,head,amount,rate\n\"A,1\",cash,12.5,\n"))); result.Queries[0].RowsSHA256 != want {
			t.Error(result.Queries)
		}
	})

	t.Run("a code that is kept as a decimal finds its Mapping", func(t *testing.T) {
		book := queryBook(t, "SELECT code::numeric(10,2) AS gl_code, amount FROM (VALUES (1001, 10000000), (9900, 40000000)) t(code, amount)")
		must(0, os.WriteFile(filepath.Join(book, "Mapping.csv"), []byte("sheet,code,head\nPositions,,cash\nPositions,9900,ignore\n"), 0o600))
		_, result := computed(t, book, "--forms", "sls-inr")
		booktest.Expect(t, result, "sls-inr/INR total_inflows total=1")
	})

	t.Run("an old export is not read in place of its query", func(t *testing.T) {
		expectRefusal(t, folderOf(t, "Settings.csv", bankInRupees, "Positions.csv", "head,amount\ncash,5\n", "Positions.sql", "SELECT 1"), "only one of them")
	})

	t.Run("a finding names the row and the id", func(t *testing.T) {
		expectRefusal(t, queryBook(t, "SELECT 'L' || i AS id, 'cash' AS head, CASE WHEN i = 20000 THEN 'NaN' ELSE 1.5 END AS amount FROM generate_series(1, 30000) i"),
			"Positions!C20001", `The row's id is "L20000".`)
	})

	t.Run("all queries see one moment", func(t *testing.T) {
		db.Run("CREATE TABLE till AS SELECT 'cash' AS head, 10000000 AS amount")
		book := folderOf(t, "Settings.csv", bankInRupees, "Positions.sql", "SELECT 'A' AS id, head, amount FROM till, pg_sleep(1.5)")
		second := filepath.Join(folderOf(t, "Second.sql", "SELECT 'B' AS id, * FROM till"), "Second.sql")
		changed := make(chan bool)
		go func() { defer close(changed); awaitSleep(db); db.Run("UPDATE till SET amount = 0") }()
		_, result := computed(t, book, "--positions", second, "--forms", "sls-inr")
		<-changed
		booktest.Expect(t, result, "sls-inr/INR total_inflows total=2") // a crore from each query
	})

	t.Run("nothing is written", func(t *testing.T) {
		db.Run("CREATE TABLE kept AS SELECT 'cash' AS head, 1 AS amount")
		expectRefusal(t, queryBook(t, "DELETE FROM kept"), "begins with SELECT")
		expectRefusal(t, queryBook(t, "WITH gone AS (DELETE FROM kept RETURNING *) SELECT * FROM gone"), "read-only")
		expectRefusal(t, queryBook(t, "SELECT 1; COMMIT; DELETE FROM kept"), "multiple commands")
		if db.Run("SELECT count(*) FROM kept") != "1\n" {
			t.Error("the row is gone")
		}
	})

	t.Run("the connection string is never shown", func(t *testing.T) {
		for connection, cause := range map[string]string{
			strings.Replace(db.URL, "-word", "-other", 1):          "refused the user or the password",
			strings.Replace(db.URL, "/postgres?", "/s3cret?", 1):   "no database of that name",
			strings.Replace(db.URL, "disable", "s3cret", 1):        "the string's form",
			strings.Replace(db.URL, "postgres://", "mysql://", 1):  "must begin with",
			"sqlserver://treasury:s3cret%zz@127.0.0.1:port":        "the string's form",
			"oracle://treasury:s3cret%zz@127.0.0.1:port/treasury?": "the string's form",
		} {
			t.Setenv(tablefile.DatabaseVariable, connection)
			said := expectRefusal(t, queryBook(t, "SELECT 1"), tablefile.DatabaseVariable, cause)
			if strings.Contains(said, "s3cret") || strings.Contains(said, "treasury") || strings.Contains(said, "127.0.0.1") {
				t.Error(said)
			}
		}
	})

	t.Run("an interrupted query is stopped on the server", func(t *testing.T) {
		ctx, interrupt := context.WithCancel(t.Context())
		go func() { awaitSleep(db); interrupt() }()
		root := rootCommand()
		root.SetArgs([]string{"compute", queryBook(t, "SELECT 'cash' AS head, 5 AS amount FROM pg_sleep(120)"), "--json"})
		root.SetOut(io.Discard)
		root.SetErr(io.Discard)
		code := execute(ctx, root)
		if sleeping := db.Run("SELECT count(*) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"); code != exitInterrupted || sleeping != "0\n" {
			t.Errorf("exit %d, and queries still running: %s", code, sleeping)
		}
	})
	t.Run("a failure in mid-read is no short book", func(t *testing.T) {
		expectRefusal(t, queryBook(t, "SELECT 'cash' AS head, 100 / (5000 - i) AS amount FROM generate_series(1, 9000) i"), "not read to its end", "division by zero")
		killed := make(chan bool)
		go func() { defer close(killed); awaitSleep(db); db.Kill() }()
		book := queryBook(t, "SELECT 'cash' AS head, i AS amount, CASE WHEN i = 5000 THEN pg_sleep(120)::text END AS note FROM generate_series(1, 9000) i")
		expectRefusal(t, book, "not read to its end", "connection was lost")
		<-killed
		expectRefusal(t, book, "cannot be reached")
	})
}

func TestAQueryIsNeverPassedOverInSilence(t *testing.T) {
	t.Setenv(tablefile.DatabaseVariable, "")
	const cash = "head,amount\ncash,5\n"
	book := folderOf(t, "Settings.csv", bankInRupees, "Positions.csv", cash, "Loans.sql", "SELECT * FROM loans", "Loans.txt", "Notes on the query")
	expectRefusal(t, book, "Loans", tablefile.DatabaseVariable)
	if _, _, err := engine.Open(t.Context(), book, engine.OpenOptions{}); err == nil || !strings.Contains(err.Error(), "only by the command line") {
		t.Errorf("a Go program gets %v", err)
	}
	// Beside its own export, it is only the record of how that was made.
	if code, result := computed(t, folderOf(t, "Settings.csv", bankInRupees, "Positions.csv", cash, "positions.sql", "SELECT * FROM loans"), "--forms", "sls-inr"); code != exitDone || result.Input.Positions != 1 {
		t.Error(code, result.Findings)
	}
}
