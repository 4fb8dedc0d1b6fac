package mirrorview

import (
	"golang.org/x/text/message"

	"headstart/app/internal/console/ui"
	"headstart/app/internal/mirror"
)

func words(tr *message.Printer, p mirror.Progress) (headline, detail string) {
	switch {
	case !p.Listening:
		return tr.Sprintf("Welcome"), tr.Sprintf("Sit back while we fit the cap.")
	case p.Cheering == mirror.Blink:
		return tr.Sprintf("You blinked!"), tr.Sprintf("That big wave came from your eyes, not from your brain.")
	case p.Cheering == mirror.Clench:
		return tr.Sprintf("That was your jaw!"), tr.Sprintf("Muscles shout so loudly that they drown out your brain.")
	case p.Cheering == mirror.CloseEyes:
		return tr.Sprintf("That was your brain!"), tr.Sprintf("With nothing to look at, it hums: ten waves a second.")
	case p.Asking == mirror.Blink:
		return tr.Sprintf("These are your brain waves"), tr.Sprintf("Blink hard, and see what happens.")
	case p.Asking == mirror.Clench:
		return tr.Sprintf("Clench your jaw"), tr.Sprintf("Bite your teeth together, and count to two.")
	case p.Asking == mirror.CloseEyes:
		return tr.Sprintf("Close your eyes and count to ten"), tr.Sprintf("Then open them, and see what your brain did.")
	}
	return tr.Sprintf("You found all three!"), tr.Sprintf("Your brain only whispers, so keep your face still when you play.")
}

func trickName(tr *message.Printer, trick mirror.Trick) string {
	switch trick {
	case mirror.Blink:
		return tr.Sprintf("Blink")
	case mirror.Clench:
		return tr.Sprintf("Bite")
	}
	return tr.Sprintf("Eyes closed")
}

func waveName(tr *message.Printer, wave mirror.Wave) string {
	switch wave.Region {
	case mirror.Forehead:
		return tr.Sprintf("Forehead")
	case mirror.LeftSide:
		return tr.Sprintf("Left side")
	case mirror.Top:
		return tr.Sprintf("On top")
	case mirror.RightSide:
		return tr.Sprintf("Right side")
	case mirror.Back:
		return tr.Sprintf("At the back")
	}
	return ui.Shortened(wave.Name, 20)
}
