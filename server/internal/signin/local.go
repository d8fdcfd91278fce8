package signin

import (
	"crypto/rand"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/golang-jwt/jwt/v5"

	"github.com/rbialm/rbialm/server/internal/state"
)

const (
	localIssuer   = "rbialm"
	localAudience = "rbialm-api"
)

type localClaims struct {
	jwt.RegisteredClaims
	Roles []string `json:"roles"`
	// IssuedMicros is finer than iat, so that a token issued just after its user's were revoked is good.
	IssuedMicros int64 `json:"iat_us"`
}

// checkRequest says what is wrong with a request for a token, if anything.
func checkRequest(user string, roles []string, life time.Duration) error {
	switch {
	case strings.TrimSpace(user) == "" || len(user) > 200 || strings.ContainsFunc(user, unicode.IsControl):
		return errors.New("give the user's name, on one line and in at most 200 characters")
	case life < time.Second:
		return errors.New("a token must last a second or more, such as 12h")
	case len(roles) == 0:
		return errors.New("give a role: analyst or validator")
	}
	for _, role := range roles {
		if !slices.Contains(Roles, role) {
			return fmt.Errorf("there is no role %q; choose analyst or validator", role)
		}
	}
	return nil
}

// Issue signs a token with the folder's newest key.
func Issue(dir state.Dir, user string, roles []string, life time.Duration) (string, error) {
	if err := checkRequest(user, roles, life); err != nil {
		return "", err
	}
	key, err := dir.SigningKey()
	if err != nil {
		return "", err
	}
	now := time.Now()
	token := jwt.NewWithClaims(jwt.SigningMethodEdDSA, localClaims{
		RegisteredClaims: jwt.RegisteredClaims{
			Issuer: localIssuer, Audience: jwt.ClaimStrings{localAudience}, Subject: strings.TrimSpace(user), ID: rand.Text(),
			IssuedAt: jwt.NewNumericDate(now), ExpiresAt: jwt.NewNumericDate(now.Add(life)),
		},
		Roles: roles, IssuedMicros: now.UnixMicro() + 1,
	})
	token.Header["kid"] = key.ID
	return token.SignedString(key.Private)
}

func parseLocal(dir state.Dir, token string, options ...jwt.ParserOption) (localClaims, error) {
	var claims localClaims
	_, err := jwt.ParseWithClaims(token, &claims, func(t *jwt.Token) (any, error) {
		id, _ := t.Header["kid"].(string)
		key, err := dir.Key(id)
		if err != nil {
			return nil, err
		}
		return key.Private.Public(), nil
	}, append(options, jwt.WithValidMethods([]string{jwt.SigningMethodEdDSA.Alg()}))...)
	return claims, err
}

func checkLocal(dir state.Dir, token string) (User, error) {
	claims, err := parseLocal(dir, token, jwt.WithIssuer(localIssuer), jwt.WithAudience(localAudience), jwt.WithExpirationRequired())
	if err != nil {
		return User{}, err
	}
	if claims.Subject == "" || claims.ID == "" {
		return User{}, jwt.ErrTokenRequiredClaimMissing
	}
	if revoked, err := dir.Revoked(claims.ID, claims.Subject, time.UnixMicro(claims.IssuedMicros)); revoked {
		return User{}, errors.Join(ErrRevoked, err)
	}
	return User{ID: "local:" + claims.Subject, Name: claims.Subject, Roles: claims.Roles, Expires: claims.ExpiresAt.UTC(), TokenID: claims.ID}, nil
}

var tokenID = regexp.MustCompile(`^[A-Z2-7]{26,}$`)

// Revoke ends a local token, given whole or by the id that the audit log shows.
func Revoke(dir state.Dir, tokenOrID string) error {
	if tokenID.MatchString(tokenOrID) {
		return dir.RevokeToken(tokenOrID)
	}
	claims, err := parseLocal(dir, tokenOrID, jwt.WithoutClaimsValidation())
	if err != nil {
		return fmt.Errorf("that is neither a token signed by a key in %s nor a token's id", dir)
	}
	return dir.RevokeToken(claims.ID)
}
