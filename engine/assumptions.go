package engine

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// slotted reports whether any form shown is of the statement.
func (r *run) slotted(s book.Statement) bool { return r.needs.Rupee[s] || r.needs.Foreign[s] }

// settingsUsed lists the settings that the forms shown depend on.
func (r *run) settingsUsed() []book.Key {
	keys := []book.Key{book.KeyUnit, book.KeyDecimals, book.KeyBucketEdge}
	rules := r.regime.Rules
	for s := range book.Both {
		if !r.slotted(s) {
			continue
		}
		for _, rule := range rules.Heads {
			keys = append(keys, rule.Treatment(s).Settings...)
		}
		for _, exception := range rules.Exceptions {
			treatment, _ := exception.Treatment(s)
			keys = append(keys, treatment.Settings...)
		}
	}
	if rules.WholeLifeInterest {
		keys = append(keys, book.KeyFloatingInterest)
	}
	for _, reserve := range rules.Reserves {
		if r.needs.Rupee[book.Liquidity] {
			keys = append(keys, book.KeyDTLHeads, reserve.Required, reserve.Release, reserve.Eligible)
		}
	}
	if r.slotted(book.RateRisk) {
		keys = append(keys, book.KeyEarningsMethod, book.KeyMidpoints)
	}
	for _, f := range r.forms {
		if f.Durations {
			keys = append(keys, book.KeyDurationMethod, book.KeyMDGDecimals, book.KeyNetWorth)
		}
		if slices.ContainsFunc(f.Rows, func(row form.Row) bool { return row.Net }) {
			keys = append(keys, book.KeyOtherProducts)
		}
	}
	return keys
}

func (r *run) assumptions() []Assumption {
	var all []Assumption
	settings, used := &r.book.Settings, r.settingsUsed()
	for _, setting := range book.SettingList {
		_, given := settings.Places[setting.Key]
		// A setting that says how the book is read matters if it is given at all.
		if !slices.Contains(used, setting.Key) && (!given || setting.Kind != book.ChoiceSetting) {
			continue
		}
		value := settings.Words[setting.Key]
		switch amount, ok := settings.Amounts[setting.Key]; {
		case ok:
			value = "₹" + amount.String()
		case setting.Key == book.KeyMidpoints:
			value = r.midpoints()
		case value == "":
			value = "not given"
		}
		all = append(all, Assumption{Key: string(setting.Key), Value: value, Default: !given, Meaning: setting.Help})
	}
	for _, currency := range slices.Compact(slices.Sorted(slices.Values(slices.Concat(r.currencies.foreign[:]...)))) {
		if rate, known := r.plan.Rupees(currency); known {
			all = append(all, Assumption{Key: "fx." + string(currency), Value: rate.String(), Meaning: "Rupees for one " + string(currency) + "."})
		}
	}
	for _, currency := range slices.Sorted(maps.Keys(r.plan.CurveCurrency)) {
		all = append(all, Assumption{Key: "curves." + string(currency), Value: string(r.plan.CurveCurrency[currency]), Default: true,
			Meaning: "The largest of the currencies pooled as " + string(money.Other) + ", whose curves stand in."})
	}
	return all
}

func (r *run) midpoints() string {
	var parts []string
	for _, bucket := range r.plan.Ladder(book.RateRisk) {
		parts = append(parts, fmt.Sprintf("%s=%s", bucket.ID, bucket.Midpoint))
	}
	return strings.Join(parts, ", ")
}

// rulesReport lists the treatment of each head in the book, with any Behaviour in place of RBI's default.
func (r *run) rulesReport() []Report {
	report := Report{ID: "rules", Group: "Assumptions", Title: "How each head in the book is slotted", Notes: slices.Concat([]string{
		"Non-performing assets, trading-book securities, securities under repo and amounts that came bucketed follow their own rules first.",
	}, r.regime.Texts)}
	for s := range book.Both {
		if r.slotted(s) {
			report.Columns = append(report.Columns, Column{ID: s.String(), Label: [...]string{"Liquidity", "Rate sensitivity"}[s], Text: true})
		}
	}
	held := map[book.Head]bool{}
	for _, account := range r.tally.Accounts() {
		held[account.Head] = true
	}
	for _, head := range slices.Sorted(maps.Keys(held)) {
		cells := map[string]string{}
		for s := range book.Both {
			if r.slotted(s) {
				cells[s.String()] = strings.ReplaceAll(r.plan.Describe(head, s), "`", "")
			}
		}
		report.Rows = append(report.Rows, Row{ID: head.String(), Label: head.Label(), Cells: cells})
	}
	return report.ifAny()
}
