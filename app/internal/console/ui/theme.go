package ui

import (
	"cmp"
	"encoding/binary"
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"
	"golang.org/x/image/font/gofont/gomono"

	"headstart/assets"
)

// palette dresses Fyne in the program's colours and typeface, whatever the desktop prefers.
type palette struct {
	fyne.Theme
	regular, bold, mono fyne.Resource
}

func newPalette() palette {
	font := func(name string, ttf []byte) fyne.Resource {
		return fyne.NewStaticResource(name+".ttf", withRoomBelow(ttf))
	}
	return palette{theme.DefaultTheme(), font("regular", assets.RegularFont), font("bold", assets.BoldFont), font("mono", gomono.TTF)}
}

var colours = map[fyne.ThemeColorName]color.Color{
	theme.ColorNameBackground: assets.Night, theme.ColorNameInputBackground: assets.Night, theme.ColorNameForeground: assets.Text,
	theme.ColorNameForegroundOnPrimary: assets.Night, theme.ColorNameForegroundOnError: assets.Night,
	theme.ColorNameForegroundOnSuccess: assets.Night, theme.ColorNameForegroundOnWarning: assets.Night,
	theme.ColorNameOverlayBackground: assets.Panel, theme.ColorNameMenuBackground: assets.Panel,
	theme.ColorNameHeaderBackground: assets.Panel, theme.ColorNameDisabledButton: assets.Panel,
	theme.ColorNameButton: assets.Line, theme.ColorNameSeparator: assets.Line, theme.ColorNameInputBorder: Translucent(assets.Muted, 0xa0),
	theme.ColorNameDisabled: Translucent(assets.Muted, 0xd0), theme.ColorNamePlaceHolder: Translucent(assets.Muted, 0xd0),
	theme.ColorNamePrimary: assets.Cyan, theme.ColorNameHyperlink: assets.Cyan,
	theme.ColorNameFocus: Translucent(assets.Violet, 0x90), theme.ColorNameSelection: Translucent(assets.Cyan, 0x48),
	theme.ColorNameSuccess: assets.Green, theme.ColorNameWarning: assets.Amber, theme.ColorNameError: assets.Red,
}

var sizes = map[fyne.ThemeSizeName]float32{
	theme.SizeNameText: 15, theme.SizeNameCaptionText: 13, theme.SizeNameSubHeadingText: 19,
	theme.SizeNameInputRadius: 8, theme.SizeNameSelectionRadius: 8,
}

func (p palette) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	return cmp.Or(colours[name], p.Theme.Color(name, theme.VariantDark))
}

func (p palette) Size(name fyne.ThemeSizeName) float32 {
	return cmp.Or(sizes[name], p.Theme.Size(name))
}

func (p palette) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace:
		return p.mono
	case style.Symbol:
		return p.Theme.Font(style)
	case style.Bold:
		return p.bold
	}
	return p.regular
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

// Translucent gives a colour another opacity.
func Translucent(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

// Blend goes a share of the way from one colour to another.
func Blend(from, to color.NRGBA, share float32) color.NRGBA {
	mix := func(a, b uint8) uint8 { return uint8(float32(a) + (float32(b)-float32(a))*share) }
	return color.NRGBA{R: mix(from.R, to.R), G: mix(from.G, to.G), B: mix(from.B, to.B), A: 0xff}
}
