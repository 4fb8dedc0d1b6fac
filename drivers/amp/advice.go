package amp

import "slices"

// Warnings lists what is odd about the source but does not stop it, each with its remedy.
// The list only grows; some entries need a few seconds of signal.
func (l *Link) Warnings() []string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return slices.Clone(l.warnings)
}
