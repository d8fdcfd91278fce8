package seal

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/testenv"
)

func TestKeysMadeByOpenSSL(t *testing.T) {
	openssl, folder := testenv.Tool(t, "openssl"), t.TempDir()
	run := func(command string) []byte {
		cmd := exec.CommandContext(t.Context(), openssl, strings.Fields(command+" -out made.pem")...)
		cmd.Dir = folder
		if said, err := cmd.CombinedOutput(); err != nil {
			t.Fatalf("openssl %s: %v\n%s", command, err, said)
		}
		return must(os.ReadFile(filepath.Join(folder, "made.pem")))
	}
	w := returns(t, "aifi", "sls-inr")
	for command, want := range map[string]string{
		"genpkey -algorithm ed25519":                              "EdDSA",
		"ecparam -name prime256v1 -genkey":                        "ES256",
		"genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-384":  "ES384",
		"genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-521":  "ES512",
		"genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:2048":    "PS256",
		"genpkey -algorithm RSA -pkeyopt rsa_keygen_bits:1024":    "at least 2048",
		"genpkey -algorithm x25519":                               "not Ed25519",
		"ecparam -name secp224r1 -genkey":                         "not Ed25519",
		"genpkey -algorithm ed25519 -aes256 -pass pass:not-a-key": "passphrase",
	} {
		private := run(command)
		signer, err := NewSigner(private, "Treasury")
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%s: %v", command, err)
			}
			continue
		}
		if err := os.WriteFile(filepath.Join(folder, "key.pem"), private, 0o600); err != nil {
			t.Fatal(err)
		}
		w.Properties = piecesOf(must(signer.token(t.Context(), w, "", nil)), nil)
		for _, public := range []string{"pkey -in key.pem -pubout", "req -new -x509 -key key.pem -subj /CN=Treasury"} {
			keys := must(ParsePublicKeys(run(public)))
			if v := must(Verify(t.Context(), w, nil, keys)); v.Status != Valid || keys[0].method.Alg() != want {
				t.Errorf("%s, %s: %s by %s", command, public, v.Status, keys[0].method.Alg())
			}
		}
	}
}

func TestTheWrongHalfOfAPairIsNamed(t *testing.T) {
	private, public, _ := NewKey()
	if _, err := NewSigner(public, ""); err == nil || !strings.Contains(err.Error(), "is a public key") {
		t.Error(err)
	}
	if _, err := ParsePublicKeys(private); err == nil || !strings.Contains(err.Error(), "is a private key") {
		t.Error(err)
	}
	notepad := "\uFEFF" + strings.ReplaceAll(string(public)+string(public), "\n", "\r\n")
	if keys, err := ParsePublicKeys([]byte(notepad)); len(keys) != 2 {
		t.Error(keys, err)
	}
}

func FuzzKeys(f *testing.F) {
	private, public, _ := NewKey()
	f.Add(private)
	f.Add(public)
	f.Fuzz(func(t *testing.T, content []byte) {
		_, privateErr := NewSigner(content, "")
		if keys, err := ParsePublicKeys(content); err == nil && (privateErr == nil || len(keys) == 0) {
			t.Fatal("a private key, or no key, was taken for a public one")
		}
	})
}
