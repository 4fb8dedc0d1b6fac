package console

import (
	"encoding/binary"
	"slices"
	"sync"

	"fyne.io/fyne/v2"
	"golang.org/x/image/font/gofont/gomono"

	"headstart/assets"
)

var (
	regularFont = lazyFont("regular.ttf", assets.RegularFont)
	boldFont    = lazyFont("bold.ttf", assets.BoldFont)
	monoFont    = lazyFont("mono.ttf", gomono.TTF)
)

// lazyFont spares the commands that open no window the copying of a font.
func lazyFont(name string, font []byte) func() fyne.Resource {
	return sync.OnceValue(func() fyne.Resource { return fyne.NewStaticResource(name, withRoomBelow(font)) })
}

// withRoomBelow deepens a TrueType font's declared descent. Ours declares exactly the depth of
// its tails, and Fyne's rounding then shaves the bottom off every g and y.
func withRoomBelow(font []byte) []byte {
	const (
		tableCountAt, tablesAt, entrySize = 4, 12, 16
		offsetInEntry, descenderInHhea    = 8, 6
		extraUnits                        = 140 // of 2048 to the em
	)
	font, order := slices.Clone(font), binary.BigEndian
	for i := range int(order.Uint16(font[tableCountAt:])) {
		if entry := font[tablesAt+i*entrySize:]; string(entry[:4]) == "hhea" {
			descender := font[order.Uint32(entry[offsetInEntry:])+descenderInHhea:]
			order.PutUint16(descender, order.Uint16(descender)-extraUnits)
		}
	}
	return font
}
