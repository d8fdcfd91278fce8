package locate

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/testenv"
	"github.com/rbialm/rbialm/templates/internal/locate/typed"
)

// RBI's texts were converted from PDF. Pasted into one sheet as they are, they have broken words, captions that run
// over two rows, misprints, and one form after another.
func TestFormsPastedFromRBIsTextsAreFound(t *testing.T) {
	for _, test := range []struct {
		file, regime string
		first, last  int
		want         []string
	}{
		{"003_9748ba9e979cbbb7.txt", "payments-bank", 63, 227, []string{"sls-inr INR", "sls-fx", "sls-combined INR"}},
		{"003_9748ba9e979cbbb7.txt", "payments-bank", 289, 379, []string{"tga"}},
		{"004_d95eed6e516c59b7.txt", "aifi", 272, 519, []string{"sls-inr INR", "sls-fx", "tga INR", "tga-fx"}},
		{"001_dad9c3e370419bbf.txt", "bank", 315, 411, []string{"mdg", "mve INR"}},
	} {
		lines := strings.Split(string(must(os.ReadFile(testenv.Shared(t, "regulations", test.file)))), "\n")[test.first-1 : test.last]
		text := regexp.MustCompile(`</?[bu]>|#+ `).ReplaceAllString(strings.Join(lines, "\n"), "")
		found := Recognise(typed.Workbook("RBI", strings.NewReplacer("&amp;", "&", "\t", "|").Replace(text)), nil)
		if found.Regime.ID != test.regime || !slices.Equal(names(found), test.want) {
			t.Fatalf("%s from line %d is read as %s: %v", test.file, test.first, found.Regime.ID, names(found))
		}
		wantWhole(t, found, "equity") // the 2010 circular's Part B has no line for it
	}
}
