package combine

import (
	"cmp"
	"context"
	"errors"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	"github.com/shopspring/decimal"
	"golang.org/x/sync/errgroup"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/templating"
	"github.com/rbialm/rbialm/templates/internal/validate"
)

// branch is one file.
type branch struct {
	*validate.Submission
	file   templating.BranchFile
	sha256 string
	office string   // the branch's name, where the return gives it apart from the institution's
	within []member // the branches that it is itself the sum of
	given  []*given
}

// given is a branch's statement, laid on the combined return's form and completed.
type given struct {
	*form.Filled
	read *validate.Submitted
	by   *branch
}

// readBranches validates the files side by side. Only their figures are kept.
func (c *combination) readBranches(ctx context.Context, files []templating.BranchFile) error {
	for _, file := range files {
		c.branches = append(c.branches, &branch{file: file})
	}
	slices.SortStableFunc(c.branches, func(a, b *branch) int { return strings.Compare(a.file.Name, b.file.Name) })
	if err := c.read(ctx, c.branches, c.opts.Regime); err != nil {
		return err
	}
	// A form that several regimes share is read as the first of them, which may not be the other files'.
	id := c.commonRegime()
	return c.read(ctx, slices.DeleteFunc(slices.Clone(c.branches), func(b *branch) bool { return id == "" || b.Regime == nil || b.Regime.ID == id }), id)
}

func (c *combination) read(ctx context.Context, branches []*branch, regimeID string) error {
	var group errgroup.Group
	group.SetLimit(cmp.Or(c.opts.Workers, runtime.GOMAXPROCS(0)))
	for _, b := range branches {
		group.Go(func() (err error) {
			b.sha256, err = b.file.Open(func(w *workbook.Workbook) (err error) {
				if b.Submission, err = validate.Read(ctx, w, validate.Options{Regime: regimeID, Mapping: c.opts.Captions}); err == nil {
					b.office, b.within = officeOf(w, b.Statements), membersOf(w)
				}
				return err
			})
			if fault, ok := errors.AsType[*finding.Fault](err); ok {
				b.Submission, err = &validate.Submission{Report: validate.Refusal(fault.Finding())}, nil
			}
			return cmp.Or(err, ctx.Err())
		})
	}
	return group.Wait()
}

// commonRegime finds a regime that fits every file that has forms. It gives "" if there is none.
func (c *combination) commonRegime() string {
	for _, candidate := range c.branches {
		if candidate.Regime == nil {
			continue
		}
		for _, id := range append([]string{candidate.Regime.ID}, candidate.Rivals...) {
			if !slices.ContainsFunc(c.branches, func(b *branch) bool { return b.Regime != nil && b.Regime.ID != id && !slices.Contains(b.Rivals, id) }) {
				return id
			}
		}
	}
	return ""
}

// name is what the return calls its branch. It may be empty.
func (b *branch) name() string {
	return strings.Trim(b.Report.Institution+", "+b.office, ", ")
}

// label names the branch in a table.
func (b *branch) label() string { return cmp.Or(b.name(), filepath.Base(b.file.Name)) }

// copies lists the branch's statements of a form.
func (b *branch) copies(id string) []*given {
	return slices.DeleteFunc(slices.Clone(b.given), func(g *given) bool { return g.Form.ID != id })
}

// copyOf finds the branch's statement of a form for a currency, if it is filled in.
func (b *branch) copyOf(id string, currency money.Currency) *given {
	for _, g := range b.given {
		if g.Form.ID == id && g.Currency == currency && g.read.Typed {
			return g
		}
	}
	return nil
}

// gave reports whether the branch filled a form in, with no copy known to be absent.
func (b *branch) gave(id string) bool {
	return !slices.Contains(b.Partial, id) && slices.ContainsFunc(b.Statements, func(s *validate.Submitted) bool { return s.Form.ID == id && s.Typed })
}

// holds reports whether any of the branch's statements has figures in a currency that is picked.
func (b *branch) holds(picked func(money.Currency) bool) bool {
	return slices.ContainsFunc(b.Statements, func(s *validate.Submitted) bool {
		return !s.Form.PerCountry() && picked(s.Currency) && hasFigures(s.Filled)
	})
}

func isForeign(currency money.Currency) bool { return currency != money.INR }

func hasFigures(s *form.Filled) bool {
	return slices.ContainsFunc(s.Figures, func(row []decimal.NullDecimal) bool {
		return slices.ContainsFunc(row, func(figure decimal.NullDecimal) bool { return !figure.Decimal.IsZero() })
	})
}

// labels lists some branches in a message.
func labels(branches []*branch) string {
	const most = 6
	var names []string
	for _, b := range branches[:min(len(branches), most)] {
		names = append(names, b.file.Name)
	}
	if rest := len(branches) - most; rest > 0 {
		names = append(names, validate.Plural(rest, "other file"))
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

// those lists the branches that are so.
func (c *combination) those(are func(*branch) bool) []*branch {
	return slices.DeleteFunc(slices.Clone(c.branches), func(b *branch) bool { return !are(b) })
}
