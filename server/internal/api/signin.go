package api

import (
	"context"
	"errors"
	"net/http"
	"sync"

	"github.com/rbialm/rbialm/internal/form"
	"github.com/rbialm/rbialm/internal/regime/catalog"
	"github.com/rbialm/rbialm/internal/version"
	"github.com/rbialm/rbialm/server/internal/signin"
)

type about struct {
	Version      string         `json:"version"`
	Regimes      []regimeChoice `json:"regimes"`
	UploadBytes  int64          `json:"max_upload_bytes"`
	AuthorizeURL string         `json:"authorize_url,omitempty" doc:"With OIDC: where sign-in starts. Add redirect_uri, state and code_challenge."`
}

type choice struct {
	ID    string `json:"id"`
	Label string `json:"label"`
}

type regimeChoice struct {
	choice
	Forms []choice `json:"forms"`
}

var regimes = sync.OnceValue(func() (all []regimeChoice) {
	for _, regime := range catalog.All(form.Standard) {
		one := regimeChoice{choice: choice{regime.ID, regime.Name}}
		for _, f := range regime.Forms {
			one.Forms = append(one.Forms, choice{f.ID, f.Title})
		}
		all = append(all, one)
	}
	return all
})

var serviceRoute = route{
	id: "service", method: http.MethodGet, path: prefix + "/service", summary: "What a client needs to know before it signs in.",
	gives: content{mediaJSON, about{}},
	run: func(_ context.Context, c *call) (reply, error) {
		answer := about{Version: version.Number, Regimes: regimes(), UploadBytes: c.Limits.UploadBytes}
		if c.Checker.Provider != nil {
			answer.AuthorizeURL = c.Checker.Provider.AuthorizeURL()
		}
		return ok(answer)
	},
}

type authorizationCode struct {
	Code     string `json:"code"`
	Verifier string `json:"code_verifier"`
	Redirect string `json:"redirect_uri"`
}

type bearer struct {
	Token string `json:"token"`
}

// redeemRoute stands between browser and provider, so that a client secret stays here and the provider needs no CORS.
var redeemRoute = route{
	id: "signin", method: http.MethodPost, path: prefix + "/signin", summary: "Trade an OIDC authorization code and its PKCE verifier for a token.",
	audited: true, takes: content{mediaJSON, authorizationCode{}}, gives: content{mediaJSON, bearer{}},
	run: func(ctx context.Context, c *call) (reply, error) {
		var code authorizationCode
		if err := c.decode(&code); err != nil {
			return reply{}, err
		}
		if c.Checker.Provider == nil {
			return reply{}, badRequest("This service has no OIDC provider. Sign in with a token from: rbialm token.")
		}
		if code.Code == "" || code.Verifier == "" || code.Redirect == "" {
			return reply{}, badRequest("Give code, code_verifier and redirect_uri.")
		}
		token, err := c.Checker.Provider.Redeem(ctx, code.Code, code.Verifier, code.Redirect)
		if errors.Is(err, signin.ErrDenied) {
			return reply{}, refuse(http.StatusUnauthorized, "signin.denied", "Sign-in failed: %v.", err)
		} else if err != nil {
			c.defect = err
			return reply{}, refuse(http.StatusServiceUnavailable, "signin.provider", "The service cannot reach the sign-in provider. Try again later.")
		}
		if c.user, err = c.Checker.Check(ctx, token); err != nil {
			return reply{}, err
		}
		return ok(bearer{token})
	},
}

var meRoute = route{
	id: "me", method: http.MethodGet, path: prefix + "/me", summary: "Whom the token stands for.",
	roles: signin.Roles, gives: content{mediaJSON, signin.User{}},
	run: func(_ context.Context, c *call) (reply, error) { return ok(c.user) },
}
