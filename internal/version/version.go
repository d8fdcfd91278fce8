// Package version names the release.
package version

// Number is printed by `rbialm version` and on every return.
const Number = "0.1.0"
