package locate

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/internal/form"
)

var (
	notAnAmount = regexp.MustCompile(`(?i)\b(?:nos?\.?|number|count|rate|share|a/cs|accounts)(?:\W|$)`)
	theWhole    = regexp.MustCompile(`(?i)^total\b`)
)

// withSubColumns deals with buckets that each have several columns, such as "Previous" and "Current", or "Accounts" and
// "Amount". The figures go in the one that is left once those for something else are set apart, or else in "Total".
// If several are left, all are read as the bucket, which is reported. It returns the header's last row.
func (p *page) withSubColumns(headings []heading, bottom int) ([]heading, int) {
	const widest = 4
	under, divided := make([][]text, len(headings)), 0
	for i, h := range headings {
		last := h.at.Column + widest - 1
		if i+1 < len(headings) {
			last = min(last, headings[i+1].at.Column-1)
		}
		under[i] = slices.DeleteFunc(p.texts(area(bottom+1, h.at.Column, bottom+1, last)), func(t text) bool {
			caption := english(t.text)
			return (!isWords(caption) && caption != "%") || starred(caption) || averageOf(caption) != form.NoAverage || len(DatesIn(caption)) > 0
		})
		if h.bucket() && h.average == form.NoAverage && len(under[i]) > 1 && !p.RowHidden(bottom+1) && under[i][0].text != under[i][1].text {
			divided++
		}
	}
	if divided < fewestBuckets {
		return headings, bottom
	}
	var all []heading
	for i, h := range headings {
		if !h.known || len(under[i]) < 2 {
			all = append(all, h)
			continue
		}
		all = append(all, h.dividedInto(under[i])...)
	}
	return all, bottom + 1
}

func (h heading) dividedInto(under []text) (all []heading) {
	own := slices.DeleteFunc(slices.Clone(under), func(t text) bool {
		return notProjected.MatchString(t.text) || restated.MatchString(t.text) || notAnAmount.MatchString(t.text)
	})
	if i := slices.IndexFunc(own, func(t text) bool { return theWhole.MatchString(english(t.text)) }); i >= 0 {
		own = own[i : i+1]
	}
	for _, t := range under {
		sub, isOwn := h, slices.Contains(own, t)
		if sub.at.Column = t.at.Column; !isOwn || len(own) > 1 {
			sub.caption += ": " + english(t.text)
		}
		sub.known, sub.apart = isOwn, !isOwn
		all = append(all, sub)
	}
	return all
}
