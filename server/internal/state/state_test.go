package state

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"
)

func TestCertificateIsKeptUntilItNoLongerServes(t *testing.T) {
	now := time.Now()
	for name, tc := range map[string]struct {
		host  string
		after time.Duration
		kept  bool
	}{
		"on a restart":             {"localhost", time.Hour, true},
		"by its loopback address":  {"127.0.0.1", time.Hour, true},
		"under a new name":         {"alm.bank.example", time.Hour, false},
		"in the last month of 397": {"localhost", 370 * 24 * time.Hour, false},
	} {
		dir := Dir(t.TempDir())
		first, err := dir.Certificate("localhost", now)
		second, err2 := dir.Certificate(tc.host, now.Add(tc.after))
		if err := errors.Join(err, err2); err != nil {
			t.Fatal(err)
		}
		if first.Leaf.Equal(second.Leaf) != tc.kept || second.Leaf.VerifyHostname(tc.host) != nil || second.Leaf.IsCA {
			t.Errorf("%s: kept %v, names %v, authority %v", name, first.Leaf.Equal(second.Leaf), second.Leaf.DNSNames, second.Leaf.IsCA)
		}
	}
}

func TestCopiesThatStartAtOnceSettleOnOneCertificate(t *testing.T) {
	hosts := []string{"localhost", "localhost", "a.bank.example", "10.1.2.3"}
	for range 10 {
		dir := Dir(t.TempDir())
		var all sync.WaitGroup
		for _, host := range hosts {
			all.Go(func() {
				if _, err := dir.Certificate(host, time.Now()); err != nil {
					t.Error(err)
				}
			})
		}
		all.Wait()
		for _, host := range hosts { // a first handshake with each
			_, _ = dir.Certificate(host, time.Now())
		}
		trusted, _ := os.ReadFile(dir.CertificatePath())
		for _, host := range hosts {
			pair, err := dir.Certificate(host, time.Now())
			if err != nil || string(certificatePEM(pair.Certificate[0])) != string(trusted) || pair.Leaf.VerifyHostname(host) != nil {
				t.Fatalf("%s does not serve the certificate that clients trust: %v", host, err)
			}
		}
	}
}

func TestEverythingIsPrivateToItsOwner(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no permission bits")
	}
	dir := Dir(filepath.Join(t.TempDir(), "state"))
	_, err := dir.SigningKey()
	_, err2 := dir.Certificate("localhost", time.Now())
	if err := errors.Join(err, err2, dir.RevokeUser("../analyst1")); err != nil {
		t.Fatal(err)
	}
	seen := 0
	err = filepath.Walk(string(dir), func(path string, info fs.FileInfo, err error) error {
		if seen++; err == nil && info.Mode().Perm()&0o077 != 0 {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
		return err
	})
	if err != nil || seen != 7 { // three folders, a key, a revocation and the certificate's two files
		t.Errorf("saw %d entries: %v", seen, err)
	}
}

func TestAKeyIsNamedByItsIDAlone(t *testing.T) {
	dir := Dir(t.TempDir())
	key, err := dir.SigningKey()
	if err != nil {
		t.Fatal(err)
	}
	if _, err := dir.Key("../keys/" + key.ID); !errors.Is(err, ErrNoKey) {
		t.Errorf("a path gave %v", err)
	}
}

func TestRevokingInAFolderWithoutKeysIsRefused(t *testing.T) {
	if err := Dir(t.TempDir()).RevokeUser("analyst1"); err == nil {
		t.Error("no error")
	}
}
