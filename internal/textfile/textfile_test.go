package textfile

import (
	"strings"
	"testing"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	for name, saved := range map[string]string{
		"UTF-8":             "µV\n\n1\n",
		"byte-order mark":   "\ufeffµV\r\n\r\n1",
		"Latin-1":           "\xb5V\r\r1\r",
		"UTF-16":            "\xff\xfe\xb5\x00V\x00\r\x00\n\x00\n\x001\x00",
		"UTF-16 big-endian": "\xfe\xff\x00\xb5\x00V\x00\r\x00\r\x001",
		"UTF-16 unmarked":   "\xb5\x00V\x00\n\x00\n\x001\x00",
	} {
		if got, err := Decode([]byte(saved)); err != nil || got != "µV\n\n1\n" {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}

func TestStrayByteSparesTheRestOfTheLine(t *testing.T) {
	if got := String([]byte("één \xe9\x80")); got != "één é€" {
		t.Errorf("got %q", got)
	}
}

func TestCRLFAcrossTheBuffersEndIsOneLineEnd(t *testing.T) {
	for length := 64<<10 - 3; length < 64<<10+2; length++ {
		line := strings.Repeat("x", length)
		if got, err := Decode([]byte(line + "\r\ny")); err != nil || got != line+"\ny\n" {
			t.Errorf("after %d bytes, got %q, %v", length, got[min(length, len(got)):], err)
		}
	}
}

func TestCodePagesByTheirUsualNames(t *testing.T) {
	for _, c := range []struct{ name, saved, want string }{
		{"windows-1251", "\xe4\xe0", "да"},
		{"1251", "\xe4\xe0", "да"},
		{"CP850", "\x82\x82n", "één"},
		{"latin-2", "\xb3", "ł"},
		{"cp932", "\x8d\xb6", "左"},
		{"gbk", "\xd7\xf3", "左"},
		{"cp1251", "één", "één"},
	} {
		page, err := FindCodePage(c.name)
		if got := page.String([]byte(c.saved)); err != nil || got != c.want || page.Guesses([]byte(c.saved)) {
			t.Errorf("%s: got %q, %v", c.name, got, err)
		}
	}
	if _, err := FindCodePage("klingon"); err == nil {
		t.Error("an unknown name was taken")
	}
}
