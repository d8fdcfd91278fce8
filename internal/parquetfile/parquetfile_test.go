package parquetfile

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/internal/wanted"
)

func written[T any](rows []T, options ...parquet.WriterOption) []byte {
	var file bytes.Buffer
	if err := parquet.Write(&file, rows, options...); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func partOf(content []byte) Part {
	return Part{Name: "p.parquet", Content: bytes.NewReader(content), Size: int64(len(content))}
}

// lines gives each row as its number and its cells.
func lines(ctx context.Context, limit int64, parts ...Part) (all []string, err error) {
	sheet, err := Open("p", parts, Options{Limit: limit})
	if err != nil {
		return nil, err
	}
	for row, err := range sheet.Rows(ctx) {
		if err != nil {
			return nil, err
		}
		line := fmt.Sprint(row.Number)
		for _, cell := range row.Cells {
			line += "|" + cell.Text
		}
		all = append(all, line)
	}
	return all, nil
}

func codeOf(err error) string {
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		return fault.Code
	}
	return fmt.Sprint(err)
}

func TestEachTypeBecomesItsCell(t *testing.T) {
	evening := time.Date(2026, 3, 31, 18, 30, 0, 0, time.UTC) // midnight in India
	type row struct {
		Paise    int64            `parquet:"paise,decimal(2:18)"`
		Day      int32            `parquet:"day,date"`
		Instant  int64            `parquet:"instant,timestamp(millisecond)"`
		Clock    int64            `parquet:"clock,timestamp(microsecond:local)"`
		Spark    deprecated.Int96 `parquet:"spark"`
		Single   float32          `parquet:"single"`
		Missing  float64          `parquet:"missing"`
		Unsigned uint64           `parquet:"unsigned"`
		Flag     bool             `parquet:"flag"`
		Null     *string          `parquet:"null"`
		Raw      []byte           `parquet:"raw"`
		List     []int32          `parquet:"list,list"`
		Terms    struct{ Rate int32 }
	}
	const nanoseconds = int64(18*time.Hour + 30*time.Minute)
	r := row{
		Paise: -5, Day: 365, Instant: evening.UnixMilli(), Clock: evening.UnixMicro(), Spark: deprecated.Int96{uint32(nanoseconds & math.MaxUint32), uint32(nanoseconds >> 32), 2_451_545},
		Single: 7.1, Missing: math.NaN(), Unsigned: math.MaxUint64, Flag: true, Raw: []byte{0xff, 1}, List: []int32{1, 2},
	} // Julian day 2,451,545 is 1 January 2000
	r.Terms.Rate = -7
	got, err := lines(t.Context(), 0, partOf(written([]row{r})))
	want := []string{
		"1|paise|day|instant|clock|spark|single|missing|unsigned|flag|null|raw|list|Terms.Rate",
		"2|-0.05|1971-01-01|2026-04-01|2026-03-31 18:30:00|2000-01-02|7.1|#NUM!|18446744073709551615|TRUE||ff01|(not one plain value)|-7",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, %v\nwant %q", got, err, want)
	}
}

func TestADecimalOfAnyWidthKeepsEveryDigit(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		b, scale := rapid.SliceOfN(rapid.SampledFrom([]byte{0, 0, 0xff, 0xff, 0x80, 0x7f, 1, 0xa5}), 1, 20).Draw(t, "bytes"), rapid.IntRange(0, 38).Draw(t, "scale")
		whole := big.NewInt(int64(int8(b[0])))
		for _, next := range b[1:] {
			whole.Add(whole.Mul(whole, big.NewInt(256)), big.NewInt(int64(next)))
		}
		got, _ := decimalWriter(parquet.ByteArray, scale)(nil, parquet.ByteArrayValue(b))
		if want := decimal.NewFromBigInt(whole, int32(-scale)).String(); string(got) != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	})
}

type account struct {
	ID     string  `parquet:"id"`
	Head   *string `parquet:"head,dict"`
	Amount *int64  `parquet:"amount"`
}

// accounts has nulls in a dictionary's column and in a plain one.
func accounts(count int) (rows []account, want []string) {
	for i := range count {
		row, head, amount := account{ID: fmt.Sprint("A", i)}, "", ""
		if i%3 > 0 {
			head = []string{"cash", "capital"}[i%2]
			row.Head = &head
		}
		if i%5 > 0 {
			row.Amount, amount = new(int64(i)), fmt.Sprint(i)
		}
		rows, want = append(rows, row), append(want, fmt.Sprintf("%d|A%d|%s|%s", i+2, i, head, amount))
	}
	return rows, want
}

func TestRowsAreTheSameHoweverTheyAreCut(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		count := rapid.IntRange(0, 3000).Draw(t, "rows")
		rows, want := accounts(count)
		options := []parquet.WriterOption{
			parquet.MaxRowsPerRowGroup(int64(rapid.IntRange(200, 4000).Draw(t, "group"))), parquet.PageBufferSize(rapid.IntRange(64, 9000).Draw(t, "page")),
			parquet.DataPageVersion(rapid.IntRange(1, 2).Draw(t, "version")),
		}
		cut := rapid.IntRange(0, count).Draw(t, "cut")
		if got, err := lines(t.Context(), 0, partOf(written(rows[:cut], options...)), partOf(written(rows[cut:], options...))); err != nil || !slices.Equal(got[1:], want) {
			t.Fatalf("other rows, or %v", err)
		}
	})
}

func TestWhatIsNotWantedIsNotDecoded(t *testing.T) {
	rows, _ := accounts(6)
	ctx := wanted.Only(t.Context(), wanted.Cells{Rows: []int{6}, Column: func(c int) bool { return c == 0 }})
	got, err := lines(ctx, 0, partOf(written(rows, parquet.MaxRowsPerRowGroup(2))))
	if want := []string{"1|id|head|amount", "6|A4||", "7|A5||"}; !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestFaultsAndLimits(t *testing.T) {
	type note struct {
		Text string `parquet:"text,dict"`
	}
	notes := func(count, length int) Part {
		return partOf(written(slices.Repeat([]note{{strings.Repeat("x", length)}}, count)))
	}
	rows, _ := accounts(20)
	whole := written(rows)
	for name, c := range map[string]struct {
		limit int64
		parts []Part
		want  string
	}{
		"within the limit":       {20_000, []Part{notes(100, 100)}, "<nil>"},
		"one text many times":    {20_000, []Part{notes(300, 100)}, "file.too_large"},
		"many rows of nothing":   {20_000, []Part{notes(30_000, 0)}, "file.too_large"},
		"the longest cell":       {0, []Part{notes(1, 32_767)}, "<nil>"},
		"a longer cell":          {0, []Part{notes(1, 32_768)}, "file.too_large"},
		"parts that differ":      {0, []Part{notes(1, 1), partOf(whole)}, "file.parts"},
		"a part and its copy":    {0, []Part{notes(2, 1), notes(2, 1)}, "file.parts"},
		"parts of one size":      {0, []Part{partOf(written([]note{{"a"}, {"b"}})), partOf(written([]note{{"b"}, {"a"}}))}, "<nil>"},
		"an encrypted file":      {0, []Part{partOf([]byte("PARE\x15........PARE"))}, "file.password"},
		"bytes lost in the body": {0, []Part{partOf(slices.Delete(slices.Clone(whole), 40, 60))}, "file.damaged"},
	} {
		if _, err := lines(t.Context(), c.limit, c.parts...); codeOf(err) != c.want {
			t.Errorf("%s: %v, want %s", name, err, c.want)
		}
	}
	for size := range len(whole) {
		if _, err := lines(t.Context(), 0, partOf(whole[:size])); codeOf(err) != "file.damaged" {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func FuzzRows(f *testing.F) {
	rows, _ := accounts(20)
	f.Add(written(rows))
	f.Add(written(rows, parquet.Compression(&parquet.Snappy), parquet.DataPageVersion(1), parquet.MaxRowsPerRowGroup(8)))
	for _, codec := range codecs {
		file, _ := everyEncoding(5, parquet.Compression(codec))
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		sheet, err := Open("p", []Part{partOf(content)}, Options{Limit: 1 << 20})
		if err == nil {
			last := 0
			var row *table.Row
			for row, err = range sheet.Rows(t.Context()) {
				if last++; err == nil && row.Number != last {
					t.Fatalf("row %d is numbered %d", last, row.Number)
				}
			}
		}
		if err != nil && !strings.HasPrefix(codeOf(err), "file.") {
			t.Fatal(err)
		}
	})
}

func TestAColumnThatIsSeldomWantedIsWholeInAnOddRow(t *testing.T) {
	rows, want := accounts(5000)
	odd := []string{"A1", "A2201", "A2203", "A4999"}
	ctx := wanted.Only(t.Context(), wanted.Cells{
		Seldom: func(c int) bool { return c > 0 }, Ordinary: func(row *table.Row) bool { return !slices.Contains(odd, row.Cells[0].Text) },
	})
	got, err := lines(ctx, 0, partOf(written(rows, parquet.MaxRowsPerRowGroup(3000), parquet.PageBufferSize(500))))
	if err != nil || len(got) != 1+len(want) {
		t.Fatal(len(got), err)
	}
	spared := 0
	for i, row := range rows {
		if blank := fmt.Sprintf("%d|%s||", i+2, row.ID); got[i+1] != want[i] && (got[i+1] != blank || slices.Contains(odd, row.ID)) {
			t.Fatalf("got %s, want %s", got[i+1], want[i])
		} else if got[i+1] != want[i] {
			spared++
		}
	}
	if spared < 3000 {
		t.Errorf("only %d rows were spared", spared)
	}
}

func TestHalvesOfALetterAreNotText(t *testing.T) {
	type name struct{ Name []byte }
	got, err := lines(t.Context(), 0, partOf(written([]name{{[]byte("₹")[:1]}, {[]byte("₹")[1:]}, {[]byte("₹")}})))
	if want := []string{"1|Name", "2|e2", "3|82b9", "4|₹"}; !slices.Equal(got, want) {
		t.Errorf("got %q, %v", got, err)
	}
}
