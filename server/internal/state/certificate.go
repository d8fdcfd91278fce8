package state

import (
	"bytes"
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"fmt"
	"net"
	"os"
	"slices"
	"time"
)

const (
	certificateLife = 397 * 24 * time.Hour // the longest that every browser accepts
	renewWithin     = 30 * 24 * time.Hour
)

// CertificatePath is the public half of the certificate: the file that a user's computer is told to trust.
func (d Dir) CertificatePath() string { return d.path("certificate.crt") }

// Certificate returns the self-signed certificate for loopback and host. It makes a new one if there is none,
// or if the one it has does not name host or is about to lapse.
//
// Copies that start at once may each make one. The last to be written stands: a call ends only when it has seen both
// files agree, and each copy calls again at every handshake.
func (d Dir) Certificate(host string, now time.Time) (tls.Certificate, error) {
	for range 100 {
		pair, err := tls.LoadX509KeyPair(d.path("tls.pem"), d.path("tls.pem"))
		if err != nil || pair.Leaf.VerifyHostname(host) != nil || now.Add(renewWithin).After(pair.Leaf.NotAfter) {
			err = d.renew(host, pair.Leaf, now)
		} else if public, _ := os.ReadFile(d.CertificatePath()); !bytes.Equal(public, certificatePEM(pair.Certificate[0])) {
			err = d.write(certificatePEM(pair.Certificate[0]), "certificate.crt")
		} else {
			return pair, nil
		}
		if err != nil {
			return pair, err
		}
	}
	return tls.Certificate{}, fmt.Errorf("cannot make a certificate for %q in %s; give the bank's own with --tls-cert", host, d)
}

// renew keeps the names of the old certificate, if there is one, since another copy may serve under them.
func (d Dir) renew(host string, old *x509.Certificate, now time.Time) error {
	names := []string{"localhost", "127.0.0.1", "::1", host}
	if old != nil {
		names = append(names, old.DNSNames...)
		for _, ip := range old.IPAddresses {
			names = append(names, ip.String())
		}
	}
	both, err := selfSigned(host, names, now)
	if err != nil {
		return err
	}
	return d.write(both, "tls.pem")
}

func certificatePEM(der []byte) []byte {
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der})
}

// selfSigned makes a certificate that is no authority, so a computer that trusts it trusts these names and no others.
func selfSigned(host string, names []string, now time.Time) ([]byte, error) {
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		return nil, err
	}
	template := &x509.Certificate{
		Subject:               pkix.Name{CommonName: "rbialm on " + host},
		NotBefore:             now.Add(-time.Hour),
		NotAfter:              now.Add(certificateLife - time.Hour),
		KeyUsage:              x509.KeyUsageDigitalSignature,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
	}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(names))) {
		if ip := net.ParseIP(name); ip != nil {
			template.IPAddresses = append(template.IPAddresses, ip)
		} else {
			template.DNSNames = append(template.DNSNames, name)
		}
	}
	der, err := x509.CreateCertificate(rand.Reader, template, template, key.Public(), key)
	if err != nil {
		return nil, err
	}
	private, err := privatePEM(key)
	return append(certificatePEM(der), private...), err
}
