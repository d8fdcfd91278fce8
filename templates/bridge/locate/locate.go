// Package locate lends the command line and the service what the public face of templates does not give yet.
package locate

import inner "github.com/rbialm/rbialm/templates/internal/locate"

type Mapping = inner.Mapping

var ParseMapping = inner.ParseMapping
