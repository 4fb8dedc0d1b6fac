package textfile

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
)

// CodePage is how to read text that is neither UTF-8 nor UTF-16. The zero value guesses Windows' Latin-1.
type CodePage struct{ named encoding.Encoding }

// Windows knows these East Asian code pages by number.
var numberedPages = map[string]string{"932": "shift_jis", "936": "gbk", "949": "euc-kr", "950": "big5", "65001": "utf-8"}

// FindCodePage understands names such as windows-1251, cp850, 1250, latin-2 and shift_jis. "" is the guess.
func FindCodePage(name string) (CodePage, error) {
	key := strings.ToLower(strings.TrimSpace(name))
	if key == "" || strings.HasPrefix(key, "utf") { // Unicode shows by itself
		return CodePage{}, nil
	}
	number := strings.TrimPrefix(key, "cp")
	for _, spelling := range []string{key, numberedPages[number], "windows-" + number, "ibm" + number, strings.ReplaceAll(key, "-", "")} {
		if named, _ := htmlindex.Get(spelling); named != nil {
			return CodePage{named}, nil
		}
		if named, _ := ianaindex.IANA.Encoding(spelling); named != nil {
			return CodePage{named}, nil
		}
	}
	return CodePage{}, fmt.Errorf("unknown encoding %q; name a code page such as windows-1251, cp850 or shift_jis", name)
}

// Guesses reports whether reading raw takes a guess at its code page.
func (p CodePage) Guesses(raw []byte) bool { return p.named == nil && !utf8.Valid(raw) }

// GuessWarning says of some text, such as "line 3", that its code page was guessed.
func GuessWarning(what string) string {
	return fmt.Sprintf("%s is not UTF-8, and was read as Latin-1; if words look wrong, save it as UTF-8 or give --encoding", what)
}

// String takes bytes as UTF-8 if they are valid as such.
func (p CodePage) String(raw []byte) string {
	if utf8.Valid(raw) {
		return string(raw)
	}
	return string(p.appendDecoded(nil, raw))
}

func (p CodePage) appendDecoded(dst, raw []byte) []byte {
	if p.named != nil {
		decoded, _ := p.named.NewDecoder().Bytes(raw) // it replaces what it cannot read
		return append(dst, decoded...)
	}
	// The guess keeps what is valid as UTF-8, since a file that two programs wrote to may hold both.
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		dst, raw = utf8.AppendRune(dst, r), raw[size:]
	}
	return dst
}
