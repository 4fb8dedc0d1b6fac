package assets

import (
	"embed"
	"fmt"
	"io/fs"
	"sync"

	"github.com/BurntSushi/toml"
	"golang.org/x/text/language"
	"golang.org/x/text/message"
	"golang.org/x/text/message/catalog"
)

// Language is an ISO 639-1 code.
type Language string

// The languages of the screens. English is the text in the source code.
const (
	English Language = "en"
	Dutch   Language = "nl"
)

//go:embed translations
var translationFiles embed.FS

// Printer translates English format strings, and writes numbers the language's way.
// Name the variable or field tr (or Tr): the test for missing translations looks for tr.Sprintf.
func (l Language) Printer() *message.Printer {
	if l == Dutch {
		return message.NewPrinter(language.Dutch, message.Catalog(dutch()))
	}
	return message.NewPrinter(language.English)
}

var dutch = sync.OnceValue(func() catalog.Catalog {
	builder := catalog.NewBuilder()
	// The files are embedded and tested; were one unreadable, its text would stay English.
	phrases, _ := readPhrases(Dutch)
	for english, translated := range phrases {
		_ = builder.SetString(language.Dutch, string(english), translated)
	}
	return builder
})

// phrase is a format string as it stands in the source code.
type phrase string

func readPhrases(l Language) (map[phrase]string, error) {
	phrases := map[phrase]string{}
	names, err := fs.Glob(translationFiles, "translations/"+string(l)+"/*.toml")
	if err != nil {
		return nil, err
	}
	for _, name := range names {
		if _, err := toml.DecodeFS(translationFiles, name, &phrases); err != nil {
			return phrases, fmt.Errorf("%s: %w", name, err)
		}
	}
	return phrases, nil
}
