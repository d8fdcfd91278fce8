package manifest

import (
	"bytes"
	"image/png"
	"os/exec"
	"regexp"
	"testing"

	"github.com/rbialm/rbialm/internal/testenv"
)

func TestManifestPassesMicrosoftsSchema(t *testing.T) {
	schema := testenv.Shared(t, "office", "manifest-xsd", "OfficeAppManifestV1_1.xsd")
	for _, address := range []string{"https://localhost:8443", "https://apps.bank.example/r&d/alm/"} {
		manifest, err := XML(address)
		if err != nil {
			t.Fatal(err)
		}
		lint := exec.CommandContext(t.Context(), testenv.Tool(t, "xmllint"), "--nonet", "--noout", "--schema", schema, "-")
		lint.Stdin = bytes.NewReader(manifest)
		if said, err := lint.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", address, err, said)
		}
	}
}

// The schema does not check this.
func TestEveryResourceIsDefinedAndShortEnough(t *testing.T) {
	used := regexp.MustCompile(`resid="([^"]*)"`).FindAllStringSubmatch(template, -1)
	if len(used) == 0 {
		t.Fatal("no resources are used")
	}
	for _, match := range used {
		defined := regexp.MustCompile(`<bt:\w+ id="` + regexp.QuoteMeta(match[1]) + `"`)
		if len(defined.FindAllString(template, -1)) != 1 || len(match[1]) > 32 {
			t.Errorf("resource %s", match[1])
		}
	}
}

func TestAddressesThatOfficeCannotLoadAreRefused(t *testing.T) {
	for _, address := range []string{"", "alm.bank.example", "http://alm.bank.example", "https://", "https://a.example/?x=1", "https://u:p@a.example"} {
		if _, err := XML(address); err == nil {
			t.Errorf("%q was accepted", address)
		}
	}
}

func TestIconsHaveTheirSizes(t *testing.T) {
	icons := Icons()
	for _, size := range []int{16, 32, 64, 80} {
		if got, err := png.DecodeConfig(bytes.NewReader(icons[size])); err != nil || got.Width != size || got.Height != size {
			t.Errorf("icon %d: %+v, %v", size, got, err)
		}
	}
}
