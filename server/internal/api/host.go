package api

import (
	"cmp"
	"errors"

	"github.com/rbialm/rbialm/engine"
	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/job"
	"github.com/rbialm/rbialm/templates"
)

// host runs a job on what was sent. The service never converts, since that would run LibreOffice on an upload.
func (c *call) host(password string) job.Host {
	h := job.Host{Limits: xlsx.Limits{Unzipped: c.Limits.UnzippedBytes}, Opened: c.opened}
	h.Computed = func(result *engine.Result) { c.positions = cmp.Or(c.positions, result.Input.Positions) }
	if password != "" {
		h.Password = func(string) func() (string, error) {
			return func() (string, error) { return password, nil }
		}
	}
	return h
}

func (c *call) opened(src *table.Source, err error) {
	if fault, ok := errors.AsType[*finding.Fault](err); ok && fault.Code == xlsx.CodeTooLarge {
		c.tooLarge = err
	} else if err == nil {
		c.note(src.Digest)
	}
}

// signer seals in the user's name. It is nil if the service has no key.
func (c *call) signer() *templates.Signer {
	if c.SignKey == nil {
		return nil
	}
	return &templates.Signer{Key: c.SignKey, Name: c.user.Name}
}
