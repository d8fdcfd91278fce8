package combine

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/parse"
)

// items is a branch's amounts on one statement, in an order that all the branches share.
type items struct {
	by       *branch
	title    string
	amounts  []float64
	rounding float64
}

// checkOverlaps warns of files that seem to hold amounts which other files hold too.
func (c *combination) checkOverlaps() {
	told := map[*branch]bool{}
	warn := func(code string, b *branch, format string, args ...any) {
		if !told[b] {
			told[b] = true
			c.flag(finding.Warning, code, b, finding.Place{}, format, args...)
		}
	}
	const either = " Both are added: if they are one branch's, leave out the older."
	for _, all := range c.itemsByStatement() {
		for _, s := range all {
			if parts := s.partsAmong(all); parts != nil {
				warn(codeTotal, s.by, "its %s looks like the total of %s, which would then count twice. If it is not a branch's own return, leave it out.", s.title, labels(parts))
			}
		}
		for i, s := range all {
			for _, earlier := range all[:i] {
				if same, of := agreement(s.amounts, earlier.amounts, s.rounding+earlier.rounding); isMost(same, of) && !told[earlier.by] {
					warn(codeRevised, s.by, "%d of the %d larger amounts on its %s are the same as in %s, as if one were a revised copy."+either, same, of, s.title, earlier.by.file.Name)
				}
			}
		}
	}
	named := map[string]*branch{}
	for _, b := range c.branches {
		if key := bareName(b.name()); named[key] == nil {
			named[key] = b
		} else if key != "" {
			warn(codeRevised, b, "it is the return of %s, and %s is that of %s."+either, finding.Quote(b.name()), named[key].file.Name, finding.Quote(named[key].name()))
		}
	}
}

// revisionWords mark another copy of a branch's return, or add nothing to its name.
var revisionWords = regexp.MustCompile(`(?i)\b(?:(?:rev(?:ised|ision)?|version|ver)\b\.? ?\d*|(?:v|rev)\d+|final|corrected|amended|rectified|updated|re-?submi(?:tted|ssion)|draft|copy|branch|br|the|ltd|limited)\b`)

func bareName(name string) string {
	return strings.Join(slices.Sorted(slices.Values(parse.Words(revisionWords.ReplaceAllString(name, " ")))), " ")
}

// itemsByStatement gives, for each form and currency, the branches that have amounts on it.
func (c *combination) itemsByStatement() (statements [][]*items) {
	index, cells := map[string]int{}, map[string]map[[2]string]int{}
	for _, b := range c.branches {
		for _, s := range b.Statements {
			key := s.Form.ID + "/" + string(s.Currency)
			if cells[key] == nil {
				index[key], cells[key], statements = len(statements), map[[2]string]int{}, append(statements, nil)
			}
			if amounts := amountsOf(s.Filled, cells[key]); amounts != nil {
				statements[index[key]] = append(statements[index[key]], &items{b, s.Form.SheetName(s.Currency), amounts, s.Rounding.InexactFloat64()})
			}
		}
	}
	for key, i := range index {
		for _, s := range statements[i] {
			s.amounts = append(s.amounts, make([]float64, len(cells[key])-len(s.amounts))...)
		}
	}
	return statements
}

// amountsOf lists a statement's items at the places that cells gives to each row and bucket, and adds new ones to cells.
func amountsOf(s *form.Filled, cells map[[2]string]int) (amounts []float64) {
	for r, row := range s.Form.Rows {
		for i, column := range s.Form.Columns {
			figure := s.Figures[r][i].Decimal
			if row.Kind != form.Entry || figure.IsZero() || s.Form.Measure(r, i) != form.Amount {
				continue
			}
			cell := [2]string{row.ID, cmp.Or(column.Within, column.ID)}
			if _, known := cells[cell]; !known {
				cells[cell] = len(cells)
			}
			amounts = append(amounts, make([]float64, len(cells)-len(amounts))...)
			amounts[cells[cell]] += figure.InexactFloat64()
		}
	}
	return amounts
}

// noise is more than floating point loses in adding amounts in crore, and less than a form prints.
const noise = 1e-6

// agreement counts the cells in which either amount is too large to agree by rounding, and those of them that agree.
func agreement(a, b []float64, within float64) (same, of int) {
	const large = 100
	within += noise
	for i := range a {
		if max(math.Abs(a[i]), math.Abs(b[i])) > large*within {
			if of++; math.Abs(a[i]-b[i]) <= within {
				same++
			}
		}
	}
	return same, of
}

func isMost(same, of int) bool { return same >= telling && 2*same > of }

// partsAmong finds two or more other branches of which s is the total: exactly, or in most cells if it is of them all.
func (s *items) partsAmong(all []*items) (branches []*branch) {
	others := slices.DeleteFunc(slices.Clone(all), func(other *items) bool { return other.by == s.by })
	parts := s.exactParts(others)
	if parts == nil && len(others) > 1 {
		sum, within := addedUp(others, len(s.amounts))
		// Where one file has most of the amounts, a copy of it agrees with the sum as well as with that file.
		same, of := agreement(s.amounts, sum, within+s.rounding)
		if isMost(same, of) && !slices.ContainsFunc(others, func(other *items) bool {
			alone, _ := agreement(s.amounts, other.amounts, within+s.rounding)
			return alone >= same
		}) {
			parts = others
		}
	}
	for _, part := range parts {
		branches = append(branches, part.by)
	}
	return branches
}

func addedUp(parts []*items, size int) (sum []float64, rounding float64) {
	sum = make([]float64, size)
	for _, part := range parts {
		rounding += part.rounding
		for i, amount := range part.amounts {
			sum[i] += amount
		}
	}
	return sum, rounding
}

// exactParts searches for the branches that add up to s in every cell. It takes each in turn if it fits in what is left.
func (s *items) exactParts(others []*items) []*items {
	const mostSteps, fewestAmounts = 5000, 3
	// A cell that is negative anywhere sets no bound on a part.
	signed := make([]bool, len(s.amounts))
	for _, other := range others {
		for i, amount := range other.amounts {
			signed[i] = signed[i] || amount < 0
		}
	}
	steps := 0
	var search func(from int, taken []*items, sum []float64, within float64) []*items
	search = func(from int, taken []*items, sum []float64, within float64) []*items {
		if same, of := agreement(s.amounts, sum, within); len(taken) > 1 && same == of && same >= fewestAmounts {
			return taken
		}
		for i := from; i < len(others) && steps < mostSteps; i++ {
			steps++
			next := others[i]
			if more := s.fit(sum, next.amounts, signed, within+next.rounding); more != nil {
				if found := search(i+1, append(slices.Clip(taken), next), more, within+next.rounding); found != nil {
					return found
				}
			}
		}
		return nil
	}
	return search(0, nil, make([]float64, len(s.amounts)), s.rounding)
}

// fit adds a part to a sum. It gives nil if that is more than s has in some cell.
func (s *items) fit(sum, part []float64, signed []bool, within float64) []float64 {
	for i := range sum {
		if !signed[i] && sum[i]+part[i] > s.amounts[i]+within+noise {
			return nil
		}
	}
	more := slices.Clone(sum)
	for i := range more {
		more[i] += part[i]
	}
	return more
}
