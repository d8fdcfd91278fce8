// Package loader reads an institution's book from tables, and says what is wrong with it.
// It checks that values can be read and are possible. Whether a form needs a value is for the slotting rules to say.
package loader

import (
	"context"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime/catalog"
)

// Book is a book with the tables that it is read from.
type Book struct {
	book.Book

	regions  []*region
	listings []*listing // the tables of positions, in the book's order
	unread   []*frame   // tables that look like positions but have no amount
	ledger   *listing
	faulty   bool // Open found an error
	// partsRecurring says that the regime has a row for recurring deposits.
	partsRecurring bool
	mapping        mapping
	carried        []string // the captions that Carry was given, by parse.Key
	readsFacts     bool
	schedules      map[string]*schedule // by position id
}

// Open finds the book's tables and reads the small ones. Overrides replace settings. Faults go to found and a usable
// Book still comes back, so that one run reports them all. The error is the source's own, or the context's.
func Open(ctx context.Context, src *table.Source, overrides map[string]string, found *finding.List) (*Book, error) {
	b := &Book{}
	b.layOut(src)
	if err := b.readSettings(ctx, overrides, found, book.KeyRegime, book.KeyAsOf); err != nil {
		return nil, err
	}
	b.partsRecurring = catalog.PartsRecurring(b.Settings.Regime)
	for _, read := range []func(context.Context, *finding.List) error{
		b.readMapping, b.findListings, b.readCurves, b.readFX, b.readBehaviour, b.readCashflows, b.readLedger,
	} {
		if err := read(ctx, found); err != nil {
			return nil, err
		}
	}
	b.checkFilters(found)
	b.faulty = found.HasErrors()
	return b, nil
}

// namedListing returns the table of that name, read like Positions, or nil.
func (b *Book) namedListing(ctx context.Context, name string, found *finding.List) (*listing, error) {
	r, err := b.findRegion(ctx, name, found)
	if r == nil || err != nil || len(r.sample) == 0 {
		return nil, err
	}
	l := b.findListing(r, scorePositions)
	if l != nil {
		b.bind(l, found)
	}
	if l == nil || !l.hasHeads() {
		found.Errorf(r.whole(), "table.no_header", "%s has no header row with the columns it needs. Head them: head, amount.", name)
		return nil, nil
	}
	return l, nil
}

func (b *Book) readLedger(ctx context.Context, found *finding.List) (err error) {
	if b.ledger, err = b.namedListing(ctx, "Ledger", found); b.ledger == nil {
		return err
	}
	b.ledger.ledger = true
	_, err = b.read(ctx, []*listing{b.ledger}, found, func() []visitor {
		b.Ledger = nil
		return []visitor{{position: func(p *book.Position) { b.addBalance(p, found) }}}
	})
	return err
}

func (b *Book) addBalance(p *book.Position, found *finding.List) {
	i := slices.IndexFunc(b.Ledger, func(l book.LedgerBalance) bool { return l.Head == p.Head && l.Currency == p.Currency })
	if i < 0 {
		i, b.Ledger = len(b.Ledger), append(b.Ledger, book.LedgerBalance{Head: p.Head, Currency: p.Currency, At: p.At(book.FieldAmount)})
	}
	if sum := b.Ledger[i].Amount + p.Amount; max(sum, -sum) <= money.Max {
		b.Ledger[i].Amount = sum
	} else {
		found.Errorf(p.At(book.FieldAmount), "amount.too_large", "The balances of %s add up to more than 10^16 rupees. Check them and the unit setting.", p.Head)
	}
}

// Proposed returns the what-if deals on the sheet of that name, which has the columns of Positions. Scan never gives them.
func (b *Book) Proposed(ctx context.Context, found *finding.List) ([]book.Position, error) {
	l, err := b.namedListing(ctx, "Proposed", found)
	if l == nil {
		return nil, err
	}
	var deals []book.Position
	_, err = b.read(ctx, []*listing{l}, found, func() []visitor {
		deals = nil
		return []visitor{{position: func(p *book.Position) { deals = append(deals, p.Clone()) }}}
	})
	return deals, err
}
