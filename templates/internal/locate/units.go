package locate

import (
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

var (
	unitWord  = regexp.MustCompile(`(?i)(?:^|[^a-z0-9,.])(?:(?:rs|inr|usd)\.?)?(thousands?|lakhs?|lacs?|millions?|mn|mio|mln|crores?|crs?|billions?|bn|000'?s?)(?:$|[^a-z0-9,])`)
	unitLead  = regexp.MustCompile(`(?i)^[(\[]?\s*(?:all\s+)?(?:(?:amounts?|amt|figures|values|rs|rupees|inr|in|units?|denote|denomination|reporting\s+(?:scale|unit))\b|₹)`)
	inUnit    = regexp.MustCompile(`(?i)\bin\b|[$€£¥]|\b(?:usd|gbp|eur|jpy|omitted)\b|\((?:thousand|lakh|lac|million|crore|billion)s?\)`)
	rupeeWord = regexp.MustCompile(`(?i)₹|\b(?:rs|inr|rupees?)\b`)
	whole     = regexp.MustCompile(`(?i)\b(?:amounts?|amt|figures|values|units?)\b.*(?:\bin\b|:)\s*(?:whole\s+|indian\s+)?(?:₹|rs\b|inr\b|rupees\b|actuals?\b|absolute\b|units\b)|^[(\[]?in\s+(?:₹|rs|inr|rupees|actuals?)(?:\W+\w+)?\W*$|^\W*(?:₹|rs|inr|rupees)\W*in\s+(?:actuals?|absolute|units|full)\b`)
	// multiple is a unit such as "'00 crore" or "lakh crore", which is none of ours.
	multiple = regexp.MustCompile(`(?i)(?:\d|hundreds?|tens?|thousands?|lakhs?)'?s?\s+(?:of\s+)?(?:thousand|lakh|lac|million|crore)`)
	// oddUnit is one such as "Rs. in hundreds" or "Rs. 00,000".
	oddUnit = regexp.MustCompile(`(?i)\b(?:hundreds?|tens|trillions?|arabs?)\W*$|[\s.('‘’](?:00|0{4,}|0+(?:,0+)+)'?s?(?:\s+omitted)?\W*$`)
	choice  = regexp.MustCompile(`(?i)(?:thousand|lakh|lac|million|crore)s?\s*(?:/|or)\s*(?:thousand|lakh|lac|million|crore)`)
)

// unknownUnit stands for a unit that is stated and cannot be followed.
const unknownUnit money.Unit = -1

// unitOf reads a caption such as "(Rs. in crore)". rupees says that it names the rupee.
func unitOf(caption string) (unit money.Unit, rupees, ok bool) {
	if len(caption) > 200 {
		return 0, false, false
	}
	rupees = rupeeWord.MatchString(caption)
	word := unitWord.FindStringSubmatch(caption)
	if word == nil {
		caption = withUnitSpelt(caption)
		word = unitWord.FindStringSubmatch(caption)
	}
	switch {
	case word == nil && oddUnit.MatchString(caption):
		return unknownUnit, rupees, unitLead.MatchString(caption)
	case word == nil:
		at := whole.FindStringIndex(caption)
		if at != nil && saysOnlyRupees(caption, at[0], at[1]) {
			return money.Rupees, rupees, true
		}
		return unknownUnit, rupees, at != nil || rupeesIn.MatchString(caption)
	case multiple.MatchString(caption) || choice.MatchString(caption):
		return unknownUnit, rupees, unitLead.MatchString(caption)
	}
	name := strings.NewReplacer("'", "", "mln", "mn").Replace(strings.ToLower(word[1]))
	unit, ok = money.ParseUnit(name)
	// Among other words, it is a unit only after "in" or beside a currency.
	return unit, rupees, ok && (rupees || len(caption) <= len("(USD thousands)") || unitLead.MatchString(caption) || inUnit.MatchString(caption))
}

// findUnit looks above the copy, then in its notes, then to the copy before it on the sheet, then on a cover sheet.
func (s *Survey) findUnit(c *Copy, g group, before *Copy) {
	foreign := c.Form.InForeignMoney()
	var stated []statedUnit
	for _, p := range g {
		stated = append(stated, p.says.units...)
	}
	// On a form in a foreign currency, a unit of rupees is that of its converted rows.
	own := func(u statedUnit) bool { return !foreign || !u.rupees }
	inRupees := slices.DeleteFunc(slices.Clone(stated), own)
	if len(stated) > 0 && len(inRupees) == len(stated) && !slices.ContainsFunc(c.Form.Rows, func(row form.Row) bool { return row.Kind == form.InRupees }) {
		c.Findings = append(c.Findings, errorf(stated[0].at, "template.unit", "form %s is filed in its own currency, but this copy asks for rupees. "+
			"Correct the caption, or give the unit in a mapping.", c.Form.ID))
	}
	stated = slices.DeleteFunc(stated, func(u statedUnit) bool { return !own(u) })
	for _, u := range g.notedUnits(foreign) {
		if !own(u) {
			inRupees = append(inRupees, u)
		} else if len(stated) == 0 {
			stated = append(stated, u)
		}
	}
	if i := slices.IndexFunc(stated, func(u statedUnit) bool { return u.foreign }); i >= 0 && !foreign {
		c.Findings = append(c.Findings, errorf(stated[i].at, "template.unit", "form %s is filed in rupees whatever its currency, but this copy asks for a foreign currency. "+
			"Correct the caption, or give the unit in a mapping.", c.Form.ID))
	}
	if len(stated) == 0 && before != nil && before.UnitAt != (finding.Place{}) && foreign == before.Form.InForeignMoney() {
		stated = append(stated, statedUnit{unit: before.Unit, at: before.UnitAt, pinned: before.UnitAt.Row == 0})
	}
	c.settleUnit(s.withCover(stated, foreign))
	for _, line := range c.Lines {
		line.Unit = c.Unit
		if len(line.Of) > 0 && c.Form.Rows[line.Of[0]].Kind == form.InRupees {
			line.Unit = unknownUnit
			if unit, _, ok := unitOf(line.Caption); ok && unit != money.Rupees {
				line.Unit = unit
			} else if len(inRupees) > 0 {
				line.Unit = inRupees[0].unit
			}
		}
	}
}

// withCover adds what a cover sheet says to a copy's own units. A filing sheet's scale must agree with them, since
// whoever reads the filing goes by it. A mapping outranks both.
func (s *Survey) withCover(stated []statedUnit, foreign bool) []statedUnit {
	if i := slices.IndexFunc(stated, func(u statedUnit) bool { return u.pinned }); i >= 0 {
		return stated[i : i+1]
	}
	switch {
	case foreign:
		return stated
	case len(stated)+len(s.cover.scales) == 0:
		return s.cover.remarks
	}
	return append(stated, s.cover.scales...)
}

// notedUnits lists the units that are stated under a form.
func (g group) notedUnits(foreign bool) (all []statedUnit) {
	for _, p := range g {
		for _, t := range p.below {
			caption := strings.TrimLeft(noteLead.ReplaceAllString(english(t.text), ""), "*# ")
			if u, ok := statedIn(caption, place(p.Sheet, t.at)); ok && (unitLead.MatchString(caption) || (foreign && u.rupees)) {
				all = append(all, u)
			}
		}
	}
	return all
}

// statedUnit is a caption that gives a unit.
type statedUnit struct {
	unit            money.Unit
	rupees, foreign bool // the currency that it says the unit is of
	at              finding.Place
	pinned          bool // a mapping gives it
}

var foreignMoney = regexp.MustCompile(`(?i)[$€£¥]|\b(?:dollars?|fcy?)\b|\b(?:of|in)\s+(?:the\s+)?(?:\w+\s+)?currency`)

func statedIn(caption string, at finding.Place) (statedUnit, bool) {
	unit, rupees, ok := unitOf(caption)
	foreign := ok && !rupees && unit != money.Lakh && unit != money.Crore && (foreignMoney.MatchString(caption) || len(currenciesIn(caption)) > 0)
	return statedUnit{unit: unit, rupees: rupees, foreign: foreign, at: at}, ok
}

// hindiUnit is a caption such as "(राशि लाख रुपये में)" or "₹ करोड़ में".
var hindiUnit = regexp.MustCompile(`(?:^|[(₹.]|राशि|रुप\S+)\s*(?:(हज\S*ार|ह\x{095B}ार)|(लाख)|(करो))\S*\s+(?:(?:रुप\S+|रु\S*|₹)\s+)?में`)

// unitIn reads the unit that a text states in English or else in Hindi.
func unitIn(caption, text string, at finding.Place) (statedUnit, bool) {
	u, ok := statedIn(caption, at)
	// Beside a scale in Hindi, "Amount in Rs." only names the currency.
	if parts := hindiUnit.FindStringSubmatch(text); parts != nil && (!ok || u.unit == money.Rupees) {
		named := slices.IndexFunc(parts[1:], func(part string) bool { return part != "" })
		return statedUnit{unit: []money.Unit{money.Thousand, money.Lakh, money.Crore}[named], rupees: true, at: at}, true
	}
	return u, ok
}

var noteLead = regexp.MustCompile(`(?i)^notes?\s*\d?\s*[:.-]\s*`)

func (c *Copy) settleUnit(stated []statedUnit) {
	c.Unit = c.Form.Unit
	if len(stated) == 0 || c.Form.Columns[0].Average != form.NoAverage {
		return
	}
	first := stated[0]
	if i := slices.IndexFunc(stated, func(u statedUnit) bool { return u.unit == unknownUnit }); i >= 0 && first.unit == money.Rupees {
		first = stated[i] // which may be the scale of those rupees
	}
	if first.unit == unknownUnit {
		c.Findings = append(c.Findings, errorf(first.at, "template.unit", "this unit cannot be followed. Use rupees, thousand, lakh, million, crore or billion."))
		return
	}
	c.Unit, c.UnitAt = first.unit, first.at
	if i := slices.IndexFunc(stated, func(u statedUnit) bool { return u.unit != first.unit && u.unit != unknownUnit }); i >= 0 {
		c.Findings = append(c.Findings, errorf(stated[i].at, "template.unit", "this says %s, but %s!%s says %s for the same form. Correct one, or give the unit in a mapping.",
			stated[i].unit, first.at.Sheet, first.at.Cell(), first.unit))
	}
}

// settleRupeeUnits gives a converted row that states no unit that of the form which takes it over, or else crore.
func (s *Survey) settleRupeeUnits(found *Found) {
	for _, c := range found.Copies {
		unit := money.Crore
		if i := slices.IndexFunc(found.Copies, func(o *Copy) bool { return slices.Contains(o.Form.Sources(), c.Form.ID) }); i >= 0 {
			unit = found.Copies[i].Unit
		}
		for _, line := range c.Lines {
			if line.Unit == unknownUnit {
				line.Unit = unit
			}
		}
	}
}
