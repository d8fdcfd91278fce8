package seal

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/golang-jwt/jwt/v5"
	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/calendar"
	"github.com/rbialm/rbialm/internal/excel/layout"
	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/money"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/sample"
	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/report"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newSigner() *Signer {
	private, _, _ := NewKey()
	s := must(NewSigner(private, "Treasury"))
	s.now = func() time.Time { return time.Date(2026, 4, 2, 10, 30, 0, 0, time.UTC) }
	return s
}

var treasury = newSigner()

func sheets(t testing.TB, regime string, forms ...string) []layout.Sheet {
	return must(report.Sheets(must(engine.Compute(t.Context(), must(sample.Source(regime, testenv.Size(120, 400), 1)), engine.Options{Forms: forms}))))
}

func returns(t testing.TB, regime string, forms ...string) *workbook.Workbook {
	return workbook.FromLayout(sheets(t, regime, forms...))
}

func sealed(t testing.TB, w *workbook.Workbook) *workbook.Workbook {
	w.Properties = piecesOf(must(treasury.token(t.Context(), w, "abc", nil)), nil)
	return w
}

func verify(t testing.TB, w *workbook.Workbook) *Verdict {
	return must(Verify(t.Context(), w, nil, []PublicKey{newSigner().Public, treasury.Public}))
}

func load(t testing.TB, content []byte) *workbook.File {
	return must(workbook.Load(t.Context(), must(xlsx.Open(bytes.NewReader(content), int64(len(content)), xlsx.Limits{}))))
}

// edited copies a workbook with every cell passed through change.
func edited(w *workbook.Workbook, change func(s *workbook.Sheet, at workbook.Ref, c *workbook.Cell)) *workbook.Workbook {
	copied := *w
	copied.Sheets = nil
	for _, s := range w.Sheets {
		fresh := s.Clone()
		for at, c := range s.Cells() {
			change(s, at, &c)
			fresh.Set(at.Row, at.Column, c)
		}
		copied.Sheets = append(copied.Sheets, fresh)
	}
	return &copied
}

func TestASealOutlivesSavingAgainAndPastingAsValues(t *testing.T) {
	folder, files := t.TempDir(), map[string][]byte{}
	var paths []string
	for regime, forms := range map[string][]string{"bank": {"sls-combined", "mve", "coupon-yield"}, "aifi": {"sls-inr", "sls-fx", "tga"}} {
		var out bytes.Buffer
		if err := treasury.Write(t.Context(), &out, "abc", nil, func(w io.Writer) error { return layout.WriteXLSX(w, "Returns", sheets(t, regime, forms...)) }); err != nil {
			t.Fatal(err)
		}
		files[regime], paths = out.Bytes(), append(paths, filepath.Join(folder, regime+".xlsx"))
		if err := os.WriteFile(paths[len(paths)-1], out.Bytes(), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	wantValid := func(t *testing.T, how string, w *workbook.Workbook) {
		v := verify(t, w)
		if v.Status != Valid || v.Signer != "Treasury" || v.Input != "abc" || v.Forms < 3 || len(v.Findings) != 1 || !strings.Contains(v.Findings[0].Message, "2 Apr 2026 at 10:30 UTC") {
			t.Errorf("%s: %+v", how, v)
		}
	}
	for regime, content := range files {
		w := load(t, content).Workbook
		wantValid(t, regime, w)
		wantValid(t, regime+" as values", edited(w, func(_ *workbook.Sheet, _ workbook.Ref, c *workbook.Cell) { c.Formula = "" }))
		wantValid(t, regime+" without stored results", edited(w, func(_ *workbook.Sheet, _ workbook.Ref, c *workbook.Cell) {
			if c.Formula != "" {
				c.Cell = table.Cell{}
			}
		}))
	}
	t.Run("LibreOffice", func(t *testing.T) {
		if testenv.Size(0, 1) == 0 {
			t.Skip("LibreOffice takes seconds to start; set RBIALM_FULL=1")
		}
		out := testenv.LibreOffice(t, "xlsx", paths...)
		for regime := range files {
			w := load(t, must(os.ReadFile(filepath.Join(out, regime+".xlsx")))).Workbook
			if a, b := must(tokenIn(w.Properties)), must(tokenIn(w.Constants())); a != b {
				t.Errorf("%s: the two copies of the seal differ", regime)
			}
			w.Properties = nil // as openpyxl 3.0 saves it
			wantValid(t, regime, w)
		}
	})
}

func TestAChangedFigureIsPinnedToItsForm(t *testing.T) {
	r, changes := rand.New(rand.NewPCG(5, 6)), 0
	for _, regime := range catalog.IDs()[testenv.Size(len(catalog.IDs())-1, 0):] {
		seen := map[string]bool{}
		for _, c := range locate.Recognise(returns(t, regime), nil).Copies {
			if seen[c.Form.ID] {
				continue
			}
			seen[c.Form.ID] = true
			w := sealed(t, &workbook.Workbook{Sheets: []*workbook.Sheet{c.Blocks[0].Sheet}})
			var figure locate.Figure
			var at workbook.Ref
			for !figure.Value.Valid {
				line := c.Lines[r.IntN(len(c.Lines))]
				figure = c.Read(line, &line.Block.Columns[r.IntN(len(line.Block.Columns))])
				at = workbook.Ref{Row: figure.Place.Row, Column: figure.Place.Column}
			}
			s, changed := w.Sheet(figure.Place.Sheet), figure.Cell
			changed.Text = figure.Value.Decimal.Add(decimal.New(1, -2)).Shift(-figure.Shift).String()
			s.Set(at.Row, at.Column, changed)
			v := verify(t, w)
			if v.Status != Changed || len(v.Findings) != 1 || v.Findings[0].Sheet != s.Name || !strings.Contains(v.Findings[0].Message, "Figures of form "+c.Form.ID) {
				t.Errorf("%s!%s: %+v", s.Name, at, v)
			}
			changes++
		}
	}
	t.Logf("%d forms, each with one figure changed by 0.01", changes)
}

func TestEachChangeToAReturnIsToldApart(t *testing.T) {
	w := sealed(t, returns(t, "aifi", "sls-inr", "tga"))
	copies := locate.Recognise(w, nil).Copies
	set := func(at finding.Place, write workbook.Write) workbook.Write {
		write.Sheet, write.Row, write.Column = at.Sheet, at.Row, at.Column
		return write
	}
	after := func(writes ...workbook.Write) *workbook.Workbook {
		changed, _, err := w.Apply(t.Context(), writes)
		return must(changed, err)
	}
	field := func(i int, kind locate.FieldKind) finding.Place { return copies[i].FieldsOf(kind)[0].Place() }
	later := workbook.Write{Date: calendar.MustParse("2031-04-30")}
	first := copies[0].Line(copies[0].Form.Row("total_outflows"))
	total := copies[0].Read(first, &first.Block.Columns[0])
	figure := set(total.Place, workbook.Write{Number: "1"})
	without := *w
	without.Sheets = []*workbook.Sheet{copies[0].Blocks[0].Sheet}
	renamed := edited(w, func(*workbook.Sheet, workbook.Ref, *workbook.Cell) {})
	renamed.Sheet(total.Place.Sheet).Name = "March"
	for want, changed := range map[string]*workbook.Workbook{
		"seal.changed The date of form sls-inr INR":    after(set(field(0, locate.DateField), later), set(field(1, locate.DateField), later)),
		"seal.changed The institution's name on form":  after(set(field(1, locate.NameField), workbook.Write{Text: "Another Institution"})),
		"seal.changed The unit of form sls-inr INR":    after(set(copies[0].UnitAt, workbook.Write{Text: "(Amount in ₹ lakh)"})),
		"seal.changed Figures of form sls-inr INR":     after(set(total.Place, workbook.Write{Text: "see note"})),
		"seal.changed Form tga INR has been removed":   &without,
		"seal.outdated The seal is left from":          after(figure, set(field(0, locate.DateField), later), set(field(1, locate.DateField), later)),
		"seal.valid The figures are as they were seal": renamed,
	} {
		if f := verify(t, changed).Findings[0]; !strings.HasPrefix(f.Code+" "+f.Message, want) {
			t.Errorf("got %s %s, want %s", f.Code, f.Message, want)
		}
	}
	without.Properties = sealed(t, &without).Properties
	w.Properties = without.Properties
	if f := verify(t, w).Findings[0]; !strings.HasPrefix(f.Message, "Form tga INR has been added") {
		t.Error(f)
	}
}

func TestSealsThatProveNothingAreToldApart(t *testing.T) {
	w := sealed(t, returns(t, "aifi", "sls-inr"))
	genuine := must(tokenIn(w.Properties))
	parts := strings.Split(genuine, ".")
	var c claims
	if _, _, err := jwt.NewParser().ParseUnverified(genuine, &c); err != nil {
		t.Fatal(err)
	}
	signedAs := func(method jwt.SigningMethod, kind string, key any) map[string]string {
		token := jwt.NewWithClaims(method, c)
		token.Header["typ"], token.Header["kid"] = kind, treasury.Public.Fingerprint
		return piecesOf(must(token.SignedString(key)), nil)
	}
	altered := bytes.Replace(must(base64.RawURLEncoding.DecodeString(parts[1])), []byte("Treasury"), []byte("Chairman"), 1)
	gap, newer := maps.Clone(w.Properties), c
	delete(gap, piecePrefix+"1")
	newer.Format++
	for name, tried := range map[string]struct {
		properties map[string]string
		want       Status
	}{
		"removed":                     {nil, Absent},
		"a piece removed":             {gap, Damaged},
		"typed over":                  {map[string]string{piecePrefix + "1": "approved"}, Damaged},
		"by another key":              {piecesOf(must(newSigner().sign(c)), nil), OtherKey},
		"by another key, in our name": {signedAs(jwt.SigningMethodEdDSA, tokenType, newSigner().key), Forged},
		"with its claims altered":     {piecesOf(parts[0]+"."+base64.RawURLEncoding.EncodeToString(altered)+"."+parts[2], nil), Forged},
		"unsigned":                    {signedAs(jwt.SigningMethodNone, tokenType, jwt.UnsafeAllowNoneSignatureType), Forged},
		"by the public key as secret": {signedAs(jwt.SigningMethodHS256, tokenType, fmt.Append(nil, treasury.Public.key)), Forged},
		"another kind of token":       {signedAs(jwt.SigningMethodEdDSA, "JWT", treasury.key), Forged},
		"of a later format":           {piecesOf(must(treasury.sign(newer)), nil), Unchecked},
	} {
		w.Properties = tried.properties
		v := verify(t, w)
		if v.Status != tried.want || v.Findings[0].Severity != finding.Error || (v.Signer != "" && tried.want != Unchecked) {
			t.Errorf("%s: %+v", name, v)
		}
	}
}

func TestWithoutAKeyASealIsOnlyMentioned(t *testing.T) {
	w := returns(t, "aifi", "sls-inr")
	if v := must(Verify(t.Context(), w, nil, nil)); v.Status != Absent || len(v.Findings) > 0 {
		t.Errorf("%+v", v)
	}
	if v := must(Verify(t.Context(), sealed(t, w), nil, nil)); v.Status != Unchecked || v.Findings[0].Severity != finding.Note || v.Signer != "" {
		t.Errorf("%+v", v)
	}
}

func TestASealMadeWithAMappingAsksForIt(t *testing.T) {
	w := returns(t, "aifi", "sls-inr")
	m := &locate.Mapping{Version: 1, Sheets: []locate.SheetMapping{{Sheet: locate.Recognise(w, nil).Copies[0].Place().Sheet, Unit: "lakh"}}}
	w.Properties = piecesOf(must(treasury.token(t.Context(), w, "", m)), nil)
	with := must(Verify(t.Context(), w, m, []PublicKey{treasury.Public}))
	unneeded := must(Verify(t.Context(), sealed(t, returns(t, "aifi", "sls-inr")), m, []PublicKey{treasury.Public}))
	if without := verify(t, w); with.Status != Valid || without.Status != Unchecked || unneeded.Status != Valid {
		t.Error(with, without, unneeded)
	}
}

func TestAFormulaLeftToExcelIsOutsideTheSeal(t *testing.T) {
	w := returns(t, "aifi", "sls-inr")
	c := locate.Recognise(w, nil).Copies[0]
	line := c.Lines[len(c.Lines)-1]
	column := line.Block.Columns[0].At.Column
	line.Block.Sheet.Set(line.At.Row, column, workbook.Cell{Formula: "MYMACRO()"})
	sealed(t, w)
	line.Block.Sheet.Set(line.At.Row, column, workbook.Cell{Formula: "MYMACRO()", Cell: table.Cell{Kind: table.Number, Text: "7"}})
	if v := verify(t, w); v.Status != Valid || len(v.Findings) != 2 || v.Findings[1].Code != CodeOpen {
		t.Errorf("%+v", v)
	}
}

func TestSealingAgainLeavesNoOldPiece(t *testing.T) {
	var out bytes.Buffer
	err := treasury.Write(t.Context(), &out, "", nil, func(w io.Writer) error {
		var plain bytes.Buffer
		if err := layout.WriteXLSX(&plain, "Returns", sheets(t, "aifi", "sls-inr")); err != nil {
			return err
		}
		old := piecesOf(strings.Repeat("x", 9000), nil)
		old["Owner"] = "ALM team"
		_, err := load(t, plain.Bytes()).Patch(t.Context(), w, workbook.Edit{Properties: old, Constants: old})
		return err
	})
	if w := load(t, must(out.Bytes(), err)).Workbook; verify(t, w).Status != Valid || w.Properties["Owner"] != "ALM team" ||
		must(tokenIn(w.Properties)) != must(tokenIn(w.Constants())) {
		t.Error(w.Properties)
	}
}

func TestAWorkbookWithNoFormIsNotSealed(t *testing.T) {
	err := treasury.Write(t.Context(), io.Discard, "", nil, func(w io.Writer) error { return layout.WriteXLSX(w, "", []layout.Sheet{{Name: "Notes"}}) })
	if err == nil || !strings.Contains(err.Error(), "no form") {
		t.Error(err)
	}
}

func TestNoiseDoesNotChangeAFigure(t *testing.T) {
	for _, c := range []struct {
		a, b string
		unit money.Unit
		same bool
	}{
		{"0.30000000000000004", "0.3", money.Crore, true},
		{"0.00781249999999999", "0.00781250000000001", money.Crore, true},
		{"-0.0000000001", "0", money.Crore, true},
		{"5.250002", "5.25", money.Thousand, true},
		{"1234567890123.4999", "1234567890123.5", money.Rupees, true},
		{"12.340001", "12.34", money.Crore, false},
		{"98765432101.01", "98765432101.02", money.Thousand, false},
	} {
		if a, b := canonical(decimal.RequireFromString(c.a), c.unit), canonical(decimal.RequireFromString(c.b), c.unit); (a == b) != c.same {
			t.Errorf("%s is %s, and %s is %s", c.a, a, c.b, b)
		}
	}
}

func FuzzToken(f *testing.F) {
	genuine := must(treasury.sign(claims{Format: format, RegisteredClaims: jwt.RegisteredClaims{Subject: "Treasury", IssuedAt: jwt.NewNumericDate(treasury.now())}}))
	f.Add(genuine)
	f.Add("e30.e30.")
	f.Fuzz(func(t *testing.T, token string) {
		v := must(Verify(t.Context(), &workbook.Workbook{Properties: piecesOf(token, nil)}, nil, []PublicKey{treasury.Public}))
		if len(v.Findings) == 0 || (v.Status == Valid && v.Signer != "Treasury") {
			t.Fatalf("%+v", v)
		}
	})
}

// The file is Annex I of a sample book, as compute sealed it. If this fails, seals that users hold no longer do:
// keep the old reading of ids and figures for format 1.
func TestASealOfFormat1StillHolds(t *testing.T) {
	keys := must(ParsePublicKeys(must(os.ReadFile("testdata/format1.pub"))))
	if v := must(Verify(t.Context(), load(t, must(os.ReadFile("testdata/format1.xlsx"))).Workbook, nil, keys)); v.Status != Valid {
		t.Error(v.Findings)
	}
}
