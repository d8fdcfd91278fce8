package xlsx

import "testing"

func TestAFormatShowsACurrencyAndAUnit(t *testing.T) {
	for _, c := range []struct {
		code, currency string
		scale          uint8
	}{
		{`General`, "", 0}, {`#,##0.00_);[Red](#,##0.00)`, "", 0}, {`0.00E+00`, "", 0}, {`[$-409]#,##0`, "", 0}, {`[$-409]d-mmm-yy`, "", 0}, {`#,##0_€`, "", 0},
		{`[$₹-4009]\ #,##0.00`, "INR", 0}, {`"Rs."\ #,##0`, "INR", 0}, {`_ [$€-2]\ * #,##0.00_ `, "EUR", 0}, {`#,##0.00\ "€"`, "EUR", 0},
		{`"$"#,##0`, "$", 0}, {`[$$-409]#,##0`, "$", 0}, {`[$USD]\ 0`, "USD", 0}, {`\U\S\$0`, "USD", 0}, {`[$HK$-C04]0`, "HKD", 0}, {`£0`, "GBP", 0}, {`0" in all"`, "", 0},
		{`0.00" lakh"`, "", 5}, {`"₹"0.00\ "Crore"`, "INR", 7}, {`"$"0.0"M"`, "$", 6}, {`General" Lacs"`, "", 5},
		{`0.00" Cr"`, "", 0},            // a credit, as when it is typed
		{`0.00,," Mn"`, "", 0},          // 2,500,000 is shown as 2.50 Mn
		{`0\.00,"L"`, "", 0},            // 250,000 is shown as 2.50L
		{`#,##0,"K"`, "", 0},            // 2,000 is shown as 2K
		{`0.0," million"`, "", 3},       // 2,500 is shown as 2.5 million
		{`[>=100000]0" lakh";0`, "", 0}, // only some are
	} {
		if currency, scale := NumberIn(c.code).Shown.Split(); currency != c.currency || scale != c.scale {
			t.Errorf("%s gives %q and 10^%d; want %q and 10^%d", c.code, currency, scale, c.currency, c.scale)
		}
	}
}

func FuzzNumberIn(f *testing.F) {
	f.Add(`[$₹-4009]0\.00,,"crore";[Red]_(*`)
	f.Fuzz(func(t *testing.T, code string) {
		cell := NumberIn(code)
		if _, scale := cell.Shown.Split(); scale > 9 || cell.Format != FormatOf(code) {
			t.Errorf("%+v", cell)
		}
	})
}
