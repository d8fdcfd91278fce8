package tablefile

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"
)

func TestFoldersOfParquetParts(t *testing.T) {
	var part bytes.Buffer
	if err := parquet.Write(&part, []struct{ Amount int32 }{{5}}); err != nil {
		t.Fatal(err)
	}
	for files, want := range map[string]string{
		"Loans.parquet Deposits.snappy.parquet":                                 "Deposits: Amount 5; Loans: Amount 5;",
		"part-0.parquet part-1.parquet _SUCCESS":                                "book: Amount 5 5;",
		"Loans.parquet/a.parquet Loans.parquet/b.parquet Loans.parquet/.a.crc":  "Loans: Amount 5 5;",
		"Loans/gl=1%2F2/000000_0 Loans/gl=__HIVE_DEFAULT_PARTITION__/x.parquet": "Loans: Amount gl 5 1/2 5 ;",
		"currency=USD/data_0.parquet Loans.parquet":                             "Loans: Amount 5; book: Amount currency 5 USD;",
		"Loans.parquet archive/Loans.csv":                                       "Loans: Amount 5;",
		"Loans.parq Deposits/2026/03/part-0.parquet":                            `"2026" would not be read`,
		"Loans/a.parquet Loans/_b.parquet":                                      `"_b.parquet" would not be read`,
		"Loans.parq Deposits/a=1/b=2/c.parq":                                    "Deposits: Amount a b 5 1 2; Loans: Amount 5;",
		"Loans/part-0.parquet Loans/more.csv":                                   `also "more.csv"`,
		"Loans/part-0.parquet Loans/_delta_log/0.json":                          "Delta table",
		"data/00000-0.parquet metadata/v2.metadata.json":                        "Iceberg table",
		"data/00000-0.parquet metadata/notes.json":                              "data: Amount 5;",
		"part-0.parquet 000001_0":                                               "book: Amount 5 5;",
		"part-0.parquet part-1.parquet._COPYING_":                               "looks to be another",
		"Loans/part-0.parquet Loans/part-1.pq":                                  "looks to be another",
		"Loans.parquet Loans.bak":                                               "Loans: Amount 5;",
		"part-0.parquet _temporary/0/part-1.parquet":                            "still being written",
		"Loans.parquet Deposits.parquet/_SUCCESS":                               "no Parquet file",
		"Loans.parquet Deposits/_temporary/0/part-0.parquet":                    "still being written",
		"Loans/part-0.parquet Loans/gl=1/part-0.parquet":                        "other columns",
	} {
		book := filepath.Join(t.TempDir(), "book")
		for name := range strings.FieldsSeq(files) {
			path := filepath.Join(book, name)
			if os.MkdirAll(filepath.Dir(path), 0o700) != nil || os.WriteFile(path, part.Bytes(), 0o600) != nil {
				t.Fatal("cannot write", path)
			}
		}
		src, release, err := Open(t.Context(), book, nil, Options{})
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: %v, want %s", files, err, want)
			}
			continue
		}
		var got []string
		for _, sheet := range src.Sheets {
			text := sheet.Name + ":"
			for row, err := range sheet.Rows(t.Context()) {
				if err != nil {
					t.Fatal(err)
				}
				for _, cell := range row.Cells {
					text += " " + cell.Text
				}
			}
			got = append(got, text+";")
		}
		if err := release(); err != nil || strings.Join(got, " ") != want {
			t.Errorf("%s: %q and %v, want %s", files, got, err, want)
		}
	}
}
