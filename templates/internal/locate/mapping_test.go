package locate

import (
	"encoding/json"
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
)

// doubtful has a row in words of its own, a row split in two, a bucket that is not RBI's, and no unit.
func doubtful() (*workbook.Workbook, map[int]string) {
	return edited("c. Fixed Deposits", "c. Kamadhenu scheme", "8|LCs / BGs", "8|Guarantees\n|Letters of credit", "15 to 30 days", "15 to 28 days", "(₹ in Lakhs)", "")
}

func wantSettled(t *testing.T, found *Found, want map[int]string) {
	t.Helper()
	c := found.Copies[0]
	if diff := cmp.Diff(want, readings(c)); diff != "" || codes(found) != "" {
		t.Fatalf("%v\n%s", found.Problems(), diff)
	}
	if name := c.FieldsOf(NameField); c.Unit != money.Thousand || c.Blocks[0].Column(c.Form.Column("30d")).At.String() != "F3" || name[0].At.String() != "B2" {
		t.Errorf("unit %s, name %v", c.Unit, name)
	}
}

func TestAMappingSettlesWhatIsInDoubt(t *testing.T) {
	w, want := doubtful()
	wantSettled(t, asBank(w, must(ParseMapping([]byte(`{"version": 1, "sheets": [{"sheet": "return", "unit": "thousand", "fields": {"name": "B2"},
		"rows": [{"caption": "KAMADHENU SCHEME", "is": ["term_deposits"]}, {"cell": "B25", "is": []}, {"cell": "B26", "is": ["letters_of_credit"]}],
		"columns": [{"caption": "15 to 28 days", "is": ["30d"]}]}]}`)))), want)
}

func TestDefinedNamesSettleWhatIsInDoubt(t *testing.T) {
	w, want := doubtful()
	for name, cells := range map[string]string{
		"alm.row.term_deposits": "Return!$10:$10", "ALM.row.none": "Return!$C$25", "alm.row.letters_of_credit": "'Return'!$B$26", "alm.column.30d": "Return!$F:$F",
		"alm.unit.thousand": "Return!$A$3", "alm.field.name": "Return!$B$2", "alm.other": "#REF!",
	} {
		w.Names = append(w.Names, xlsx.DefinedName{Name: name, Formula: cells})
	}
	wantSettled(t, asBank(w, nil), want)
}

func TestADraftListsTheDoubtsAndSettlesNone(t *testing.T) {
	w, _ := doubtful()
	before := asBank(w, nil)
	draft := must(ParseMapping(must(json.Marshal(before.Draft(nil)))))
	rows, columns := draft.Sheets[0].Rows, draft.Sheets[0].Columns
	if len(rows) != 2 || rows[0].Cell != "B10" || rows[0].Closest[0] != "term_deposits" || len(columns) != 1 || columns[0].Cell != "F3" {
		t.Fatalf("%+v", draft)
	}
	if diff := cmp.Diff(before.Problems(), asBank(w, draft).Problems()); diff != "" {
		t.Error(diff)
	}
	rows[0].Is = []string{"term_deposits"}
	if again := asBank(w, draft).Draft(draft).Sheets[0].Rows; len(again) != 2 || len(again[0].Is) != 1 {
		t.Errorf("a second draft has %+v", again)
	}
}

func TestAMappingThatDoesNotFitIsRefused(t *testing.T) {
	for sheet, want := range map[string]string{
		`"sheet": "Gone"`: "mapping.stale",
		`"sheet": "Return", "rows": [{"caption": "Repo", "cell": "B9", "is": ["repos"]}]`:                 "mapping.stale",
		`"sheet": "Return", "rows": [{"caption": "Repo", "is": ["repoes"]}]`:                              "mapping.unknown",
		`"sheet": "Return", "rows": [{"caption": "Repo", "is": ["repos", "mismatch_percent"]}]`:           "mapping.unknown",
		`"sheet": "Return", "rows": [{"caption": "Total deposits", "is": ["deposits", "term_deposits"]}]`: "mapping.unknown",
		`"sheet": "Return", "columns": [{"cell": "C3", "is": ["2d"]}]`:                                    "mapping.unknown",
		`"sheet": "Return", "columns": [{"cell": "N3", "is": ["over", "total"]}]`:                         "mapping.unknown",
		`"sheet": "Return", "form": "lcr"`:                                                                "mapping.unknown",
		`"sheet": "Return", "unit": "dozen"`:                                                              "mapping.unknown",
		`"sheet": "Return", "fields": {"colour": "A1"}`:                                                   "mapping.unknown",
		`"sheet": "Return", "fields": {"name": ""}`:                                                       "mapping.unknown",
	} {
		w, _ := edited()
		if found := asBank(w, must(ParseMapping([]byte(`{"version": 1, "sheets": [{`+sheet+`}]}`)))); codes(found) != want {
			t.Errorf("%s gives %v", sheet, found.Problems())
		}
	}
	for text, want := range map[string]string{`{"version": 3}`: "mapping.version",
		`{"version": 1, "sheets": [{"rows": [{"code": "Y010"}]}]}`: "mapping.version",
		`{"version": 1, "shets": []}`:                              "mapping.unreadable", `{`: "mapping.unreadable"} {
		_, err := ParseMapping([]byte(text))
		if fault, ok := errors.AsType[*finding.Fault](err); !ok || fault.Code != want {
			t.Errorf("%s gives %v", text, err)
		}
	}
}

func TestAMappingIsReadHoweverWindowsSavesIt(t *testing.T) {
	for _, saved := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM)} {
		data, _ := saved.NewEncoder().Bytes([]byte("{\"version\": 2,\r\n\"sheets\": [{\"sheet\": \"तरलता\", \"skip\": true}]}\r\n"))
		if m, err := ParseMapping(data); err != nil || m.Sheets[0].Sheet != "तरलता" {
			t.Errorf("%v: %+v, %v", saved, m, err)
		}
	}
}

func FuzzMapping(f *testing.F) {
	f.Add(`{"version": 1, "sheets": [{"sheet": "Return", "range": "A1:N9", "form": "tga", "rows": [{"cell": "B5", "is": ["cash", "repos"]}], "columns": [{"cell": "C3", "is": []}]}]}`)
	f.Fuzz(func(t *testing.T, text string) {
		m, err := ParseMapping([]byte(text))
		if err != nil {
			return
		}
		w, _ := edited()
		if _, err := ParseMapping(must(json.Marshal(asBank(w, m).Draft(m)))); err != nil {
			t.Fatal("its draft cannot be read:", err)
		}
	})
}

func FuzzChoice(f *testing.F) {
	for _, choice := range []string{"Return!B10=row.term_deposits+repos", "Return!B10=row.deposits?of_which&product=A%26B", "'Return'!F3=column.14d_28d", "Return!B5=unit.lakh", "Return!C2=field.name"} {
		f.Add(choice)
	}
	f.Fuzz(func(t *testing.T, choice string) {
		w, _ := doubtful()
		m, refused := Settle(w, nil, []string{choice})
		saved, err := ParseMapping(must(json.Marshal(m)))
		if err != nil || (len(refused) == 0 && len(saved.Sheets) == 0) {
			t.Fatalf("it gives the mapping %+v: %v", m, err)
		}
		asBank(w, saved)
	})
}
