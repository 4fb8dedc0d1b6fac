package console

import (
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/widget"
)

func newSettingsPage(c *console) page {
	tr := c.tr
	places := widget.NewRadioGroup([]string{tr.Sprintf("Cues in this console, games in a window"), tr.Sprintf("Cues and games in a window of their own")}, nil)
	const fixedPlaces = 2
	for i, monitor := range monitorNames() {
		places.Options = append(places.Options, tr.Sprintf("Full screen on monitor %d: %s", i+1, monitor))
	}
	chosen := 0
	switch c.settings.Stage {
	case ownWindow:
		chosen = 1
	case fullScreen:
		chosen = fixedPlaces + c.monitor()
	}
	places.Required, places.Selected = true, places.Options[min(chosen, len(places.Options)-1)]
	places.OnChanged = func(label string) {
		for i, option := range places.Options {
			if option == label {
				c.settings.Stage, c.settings.Monitor = []stagePlace{inConsole, ownWindow, fullScreen}[min(i, fixedPlaces)], max(0, i-fixedPlaces)
			}
		}
		c.closeStage()
		c.stopGame()
		c.saveSettings()
	}
	sound := widget.NewCheck(tr.Sprintf("Play sounds"), nil)
	sound.Checked = !c.settings.Mute
	sound.OnChanged = func(on bool) {
		c.settings.Mute = !on
		c.saveSettings()
	}
	return page{
		title: c.screenName(settingsScreen), hint: tr.Sprintf("Choose where the visitor looks. The console stays with you."),
		body: container.NewVBox(
			card(tr.Sprintf("The visitor's screen"), container.NewVBox(places,
				aside(tr.Sprintf("On a second monitor, the attract mode shows between visitors. In full screen a visitor cannot leave by accident: hold Esc to get back to the console.")))),
			card(tr.Sprintf("Sound"), sound),
			card(tr.Sprintf("Keys"), aside(tr.Sprintf("Enter: the bright button.   Tab and Space: any other control.   F1 to F8: the steps.   F9: visits.   F10: analyse.   F11: full screen.\nWith the simulator, hold M to move both hands, or an arrow key to move one."))),
			card(tr.Sprintf("Where things are"), aside(tr.Sprintf("Data folder: %s\nLog, for bug reports: %s", c.data.Dir(), c.data.LogPath())))),
		primary: c.primary(tr.Sprintf("Back"), func() { c.show(c.home()) }),
	}
}
