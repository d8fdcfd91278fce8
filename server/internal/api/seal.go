package api

import (
	"bytes"
	"context"
	"io"

	"github.com/rbialm/rbialm/templates/bridge/locate"
	"github.com/rbialm/rbialm/templates/bridge/seal"
)

// sealed gives the workbook that write makes, sealed in the user's name if the service has a key.
func (c *call) sealed(ctx context.Context, input string, mapping *locate.Mapping, write func(io.Writer) error) ([]byte, error) {
	var signer *seal.Signer
	if c.Signer != nil {
		signer = new(*c.Signer)
		signer.Name = c.user.Name
	}
	var workbook bytes.Buffer
	err := signer.Write(ctx, &workbook, input, mapping, write)
	return workbook.Bytes(), err
}
