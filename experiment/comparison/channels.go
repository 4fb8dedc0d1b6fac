package comparison

import (
	"strings"

	"headstart/assets"
)

// Channels says which channels the decoders were given, and which not.
func (o *Outcome) Channels(language assets.Language) []string {
	if o.use == nil {
		return nil
	}
	tr := language.Printer()
	lines := []string{tr.Sprintf("Channels used: %s", strings.Join(o.use.Used, ", "))}
	if len(o.use.LeftOut) > 0 {
		lines = append(lines, tr.Sprintf("Left out: %s", strings.Join(o.use.LeftOut, ", ")))
	}
	return lines
}
