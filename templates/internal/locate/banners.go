package locate

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/workbook"
)

var (
	// notProjected marks a column that holds something other than the statement's own figures.
	notProjected = regexp.MustCompile(`(?i)\b(?:actuals?|reali[sz]ed|previous|prev|prior|preceding|earlier|corresponding|remarks?|comments?|budget(?:ed)?|variance|variation|` +
		`limits?|tolerance|last\s+(?:\w+\s+)?(?:year|half|quarter|month|fortnight|week|period|return))\b`)
	// restated marks a second ladder that shows the first in another way.
	restated = regexp.MustCompile(`(?i)%|\bper\s?cent|\bcumulative\b|\bchange\b|\bstress`)
)

// ladder is a run of headings from a first bucket up to the next one.
type ladder struct {
	headings []heading
	banners  []text
	// beside says that it shares its lines' captions with the ladder before it.
	beside bool
}

// setApart makes unknown the columns that are for actual flows, remarks or an earlier period, by their own captions
// or by the banner over them.
func (p *page) setApart(headings []heading, top, bottom int) {
	ladders := p.ladders(headings, top, bottom)
	for i := range headings {
		h := &headings[i]
		over, spans := p.bannerOver(h.at.Column, top)
		if own := !h.bucket() && spans.First.Column == h.at.Column; notProjected.MatchString(h.caption) || (h.known && own && notProjected.MatchString(over)) {
			p.markApart(headings[i:i+1], nil)
			p.banners[spans.First] = p.banners[spans.First] || (own && notProjected.MatchString(over))
		}
	}
	for i, l := range ladders {
		says := func(pattern *regexp.Regexp) bool {
			return slices.ContainsFunc(l.banners, func(t text) bool { return pattern.MatchString(t.text) })
		}
		shares := l.beside || (i+1 < len(ladders) && ladders[i+1].beside)
		later := func(j int) bool {
			return j >= 0 && j < len(ladders) && ladders[max(i, j)].beside && l.date() != 0 && ladders[j].date() > l.date()
		}
		left := l.headings[0].pinned != nil && len(l.headings[0].pinned.ids) == 0 // a mapping says to leave its first column alone
		if shares && (says(notProjected) || (l.beside && says(restated)) || later(i-1) || later(i+1) || left) {
			p.markApart(l.headings, l.banners)
		}
	}
}

func (p *page) markApart(headings []heading, banners []text) {
	for i := range headings {
		headings[i].known, headings[i].apart = false, true
	}
	for _, t := range banners {
		p.banners[t.at] = true
	}
}

// bannerOver gives the text straight above a header's column, and the cells that it spans.
func (p *page) bannerOver(column, top int) (string, workbook.Range) {
	if top == 1 {
		return "", workbook.Range{}
	}
	spans := p.merge(top-1, column)
	return english(p.Cell(spans.First.Row, spans.First.Column).Text), spans
}

// ladders parts a header where time starts again, or where buckets follow the one that has no end.
func (p *page) ladders(headings []heading, top, bottom int) []ladder {
	const reach = 2 // rows above the header
	var starts []int
	var last *heading
	for i := range headings {
		if h := &headings[i]; h.bucket() {
			// A subtotal such as "Total upto 30 days" starts at nil too, but ends no sooner than the bucket before it.
			if last == nil || years(h.span.To) < years(last.span.To) {
				starts = append(starts, i)
			}
			last = h
		}
	}
	all := make([]ladder, len(starts))
	for n, start := range starts {
		end := len(headings)
		if n+1 < len(starts) {
			end = starts[n+1]
		}
		l, first := ladder{headings: headings[start:end]}, headings[start].at.Column
		known := len(l.headings) - 1
		for !l.headings[known].known {
			known--
		}
		l.banners = slices.DeleteFunc(p.texts(area(max(top-reach, 1), first, bottom, l.headings[known].at.Column)), func(t text) bool {
			return company.MatchString(t.text) || (t.at.Row >= top && p.merge(t.at.Row, t.at.Column).Last.Column == t.at.Column)
		})
		l.beside = n > 0 && p.sharesCaptions(headings[:start], first, bottom)
		all[n] = l
	}
	return all
}

// sharesCaptions reports whether a ladder that starts in a column has no captions of its own after the headings before it.
func (p *page) sharesCaptions(before []heading, column, bottom int) bool {
	const depth, fewest = 30, 3
	for _, h := range slices.Backward(before) {
		if h.known || h.apart {
			return h.at.Column+1 == column || len(p.texts(area(bottom+1, h.at.Column+1, bottom+depth, column-1))) < fewest
		}
	}
	return false
}

// date gives the date in a ladder's banner, or zero.
func (l ladder) date() calendar.Date {
	for _, t := range l.banners {
		if dates := DatesIn(t.text); len(dates) == 1 {
			return dates[0].Date
		}
	}
	return 0
}
