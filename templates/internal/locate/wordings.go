package locate

import "strings"

func setOf(list string) map[string]bool {
	set := map[string]bool{}
	for word := range strings.FieldsSeq(list) {
		set[word] = true
	}
	return set
}

// noise is the words that tell no row from another.
var noise = setOf(`a an and any are as at be but by etc for from if in into is it its of on or than the there those to under when with
	pl pls pi please specify specified item items sum various viz ie eg sr sl no`)

// fillers may stand in any caption without changing what it means.
const fillers = "amount outstanding balance account"

// telling words make a caption another row's, so a caption that has one is never taken loosely for a row that lacks it.
const telling = "non reverse cumulative percent total upper lower payable receivable other floating fixed npa perpetual redeemable adjusted rupee fc " +
	"interest provision option htm bank rbi inflow outflow asset liability"

// qualifiers mark a caption as a part of an item.
const qualifiers = `which bulk retail wholesale nri nre nro fcnr rfc eefc core volatile gross less memo previous last prior
	limit tolerance secured unsecured priority domestic foreign overseas staff senior callable unclaimed overdue standard substandard doubtful
	afs hft trading housing personal vehicle gold agricultural msme small large resident individual`

// abbreviations gives the words for which a short or variant form stands, in the singular.
var abbreviations = map[string]string{
	"acct": "account", "acc": "account", "ac": "account", "adj": "adjustment", "adv": "advance", "amt": "amount", "avg": "average",
	"bal": "balance", "bk": "bank", "borr": "borrowing", "brw": "borrowing", "cap": "capital", "cc": "cash credit", "ccy": "currency",
	"cd": "certificate deposit", "cod": "certificate deposit", "cert": "certificate", "cum": "cumulative", "cumm": "cumulative", "cumul": "cumulative",
	"curr": "current", "dep": "deposit", "depo": "deposit", "disc": "discounted", "excl": "excluding", "exp": "expense",
	"fcy": "fc", "dl": "demand loan", "fd": "fixed deposit", "fupn": "dupn", "fwd": "forward", "fx": "forex", "govt": "government", "gtee": "guarantee", "bg": "guarantee",
	"icd": "inter corporate deposit", "intercorporate": "inter corporate", "incl": "including", "inr": "rupee", "rs": "rupee",
	"int": "interest", "intt": "interest", "interbank": "inter bank", "interoffice": "inter office", "inv": "investment", "invt": "investment", "invest": "investment",
	"ir": "interest rate", "irs": "interest rate swap", "lc": "letter credit", "liab": "liability", "loc": "line credit",
	"md": "modified duration", "mod": "modified", "misc": "other", "miscellaneous": "other", "networth": "net worth",
	"noncumulative": "non cumulative", "nonperforming": "npa", "nonslr": "non slr", "npl": "npa", "obs": "off balance sheet", "od": "overdraft",
	"oth": "other", "pct": "percent", "percentage": "percent", "pref": "preference", "prov": "provision", "purchased": "purchase",
	"recd": "received", "recv": "receivable", "refinancing": "refinance", "res": "reserve", "rev": "reverse", "sb": "saving bank",
	"subtotal": "sub total", "td": "term deposit", "tl": "term loan", "tot": "total", "wtd": "weighted", "wt": "weighted",
	"casa": "current saving deposit", "bp": "bps", "asst": "asset", "unutilised": "unavailed", "unutilized": "unavailed", "undrawn": "unavailed",
}
