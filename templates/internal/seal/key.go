package seal

import (
	"crypto"
	"crypto/ecdsa"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/rsa"
	"crypto/sha256"
	"crypto/x509"
	"encoding/hex"
	"encoding/pem"
	"errors"
	"fmt"
	"strings"

	"github.com/golang-jwt/jwt/v5"
)

// PublicKey checks seals.
type PublicKey struct {
	// Fingerprint is the first 16 bytes of the SHA-256 of the key's DER form, in hex.
	Fingerprint string
	key         crypto.PublicKey
	method      jwt.SigningMethod // the only one that is accepted with this key
}

const leastRSABits = 2048

func publicKeyOf(key crypto.PublicKey) (PublicKey, error) {
	public := PublicKey{key: key}
	switch key := key.(type) {
	case ed25519.PublicKey:
		public.method = jwt.SigningMethodEdDSA
	case *ecdsa.PublicKey:
		public.method = map[int]jwt.SigningMethod{256: jwt.SigningMethodES256, 384: jwt.SigningMethodES384, 521: jwt.SigningMethodES512}[key.Params().BitSize]
	case *rsa.PublicKey:
		if public.method = jwt.SigningMethodPS256; key.N.BitLen() < leastRSABits {
			return public, fmt.Errorf("the RSA key has %d bits, and needs at least %d", key.N.BitLen(), leastRSABits)
		}
	}
	der, err := x509.MarshalPKIXPublicKey(key)
	if err != nil || public.method == nil {
		return public, errKind
	}
	sum := sha256.Sum256(der)
	public.Fingerprint = hex.EncodeToString(sum[:16])
	return public, nil
}

var errKind = errors.New("the key is not Ed25519, ECDSA (P-256, P-384 or P-521) or RSA; make one with rbialm key")

// NewKey makes an Ed25519 key pair, as PEM.
func NewKey() (private, public []byte, err error) {
	publicKey, privateKey, err := ed25519.GenerateKey(rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	privateDER, privateErr := x509.MarshalPKCS8PrivateKey(privateKey)
	publicDER, publicErr := x509.MarshalPKIXPublicKey(publicKey)
	return pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: privateDER}),
		pem.EncodeToMemory(&pem.Block{Type: "PUBLIC KEY", Bytes: publicDER}), errors.Join(privateErr, publicErr)
}

func blocksOf(content []byte) (blocks []*pem.Block) {
	content = []byte(strings.TrimPrefix(string(content), "\uFEFF")) // as Notepad saves it
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		blocks = append(blocks, block)
	}
	return blocks
}

// parsePrivateKey reads the first private key of a PEM file. No error shows any of the file's content.
func parsePrivateKey(content []byte) (crypto.Signer, error) {
	for _, block := range blocksOf(content) {
		var key any
		var err error
		switch {
		case block.Type == "ENCRYPTED PRIVATE KEY", strings.Contains(block.Headers["Proc-Type"], "ENCRYPTED"):
			return nil, errors.New("the key has a passphrase; write a copy without one with: openssl pkey -in FILE -out COPY")
		case block.Type == "OPENSSH PRIVATE KEY":
			return nil, errors.New("it is an SSH key; make a key for seals with rbialm key")
		case block.Type == "PRIVATE KEY":
			key, err = x509.ParsePKCS8PrivateKey(block.Bytes)
		case block.Type == "EC PRIVATE KEY":
			key, err = x509.ParseECPrivateKey(block.Bytes)
		case block.Type == "RSA PRIVATE KEY":
			key, err = x509.ParsePKCS1PrivateKey(block.Bytes)
		default:
			continue
		}
		if signer, ok := key.(crypto.Signer); ok && err == nil {
			return signer, nil
		}
		return nil, fmt.Errorf("it is damaged, or %w", errKind)
	}
	if _, err := ParsePublicKeys(content); err == nil {
		return nil, errors.New("it is a public key; sealing needs the private key of the pair")
	}
	return nil, errors.New("it holds no private key in PEM form; make one with rbialm key")
}

// ParsePublicKeys reads all public keys and certificates of a PEM file. Of a certificate only the key counts.
func ParsePublicKeys(content []byte) ([]PublicKey, error) {
	var keys []PublicKey
	for _, block := range blocksOf(content) {
		var key any
		var err error
		switch {
		case strings.HasSuffix(block.Type, "PRIVATE KEY"):
			return nil, errors.New("it is a private key, which stays with whoever seals; give the public key of the pair")
		case block.Type == "PUBLIC KEY":
			key, err = x509.ParsePKIXPublicKey(block.Bytes)
		case block.Type == "RSA PUBLIC KEY":
			key, err = x509.ParsePKCS1PublicKey(block.Bytes)
		case block.Type == "CERTIFICATE":
			var certificate *x509.Certificate
			if certificate, err = x509.ParseCertificate(block.Bytes); err == nil {
				key = certificate.PublicKey
			}
		default:
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("it is damaged, or %w", errKind)
		}
		public, err := publicKeyOf(key)
		if err != nil {
			return nil, err
		}
		keys = append(keys, public)
	}
	if len(keys) == 0 {
		return nil, errors.New("it holds no public key in PEM form; rbialm key writes one beside the private key")
	}
	return keys, nil
}
