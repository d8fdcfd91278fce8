package tablefile

import (
	"bytes"
	"compress/gzip"
	"encoding/csv"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/chunk"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/testenv"
)

// grid reads a file's first sheet. A row that is left out is nil.
func grid(t *testing.T, content string, opts Options) (rows [][]string, err error) {
	src, err := Read(t.Context(), []File{InMemory("x.csv", []byte(content))}, opts)
	if err != nil || len(src.Sheets) == 0 {
		return nil, err
	}
	for row, err := range src.Sheets[0].Rows(t.Context()) {
		if err != nil {
			return nil, err
		}
		rows = append(rows, make([][]string, row.Number-len(rows))...)
		for _, cell := range row.Cells {
			rows[row.Number-1] = append(rows[row.Number-1], cell.Text)
		}
	}
	return rows, nil
}

func encoded(e encoding.Encoding) string {
	text, _ := e.NewEncoder().String(plain)
	return text
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

func codeOf(err error) string {
	if fault, ok := errors.AsType[*finding.Fault](err); ok {
		return fault.Code
	}
	return ""
}

const plain = "name,amount\nCafé – 1,\"1,23,456.78\"\n"

var savedAs = map[string]string{
	"plain":               plain,
	"no last line end":    strings.TrimSpace(plain),
	"Windows line ends":   strings.ReplaceAll(plain, "\n", "\r\n") + "\x1a",
	"doubled returns":     strings.ReplaceAll(plain, "\n", "\r\r\n"),
	"old Mac line ends":   strings.ReplaceAll(plain, "\n", "\r"),
	"a mark":              "\ufeff" + plain,
	"UTF-16":              encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
	"UTF-16 BE":           encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
	"UTF-16 with no mark": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
	"UTF-32":              encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
	"Windows-1252":        encoded(charmap.Windows1252),
	"gzip":                gzipped(plain),
	"tabs":                "name\tamount\nCafé – 1\t1,23,456.78\n",
	"pipes":               "name|amount\nCafé – 1|1,23,456.78\n",
	"semicolons":          "name;amount\nCafé – 1;1,23,456.78\n",
	"a declared tilde":    "sep=~\r\nname~amount\nCafé – 1~1,23,456.78\n",
	"guarded text":        "name,amount\n=\"Café – 1\", \"1,23,456.78\" \n",
	"HTML":                "<html><style>td{}</style><table><tr><th>name<th>amount<tr><td><b>Caf&eacute;</b>&nbsp;–<br>1</td><td>1,23,456.78</table>",
}

func TestATableIsTheSameHoweverItIsSaved(t *testing.T) {
	for name, content := range savedAs {
		got, err := grid(t, content, Options{})
		if diff := cmp.Diff([][]string{{"name", "amount"}, {"Café – 1", "1,23,456.78"}}, got); diff != "" || err != nil {
			t.Errorf("%s: %v\n%s", name, err, diff)
		}
	}
}

func TestTheDelimiterIsNotTakenFromTitlesOrCells(t *testing.T) {
	for content, want := range map[string]byte{
		"Bank Ltd, Mumbai\nAs on March 31, 2026\nhead;amount\ncash;1,5\nreserves;2,5\n": ';',
		"head,amount,tags\ncash,1,a|b|c|d|e\nreserves,2,a|b|c|d|e\n":                    ',',
		"Deposits; loans\nhead,1d,7d\n101,5,6\n102,7,8\n":                               ',',
		"head\tname\ncash\tA, B, C\nreserves\tD, E, F\n":                                '\t',
		"head,note\ncash,\"a;b;c\"\n":                                                   ',',
	} {
		if got := sniff(content).delimiter; got != want {
			t.Errorf("%q: got %q, want %q", content, got, want)
		}
	}
}

func TestWhatEncodingCSVWritesIsReadBack(t *testing.T) {
	cell := rapid.StringOfN(rapid.RuneFrom([]rune("ab ,\"\n₹")), 0, 40, -1)
	testenv.Property(t, func(r *rapid.T) {
		// Enough copies to cross the ends of the first blocks.
		some := rapid.SliceOfN(rapid.SliceOfN(cell, 3, 3), 1, 9).Draw(r, "rows")
		want := append([][]string{{"x", "y", "z"}}, slices.Repeat(some, 4000/len(some))...)
		var file strings.Builder
		if err := csv.NewWriter(&file).WriteAll(want); err != nil {
			r.Fatal(err)
		}
		if got, err := grid(t, file.String(), Options{}); err != nil || !slices.EqualFunc(want, got, slices.Equal) {
			r.Fatal(err, cmp.Diff(want, got))
		}
	})
}

func TestAQuoteInsideACellIsText(t *testing.T) {
	got, err := grid(t, "a,b\n5\" pipes,1\n\n\"Sun\" Ltd,2\n", Options{})
	if diff := cmp.Diff([][]string{{"a", "b"}, {`5" pipes`, "1"}, nil, {"Sun Ltd", "2"}}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestSpansAndStoredNumbersOfAWebPage(t *testing.T) {
	got, err := grid(t, `<table><tr><td rowspan=2>a<td colspan=2>b<td>c<tr><td x:num="1234.56">1,235<td x:num>7</table>`, Options{})
	if diff := cmp.Diff([][]string{{"a", "b", "", "c"}, {"", "1234.56", "7"}}, got); diff != "" || err != nil {
		t.Error(err, diff)
	}
}

func TestTextThatWouldLoseRowsOrPassesALimitIsRefused(t *testing.T) {
	packed := gzipped(strings.Repeat(plain, 9000))
	for _, c := range []struct{ name, content, want string }{
		{"a quote that is never closed", "a,b\n\"Sun,1\nMoon,2\n", codeQuote},
		{"a quote that the next quoted cell closes", "a,b\n\"Sun,1\n\"Moon\",2\n", codeQuote},
		{"two stray quotes in one column", "a,b,c,d\n1,\"Sun,3,4\n5,pipe 5\",7,8\n", codeQuote},
		{"half a gzip file", packed[:len(packed)/2], xlsx.CodeDamaged},
		{"half a web page", "<table><tr><td>1<tr><td>2", xlsx.CodeDamaged},
		{"a PDF", "%PDF-1.7\n", codeType},
		{"a picture", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR", codeType},
		{"unzipped size", gzipped(strings.Repeat("\n", 2<<20)), xlsx.CodeTooLarge},
		{"columns", strings.Repeat(",", xlsx.MaxColumns), xlsx.CodeTooLarge},
		{"cell length", strings.Repeat("x", xlsx.MaxCellLength+1), xlsx.CodeTooLarge},
		{"row length", strings.Repeat("x", 2*chunk.Max), xlsx.CodeTooLarge},
	} {
		if _, err := grid(t, c.content, Options{Limits: xlsx.Limits{Unzipped: 1 << 20}}); codeOf(err) != c.want {
			t.Errorf("%s: got %v, want %s", c.name, err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, content := range savedAs {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		if _, err := grid(t, content, Options{Limits: xlsx.Limits{Unzipped: 1 << 20}}); err != nil && codeOf(err) == "" {
			t.Errorf("not a fault: %v", err)
		}
	})
}

// FuzzCut checks that the quick count of whole rows agrees with parsing them.
func FuzzCut(f *testing.F) {
	f.Add("a,\"b\n\"\"c\"\n \"d\" e\"f,g\nh")
	f.Fuzz(func(t *testing.T, text string) {
		d := dialect{delimiter: ',', newline: '\n'}
		end, rows := d.wholeRows(text)
		s := splitter{dialect: d, rest: text}
		for range rows {
			if s.next() != nil {
				return
			}
		}
		if s.rest != text[end:] {
			t.Errorf("after %d rows %q is left, not %q", rows, s.rest, text[end:])
		}
	})
}

func TestUnusualExportsKeepTheirFigures(t *testing.T) {
	for content, want := range map[string][][]string{
		"id~name~amount\n1~Rao, K~1,500\n":     {{"id", "name", "amount"}, {"1", "Rao, K", "1,500"}},
		"id^amount\n1^5\n":                     {{"id", "amount"}, {"1", "5"}},
		"id,amount\n~~~~~~~~~~\n1,5\n":         {{"id", "amount"}, {"~~~~~~~~~~"}, {"1", "5"}},
		"id,amount\n1,5\n\x00\x00\x00\x00\x00": {{"id", "amount"}, {"1", "5"}},
		`<table><tr><td><span style="DISPLAY: none"><span>0</span>9</span>25<td>25<sup>1</sup></table>`: {{"25", "25^1"}},
	} {
		got, err := grid(t, content, Options{})
		if diff := cmp.Diff(want, got); diff != "" || err != nil {
			t.Errorf("%q: %v %s", content, err, diff)
		}
	}
	if _, err := grid(t, "MIME-Version: 1.0\n\n<html>", Options{}); codeOf(err) != codeType {
		t.Errorf("a web archive gives %v", err)
	}
}
