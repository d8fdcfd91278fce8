// Package seal signs the figures of a workbook, and says later whether they have changed.
//
// A seal is a JSON Web Token. It holds digests of each form as package locate reads it, not of the file's bytes, so it
// outlives saving again, pasting as values and any change of looks. It is kept twice, in custom document properties
// and in hidden defined names, since some programs drop the one and some the other.
package seal

import (
	"bytes"
	"context"
	"crypto"
	"errors"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/golang-jwt/jwt/v5"

	"github.com/rbialm/rbialm/internal/excel/workbook"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/version"
	"github.com/rbialm/rbialm/templates/internal/locate"
)

const (
	// format is the version of the claims and of the digests in them.
	format = 1
	// tokenType keeps a seal from being taken for any other token that the same key signs.
	tokenType = "rbialm-seal+jwt"
	// piecePrefix, with a number from 1, names the pieces of a token, which is longer than Excel keeps in one.
	piecePrefix = "_seal_rbialm_"
)

// CodeUnsealable is the fault of a workbook in which there is nothing to seal.
const CodeUnsealable = "seal.unsealable"

type claims struct {
	Format int `json:"v"`
	jwt.RegisteredClaims
	Input  string       `json:"input"`            // the book's SHA-256
	Mapped bool         `json:"mapped,omitempty"` // the forms were read with a mapping file
	Forms  []sealedForm `json:"forms"`
}

// Signer seals workbooks. It is safe for concurrent use, and a nil Signer seals nothing.
type Signer struct {
	Name   string
	Public PublicKey
	key    crypto.Signer
	now    func() time.Time
}

// NewSigner takes a private key as PEM, and the name of whoever seals with it.
func NewSigner(privateKey []byte, name string) (*Signer, error) {
	key, err := parsePrivateKey(privateKey)
	if err != nil {
		return nil, err
	}
	public, err := publicKeyOf(key.Public())
	if err != nil {
		return nil, err
	}
	return &Signer{Name: name, Public: public, key: key, now: time.Now}, nil
}

// Write puts out the workbook that write makes, with a seal in place of any that it had. input is the SHA-256 of
// the book that the figures came from. The mapping is the one by which the forms were found, or nil.
func (s *Signer) Write(ctx context.Context, out io.Writer, input string, m *locate.Mapping, write func(io.Writer) error) error {
	if s == nil {
		return write(out)
	}
	var unsealed bytes.Buffer
	if err := write(&unsealed); err != nil {
		return err
	}
	pkg, err := xlsx.Open(bytes.NewReader(unsealed.Bytes()), int64(unsealed.Len()), xlsx.Limits{})
	if err != nil {
		return err
	}
	file, err := workbook.Load(ctx, pkg)
	if err != nil {
		return err
	}
	token, err := s.token(ctx, file.Workbook, input, m)
	if err != nil {
		return err
	}
	_, err = file.Patch(ctx, out, workbook.Edit{Properties: piecesOf(token, file.Properties), Constants: piecesOf(token, file.Constants())})
	return err
}

func (s *Signer) token(ctx context.Context, w *workbook.Workbook, input string, m *locate.Mapping) (string, error) {
	forms, err := read(ctx, w, m)
	if err != nil {
		return "", err
	}
	if len(forms) == 0 {
		return "", finding.Faultf(finding.Place{}, CodeUnsealable, "The workbook cannot be sealed, as no form is recognised in it. Write it without a signing key.")
	}
	c := claims{Format: format, Input: input, Mapped: m != nil}
	c.Issuer, c.Subject, c.IssuedAt = issuer, s.Name, jwt.NewNumericDate(s.now())
	for _, f := range forms {
		f.Figures = f.figures(f.Open)
		c.Forms = append(c.Forms, f.sealedForm)
	}
	return s.sign(c)
}

var issuer = "rbialm " + version.Number

func (s *Signer) sign(c claims) (string, error) {
	token := jwt.NewWithClaims(s.Public.method, c)
	token.Header["typ"], token.Header["kid"] = tokenType, s.Public.Fingerprint
	return token.SignedString(s.key)
}

// piecesOf cuts a token up, and blanks the pieces of an earlier one. Each piece is set between
// brackets, with its underscores as tildes, so that no program takes it for a number or an _x000D_ escape.
func piecesOf(token string, earlier map[string]string) map[string]string {
	const size = workbook.MaxPropertyLength - len("[]")
	pieces := map[string]string{}
	for name := range earlier {
		if strings.HasPrefix(name, piecePrefix) {
			pieces[name] = ""
		}
	}
	token = strings.ReplaceAll(token, "_", "~")
	for n := 1; token != ""; n++ {
		end := min(size, len(token))
		pieces[piecePrefix+strconv.Itoa(n)], token = "["+token[:end]+"]", token[end:]
	}
	return pieces
}

var errNoSeal = errors.New("no seal")

// tokenIn joins the pieces of a token.
func tokenIn(pieces map[string]string) (string, error) {
	count := 0
	for name := range pieces {
		if strings.HasPrefix(name, piecePrefix) {
			count++
		}
	}
	if count == 0 {
		return "", errNoSeal
	}
	var token strings.Builder
	for n := 1; n <= count; n++ {
		piece := pieces[piecePrefix+strconv.Itoa(n)]
		if piece == "" {
			return "", errors.New("a piece is missing")
		}
		token.WriteString(strings.Trim(piece, "[]"))
	}
	return strings.ReplaceAll(token.String(), "~", "_"), nil
}
