package job

import (
	"errors"
	"slices"

	"github.com/rbialm/rbialm/internal/alco/study"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/sample"
)

// Sample asks for a fictitious book.
type Sample struct {
	Regime string `flag:"--regime" json:"regime" validate:"regime"`
	Rows   int    `flag:"--rows" json:"-" validate:"rows"`
	Seed   uint64 `flag:"--seed" json:"-"`
}

// DefaultSample is a regime's sample of the usual size.
func DefaultSample(regime string) Sample {
	return Sample{Regime: regime, Rows: sample.DefaultRows, Seed: 1}
}

// Tables gives the book for CSV files.
func (r Sample) Tables() ([]sample.Table, error) { return sampled(r, sample.Tables) }

// Streamed gives the book for a workbook, whose rows are made as they are written.
func (r Sample) Streamed() ([]layout.Sheet, error) { return sampled(r, sample.Streamed) }

// Sheets gives the book whole.
func (r Sample) Sheets() ([]layout.Sheet, error) { return sampled(r, sample.Sheets) }

func sampled[T any](r Sample, generate func(regime string, rows int, seed uint64) ([]T, error)) ([]T, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	book, err := generate(r.Regime, r.Rows, r.Seed)
	if err != nil {
		return nil, invalid(r, "Rows", "cannot be met: %v", err)
	}
	return book, nil
}

// Empty gives the book's sheets without their rows.
func (r Sample) Empty() ([]layout.Sheet, error) {
	if err := Check(r); err != nil {
		return nil, err
	}
	return sample.Empty(r.Regime)
}

// Analyses gives the sheets that a sample and its history have, and an empty book does not.
func (r Sample) Analyses() ([]layout.Sheet, error) {
	basic, err := r.Empty()
	if err != nil {
		return nil, err
	}
	book, bookErr := r.Sheets()
	history, historyErr := study.Sample(r.Regime, r.Seed)
	return slices.DeleteFunc(append(book, history...), func(s layout.Sheet) bool {
		return slices.ContainsFunc(basic, func(other layout.Sheet) bool { return other.Name == s.Name })
	}), errors.Join(bookErr, historyErr)
}
