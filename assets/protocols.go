package assets

import "embed"

// Protocols holds the built-in protocols, as protocols/NAME.toml.
//
//go:embed protocols
var Protocols embed.FS
