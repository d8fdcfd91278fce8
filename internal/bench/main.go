//go:build unix

// Command bench times whole runs of rbialm against baselines in the same run, and prints the table in
// docs/performance.md. Run it from the repository on an idle machine: go run ./internal/bench
package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"time"

	"github.com/jedib0t/go-pretty/v6/table"

	"github.com/rbialm/rbialm/internal/money"
)

func main() {
	log.SetFlags(0)
	b := bench{}
	flag.IntVar(&b.rows, "rows", 1_000_000, "positions in the CSV book; the XLSX book has a fifth as many, and the largest ten times")
	flag.IntVar(&b.rounds, "rounds", 5, "times to run each job; the median counts")
	flag.StringVar(&b.folder, "keep", "", "a folder in which to keep the books (default: a temporary one, about 1 GB)")
	flag.BoolVar(&b.onlyOutlook, "outlook", false, "time only the forecast and VaR")
	flag.BoolVar(&b.onlyPeer, "duckdb", false, "time only CSV and Parquet against DuckDB, on a book of -rows positions")
	flag.StringVar(&b.earlier, "against", "", "time only CSV and XLSX, against this other build of rbialm")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	var err error
	if flag.NArg() > 1 {
		err = child(flag.Args())
	} else {
		err = b.run(ctx)
	}
	if stop(); err != nil {
		log.Fatal(err)
	}
}

// child does a job that needs a process of its own: a profile, a baseline, or writing a book, which would
// otherwise count towards the peak memory of the processes started afterwards.
func child(args []string) error {
	switch args[0] {
	case "profile":
		return profile(args[1])
	case "read-csv":
		return timed(readCSV, args[1])
	case "read-xlsx":
		return timed(readXLSX, args[1])
	}
	rows, err := strconv.Atoi(args[len(args)-1])
	if err != nil {
		return err
	}
	return writeBook(args[0], args[1], rows)
}

type bench struct {
	rows, rounds int
	folder, self string
	earlier      string
	onlyOutlook  bool
	onlyPeer     bool
	err          error // the first failure; nothing runs after it
}

// timing is one process's run.
type timing struct {
	wall   time.Duration
	cpu    time.Duration // on all cores
	peakMB int64
}

func (t timing) String() string { return fmt.Sprintf("%.2f s, %d MB", t.wall.Seconds(), t.peakMB) }

func (b *bench) once(ctx context.Context, command ...string) timing {
	if b.err != nil {
		return timing{}
	}
	var output bytes.Buffer
	process := exec.CommandContext(ctx, command[0], command[1:]...)
	process.Stdout, process.Stderr = &output, &output
	started := time.Now()
	if err := process.Run(); err != nil {
		b.err = fmt.Errorf("%.80s: %w\n%.2000s", strings.Join(command, " "), err, &output)
		return timing{}
	}
	t := timing{wall: time.Since(started), cpu: process.ProcessState.UserTime() + process.ProcessState.SystemTime()}
	if own, err := time.ParseDuration(strings.Trim(output.String(), "[\"]\n")); err == nil {
		t.wall = own // a baseline says how long its work took, without the start of its process
	}
	if usage, ok := process.ProcessState.SysUsage().(*syscall.Rusage); ok {
		if t.peakMB = usage.Maxrss * 1024 / 1e6; runtime.GOOS == "darwin" {
			t.peakMB /= 1024 // it counts bytes there
		}
	}
	return t
}

// race runs the commands by turns, so that a change in the machine's load touches them alike.
// It gives each one's median times and largest memory.
func (b *bench) race(ctx context.Context, commands ...[]string) []timing {
	runs := make([][]timing, len(commands))
	for range max(b.rounds, 1) {
		for i, command := range commands {
			runs[i] = append(runs[i], b.once(ctx, command...))
		}
	}
	medians := make([]timing, len(commands))
	for i, all := range runs {
		slices.SortFunc(all, func(a, b timing) int { return int(a.wall - b.wall) })
		medians[i] = all[len(all)/2]
		slices.SortFunc(all, func(a, b timing) int { return int(a.cpu - b.cpu) })
		medians[i].cpu = all[len(all)/2].cpu
		for _, t := range all {
			medians[i].peakMB = max(medians[i].peakMB, t.peakMB)
		}
	}
	return medians
}

// book writes a book unless it was kept, and gives the command that computes all its forms into a workbook.
func (b *bench) book(ctx context.Context, kind string, rows int, extension string) (path string, compute []string) {
	path = filepath.Join(b.folder, fmt.Sprintf("%s-%d%s", kind, rows, extension))
	if _, err := os.Stat(path); err != nil {
		log.Println("writing", filepath.Base(path))
		b.once(ctx, b.self, kind, path, strconv.Itoa(rows))
	}
	return path, []string{filepath.Join(b.folder, "rbialm"), "compute", path, "--out", filepath.Join(b.folder, "returns.xlsx")}
}

func (b *bench) run(ctx context.Context) error {
	if b.self, b.err = os.Executable(); b.folder == "" && b.err == nil {
		b.folder, b.err = os.MkdirTemp("", "rbialm-bench-")
		defer os.RemoveAll(b.folder)
	}
	if b.err == nil {
		b.err = os.MkdirAll(b.folder, 0o700)
	}
	b.once(ctx, "go", "build", "-o", filepath.Join(b.folder, "rbialm"), "github.com/rbialm/rbialm/cmd/rbialm")
	folder, computeCSV := b.book(ctx, "retail", b.rows, "")
	if b.onlyOutlook {
		return b.print(b.outlook(ctx, computeCSV))
	}
	if b.onlyPeer {
		return b.print(b.againstDuckDB(ctx, folder, computeCSV))
	}
	workbook, computeXLSX := b.book(ctx, "retail", b.rows/5, ".xlsx")
	if b.earlier != "" {
		return b.print([]table.Row{b.againstEarlier(ctx, count(b.rows)+" positions, CSV", computeCSV), b.againstEarlier(ctx, count(b.rows/5)+" positions, XLSX", computeXLSX)})
	}
	bonds, computeBonds := b.book(ctx, "bonds", b.rows, "")
	_, computeLarge := b.book(ctx, "retail", b.rows*10, "")

	log.Println("timing")
	text := b.race(ctx, computeCSV, []string{b.self, "read-csv", folder}, computeLarge)
	sheet := b.race(ctx, computeXLSX, []string{b.self, "read-xlsx", workbook})
	ours := b.race(ctx, computeBonds)[0].wall / time.Duration(b.rows)
	theirs := b.quantLib(ctx, bonds)
	seconds := func(t timing) string { return fmt.Sprintf("%.2f s", t.wall.Seconds()) }
	return b.print(append([]table.Row{
		{count(b.rows) + " positions, CSV", seconds(text[0]), "`encoding/csv` reading it: " + seconds(text[1]), times(text[0].wall, text[1].wall, "its time"), "5×", "2×"},
		{count(b.rows/5) + " positions, XLSX", seconds(sheet[0]), "excelize `Rows` reading it: " + seconds(sheet[1]), times(sheet[1].wall, sheet[0].wall, "faster"), "5×", "10×"},
		{count(b.rows) + " bonds, with duration", ours.String() + " a bond", "QuantLib from Python: " + theirs.Round(100*time.Nanosecond).String() + " a bond", times(theirs, ours, "faster"), "25×", "100×"},
		{"Peak memory, CSV, at 1× and 10× the rows", "", "", fmt.Sprintf("%d MB, %d MB", text[0].peakMB, text[2].peakMB), "200 MB, 600 MB", "flat"},
		{count(b.rows*10) + " positions, CSV", seconds(text[2]), "the first row: " + seconds(text[0]), times(text[2].wall, text[0].wall, "its time"), "11×", ""},
	}, b.outlook(ctx, computeCSV)...))
}

func (b *bench) againstEarlier(ctx context.Context, job string, compute []string) table.Row {
	runs := b.race(ctx, compute, append([]string{b.earlier}, compute[1:]...))
	return table.Row{job, runs[0].String(), "the other build: " + runs[1].String(), fmt.Sprintf("%.2f× its time", float64(runs[0].wall)/float64(runs[1].wall)), "1×", ""}
}

func count(n int) string { return money.Grouped(strconv.Itoa(n)) }

func times(a, b time.Duration, words string) string {
	return fmt.Sprintf("%.1f× %s", float64(a)/float64(b), words)
}

// outlook sets the forecast and VaR against a plain compute of the same positions. It goes by CPU time, which other work on the machine changes least.
func (b *bench) outlook(ctx context.Context, plain []string) []table.Row {
	path, withBoth := b.book(ctx, "retail"+withOutlook, b.rows, "")
	rbialm, out := plain[0], plain[len(plain)-1]
	runs := b.race(ctx, plain, []string{rbialm, "forecast", path, "--months", "36", "--out", out}, []string{rbialm, "var", path, "--out", out},
		append(withBoth, "--set", "forecast_months=36"))
	row := func(job string, t timing, must string) table.Row {
		cpu := func(t timing) string { return fmt.Sprintf("%.2f s of CPU", t.cpu.Seconds()) }
		return table.Row{job, cpu(t), "a plain compute: " + cpu(runs[0]), fmt.Sprintf("%s, %d MB", times(t.cpu, runs[0].cpu, "its time"), t.peakMB), must, ""}
	}
	return []table.Row{
		row("A forecast of "+count(b.rows)+" positions: 36 months, 10 paths", runs[1], "5×, 300 MB"),
		row(fmt.Sprintf("Their VaR on %d days", marketDays), runs[2], "3×, 300 MB"),
		row("A compute with both", runs[3], ""),
	}
}

func (b *bench) print(rows []table.Row) error {
	if b.err != nil {
		return b.err
	}
	t := table.NewWriter()
	t.AppendHeader(table.Row{"Job", "rbialm", "Baseline", "Result", "Must reach", "Aim"})
	t.AppendRows(rows)
	fmt.Printf("%s\n\n%d cores, %s/%s, %s; median of %d runs.\n", t.RenderMarkdown(), runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, runtime.Version(), b.rounds)
	return nil
}
