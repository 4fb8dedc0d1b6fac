package replay

// Warnings says what was odd about the recordings, and what was done about it.
func (s *source) Warnings() []string {
	var all []string
	for _, p := range s.parts {
		for _, warning := range p.reader.Warnings() {
			all = append(all, p.reader.Info().Name+": "+warning)
		}
	}
	return all
}
