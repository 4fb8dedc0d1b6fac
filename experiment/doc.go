// Package experiment runs visits: the cap check, the cues, calibration, the live classifier and
// the record of it all. It has no window, and counts time in samples.
//
// A [Station] owns the signal of one amplifier. A [Visit] follows that signal while one person wears
// the cap: its methods are the operator's moves, and [Visit.Snapshot] is what a screen shows. A game
// sees the signal as a [Brain], in this process ([Visit.Listen]) or in another ([Visit.Relay]).
package experiment
