//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/jedib0t/go-pretty/v6/table"
)

// duckDB is the command that runs SQL in DuckDB, which .ci/checkers installs.
func duckDB(format string, args ...any) []string {
	return []string{"node", filepath.Join("checkers", "duckdb.js"), fmt.Sprintf(format, args...)}
}

// sumByBand merely sums the amounts by head and maturity band, and says how long that took.
const sumByBand = `SET VARIABLE started = epoch_ms(now());
CREATE TABLE sums AS SELECT head, len(list_filter([1, 7, 14, 30, 61, 91, 183, 365, 1096, 1826], lambda days: maturity_date > DATE '%s' + days)) AS band, sum(amount)
	FROM %s GROUP BY ALL;
SELECT (epoch_ms(now()) - getvariable('started')) || 'ms'`

// againstDuckDB times a book as CSV, and as the Parquet that DuckDB writes of it.
func (b *bench) againstDuckDB(ctx context.Context, folder string, computeCSV []string) []table.Row {
	quoted := func(path string) string { return "'" + strings.ReplaceAll(path, "'", "''") + "'" }
	text := "read_csv(" + quoted(filepath.Join(folder, "Positions.csv")) + ", types = {'amount': 'DECIMAL(18,2)', 'rate': 'DECIMAL(9,2)', 'yield': 'DECIMAL(9,2)'})"
	parquet := folder + "-parquet"
	if _, err := os.Stat(parquet); err != nil {
		b.once(ctx, "mkdir", parquet)
		b.once(ctx, "cp", filepath.Join(folder, "Settings.csv"), filepath.Join(folder, "Curves.csv"), parquet)
		b.once(ctx, duckDB("COPY (FROM %s) TO %s", text, quoted(filepath.Join(parquet, "Positions.parquet")))...)
	}
	computeParquet := slices.Clone(computeCSV)
	computeParquet[slices.Index(computeCSV, folder)] = parquet
	runs := b.race(ctx, computeCSV, duckDB(sumByBand, asOf, text), computeParquet)
	return []table.Row{
		{count(b.rows) + " positions, CSV", runs[0].String(), "DuckDB's sum: " + runs[1].String(), times(runs[0].wall, runs[1].wall, "its time"), "", "2.5×, 1,000 MB"},
		{"The same as Parquet", runs[2].String(), "the row above", fmt.Sprintf("%.2f× its time", float64(runs[2].wall)/float64(runs[0].wall)), "", "under 1×"},
	}
}
