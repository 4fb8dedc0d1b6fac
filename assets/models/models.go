// Package models holds the built-in pooled models. With HEADSTART_DATA laid out as docs/figures.md
// describes, go generate rebuilds them.
package models

import "embed"

//go:generate -command pool go run headstart pool $HEADSTART_DATA/physionet --start none
//go:generate pool $HEADSTART_DATA/cyton --idle $HEADSTART_DATA/idle --match S???R03.edf,S???R07.edf,S???R11.edf,*.vhdr --classes move -o move.json --credit "Derived from the EEG Motor Movement/Imagery Database 1.0.0 (ODC-By 1.0, doi:10.13026/C28G6P) by Schalk, McFarland, Hinterberger, Birbaumer and Wolpaw (2004), on PhysioNet (Goldberger et al., 2000); from MDD Patients and Healthy Controls EEG Data (CC BY 4.0, figshare 4244171) by Wajid Mumtaz (2016); and from MI-OpenBCI (MIT; Heliyon 6(3) e03425) by Peterson, Galván, Hernández and Spies (2020)."
//go:generate pool --classes side -o side.json --credit "Derived from the EEG Motor Movement/Imagery Database 1.0.0 (ODC-By 1.0, doi:10.13026/C28G6P) by Schalk, McFarland, Hinterberger, Birbaumer and Wolpaw (2004), on PhysioNet (Goldberger et al., 2000)."

// Files holds move.json and side.json.
//
//go:embed *.json
var Files embed.FS
