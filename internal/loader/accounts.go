package loader

import (
	"context"
	"errors"
	"regexp"
	"slices"

	"github.com/cespare/xxhash/v2"

	"github.com/rbialm/rbialm/internal/a1"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// A join gives an account a row for each holder or each version. If its number is not the table's id, no id repeats.
// So a column that looks to number the accounts is searched too, for rows alike in that, their amount and their maturity.

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	accountCaption = regexp.MustCompile(`\b(?:account|agreement|loan|contract|deal|facility|arrangement|deposit|fd|receipt|trade|application|prospect|proposal) ?(?:reference )?(?:number|no|id|reference|s?key)$|^(?:lan|foracid|acid)(?: number| id)?$`)
	otherAccounts  = regexp.MustCompile(`\b(?:gl|ledger|settlement|repayment|linked?|operative|parent|master|main|debit|credit|nostro|bank|savings|interest|pool|demat)\b`)
)

func (l *listing) findAccount() int {
	for column, role := range l.roles {
		caption := readCaption(l.captions[column]).spaced
		unread := role.kind == unknownColumn || (role.kind == ignoredColumn && (role.rank != mapped || l.origin.Columns[book.FieldID] < 0))
		if unread && !l.ledger && accountCaption.MatchString(caption) && !otherAccounts.MatchString(caption) && slices.ContainsFunc(l.values(column), hasDigit) {
			return column
		}
	}
	return -1
}

func (r *rowReader) noteAccount(p *book.Position, amount money.Amount) {
	const mix = 0x9e3779b97f4a7c15
	if number := r.row.Cell(r.account).Text; hasNonzeroDigit(number) {
		hash := ((xxhash.Sum64String(number)^uint64(amount))*mix ^ uint64(p.Maturity)<<8 ^ uint64(p.Head)) * mix
		r.visit.account(hashedID{hash ^ hash>>32, p.Head}, r)
	}
}

// reportRepeatedRows reads the book again in order, until it has named the first.
func (p *pass) reportRepeatedRows(ctx context.Context, all repeats, found *finding.List) error {
	if all.sameHead == 0 || found.HasErrors() {
		return nil
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	first, current := make([]occurrence, len(all.hashes)), 0
	locate := func(id hashedID, r *rowReader) {
		switch i, repeats := slices.BinarySearch(all.hashes, id.hash); {
		case !repeats || ctx.Err() != nil:
		case first[i].row == 0:
			first[i] = occurrence{int32(current), int32(r.row.Number)}
		default:
			earlier := p.listings[first[i].listing]
			found.Warnf(r.at(r.account), "row.repeated", "%s %s is also in %s!%s, with the same amount and maturity, and both rows are counted: %s like this in all. "+
				"Keep one row for each account. If each is a position of its own, give the table a column of ids and map this one to ignore.",
				r.name(r.account), quoted(r.peek(r.account)), earlier.sheet.Name, a1.Cell(int(first[i].row), earlier.account), rowCount(all.sameHead))
			stop(errEnough)
		}
	}
	for current = range p.listings {
		if _, err := p.readListing(ctx, current, []visitor{{account: locate}}, new(finding.List)); err != nil && !errors.Is(context.Cause(ctx), errEnough) {
			return err
		}
	}
	return nil
}
