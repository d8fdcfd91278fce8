package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/loader"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/slot"
)

// sharePlaces is how far a part of a ratio or an average is worked out. Parts of amounts are exact.
const sharePlaces = 12

// part is a Contribution whose amount is still a number.
type part struct {
	Contribution
	value decimal.Decimal
}

// piece is those postings of one position that make one Contribution.
type piece struct {
	rule, source string
	latestRule   string // a position's interest may follow a rule of its own
	setting      book.Key
	measure      slot.Measure
	lane         laneKey // set only where the measure matters
	formula      string
	first, last  calendar.Date
	terms        []term
}

// term is an amount with one weight.
type term struct {
	weight *decimal.Decimal
	amount money.Sum
}

// tracer slots positions and keeps what each adds to the figure. Use one for each goroutine.
type tracer struct {
	*trace
	plan     slot.Plan
	slotter  *slot.Slotter
	formulas bool // they are slow to write, so ranking does without
	pieces   []piece
	found    func(*book.Position, []piece)
}

func (t *trace) newTracer(formulas bool, found func(*book.Position, []piece)) *tracer {
	tr := &tracer{trace: t, plan: *t.r.plan, formulas: formulas, found: found}
	tr.plan.Listen = tr.post
	tr.slotter = tr.plan.NewSlotter()
	return tr
}

func (tr *tracer) Add(p *book.Position) {
	tr.slotter.Add(p)
	if len(tr.pieces) > 0 {
		tr.found(p, tr.pieces)
	}
	tr.pieces = tr.pieces[:0]
}

func (tr *tracer) post(p slot.Posting) {
	key := laneKey{p.Statement, p.Currency, p.Line}
	weights := tr.weights[key]
	if weights == nil || weights[p.Bucket].IsZero() {
		return
	}
	next := piece{rule: p.Rule, latestRule: p.Rule, source: tr.plan.Cite(&p), setting: p.Setting}
	if tr.quantity != ofAmount {
		next.lane, next.measure = key, p.Measure
		if tr.quantity == ofDuration && p.Tags&slot.Pooled != 0 {
			next.measure = tr.r.tally.PoolMeasure(p.Currency, p.Line, p.Bucket)
		}
		if tr.quantity != ofDuration {
			next.measure = slot.Measure{Coupon: p.Measure.Coupon, Yield: p.Measure.Yield, Rated: p.Measure.Rated}
		}
	}
	i := slices.IndexFunc(tr.pieces, func(old piece) bool {
		return old.setting == next.setting && old.lane == next.lane && sameMeasure(&old.measure, &next.measure)
	})
	if i < 0 {
		if tr.formulas && tr.quantity == ofDuration {
			next.formula = tr.plan.Formula(&next.measure)
		}
		i, tr.pieces = len(tr.pieces), append(tr.pieces, next)
	}
	to := &tr.pieces[i]
	if to.latestRule != p.Rule {
		to.latestRule, to.rule, to.source = p.Rule, to.rule+". "+p.Rule, to.source+"; "+next.source
	}
	to.first, to.last = calendar.Earliest(to.first, p.Date), max(to.last, p.Date)
	if n := len(to.terms); n == 0 || to.terms[n-1].weight != &weights[p.Bucket] {
		to.terms = append(to.terms, term{weight: &weights[p.Bucket]})
	}
	to.terms[len(to.terms)-1].amount.Add(p.Amount)
}

func sameMeasure(a, b *slot.Measure) bool {
	return a.MD == b.MD && a.Coupon == b.Coupon && a.Yield == b.Yield && a.Rated == b.Rated && a.Bond == b.Bond
}

// valueOf is what a piece adds to the figure.
func (t *trace) valueOf(p *piece) decimal.Decimal {
	value := p.terms[0].amount.Decimal().Mul(*p.terms[0].weight)
	for _, term := range p.terms[1:] {
		value = value.Add(term.amount.Decimal().Mul(*term.weight))
	}
	if t.at.measure() == form.Amount {
		return value
	}
	return value.Mul(decimal.New(t.quantity.per(&p.measure), -t.quantity.places())).Round(sharePlaces)
}

// partsOf words a position's pieces. It gives none if they cancel out, as a swap's legs do in a total.
func (t *trace) partsOf(p *book.Position, pieces []piece) []part {
	var parts []part
	at, total := p.At(book.FieldAmount), decimal.Zero
	for i := range pieces {
		piece := &pieces[i]
		c := Contribution{
			Kind: FromPosition, ID: cmp.Or(p.ID, at.Sheet+"!"+at.Cell()), Sheet: at.Sheet, Cell: at.Cell(), Head: p.Head.String(),
			Currency: string(p.Currency), BookAmount: p.Amount.Decimal().StringFixed(2),
			Rule: t.inPlainWords(piece.rule), Source: piece.source, Formula: piece.formula,
		}
		if piece.first != 0 {
			c.FirstDate, c.LastDate = piece.first.String(), piece.last.String()
		}
		if t.quantity != ofAmount {
			t.describeMeasure(&c, piece)
		}
		value := t.valueOf(piece)
		parts, total = append(parts, part{c, value}), total.Add(value)
	}
	if !t.counts(total) {
		return nil
	}
	return parts
}

// counts reports whether a position with this total is listed. In an average, a nil rate still has its weight.
func (t *trace) counts(total decimal.Decimal) bool { return !total.IsZero() || t.quantity != ofAmount }

func (t *trace) describeMeasure(c *Contribution, p *piece) {
	var amount money.Sum
	for _, term := range p.terms {
		amount.Merge(term.amount)
	}
	rate, _ := t.r.plan.Rupees(p.lane.currency)
	c.Weight = amount.Decimal().Mul(rate).Shift(-int32(money.Crore)).String()
	if p.measure.Rated {
		c.Coupon, c.Yield = p.measure.Coupon.String(), p.measure.Yield.String()
	}
	if t.quantity == ofDuration {
		c.Duration = strconv.FormatFloat(p.measure.MD, 'f', 6, 64)
	}
}

func (t *trace) settingPart(key book.Key, value decimal.Decimal, rule, source string) part {
	at := t.r.book.Settings.Places[key]
	return part{Contribution{
		Kind: FromSetting, ID: string(key), Sheet: at.Sheet, Cell: at.Cell(), Rule: t.inPlainWords(rule), Source: source,
	}, value}
}

func (t *trace) inPlainWords(rule string) string {
	if _, known := t.rules[rule]; !known {
		t.rules[rule] = strings.ReplaceAll(t.r.plan.AsSet(rule), "`", "")
	}
	return t.rules[rule]
}

// written gives the amount at least as many places as the figure has.
func (t *trace) written(p part) Contribution {
	p.Amount = p.value.String()
	if places := int32(t.at.s.Form.Places(t.at.row, t.at.column)); p.value.Equal(p.value.Round(places)) {
		p.Amount = p.value.StringFixed(places)
	}
	return p.Contribution
}

// ranking keeps one worker's largest positions.
type ranking struct {
	*tracer
	top     int
	largest []ranked
	cut     *ranked // the smallest that was kept when largest was last trimmed
	count   int
	total   decimal.Decimal
}

type ranked struct {
	position *book.Position
	size     decimal.Decimal
	at       finding.Place
}

func compareRanked(a, b ranked) int { return cmp.Or(b.size.Cmp(a.size), comparePlaces(a.at, b.at)) }

func (k *ranking) take(p *book.Position, pieces []piece) {
	total := k.valueOf(&pieces[0])
	for i := range pieces[1:] {
		total = total.Add(k.valueOf(&pieces[i+1]))
	}
	if !k.counts(total) {
		return
	}
	k.count, k.total = k.count+1, k.total.Add(total)
	entry := ranked{size: total.Abs(), at: p.At(book.FieldAmount)}
	if k.cut != nil && compareRanked(entry, *k.cut) > 0 {
		return
	}
	entry.position = new(p.Clone())
	if k.largest = append(k.largest, entry); k.top > 0 && len(k.largest)/2 >= k.top {
		k.trim()
		k.cut = new(k.largest[k.top-1])
	}
}

func (k *ranking) trim() {
	slices.SortFunc(k.largest, compareRanked)
	if k.top > 0 {
		k.largest = k.largest[:min(len(k.largest), k.top)]
	}
}

// rank reads the book again, and gives the figure's parts and the count of its positions.
func (t *trace) rank(ctx context.Context, top int) ([]Contribution, int, error) {
	all, transfers := &ranking{top: top}, []piece(nil)
	if len(t.weights) > 0 {
		made := 0
		rankings, err := loader.Scan(ctx, t.r.book, t.r.workers(), func() *ranking {
			k := &ranking{top: top}
			k.tracer, made = t.newTracer(false, k.take), made+1
			return k
		}, new(finding.List))
		if err != nil {
			return nil, 0, err
		}
		var slotters []*slot.Slotter
		for _, k := range rankings {
			all.largest, all.count, all.total = append(all.largest, k.largest...), all.count+k.count, all.total.Add(k.total)
			slotters = append(slotters, k.slotter)
		}
		if tally := rankings[0].plan.Finish(slotters, new(finding.List), new(finding.List)); !sameLanes(tally, t.r.tally) {
			return nil, 0, errChanged
		}
		t.passes, transfers = made/len(rankings), rankings[0].pieces
	}
	t.closeWith(transfers, all.total)

	list, unlisted := []Contribution{}, all.total
	again := t.newTracer(true, func(p *book.Position, pieces []piece) {
		for _, part := range t.partsOf(p, pieces) {
			list, unlisted = append(list, t.written(part)), unlisted.Sub(part.value)
		}
	})
	all.trim()
	for _, entry := range all.largest {
		again.Add(entry.position)
	}
	if more := all.count - len(all.largest); more > 0 {
		rule := fmt.Sprintf("The positions that are not listed: %s", money.Grouped(strconv.Itoa(more)))
		list = append(list, t.written(part{Contribution{Kind: FromOthers, ID: FromOthers, Rule: rule}, unlisted}))
	}
	for _, part := range t.rest {
		list = append(list, t.written(part))
	}
	return list, all.count, nil
}

var errChanged = finding.Faultf(finding.Place{}, "file.changed", "the book changed while it was being read. Run the command again.")

// sameLanes keeps a book that was saved between two readings from passing off its changes as rounding.
func sameLanes(a, b *slot.Tally) bool {
	return slices.EqualFunc(a.Lanes(), b.Lanes(), func(x, y *slot.Lane) bool { return *x == *y })
}

// closeWith settles the parts that are not positions.
func (t *trace) closeWith(transfers []piece, positions decimal.Decimal) {
	t.rest = t.stated
	for i, p := range transfers {
		t.rest = append(t.rest, t.settingPart(p.setting, t.valueOf(&transfers[i]), p.rule, p.source))
	}
	rounding := t.at.value().Decimal.Sub(positions)
	for _, part := range t.rest {
		rounding = rounding.Sub(part.value)
	}
	t.rest = append(t.rest, part{Contribution{Kind: FromRounding, ID: FromRounding, Rule: "The form rounds each line item, and works from the rounded ones"}, rounding})
	t.rest = slices.DeleteFunc(t.rest, func(p part) bool { return p.value.IsZero() })
}

// each yields every part. One worker keeps the book's order, and only the last start of the scan is heard.
func (t *trace) each(ctx context.Context, yield func(Contribution) error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	left, pass := t.at.value().Decimal, 0
	emit := func(parts []part) {
		for _, part := range parts {
			if left = left.Sub(part.value); ctx.Err() != nil {
				return
			}
			if err := yield(t.written(part)); err != nil {
				stop(err)
			}
		}
	}
	var err error
	if len(t.weights) > 0 {
		_, err = loader.Scan(ctx, t.r.book, 1, func() loader.Sink {
			if pass++; pass != t.passes {
				return discard{}
			}
			return t.newTracer(true, func(p *book.Position, pieces []piece) { emit(t.partsOf(p, pieces)) })
		}, new(finding.List))
	}
	if err == nil {
		emit(t.rest)
	}
	if err = cmp.Or(context.Cause(ctx), err); err == nil && !left.IsZero() {
		return errChanged
	}
	return err
}
