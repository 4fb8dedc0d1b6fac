package store

import (
	"errors"
	"io/fs"
	"strings"

	"headstart/assets"
	"headstart/internal/atomicfile"
	"headstart/internal/textfile"
)

func (s *Store) consentPath(language assets.Language) string {
	return s.private("consent-" + string(language) + ".txt")
}

// ConsentText returns the booth's own consent question, or nothing if it has none.
func (s *Store) ConsentText(language assets.Language) (string, error) {
	text, err := textfile.Read(s.consentPath(language))
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	}
	return strings.TrimSpace(text), err
}

// SetConsentText replaces the booth's consent question.
func (s *Store) SetConsentText(language assets.Language, text string) error {
	return atomicfile.Write(s.consentPath(language), []byte(text+"\n"))
}
