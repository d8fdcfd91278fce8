package templates

import (
	"context"
	"fmt"
	"io"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/templates/internal/locate"
	"github.com/rbialm/rbialm/templates/internal/seal"
)

// NewKey makes an Ed25519 key pair for seals, as PEM. The private key is a [Signer]'s, and the public key goes in
// [ValidateOptions].
func NewKey() (private, public []byte, err error) { return seal.NewKey() }

// Signer seals the figures of a workbook, so that [Validate] can say later whether they have changed.
// A nil Signer seals nothing.
type Signer struct {
	// Key is a private key as PEM: Ed25519, ECDSA or RSA.
	Key []byte
	// Name is that of whoever seals.
	Name string
}

// WriteReport writes what the function [WriteReport] does, with a seal.
func (s *Signer) WriteReport(ctx context.Context, w io.Writer, result *engine.Result) error {
	return s.write(ctx, w, result, nil, func(w io.Writer) error { return WriteReport(w, result) })
}

func (s *Signer) write(ctx context.Context, w io.Writer, result *engine.Result, m *locate.Mapping, write func(io.Writer) error) error {
	if s == nil {
		return write(w)
	}
	signer, err := seal.NewSigner(s.Key, s.Name)
	if err != nil {
		return fmt.Errorf("the signing key: %w", err)
	}
	return signer.Write(ctx, w, result.Input.SHA256, m, write)
}
