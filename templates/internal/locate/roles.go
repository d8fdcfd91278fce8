package locate

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rbialm/rbialm/internal/form"
)

var (
	notLetters = regexp.MustCompile(`[^a-z]+`)
	roles      = []struct {
		role    form.Role
		pattern *regexp.Regexp
	}{
		{form.NonSensitive, regexp.MustCompile(`^(?:total)?(?:(?:non|not|in)(?:interest)?(?:rate)?sen[a-z]{0,7}|non|ns|noninterestbearing)$`)},
		{form.Sensitive, regexp.MustCompile(`^(?:(?:sub)?total(?:of)?)?(?:rs[al]|rs[al]rs[al]|(?:interest)?(?:rate)?sensitive(?:assets|liabilities|amount|or)*)(?:total)?$|^total(?:excl(?:uding)?|without|otherthan)non(?:rate)?sensitive$`)},
		{form.Total, regexp.MustCompile(`^(?:grand|row)?(?:totals?|tot)(?:amount|amt|(?:of)?allbuckets|outflows|inflows|assets|liabilities)?$`)},
		{form.Duration, regexp.MustCompile(`^(?:weighted|wtd?|w)?(?:average|avg|av|a)?(?:md|mod(?:ified)?dur(?:ation)?|m?duration)(?:(?:of|for)(?:each|the|items?|rows?|rs[al]s?|assets?|liability|liabilities|or)+)?(?:in)?(?:years|yrs)?$`)},
	}
)

func roleOf(caption string) (form.Role, bool) {
	key := notLetters.ReplaceAllString(strings.ToLower(remark.ReplaceAllString(caption, "")), "")
	for _, r := range roles {
		if r.pattern.MatchString(key) {
			if r.role == form.Total && sensitiveAlone(strings.ToLower(caption)) {
				return form.Sensitive, true
			}
			return r.role, true
		}
	}
	return 0, false
}

var withoutNonSensitive = regexp.MustCompile(`\b(?:excl\w*\.?|without|other\s+than|less|except)\s+non`)

// sensitiveAlone reads the remark in "Total (sensitive)" or "Total (excluding non-sensitive)".
func sensitiveAlone(caption string) bool {
	return strings.Contains(caption, "sensitive") && (!strings.Contains(caption, "non") || withoutNonSensitive.MatchString(caption))
}

var columnRange = regexp.MustCompile(`(?i)\((?:sum\s+of\s+)?(?:col\w*\.?\s*)?(\d{1,2})\s*(?:to|[-–])\s*(\d{1,2})\)`)

// settledRole gives a heading's role in the light of the header's other columns.
func (h *header) settledRole(one heading) form.Role {
	if one.role == form.Total && one.average == form.NoAverage && (h.addsBucketsAlone(one.caption) || h.closesBuckets(one)) {
		return form.Sensitive
	}
	return one.role
}

var ofEverything = regexp.MustCompile(`(?i)grand|incl|assets|liabilities`)

// closesBuckets reports whether a plain "Total" stands between the buckets and Non-sensitive, and so adds up the buckets alone.
func (h *header) closesBuckets(total heading) bool {
	find := func(role form.Role) int {
		return slices.IndexFunc(h.headings, func(other heading) bool { return other.known && other.role == role })
	}
	bucket, apart := find(form.Bucket), find(form.NonSensitive)
	return bucket >= 0 && apart >= 0 && find(form.Sensitive) < 0 && !ofEverything.MatchString(total.caption) && !columnRange.MatchString(total.caption) &&
		h.headings[bucket].at.Column < total.at.Column && total.at.Column < h.headings[apart].at.Column
}

// addsBucketsAlone reports whether a caption such as "Total (3 to 12)" counts the buckets, and leaves Non-sensitive out.
func (h *header) addsBucketsAlone(caption string) bool {
	ends := columnRange.FindStringSubmatch(caption)
	if ends == nil || !slices.ContainsFunc(h.headings, func(other heading) bool { return other.known && other.role == form.NonSensitive }) {
		return false
	}
	first, _ := strconv.Atoi(ends[1]) // the pattern lets only digits through
	last, _ := strconv.Atoi(ends[2])
	return last-first+1 == len(slices.DeleteFunc(slices.Clone(h.headings), func(other heading) bool { return !other.bucket() }))
}
