package report

import (
	"bytes"
	"fmt"
	"image/png"
	"strings"

	"codeberg.org/go-pdf/fpdf"

	"headstart/assets"
)

func (c Card) png() ([]byte, error) {
	var out bytes.Buffer
	if err := png.Encode(&out, c.picture); err != nil {
		return nil, fmt.Errorf("cannot encode the card: %w", err)
	}
	return out.Bytes(), nil
}

// pdf encodes the card as one A6 page. Its text lies unseen over the picture, for search and screen readers.
func (c Card) pdf(picture []byte) ([]byte, error) {
	const pointsPerPixel, invisible = 72.0 / 300, 3
	page := fpdf.SizeType{Wd: cardWidth * pointsPerPixel, Ht: cardHeight * pointsPerPixel}
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: page})
	pdf.SetTitle(basicPlane(c.title), true)
	pdf.SetCreator("Headstart "+assets.Version, true)
	pdf.AddUTF8FontFromBytes("go", "", bytes.Clone(assets.RegularFont)) // fpdf writes into what it is given
	pdf.AddPage()
	asPNG := fpdf.ImageOptions{ImageType: "png"}
	pdf.RegisterImageOptionsReader("card", asPNG, bytes.NewReader(picture))
	pdf.ImageOptions("card", 0, 0, page.Wd, page.Ht, false, asPNG, 0, "")
	pdf.SetTextRenderingMode(invisible)
	for _, line := range c.lines {
		pdf.SetFont("go", "", line.size*pointsPerPixel)
		pdf.Text(line.x*pointsPerPixel, line.y*pointsPerPixel, basicPlane(line.text))
	}
	var out bytes.Buffer
	if err := pdf.Output(&out); err != nil {
		return nil, fmt.Errorf("cannot make the card's PDF: %w", err)
	}
	return out.Bytes(), nil
}

// basicPlane drops emoji and the other characters above U+FFFF, which fpdf cannot encode.
func basicPlane(text string) string {
	return strings.Map(func(r rune) rune {
		if r >= 0xffff {
			return -1
		}
		return r
	}, text)
}
