package assets

import "embed"

// Caps holds the built-in caps as caps/NAME.txt, with one electrode a line in the order of the inputs.
//
//go:embed caps/*.txt
var Caps embed.FS
