package console

import (
	"image/color"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/theme"

	"headstart/assets"
)

// exhibitTheme dresses Fyne in the program's one palette, whatever the desktop prefers.
type exhibitTheme struct{}

func translucent(c color.NRGBA, alpha uint8) color.NRGBA {
	c.A = alpha
	return c
}

func (exhibitTheme) Color(name fyne.ThemeColorName, _ fyne.ThemeVariant) color.Color {
	switch name {
	case theme.ColorNameBackground, theme.ColorNameInputBackground, theme.ColorNameForegroundOnPrimary,
		theme.ColorNameForegroundOnError, theme.ColorNameForegroundOnSuccess, theme.ColorNameForegroundOnWarning:
		return assets.Night
	case theme.ColorNameOverlayBackground, theme.ColorNameMenuBackground, theme.ColorNameHeaderBackground, theme.ColorNameDisabledButton:
		return assets.Panel
	case theme.ColorNameButton, theme.ColorNameSeparator:
		return assets.Line
	case theme.ColorNameInputBorder:
		return translucent(assets.Muted, 0xa0)
	case theme.ColorNameForeground:
		return assets.Text
	case theme.ColorNameDisabled, theme.ColorNamePlaceHolder: // also the colour of secondary text
		return translucent(assets.Muted, 0xd0)
	case theme.ColorNamePrimary, theme.ColorNameHyperlink:
		return assets.Cyan
	case theme.ColorNameFocus:
		return translucent(assets.Violet, 0x90)
	case theme.ColorNameSelection:
		return translucent(assets.Cyan, 0x48)
	case theme.ColorNameSuccess:
		return assets.Green
	case theme.ColorNameWarning:
		return assets.Amber
	case theme.ColorNameError:
		return assets.Red
	}
	return theme.DefaultTheme().Color(name, theme.VariantDark)
}

func (exhibitTheme) Font(style fyne.TextStyle) fyne.Resource {
	switch {
	case style.Monospace:
		return monoFont()
	case style.Symbol:
		return theme.DefaultTheme().Font(style)
	case style.Bold:
		return boldFont()
	}
	return regularFont()
}

func (exhibitTheme) Icon(name fyne.ThemeIconName) fyne.Resource {
	return theme.DefaultTheme().Icon(name)
}

func (exhibitTheme) Size(name fyne.ThemeSizeName) float32 {
	switch name {
	case theme.SizeNameText:
		return 15
	case theme.SizeNameCaptionText:
		return 13
	case theme.SizeNameSubHeadingText:
		return 19
	case theme.SizeNameInputRadius, theme.SizeNameSelectionRadius:
		return 8
	}
	return theme.DefaultTheme().Size(name)
}
