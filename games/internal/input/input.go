// Package input is what a player did during one frame, apart from any device.
package input

// State is the input of one frame. Its JSON form is what recorded games are made of.
type State struct {
	// What went down in this frame.
	Press bool `json:"press,omitempty"` // the one button: space, enter, the mouse or a gamepad's
	Enter bool `json:"enter,omitempty"` // Press came from that key, which goes on where another would play again
	Yes   bool `json:"yes,omitempty"`
	No    bool `json:"no,omitempty"`
	Digit int  `json:"digit,omitempty"` // 1 to 5
	Shift int  `json:"shift,omitempty"` // -1 for left, 1 for right
	Tune  int  `json:"tune,omitempty"`  // -1 for less sensitive, 1 for more

	// What is held, to move a simulated visitor.
	Move  bool `json:"move,omitempty"`
	Left  bool `json:"left,omitempty"`
	Right bool `json:"right,omitempty"`

	// Slide moves a second player's paddle while held: from -1, up or left, to 1.
	Slide float64 `json:"slide,omitempty"`

	// Clicked says that Press came from the mouse, at X, Y on the stage.
	Clicked bool    `json:"clicked,omitempty"`
	X       float64 `json:"x,omitempty"`
	Y       float64 `json:"y,omitempty"`

	// Paused freezes the game, which must still take in the EEG.
	Paused bool `json:"paused,omitempty"`
	// Headless says that nobody is watching, so the game must not wait for anyone.
	Headless bool `json:"-"`
}
