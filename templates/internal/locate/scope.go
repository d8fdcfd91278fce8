package locate

import (
	"regexp"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/money"
)

// The patterns are of plain words.
var (
	otherMoney = regexp.MustCompile(`\b(?:(?:foreign|all|multi) ?currenc\w+|fcy|forex)\b`)
	abroad     = regexp.MustCompile(`\b(?:overseas|offshore|foreign (?:branch\w*|offices?|operations?)|ibu|obu|gift city|ifsc banking unit|` +
		`london|new york|chicago|san francisco|singapore|hong ?kong|dubai|difc|abu dhabi|bahrain|muscat|doha|tokyo|osaka|shanghai|seoul|sydney|frankfurt|paris|antwerp|` +
		`brussels|johannesburg|nairobi|mauritius|colombo|dhaka|(?:uk|usa?|uae) (?:branch\w*|operations?))\b`)
	wider = regexp.MustCompile(`\b(?:global|worldwide|subsidiar\w+)\b`)
	// notScope marks a line above a form that mentions a scope without claiming it.
	notScope = regexp.MustCompile(`\b(?:excl\w*|except|without|other than|not|separately|converted|rates? of|domestic currency|bank of)\b`)
)

// doubtScope warns where a title or a tab names currencies or offices other than those whose figures the copy gets.
func (c *Copy) doubtScope(g group) {
	f := c.Form
	var patterns []*regexp.Regexp
	if scope := f.Scope.Currencies; scope == form.RupeesOnly || (scope == form.EachSignificant && (c.Currency == "" || c.Currency == money.INR) && !g[0].says.remapped) {
		patterns = append(patterns, otherMoney)
	}
	if !f.PerCountry() && !f.Scope.Group {
		patterns = append(patterns, abroad)
	}
	if f.Scope.Currencies == form.RupeesOnly && !f.Scope.Group {
		patterns = append(patterns, wider)
	}
	for _, title := range append([]string{plain(g[0].Name)}, g[0].says.titles...) {
		for _, pattern := range patterns {
			if words := pattern.FindString(title); words != "" && !notScope.MatchString(title) && !pattern.MatchString(plain(f.Title)) {
				c.Findings = append(c.Findings, warnf(c.Place(), "template.scope", "this is headed %s, but is taken for form %s (%s), whose figures are not of that scope. "+
					"Correct the title, or say in a mapping which form and currency it is.", finding.Quote(words), f.ID, f.Title))
				return
			}
		}
	}
}
