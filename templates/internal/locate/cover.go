package locate

import (
	"regexp"
	"slices"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// cover is what the sheets that head the whole return say, such as FilingInfo and StartUp in RBI's filing workbooks.
type cover struct {
	fields []Field
	starts []Field // of the reporting period
	// scales stand beside a caption such as "Reporting scale". remarks are any other words on units.
	scales, remarks []statedUnit
}

var (
	coverTab  = regexp.MustCompile(`\b(?:cover(?:page|sheet)?|general|index|header|front|title)\b`)
	filingTab = regexp.MustCompile(`\b(?:filing(?:info\w*)?|start ?up|general ?info\w*)\b`)

	// The keys of a filing sheet's captions.
	filingScale = setOf("reportingscale defaultscale")
	scaleKeys   = setOf("reportingscale defaultscale scale reportingunit unit units denomination amountin amountsin figuresin")
	endKeys     = setOf("enddate periodenddate periodend periodto todate")
	startKey    = regexp.MustCompile(`^(?:reporting)?(?:period)?(?:startdate|fromdate|periodfrom|periodstart)$`)
	wholeRupees = setOf("actual actuals absolute unit units ones rupee rupees rs inr")
)

func (s *Survey) readCover() (c cover) {
	for _, p := range s.pages {
		if isInput(p.Name) || slices.ContainsFunc(s.runs, func(r *run) bool { return r.page == p }) {
			continue
		}
		texts := p.texts(area(1, 0, 60, 20))
		filing := filingTab.MatchString(plain(p.Name)) || slices.ContainsFunc(texts, func(t text) bool { return len(t.text) < 20 && filingScale[parse.Key(t.text)] })
		if filing || coverTab.MatchString(plain(p.Name)) {
			c.read(p, texts, filing)
		}
	}
	for i := range c.fields {
		c.fields[i].Cover = true
	}
	return c
}

func (c *cover) read(p *page, texts []text, filing bool) {
	// Away from a form, a bare "Name" or "Date" is somebody's who prepared or checked it.
	c.fields = append(c.fields, slices.DeleteFunc(p.fields(texts, 0), func(f Field) bool { return f.Kind == CurrencyField || f.bare })...)
	for _, t := range texts {
		switch key := parse.Key(english(t.text)); {
		case scaleKeys[key]:
			if u, ok := p.scaleBeside(t.at, filingScale[key]); ok {
				c.scales = append(c.scales, u)
			}
		case filing && endKeys[key]:
			if f, _ := p.field(DateField, t, len(t.text), len(t.text), 0); !f.Shared {
				c.fields = append(c.fields, f)
			}
		case filing && startKey.MatchString(key):
			if f, _ := p.field(DateField, t, len(t.text), len(t.text), 0); !f.Shared {
				c.starts = append(c.starts, f)
			}
		default:
			if u, ok := unitIn(english(t.text), t.text, place(p.Sheet, t.at)); ok {
				c.remarks = append(c.remarks, u)
			}
		}
	}
}

// scaleBeside reads the unit to the right of its caption. If the caption can mean nothing else, any other word there
// is a unit that cannot be followed.
func (p *page) scaleBeside(label workbook.Ref, certain bool) (statedUnit, bool) {
	const reach = 4
	next := p.merge(label.Row, label.Column).Last.Column + 1
	for at, cell := range p.Within(area(label.Row, next, label.Row, next+reach)) {
		if parse.Key(cell.Text) != "" {
			u, ok := scaleIn(p.Sheet, at)
			return u, ok || certain
		}
	}
	return statedUnit{}, false
}

// scaleIn reads a cell that is known to hold a unit.
func scaleIn(s *workbook.Sheet, at workbook.Ref) (statedUnit, bool) {
	cell, where := s.Cell(at.Row, at.Column), place(s, at)
	if wholeRupees[parse.Key(cell.Text)] {
		return statedUnit{unit: money.Rupees, at: where}, true
	}
	if u, ok := unitIn(english(cell.Text), cell.Text, where); ok && cell.Kind == table.Text {
		return u, true
	}
	return statedUnit{unit: unknownUnit, at: where}, false
}
