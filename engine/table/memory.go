package table

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"iter"
	"slices"
)

const rowsPerBlock = 4096

// InMemory makes a sheet of rows that are already at hand. It numbers and checks them as [Streamed] does.
func InMemory(name string, rows []Row) *Sheet {
	var fault error
	for i, last := 0, 0; i < len(rows) && fault == nil; i++ {
		fault = rows[i].follow(name, last)
		last = rows[i].Number
	}
	return &Sheet{Name: name, Blocks: func(ctx context.Context) iter.Seq2[Block, error] {
		return func(yield func(Block, error) bool) {
			if fault != nil {
				yield(nil, fault)
				return
			}
			for chunk := range slices.Chunk(rows, rowsPerBlock) {
				if err := ctx.Err(); !yield(blockOf(chunk), err) || err != nil {
					return
				}
			}
		}
	}}
}

func blockOf(rows []Row) Block {
	return func(yield func(*Row, error) bool) {
		for i := range rows {
			if !yield(&rows[i], nil) {
				return
			}
		}
	}
}

// OfText makes a sheet whose cells are all text, as in a CSV file.
func OfText(name string, lines [][]string) *Sheet {
	rows := make([]Row, len(lines))
	for i, line := range lines {
		rows[i] = Row{Number: i + 1, Cells: make([]Cell, len(line))}
		for j, text := range line {
			if text != "" {
				rows[i].Cells[j] = Cell{Kind: Text, Text: text}
			}
		}
	}
	return InMemory(name, rows)
}

// NewSource makes a book of sheets that came from no file. Its digest covers their names and values, as they are when it is asked for.
func NewSource(name string, sheets ...*Sheet) *Source {
	src := &Source{Name: name, Sheets: sheets}
	src.Digest = func() (string, error) {
		hash := sha256.New()
		for _, sheet := range src.Sheets {
			fmt.Fprintf(hash, "%q\n", sheet.Name)
			for row, err := range sheet.Rows(context.Background()) {
				if err != nil {
					return "", err
				}
				for column, cell := range row.Cells {
					if cell.Kind != Empty {
						fmt.Fprintf(hash, "%d %d %d %d %q\n", row.Number, column, cell.Kind, cell.Format, cell.Text)
					}
					if cell.Shown != 0 && cell.Shown != In("INR", 0) {
						fmt.Fprintf(hash, "%d\n", cell.Shown)
					}
				}
			}
		}
		return hex.EncodeToString(hash.Sum(nil)), nil
	}
	return src
}
