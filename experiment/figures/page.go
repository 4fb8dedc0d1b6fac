package figures

import (
	"bytes"
	"cmp"
	_ "embed" // the page's template
	"encoding/base64"
	"fmt"
	"html/template"
	"image/color"
	"sync"

	"headstart/assets"
)

// Page is a report: one HTML file that loads nothing and runs no script. All its text is escaped.
type Page struct {
	Language        assets.Language
	Title, Subtitle string
	Badge           string // a caveat beside the title, such as "simulated"
	Sections        []Section
	Footer          string
}

// Section shows its parts in the order of its fields; empty ones take no room.
type Section struct {
	Title   string
	Text    []string // paragraphs
	Facts   []Fact
	Picture []byte // a PNG file, described by Title
	Figures []Figure
	Tables  []Table
	Code    string   // preformatted, such as the command that repeats a result
	Notes   []string // small print
}

// Fact is a headline number.
type Fact struct{ Label, Value, Detail string }

// Table is rows of text under a head.
type Table struct {
	Caption string
	Head    []string
	Rows    [][]string
}

//go:embed page.html
var pageSource string

var pageTemplate = sync.OnceValue(func() *template.Template {
	return template.Must(template.New("page").Funcs(template.FuncMap{
		"palette": cssPalette,
		"svg":     pageFigure,
		"png": func(data []byte) template.URL {
			return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(data))
		},
	}).Parse(pageSource))
})

// HTML renders the page.
func (p Page) HTML() ([]byte, error) {
	var out bytes.Buffer
	if err := pageTemplate().Execute(&out, p); err != nil {
		return nil, fmt.Errorf("cannot lay out the report: %w", err)
	}
	return out.Bytes(), nil
}

func pageFigure(f Figure) template.HTML {
	if f.Wide {
		return f.svg(1000, cmp.Or(f.height, 360))
	}
	return f.svg(480, cmp.Or(f.height, 300))
}

func cssPalette() template.CSS {
	hex := func(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }
	return template.CSS(fmt.Sprintf("--night:%s;--panel:%s;--line:%s;--text:%s;--muted:%s;--accent:%s;--caveat:%s",
		hex(assets.Night), hex(assets.Panel), hex(assets.Line), hex(assets.Text), hex(assets.Muted), hex(assets.Cyan), hex(assets.Amber)))
}
