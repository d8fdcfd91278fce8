package loader

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/parse"
)

// content is what a column holds, in the words of a finding.
type content string

// The contents. Any that is not blank could change a figure.
const (
	holdsNames   content = "" // names, addresses, codes and numbers that identify
	holdsDates   content = "dates"
	holdsFigures content = "figures"
	holdsRates   content = "rates"
	holdsPeriods content = "periods"
	holdsStatus  content = "status words"
	holdsTerms   content = "terms"
	holdsSides   content = "Dr and Cr"
	holdsHeads   content = "heads"
	holdsFlags   content = "yes and no"

	holdsOffBook    content = "loans that may be off your books"
	holdsPortfolios content = "portfolios, which the book takes as trading, afs, htm or banking"
)

// These match a caption's words, with spaces between and abbreviations spelled out.
var (
	measureWords = regexp.MustCompile(`amount|balance|outstanding|principal|value|limit|interest|\brate|\broi\b|\bemis?\b|instalment|due|arrear|tenure|tenor|provision|` +
		`\b(?:dpd|days|months|weeks|pos|term|payments|price|cost)\b`)
	identityWords = regexp.MustCompile(`\b(?:number|id|code|sr|sl|sno|srno|slno|serial|index|pin|cif|pan|sol|gl|uid|key|reference|age|score|ward)\b|` +
		`phone|mobile|contact|\btel\b|\bfax\b|pincode|zip|postal|aadha?ar|cibil|ifsc|micr|address|latitude|longitude|branch|name`)
	personalDates = regexp.MustCompile(`birth|\bdob\b|kyc|incorporat|anniversary|\b(?:updated|modified|printed|timestamp)\b`)
	flagWords     = regexp.MustCompile(`npa|restructur|writ|clos|overdue|default|delinq|float|fixed|pledg|lien|encumb|morator|call|\bput\b|renew|secur[ie]ti[sz]|sold|assign|active|cumulat|withdraw|` + troubleFlags.String())
	troubleFlags  = regexp.MustCompile(`npa|restructur|writ|wrt|clos|overdue|default|delinq|fraud|morator|balloon|off (?:book|balance)|\b(?:cls|clsd|wo|w o|w off|woff|two|chrge? off|charged? off|del|deleted|sma|ots|suit)\b`)
	gradeWords    = regexp.MustCompile(`^(?:\w+ )?asset (?:code|quality|class\w*|grade|status)|irac|\b(?:npa|sma|main|sub) (?:code|class\w*|category|type|stage)|\b(?:account|loan) (?:stat|sts)\b|health code`)
	statusWords   = regexp.MustCompile(`status|\b(?:stage|stat|sts)\b|standing|delinq|classif`)
	otherStatuses = regexp.MustCompile(`marital|kyc|verif|residen|employ|\btax`)
	troubleWords  = regexp.MustCompile(`(?i)\b(?:writ(?:ten|e)[ -]?off|charged[ -]?off|foreclosed|restructured|npa|sub-?standard|doubtful|overdue|past due|delinquent|in arrears)\b`)
	rateWords     = regexp.MustCompile(`\brate|\broi\b|coupon|yield|\birr\b|\bapr\b|spread`)
)

// cellsOf gives what the sample's rows of data have in a column, but for blanks, zeros and whatever else says nothing there.
func (l *listing) cellsOf(column int) []table.Cell {
	return l.cellsThat(column, l.markOf(column).speaks)
}

func (l *listing) cellsThat(column int, speak func(*table.Cell) bool) (cells []table.Cell) {
	for i := range l.below {
		row := &l.below[i]
		if cell := row.Cell(column); speak(&cell) && !l.leavesOut(column, cell.Text) && hasFigure(row) && !isNumbering(l.within(row)) {
			cell.Text = parse.Clean(cell.Text)
			cells = append(cells, cell)
		}
	}
	return cells
}

func isNo(text string) bool {
	text = parse.Clean(text)
	return strings.EqualFold(text, "n") || strings.EqualFold(text, "no") || strings.EqualFold(text, "false")
}

// areGrades tells the short codes and words of a scale from the numbers in a register of assets.
func areGrades(cells []table.Cell) bool {
	return !slices.ContainsFunc(cells, func(cell table.Cell) bool { return len(cell.Text) > 3 && hasDigit(cell.Text) && !isTrouble(cell.Text) })
}

func saysSomething(cell *table.Cell) bool {
	return cell.Kind != table.Empty && cell.Kind < table.Error && strings.Trim(cell.Text, "0.%- ") != "" && !parse.Absent(parse.Clean(cell.Text)) && !isOwnBook(cell.Text)
}

// contentOf judges a column by most of its cells, and by its caption where figures could as well be codes.
func (l *listing) contentOf(column int, cells []table.Cell) content {
	caption := readCaption(l.captions[column]).spaced
	counts := map[content]int{}
	for _, cell := range cells {
		counts[contentOfCell(cell, caption)]++
	}
	most := func(c content) bool { return counts[c] > 0 && 2*counts[c] >= len(cells) }
	switch marked := l.markOf(column).holds; {
	case len(cells) == 0:
	case marked != holdsNames:
		return marked
	case most(holdsDates):
		if !personalDates.MatchString(caption) {
			return holdsDates
		}
	case gradeWords.MatchString(caption) && areGrades(cells):
		return holdsStatus
	case most(holdsFigures) && isShare(l.captions[column]):
		return holdsRates
	case most(holdsFigures) && troubleFlags.MatchString(caption) && !slices.ContainsFunc(cells, func(cell table.Cell) bool { return cell.Text != "1" }):
		return holdsFlags
	case most(holdsFigures):
		return contentOfFigures(cells, caption)
	case !l.givesCurrency() && !slices.ContainsFunc(cells, func(cell table.Cell) bool { return !isForeign(cell.Text) }) && l.statedCurrency() == money.INR:
		return holdsCurrencies
	case l.namesOtherHeads(cells):
		return holdsHeads
	case most(holdsFlags) && flagWords.MatchString(caption):
		return holdsFlags
	case statusWords.MatchString(caption) && !otherStatuses.MatchString(caption),
		!identityWords.MatchString(caption) && slices.ContainsFunc(cells, func(cell table.Cell) bool { return isTrouble(cell.Text) }):
		return holdsStatus
	default:
		for _, c := range [...]content{holdsRates, holdsPeriods, holdsSides, holdsStatus, holdsTerms} {
			if most(c) && (c != holdsPeriods || !identityWords.MatchString(caption)) { // 4D may be a flat
				return c
			}
		}
		return l.contentOfPhrases(caption, cells)
	}
	return holdsNames
}

// namesOtherHeads reports cells that mostly name heads, and not only the sheet's, in a table whose rows all take that.
func (l *listing) namesOtherHeads(cells []table.Cell) bool {
	if len(l.keys) > 0 {
		return false
	}
	ours, named, other := l.namedHead, 0, false
	if len(l.sheetRules) > 0 {
		ours = cmp.Or(l.sheetRules[0].head, ours)
	}
	for _, cell := range cells {
		if head, ok := ParseHead(cell.Text); ok {
			named, other = named+1, other || head != ours
		}
	}
	return other && 2*named >= len(cells)
}

// isReportingDate reports a cell that gives the reporting date, or its month.
func (l *listing) isReportingDate(cell table.Cell) bool {
	asOf := l.asOf
	if cell.Format == table.Date {
		return parse.Serial(cell.Text, l.sheet.Dates1904).DayFirst == asOf
	}
	if end, ok := parse.MonthEnd(cell.Text); ok {
		return end >= asOf && end.AddMonths(-1) < asOf
	}
	day := parse.Date(cell.Text, 1980, l.sheet.Dates1904)
	return asOf != 0 && (day.DayFirst == asOf || day.MonthFirst == asOf)
}

func isTrouble(text string) bool {
	return troubleWords.MatchString(text) || (len(text) > 3 && statuses.values[parse.Key(text)] > int(book.Live))
}

var monthAndYear = regexp.MustCompile(`(?i)^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*[ '-]+(?:\d\d){1,2}$|^(?:19|20)\d\d-(?:0\d|1[0-2])$|^\d\d?/20\d\d$`)

// perPeriod matches the unit of a rate that is not for a year.
var perPeriod = regexp.MustCompile(`(?i)^(?:per (?:day|week|month)|p\.m\.?|whole term)$`)

func contentOfCell(cell table.Cell, caption string) content {
	text := cell.Text
	figure, isFigure := parse.Number(text, parse.Point)
	if !isFigure {
		figure, isFigure = parse.Number(text, parse.Comma)
	}
	_, isTenor := calendar.ParseTenor(text)
	isWordOf := func(all ...*vocabulary) bool {
		return slices.ContainsFunc(all, func(v *vocabulary) bool { _, ok := v.values[parse.Key(text)]; return ok })
	}
	switch day := parse.Date(text, 1980, false); {
	case cell.Format == table.Date, day.Shaped && (!isFigure || strings.Contains(caption, "date")), monthAndYear.MatchString(text):
		return holdsDates
	case isFigure && (figure.Percent || cell.Format == table.Percent):
		return holdsRates
	case isFigure:
		return holdsFigures
	case isTenor || isBucketCaption(text) || isUnitName(text):
		return holdsPeriods
	case sideMark.MatchString(text):
		return holdsSides
	case isWordOf(yesOrNo):
		return holdsFlags
	case len(text) < 3:
	case isWordOf(statuses, assetClasses):
		return holdsStatus
	case isWordOf(frequencies, repayments, rateTypes, interestMethods, portfolios, dayCounts, repoStatuses) || isPerpetual(text) || perPeriod.MatchString(text):
		return holdsTerms
	}
	return holdsNames
}

// contentOfFigures tells measures from numbers that identify: serial numbers, codes, telephones and postal codes.
func contentOfFigures(cells []table.Cell, caption string) content {
	digitsOnly := !slices.ContainsFunc(cells, func(cell table.Cell) bool {
		return hasDigit(cell.Text) && !allDigits(strings.TrimPrefix(cell.Text, "+"))
	})
	const long = 10 // digits, as a telephone has
	padded := slices.ContainsFunc(cells, func(cell table.Cell) bool { return cell.Text[0] == '0' })
	oneLength := len(cells[0].Text) >= long && !slices.ContainsFunc(cells, func(cell table.Cell) bool { return len(cell.Text) != len(cells[0].Text) })
	switch {
	case rateWords.MatchString(caption) && !strings.HasSuffix(caption, "code"):
		return holdsRates
	case measureWords.MatchString(caption) && !strings.HasSuffix(caption, "code") && !strings.HasSuffix(caption, " id"):
	case identityWords.MatchString(caption), digitsOnly && (padded || oneLength || isSerial(cells) || caption == "#"):
		return holdsNames
	}
	return holdsFigures
}

// isSerial reports numbers that go up by one, and may start again.
func isSerial(cells []table.Cell) bool {
	last := int64(0)
	for i, cell := range cells {
		n, _ := parse.Bare(cell.Text, 0)
		if n != last+1 && n != 1 && (i > 0 || len(cells) < 3) {
			return false
		}
		last = n
	}
	return last > 1
}

// fits reports whether a field takes such content.
func (c content) fits(f book.Field) bool {
	switch new(book.Position).Pointer(f).(type) {
	case *calendar.Date:
		return c == holdsDates
	case *money.Rate:
		return c == holdsRates
	case *money.Amount, *float64:
		return c == holdsFigures
	case *book.Period:
		return c == holdsFigures || c == holdsPeriods
	case *int:
		return c == holdsFigures || (f == book.FieldFrequency && c != holdsDates && c != holdsRates)
	}
	return c != holdsDates && c != holdsRates && c != holdsFigures
}
