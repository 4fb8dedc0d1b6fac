package stage

import (
	"math"
	"slices"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"

	"headstart/games/internal/canvas"
	"headstart/games/internal/input"
)

// devices reads the keyboard, the mouse and the gamepads.
type devices struct {
	keyboard keyboard
	gamepads []ebiten.GamepadID
}

func direction(less, more bool) int {
	switch {
	case less == more:
		return 0
	case less:
		return -1
	}
	return 1
}

// read takes the window's size in pixels, to place the pointer on the stage.
func (d *devices) read(width, height int) (input.State, controls) {
	d.keyboard.read()
	return d.player(width, height), controls{
		pause: d.keyboard.struck('p') || struck(ebiten.KeyPause), mute: d.keyboard.struck('s'),
		escape: struck(ebiten.KeyEscape), escapeHeld: held(ebiten.KeyEscape),
		closing: ebiten.IsWindowBeingClosed(), unfocused: !ebiten.IsFocused(),
	}
}

func (d *devices) player(width, height int) input.State {
	keys := &d.keyboard
	in := input.State{
		Press: struck(ebiten.KeySpace, ebiten.KeyEnter, ebiten.KeyNumpadEnter),
		Enter: struck(ebiten.KeyEnter, ebiten.KeyNumpadEnter),
		Slide: float64(direction(held(ebiten.KeyUp), held(ebiten.KeyDown))),
		Yes:   keys.struck('y') || keys.struck('j'),
		No:    keys.struck('n'),
		Shift: direction(struck(ebiten.KeyLeft), struck(ebiten.KeyRight)),
		Tune:  direction(keys.typed('-'), keys.typed('+') || keys.typed('=')),
		Move:  keys.held('m'),
		Left:  held(ebiten.KeyLeft) || keys.held('a'),
		Right: held(ebiten.KeyRight) || keys.held('d'),
	}
	for i := range ebiten.Key(5) {
		if struck(ebiten.KeyDigit1+i, ebiten.KeyNumpad1+i) {
			in.Digit = int(i) + 1
		}
	}
	if inpututil.IsMouseButtonJustPressed(ebiten.MouseButtonLeft) {
		x, y := ebiten.CursorPosition()
		scale := min(float64(width)/canvas.Width, float64(height)/canvas.Height)
		in.Press, in.Clicked = true, true
		in.X = canvas.Width/2 + float64(x-width/2)/scale
		in.Y = canvas.Height/2 + float64(y-height/2)/scale
	}
	d.gamepads = ebiten.AppendGamepadIDs(d.gamepads[:0])
	for _, id := range d.gamepads {
		left := inpututil.IsStandardGamepadButtonJustPressed(id, ebiten.StandardGamepadButtonLeftLeft)
		right := inpututil.IsStandardGamepadButtonJustPressed(id, ebiten.StandardGamepadButtonLeftRight)
		slide := slideOf(id)
		in.Slide = max(-1, min(1, in.Slide+slide))
		if left || right {
			in.Shift = direction(left, right)
		} else if slide == 0 && len(inpututil.AppendJustPressedGamepadButtons(id, nil)) > 0 {
			in.Press = true
		}
	}
	return in
}

// slideOf reads a gamepad's cross and left stick. Up and left are one way, so it suits a paddle on any side.
func slideOf(id ebiten.GamepadID) float64 {
	const deadZone = 0.35 // a worn stick rests off centre
	down := func(buttons ...ebiten.StandardGamepadButton) bool {
		return slices.ContainsFunc(buttons, func(b ebiten.StandardGamepadButton) bool { return ebiten.IsStandardGamepadButtonPressed(id, b) })
	}
	less := down(ebiten.StandardGamepadButtonLeftTop, ebiten.StandardGamepadButtonLeftLeft)
	more := down(ebiten.StandardGamepadButtonLeftBottom, ebiten.StandardGamepadButtonLeftRight)
	if less || more {
		return float64(direction(less, more))
	}
	tilt := ebiten.StandardGamepadAxisValue(id, ebiten.StandardGamepadAxisLeftStickVertical)
	if sideways := ebiten.StandardGamepadAxisValue(id, ebiten.StandardGamepadAxisLeftStickHorizontal); math.Abs(sideways) > math.Abs(tilt) {
		tilt = sideways
	}
	if math.Abs(tilt) < deadZone {
		return 0
	}
	return tilt
}
