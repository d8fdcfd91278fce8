package signin

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/MicahParks/keyfunc/v3"
	"github.com/golang-jwt/jwt/v5"
	"golang.org/x/time/rate"
)

// Settings describe a bank's OIDC provider. See server.OIDC for each field.
type Settings struct {
	Issuer, ClientID, ClientSecret string
	Audience, Scope, Algorithm     string
	RolesClaim                     string
	AnalystRole, ValidatorRole     string
}

// Provider is an OIDC provider whose endpoints and keys are known.
type Provider struct {
	settings  Settings
	endpoints endpoints
	keys      keyfunc.Keyfunc
}

type endpoints struct {
	Issuer    string `json:"issuer"`
	Authorize string `json:"authorization_endpoint"`
	Token     string `json:"token_endpoint"`
	Keys      string `json:"jwks_uri"`
}

// clockSkew is how far the provider's clock may differ from ours.
const clockSkew = 30 * time.Second

// publicKeyAlgorithms leaves out HMAC, with which anyone who has the provider's public key could sign.
var publicKeyAlgorithms = []string{"RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512", "EdDSA"}

// client follows no redirect: one could lead off HTTPS, or carry the client secret to another host.
var client = &http.Client{
	Timeout:       15 * time.Second,
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// Discover reads the provider's endpoints and keys. The keys are refreshed until ctx ends.
func Discover(ctx context.Context, s Settings) (*Provider, error) {
	s.Audience, s.Scope, s.Algorithm = cmp.Or(s.Audience, s.ClientID), cmp.Or(s.Scope, "openid profile"), cmp.Or(s.Algorithm, "RS256")
	s.AnalystRole, s.ValidatorRole = cmp.Or(s.AnalystRole, Analyst), cmp.Or(s.ValidatorRole, Validator)
	switch {
	case !protected(s.Issuer):
		return nil, fmt.Errorf("the OIDC issuer %q must be an https address", s.Issuer)
	case !slices.Contains(publicKeyAlgorithms, s.Algorithm):
		return nil, fmt.Errorf("the OIDC algorithm must be one of %s", strings.Join(publicKeyAlgorithms, ", "))
	}
	p := &Provider{settings: s}
	address := strings.TrimSuffix(s.Issuer, "/") + "/.well-known/openid-configuration"
	if status, err := fetch(ctx, http.MethodGet, address, nil, &p.endpoints); err != nil || status != http.StatusOK {
		return nil, fmt.Errorf("cannot read %s: %w", address, cmp.Or(err, fmt.Errorf("status %d", status)))
	}
	if p.endpoints.Issuer != s.Issuer {
		return nil, fmt.Errorf("the provider calls itself %q; give exactly that as the issuer (for Entra ID, with the tenant's id)", p.endpoints.Issuer)
	}
	if !protected(p.endpoints.Authorize) || !protected(p.endpoints.Token) || !protected(p.endpoints.Keys) {
		return nil, fmt.Errorf("%s must name authorization, token and key endpoints on https", address)
	}
	var err error
	p.keys, err = keyfunc.NewDefaultOverrideCtx(ctx, []string{p.endpoints.Keys}, keyfunc.Override{
		Client: client, NoErrorReturnFirstHTTPReq: new(false),
		// A token with a new key id brings a refresh, but a stream of them must not flood the provider.
		RefreshUnknownKID: rate.NewLimiter(rate.Every(30*time.Second), 2), RateLimitWaitMax: 5 * time.Second,
	})
	if err != nil {
		return nil, fmt.Errorf("cannot read the provider's keys: %w", err)
	}
	return p, nil
}

// protected reports whether an address is on HTTPS or does not leave this machine.
func protected(address string) bool {
	u, err := url.Parse(address)
	return err == nil && u.Host != "" && (u.Scheme == "https" || (u.Scheme == "http" && Loopback(u.Hostname())))
}

// Loopback reports whether a host is this machine.
func Loopback(host string) bool { return host == "localhost" || net.ParseIP(host).IsLoopback() }

func fetch(ctx context.Context, method, address string, form url.Values, into any) (status int, err error) {
	request, err := http.NewRequestWithContext(ctx, method, address, strings.NewReader(form.Encode()))
	if err != nil {
		return 0, err
	}
	if form != nil {
		request.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	response, err := client.Do(request)
	if err != nil {
		return 0, err
	}
	defer response.Body.Close()
	if err := json.NewDecoder(io.LimitReader(response.Body, 1<<20)).Decode(into); err != nil {
		return response.StatusCode, fmt.Errorf("the answer (status %d) is not JSON", response.StatusCode)
	}
	return response.StatusCode, nil
}

// AuthorizeURL is where a browser starts to sign in. It adds redirect_uri, state and code_challenge.
func (p *Provider) AuthorizeURL() string {
	u, _ := url.Parse(p.endpoints.Authorize) // Discover has parsed it
	query := u.Query()
	query.Set("response_type", "code")
	query.Set("client_id", p.settings.ClientID)
	query.Set("scope", p.settings.Scope)
	query.Set("code_challenge_method", "S256")
	u.RawQuery = query.Encode()
	return u.String()
}

// ErrDenied means that the provider answered, but with no token that this service accepts.
var ErrDenied = errors.New("the provider did not sign you in")

// Redeem trades a code and its PKCE verifier for a token. It prefers the access token. Where that is meant for
// another API, as Entra ID's is under the default scope, it takes the ID token, which is checked just the same.
func (p *Provider) Redeem(ctx context.Context, code, verifier, redirect string) (string, error) {
	form := url.Values{
		"grant_type": {"authorization_code"}, "client_id": {p.settings.ClientID},
		"code": {code}, "code_verifier": {verifier}, "redirect_uri": {redirect},
	}
	if p.settings.ClientSecret != "" {
		form.Set("client_secret", p.settings.ClientSecret)
	}
	var answer struct {
		Access string `json:"access_token"`
		ID     string `json:"id_token"`
		Error  string `json:"error"`
	}
	status, err := fetch(ctx, http.MethodPost, p.endpoints.Token, form, &answer)
	if err != nil {
		return "", err
	}
	if status != http.StatusOK {
		return "", fmt.Errorf("%w (%.60q)", ErrDenied, answer.Error)
	}
	withoutRole := ""
	for _, token := range []string{answer.Access, answer.ID} {
		if user, err := p.check(ctx, token); err == nil && len(user.Roles) > 0 {
			return token, nil
		} else if err == nil {
			withoutRole = token
		}
	}
	if withoutRole == "" {
		return "", fmt.Errorf("%w (its token has another issuer, audience or algorithm than this service expects)", ErrDenied)
	}
	return withoutRole, nil
}

func (p *Provider) check(ctx context.Context, token string) (User, error) {
	claims := jwt.MapClaims{}
	_, err := jwt.ParseWithClaims(token, claims, p.keys.KeyfuncCtx(ctx), jwt.WithValidMethods([]string{p.settings.Algorithm}),
		jwt.WithIssuer(p.settings.Issuer), jwt.WithAudience(p.settings.Audience), jwt.WithExpirationRequired(), jwt.WithLeeway(clockSkew))
	if err != nil {
		return User{}, err
	}
	text := func(name string) string { s, _ := claims[name].(string); return s }
	id := text("sub")
	if text("tid") != "" && text("oid") != "" { // Entra ID's sub differs from one application to the next
		id = text("tid") + "/" + text("oid")
	}
	expires, err := claims.GetExpirationTime()
	if err != nil || id == "" {
		return User{}, jwt.ErrTokenRequiredClaimMissing
	}
	return User{
		ID: "oidc:" + id, Name: cmp.Or(text("preferred_username"), text("upn"), text("email"), text("name"), id),
		Roles: p.roles(claims), Expires: expires.UTC(), TokenID: cmp.Or(text("jti"), text("uti")),
	}, nil
}

func (p *Provider) roles(claims map[string]any) []string {
	// Entra ID's application roles, then Keycloak's client roles.
	held := append(listAt(claims, "roles"), listAt(claims, "resource_access", p.settings.ClientID, "roles")...)
	if name := p.settings.RolesClaim; name != "" {
		held = append(listAt(claims, name), listAt(claims, strings.Split(name, ".")...)...)
	}
	roles := []string{}
	if slices.Contains(held, any(p.settings.AnalystRole)) {
		roles = append(roles, Analyst)
	}
	if slices.Contains(held, any(p.settings.ValidatorRole)) {
		roles = append(roles, Validator)
	}
	return roles
}

// listAt follows a path through nested claims. A lone value counts as a list of one.
func listAt(claim any, path ...string) []any {
	for _, name := range path {
		object, _ := claim.(map[string]any)
		claim = object[name]
	}
	if list, ok := claim.([]any); ok {
		return list
	}
	return []any{claim}
}
