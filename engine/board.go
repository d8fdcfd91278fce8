package engine

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/alco/board"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// boardLimits is the Limits table, and what the book was found to hold for it.
type boardLimits struct {
	limits []board.Limit
	held   *exposures
}

func openBoardLimits(ctx context.Context, r *run, found *finding.List) (*analysis, error) {
	limits, err := board.Read(ctx, r.book, r.regime.Rules.Ladders, found)
	if err != nil || len(limits) == 0 && !found.HasErrors() {
		return nil, err
	}
	if found.HasErrors() {
		reason := Finding(found.All()[0])
		reason.Severity = finding.Warning
		r.unjudged = []UnjudgedLimit{{ID: "board", Label: "All of the Limits table", Reason: reason}}
	}
	return &analysis{
		name:   "The Limits table",
		listen: func() listener { return r.newExposures(limits) },
		finish: func(heard []listener, found *finding.List) outcome {
			held := heard[0].(*exposures)
			for _, other := range heard[1:] {
				held.merge(other.(*exposures))
			}
			verdicts, unjudged := r.judgeAll(limits, held, found)
			report := r.boardReport(verdicts, unjudged)
			r.board, r.unjudged = &boardLimits{held: held}, unjudged
			out := outcome{reports: slices.Concat(report.ifAny(), r.fundingReports(held))}
			for _, v := range verdicts {
				r.board.limits, out.limits = append(r.board.limits, *v.row), append(out.limits, v.Limit)
				v.announce(found)
			}
			return out
		},
	}, nil
}

// verdict is a judged limit, with the rupees behind it where it has any.
type verdict struct {
	Limit
	row *board.Limit
	reading
	room decimal.Decimal
}

// judgeAll says so where a limit cannot be measured, but does not hold up the returns for it.
func (r *run) judgeAll(limits []board.Limit, held *exposures, found *finding.List) (verdicts []verdict, unjudged []UnjudgedLimit) {
	var skipped []string
	for i := range limits {
		l := &limits[i]
		read, lacks := r.read(l, held)
		if lacks == "" {
			verdicts = append(verdicts, judge(l, read))
			continue
		}
		u := UnjudgedLimit{ID: l.ID(), Label: l.Label(), Limit: l.Level.String(), Unit: unitOf(l), Floor: l.Floor}
		u.Reason = Finding{Severity: finding.Warning, Code: "limits.unmeasured", Sheet: l.At.Sheet, Cell: l.At.Cell(),
			Message: fmt.Sprintf("%s is not judged, as %s, or remove this row.", strconv.Quote(u.Label), lacks)}
		if u.Skipped = len(r.opts.Forms) > 0 && (lacks == lacksSlotting || lacks == lacksDurations); u.Skipped {
			skipped = append(skipped, u.Label)
			u.Reason.Severity, u.Reason.Code = finding.Note, "limits.skipped"
			u.Reason.Message = strconv.Quote(u.Label) + " is not judged, as it needs more than the forms that were asked for."
		} else {
			found.Warnf(l.At, u.Reason.Code, "%s", u.Reason.Message)
		}
		unjudged = append(unjudged, u)
	}
	if len(skipped) > 0 {
		found.Notef(finding.Place{Sheet: limits[0].At.Sheet}, "limits.skipped",
			"these limits are not judged, as they need more than the forms that were asked for: %s.", strings.Join(skipped, "; "))
	}
	return verdicts, unjudged
}

// unitOf is empty for a limit in per cent.
func unitOf(l *board.Limit) string {
	if l.Base == board.Crore {
		return money.Crore.String()
	}
	return l.Unit
}

// judge compares exact amounts, so rounding cannot hide a breach or make one. A level that is met exactly is not passed.
func judge(l *board.Limit, read reading) verdict {
	per, places := decimal.NewFromInt(1), int32(form.RatioPlaces)
	switch {
	case l.Base == board.Crore:
		per = decimal.New(1, int32(money.Crore))
	case l.Base != "":
		per = read.base.Shift(-2)
	case l.Measure.ID == board.TradingDuration:
		per = read.base
	default:
		places = 0
	}
	inside := func(level decimal.Decimal) decimal.Decimal {
		if l.Floor {
			return read.amount.Sub(level.Mul(per))
		}
		return level.Mul(per).Sub(read.amount)
	}
	value := decimal.Zero
	if per.IsPositive() {
		value = read.amount.DivRound(per, places)
	}
	v := verdict{row: l, reading: read, room: inside(l.Level), Limit: Limit{
		ID: l.ID(), Label: l.Label(), Limit: l.Level.String(), Amber: l.Amber.String(), Value: value.StringFixed(places), Unit: unitOf(l), Floor: l.Floor,
		Source: cmp.Or(l.Approval, "Limits table"),
	}}
	if l.Approval == "" && l.Standard > 0 && l.Level.Equal(decimal.NewFromInt(l.Standard)) {
		v.Source = l.Source
	}
	v.Breached = v.room.IsNegative()
	v.Warning = !v.Breached && inside(l.Amber).IsNegative()
	v.Limit = withHeadroom(v.Limit)
	return v
}

// withHeadroom works from the printed figures, but never shows a breach as nil or a limit that is met as short.
func withHeadroom(l Limit) Limit {
	level, value := decimal.RequireFromString(l.Limit), decimal.RequireFromString(l.Value)
	places, room := max(-value.Exponent(), -level.Exponent()), level.Sub(value)
	if l.Floor {
		room = room.Neg()
	}
	if l.Breached {
		room = decimal.Min(room, decimal.New(-1, -places))
	} else {
		room = decimal.Max(room, decimal.Zero)
	}
	l.Headroom = room.StringFixed(places)
	return l
}

// inUnit words one of the limit's figures.
func (l Limit) inUnit(figure string) string {
	if l.Unit == "" {
		return figure + "%"
	}
	return money.Grouped(figure) + " " + l.Unit
}

func (v *verdict) announce(found *finding.List) {
	kind := map[bool]string{false: "limit", true: "floor"}[v.Floor]
	switch text := fmt.Sprintf("%s is %s, against a %s of %s", v.Label, v.inUnit(v.Value), kind, v.inUnit(v.Limit.Limit)); {
	case v.Breached:
		found.Warnf(v.row.At, "limit.breached", "%s.%s", text, v.remark)
	case v.Warning:
		found.Notef(v.row.At, "limit.amber", "%s, and past its early warning of %s.%s", text, v.inUnit(v.Amber), v.remark)
	}
}

func (r *run) crore(rupees decimal.Decimal) string {
	return rupees.Shift(-int32(money.Crore)).StringFixed(int32(r.book.Settings.Decimals))
}

// unitCaption heads a figure's unit in a report.
func unitCaption(unit string) string {
	return cmp.Or(map[string]string{"": "%", "percent": "%", money.Crore.String(): "₹ crore"}[unit], unit)
}

// notJudged is the status of a limit that has no verdict.
const notJudged = "Not judged"

func statusCaption(l *Limit) string {
	if l == nil {
		return notJudged
	}
	return map[string]string{"within": "Within", "amber": "Amber", "breached": "Breached"}[l.Status()]
}

// levelOf shows a level to as many places as the limit's value, unless it was typed with more.
func (l Limit) levelOf(level string) string {
	number := decimal.RequireFromString(level)
	return number.StringFixed(max(-number.Exponent(), -decimal.RequireFromString(l.Value).Exponent()))
}

func (l Limit) caption() string {
	if l.Floor {
		return l.Label + " (at least)"
	}
	return l.Label
}

func (r *run) boardReport(verdicts []verdict, unjudged []UnjudgedLimit) Report {
	report := Report{
		ID: "board_limits", Group: "Board limits", Title: "Limits set by the Board or ALCO",
		Columns: []Column{
			{ID: "unit", Label: "Unit", Text: true}, {ID: "limit", Label: "Limit"}, {ID: "amber", Label: "Amber at"}, {ID: "value", Label: "Actual"},
			{ID: "headroom", Label: "Headroom"}, {ID: "status", Label: "Status", Text: true},
			{ID: "amount", Label: "Amount, ₹ crore"}, {ID: "base", Label: "Base, ₹ crore"}, {ID: "room", Label: "Headroom, ₹ crore"},
			{ID: "source", Label: "Set by", Text: true},
		},
		Notes: []string{"Limits are judged on exact amounts. One that is met exactly is not breached."},
	}
	for _, v := range verdicts {
		cells := map[string]string{
			"unit": unitCaption(v.Unit), "limit": v.levelOf(v.Limit.Limit), "amber": v.levelOf(v.Amber), "value": v.Value,
			"headroom": v.Headroom, "status": statusCaption(&v.Limit), "source": v.Source,
		}
		if v.row.Base != "" {
			cells["amount"], cells["room"] = r.crore(v.amount), r.crore(v.room)
		}
		if v.row.Base != "" && v.row.Base != board.Crore {
			cells["base"] = r.crore(v.base)
		}
		report.Rows = append(report.Rows, Row{ID: v.ID, Label: v.caption(), Cells: cells})
		for _, note := range []string{strings.TrimSpace(v.remark), r.baseNote(v.row), r.currencyNote(v.row)} {
			if note != "" && !slices.Contains(report.Notes, note) {
				report.Notes = append(report.Notes, note)
			}
		}
	}
	for _, u := range unjudged {
		report.Rows = append(report.Rows, Row{ID: u.ID, Label: u.Label, Cells: map[string]string{"unit": unitCaption(u.Unit), "limit": u.Limit, "status": notJudged}})
		report.Notes = append(report.Notes, u.Reason.Message)
	}
	return report
}

// currencyNote explains why a limit's gap is not the one among the key figures, which adds up all currencies.
func (r *run) currencyNote(l *board.Limit) string {
	if l.Laddered && l.Currency == money.INR && len(r.currencies.foreign[l.Statement]) > 0 {
		return "A mismatch or gap that names no currency is the rupee's alone."
	}
	return ""
}

func (r *run) baseNote(l *board.Limit) string {
	switch {
	case l.BaseAmount > 0:
		return fmt.Sprintf("The base of %s is as stated in the Limits table.", strconv.Quote(l.Label()))
	case l.Base == board.NII:
		return "NII is a year's interest on the book as it stands, at today's rates."
	case l.Base == board.Equity:
		return "Equity is the setting " + string(book.KeyNetWorth) + "."
	}
	return ""
}
