// Package seal lends the command line and the service what the public face of templates does not give yet.
package seal

import inner "github.com/rbialm/rbialm/templates/internal/seal"

const Absent = inner.Absent

var NewKey = inner.NewKey
var NewSigner = inner.NewSigner
var ParsePublicKeys = inner.ParsePublicKeys

type PublicKey = inner.PublicKey
type Signer = inner.Signer
