package state

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"time"
)

// revocation names the file by a digest, since a user's name may hold any character.
func revocation(kind, name string) string {
	return fmt.Sprintf("%s-%x", kind, sha256.Sum256([]byte(strings.ToLower(name))))
}

// RevokeToken ends the token with that id.
func (d Dir) RevokeToken(id string) error { return d.revoke(revocation("token", id)) }

// RevokeUser ends every token that the user has been given so far.
func (d Dir) RevokeUser(user string) error { return d.revoke(revocation("user", user)) }

func (d Dir) revoke(file string) error {
	// Revoking in a mistyped folder would look like success and end nothing.
	ids, err := d.keyIDs()
	if err != nil {
		return err
	}
	if len(ids) == 0 {
		return fmt.Errorf("%s has issued no tokens; give the service's folder with --state", d)
	}
	return d.write([]byte(time.Now().UTC().Format(time.RFC3339Nano)+"\n"), "revoked", file)
}

// Revoked reports whether a token was ended, by its id or with all of its user's.
func (d Dir) Revoked(id, user string, issued time.Time) (bool, error) {
	if at, err := d.revokedAt(revocation("token", id)); err != nil || !at.IsZero() {
		return true, err
	}
	at, err := d.revokedAt(revocation("user", user))
	return err != nil || !issued.After(at), err
}

func (d Dir) revokedAt(file string) (time.Time, error) {
	text, err := os.ReadFile(d.path("revoked", file))
	if errors.Is(err, fs.ErrNotExist) {
		return time.Time{}, nil
	} else if err != nil {
		return time.Time{}, err
	}
	return time.Parse(time.RFC3339Nano, strings.TrimSpace(string(text)))
}
