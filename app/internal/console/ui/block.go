package ui

import (
	"image/color"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
)

const (
	mostLines   = 4
	lineSpacing = 1.22 // times the text's size
)

// Block is centred bold text for a visitor to read from afar. It wraps, and shrinks only as far as it must.
type Block struct {
	Root  *fyne.Container
	lines [mostLines]*canvas.Text
}

// NewBlock is empty until Set.
func NewBlock() *Block {
	b := &Block{Root: Arrange(func(fyne.Size) {})}
	for i := range b.lines {
		b.lines[i] = Heading("", 1)
		b.lines[i].Alignment = fyne.TextAlignCenter
		b.Root.Add(b.lines[i])
	}
	return b
}

// Set fits text into the block's present size, with letters no larger than largest.
func (b *Block) Set(text string, ink color.NRGBA, largest float32) {
	room := b.Root.Size()
	size := max(1, float32(int(largest)))
	lines, widest := wrap(text, room.Width/size)
	for size > 1 && (len(lines) > mostLines || widest*size > room.Width || float32(len(lines))*size*lineSpacing > room.Height) {
		size--
		lines, widest = wrap(text, room.Width/size)
	}
	height := size * lineSpacing
	top := (room.Height - float32(len(lines))*height) / 2
	for i, line := range b.lines {
		words := ""
		if i < len(lines) {
			words = lines[i]
		}
		Place(line, 0, top+float32(i)*height, room.Width, height)
		if line.Text != words || line.TextSize != size || line.Color != color.Color(ink) {
			line.Text, line.TextSize, line.Color = words, size, ink
			line.Refresh()
		}
	}
}

// wrap breaks text at spaces and newlines. Widths are for a text size of 1.
func wrap(text string, width float32) (lines []string, widest float32) {
	const probe = 40
	measure := func(line string) float32 {
		return fyne.MeasureText(line, probe, fyne.TextStyle{Bold: true}).Width / probe
	}
	for paragraph := range strings.SplitSeq(text, "\n") {
		for i, word := range strings.Fields(paragraph) {
			if last := len(lines) - 1; i > 0 && measure(lines[last]+" "+word) <= width {
				lines[last] += " " + word
			} else {
				lines = append(lines, word)
			}
			widest = max(widest, measure(lines[len(lines)-1]))
		}
	}
	return lines, widest
}
