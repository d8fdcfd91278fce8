package server

import (
	"crypto/tls"
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/rbialm/rbialm/server/internal/state"
)

func (c Config) tlsConfig(host string) (*tls.Config, error) {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if c.CertFile == "" {
		// The time stays that of the start, so that no client meets a new certificate while nobody has restarted anything.
		dir, started := state.Dir(c.State), time.Now()
		first, err := dir.Certificate(host, started)
		config.GetCertificate = func(*tls.ClientHelloInfo) (*tls.Certificate, error) {
			if shared, err := dir.Certificate(host, started); err == nil {
				return &shared, nil
			}
			return &first, nil
		}
		return config, err
	}
	config.GetCertificate = (&renewable{certFile: c.CertFile, keyFile: c.KeyFile}).get
	_, err := config.GetCertificate(nil)
	return config, err
}

// renewable is a certificate that the bank may replace while the service runs.
type renewable struct {
	certFile, keyFile string

	mu      sync.Mutex
	pair    *tls.Certificate
	changed time.Time
}

// get keeps the last good pair while only one of the two files has been replaced.
func (r *renewable) get(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	var changed time.Time
	if info, err := os.Stat(r.certFile); err == nil {
		changed = info.ModTime()
	}
	if r.pair != nil && changed.Equal(r.changed) {
		return r.pair, nil
	}
	pair, err := tls.LoadX509KeyPair(r.certFile, r.keyFile)
	if err == nil {
		r.pair, r.changed = &pair, changed
	} else if r.pair == nil {
		return nil, fmt.Errorf("cannot use the certificate %s with the key %s: %w", r.certFile, r.keyFile, err)
	}
	return r.pair, nil
}
