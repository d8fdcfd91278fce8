//go:build unix

package main

import (
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/xuri/excelize/v2"
)

// timed prints how long a reading takes.
func timed(read func(string) error, path string) error {
	started := time.Now()
	err := read(path)
	fmt.Println(time.Since(started))
	return err
}

// readCSV only reads a book's positions, in the quickest way that encoding/csv offers.
func readCSV(folder string) error {
	file, err := os.Open(filepath.Join(folder, "Positions.csv"))
	if err != nil {
		return err
	}
	defer file.Close()
	reader := csv.NewReader(file)
	for reader.ReuseRecord = true; err == nil; {
		_, err = reader.Read()
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// readXLSX only reads a book's positions, in the quickest way that excelize offers.
func readXLSX(path string) error {
	file, err := excelize.OpenFile(path, excelize.Options{RawCellValue: true})
	if err != nil {
		return err
	}
	defer file.Close()
	rows, err := file.Rows("Positions")
	for err == nil && rows.Next() {
		_, err = rows.Columns(excelize.Options{RawCellValue: true})
	}
	return err
}

// quantLibScript times building each of the first 20,000 bonds and taking its modified duration.
// Starting Python and reading the file are left out of its time.
const quantLibScript = `
import csv, itertools, sys, time
import QuantLib as ql

rows = list(itertools.islice(csv.DictReader(open(sys.argv[1])), 20000))
today = ql.DateParser.parseISO(sys.argv[2])
ql.Settings.instance().evaluationDate = today
count, calendar = ql.Thirty360(ql.Thirty360.European), ql.NullCalendar()
half, issued = ql.Period(ql.Semiannual), today - ql.Period(6, ql.Months)
started = time.perf_counter_ns()
for row in rows:
    dates = ql.Schedule(issued, ql.DateParser.parseISO(row["maturity_date"]), half, calendar,
                        ql.Unadjusted, ql.Unadjusted, ql.DateGeneration.Backward, False)
    bond = ql.FixedRateBond(0, 100.0, dates, [float(row["rate"]) / 100], count)
    ql.BondFunctions.duration(bond, float(row["yield"]) / 100, count, ql.Compounded, ql.Semiannual, ql.Duration.Modified)
print(f"{(time.perf_counter_ns() - started) // len(rows)}ns")
`

// quantLib gives QuantLib's time for one bond.
func (b *bench) quantLib(ctx context.Context, folder string) time.Duration {
	for _, python := range []string{"python3", "/usr/bin/python3"} {
		if exec.CommandContext(ctx, python, "-c", "import QuantLib").Run() == nil {
			return b.race(ctx, []string{python, "-c", quantLibScript, filepath.Join(folder, "Positions.csv"), asOf.String()})[0].wall
		}
	}
	b.err = errors.Join(b.err, errors.New("python3 cannot import QuantLib; on Debian, install quantlib-python"))
	return 0
}
