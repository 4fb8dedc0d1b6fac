package standin

// Kind is one of the stand-ins in its usual manner.
type Kind struct {
	Name  string
	Shape Shape
	// Start runs it with a shape like its own. A serial port gets its name in the folder.
	Start func(shape Shape, folder string) (*Amplifier, error)
}

// Kinds lists a stand-in for everything that the drivers read.
func Kinds() []Kind {
	sixteen := Shape{Rate: 125, Names: append(Eight().Names, "F7", "F8", "F3", "F4", "T7", "T8", "P3", "P4")}
	return []Kind{
		{"fieldtrip-c", Eight(), buffered(false)},
		{"fieldtrip-java", Eight(), buffered(true)},
		{"lsl", Eight(), func(shape Shape, _ string) (*Amplifier, error) { return LSL(shape, OutletOptions{}) }},
		{"cyton", Eight(), plugged},
		{"cyton-daisy", sixteen, plugged},
		{"mobita", Eight(), func(shape Shape, _ string) (*Amplifier, error) { return Mobita(shape) }},
	}
}

func buffered(java bool) func(Shape, string) (*Amplifier, error) {
	return func(shape Shape, _ string) (*Amplifier, error) {
		b, err := FieldTrip(shape, BufferOptions{Java: java, DataType: Float32, Resolution: 0.5, Ring: 60_000})
		if err != nil {
			return nil, err
		}
		return b.Amplifier, nil
	}
}

func plugged(shape Shape, folder string) (*Amplifier, error) {
	b, err := Cyton(shape, folder)
	if err != nil {
		return nil, err
	}
	return b.Amplifier, nil
}
