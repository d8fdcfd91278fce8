package xlsx

import (
	"cmp"
	"regexp"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
)

// builtInFormats holds the codes that a file names by number alone (ECMA-376 Part 1, 18.8.30).
var builtInFormats = map[int]string{
	1: "0", 2: "0.00", 3: "#,##0", 4: "#,##0.00", 5: "#,##0", 6: "#,##0", 7: "#,##0.00", 8: "#,##0.00",
	9: "0%", 10: "0.00%", 11: "0.00E+00", 12: "# ?/?", 13: "# ??/??",
	14: "mm-dd-yy", 15: "d-mmm-yy", 16: "d-mmm", 17: "mmm-yy", 18: "h:mm AM/PM", 19: "h:mm:ss AM/PM", 20: "h:mm", 21: "h:mm:ss", 22: "m/d/yy h:mm",
	37: "#,##0 ;(#,##0)", 38: "#,##0 ;[Red](#,##0)", 39: "#,##0.00;(#,##0.00)", 40: "#,##0.00;[Red](#,##0.00)",
	41: "#,##0", 42: "#,##0", 43: "#,##0.00", 44: "#,##0.00", 45: "mm:ss", 46: "[h]:mm:ss", 47: "mmss.0", 48: "##0.0E+0", 49: "@",
	67: "0%", 68: "0.00%",
}

func builtInFormat(id int) string {
	if (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81) {
		return builtInFormats[14] // the dates of East Asian and Thai editions
	}
	return cmp.Or(builtInFormats[id], "General")
}

func (p *Package) readNumberFormats() ([]string, error) {
	if p.StylesPart == "" {
		return nil, nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Own   []format `xml:"numFmts>numFmt"`
		Cells []format `xml:"cellXfs>xf"`
	}
	if err := p.Decode(p.StylesPart, &styles); err != nil {
		return nil, err
	}
	own := map[int]string{}
	for _, f := range styles.Own {
		own[f.ID] = f.Code
	}
	codes := make([]string, len(styles.Cells))
	for i, style := range styles.Cells {
		codes[i] = cmp.Or(own[style.ID], builtInFormat(style.ID))
	}
	return codes, nil
}

// sideMark finds Dr or Cr after the digits of a format's first section. Commas there would scale it to crore.
var sideMark = regexp.MustCompile(`^[^;.]*(?:\.0*|0) *(dr|cr)\.? *(?:;|$)`)

var unquoted = strings.NewReplacer(`"`, "", `\`, "")

// FormatOf says what a number format code means for a positive number. A per cent sign that is quoted or escaped,
// as in 0.00"%", is only a caption: the number is shown as it is stored.
func FormatOf(code string) table.Format {
	format, digits := table.Plain, false
	code = strings.ReplaceAll(strings.ToLower(code), "general", "0")
	if strings.Contains(code, "r") {
		if mark := sideMark.FindStringSubmatch(unquoted.Replace(code)); mark != nil {
			return map[string]table.Format{"dr": table.Debit, "cr": table.Credit}[mark[1]]
		}
	}
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case '"':
			i += 1 + strings.IndexByte(code[i+1:]+`"`, '"')
		case '[':
			i += strings.IndexByte(code[i:]+"]", ']')
		case '\\', '_', '*':
			i++
		case ';':
			return format
		case '%':
			return table.Percent
		case '0', '#', '?':
			if digits = true; format == table.Date && !strings.Contains(code[:i], "ss") {
				format = table.Plain // the letters were a caption, as in Rs. #,##0
			}
		case 'd', 'm', 'y', 'h', 's':
			if !digits {
				format = table.Date
			}
		}
	}
	return format
}
