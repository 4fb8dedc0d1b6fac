// Package models holds the built-in pooled models. With HEADSTART_DATA set to a folder that holds
// PhysioNet's subjects under physionet/, go generate rebuilds them.
package models

import "embed"

//go:generate -command pool go run headstart pool $HEADSTART_DATA/physionet --start none --credit "Derived from the EEG Motor Movement/Imagery Database 1.0.0 (ODC-By 1.0, doi:10.13026/C28G6P) by Schalk, McFarland, Hinterberger, Birbaumer and Wolpaw (2004), on PhysioNet (Goldberger et al., 2000)."
//go:generate pool --classes move -o move.json
//go:generate pool --classes side -o side.json

// Files holds move.json and side.json.
//
//go:embed *.json
var Files embed.FS
