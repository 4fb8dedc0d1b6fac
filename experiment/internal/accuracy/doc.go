// Package accuracy holds only tests. They measure the default decoder on real recordings, as docs/figures.md
// reports, and fail when a figure falls back. Everyone is scored with a pooled model that was built without them.
package accuracy
