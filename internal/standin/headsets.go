package standin

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Headsets lists a stand-in for each program that streams a known device. Each describes itself as that
// program does, and sends EEG's µV on its electrodes, on top of the device's usual offset.
func Headsets() []Kind {
	unicorn := Shape{Rate: 250, Names: make([]string, 17), Signal: unicornSignal}
	unicorn2lsl := Shape{Rate: 250, Signal: unicornSignal, Names: strings.Fields(
		"eeg1 eeg2 eeg3 eeg4 eeg5 eeg6 eeg7 eeg8 accelX accelY accelZ gyroX gyroY gyroZ battery counter")}
	muse := Shape{Rate: 256, Names: []string{"TP9", "AF7", "AF8", "TP10", "Right AUX"}}
	crown := Shape{Rate: 256, Names: strings.Fields("CP3 C3 F5 PO3 PO4 F6 C4 CP4")}
	brainAmp := Shape{Rate: 500, Names: strings.Fields("FC3 FC4 C3 Cz C4 CP3 CP4 triggerStream"), Signal: steps(0.1, 7)}
	porti := Shape{Rate: 256, Names: strings.Fields("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16"), Signal: steps(0.0715, 16)}
	return []Kind{
		streamed("unicorn", unicorn, OutletOptions{Name: "UN-2021.05.36", Type: "Data", Describe: undescribed}),
		streamed("unicorn2lsl", unicorn2lsl, OutletOptions{Name: "Unicorn", Describe: describeUnicorn2LSL}),
		openBCI("openbci-ganglion", 4, 200, 0),
		openBCI("openbci-cyton", 8, 250, -90_000),
		openBCI("openbci-daisy", 16, 125, -90_000),
		streamed("muse", muse, OutletOptions{Name: "Muse"}),
		emotiv("emotiv-epoc", "AF3 F7 F3 FC5 T7 P7 O1 O2 P8 T8 FC6 F4 F8 AF4"),
		emotiv("emotiv-insight", "AF3 T7 Pz T8 AF4"),
		streamed("crown", crown, OutletOptions{Name: "Crown-0A1"}),
		streamed("brainamp", brainAmp, OutletOptions{Name: "BrainAmpSeries", Format: "int16", Describe: describeBrainAmp}),
		{"porti", porti, fedByTMSi},
	}
}

func streamed(name string, shape Shape, opts OutletOptions) Kind {
	return Kind{name, shape, func(shape Shape, _ string) (*Amplifier, error) { return LSL(shape, opts) }}
}

func undescribed(string) string { return "" }

func unicornSignal(index int64, channel int) float64 {
	const electrodes, battery, counter, validation = 8, 14, 15, 16
	switch {
	case channel < electrodes:
		return 21_000 + EEG(index, channel)
	case channel == battery:
		return 93.3
	case channel == counter:
		return float64(index + 1)
	case channel == validation:
		return 1
	}
	return EEG(index, channel) // a motion sensor that only the catalogue can tell from EEG
}

func describeUnicorn2LSL(name string) string {
	kind, unit := strings.ToUpper(strings.TrimRight(name, "XYZ12345678")), "uV"
	if kind != "EEG" {
		unit = map[string]string{"ACCEL": "g", "GYRO": "deg/s", "BATTERY": "percent", "COUNTER": "integer"}[kind]
	}
	return fmt.Sprintf("<label>%s</label><unit>%s</unit><type>%s</type>", name, unit, kind)
}

func openBCI(name string, inputs int, rate, offset float64) Kind {
	signal := func(index int64, channel int) float64 { return offset + EEG(index, channel) }
	return streamed(name, Shape{Rate: rate, Names: make([]string, inputs), Signal: signal}, OutletOptions{Name: "obci_eeg1", Describe: undescribed})
}

// emotiv gives every channel the type EEG, as its connector does.
func emotiv(name, sites string) Kind {
	names := strings.Fields("Timestamp Counter Interpolate " + sites + " HardwareMarker Markers")
	electrodes := strings.Fields(sites)
	signal := func(index int64, channel int) float64 {
		switch {
		case slices.Contains(electrodes, names[channel]):
			return 4200 + EEG(index, channel)
		case names[channel] == "Timestamp":
			return 1.7e9 + float64(index)/128
		case names[channel] == "Counter":
			return float64(index % 128)
		}
		return 0
	}
	describe := func(name string) string {
		unit := ""
		if slices.Contains(electrodes, name) {
			unit = "microvolts"
		}
		return fmt.Sprintf("<label>%s</label><unit>%s</unit><type>EEG</type>", name, unit)
	}
	opts := OutletOptions{Name: "EmotivDataStream-EEG", Format: "double64", Describe: describe}
	return streamed(name, Shape{Rate: 128, Names: names, Signal: signal}, opts)
}

// steps is EEG in a converter's whole steps of a size in µV.
func steps(size float64, electrodes int) func(int64, int) float64 {
	return func(index int64, channel int) float64 {
		if channel >= electrodes {
			return -1
		}
		return math.Round(EEG(index, channel) / size)
	}
}

func describeBrainAmp(name string) string {
	if name == "triggerStream" {
		return "<label>triggerStream</label><type>EEG</type><unit>code</unit>"
	}
	return "<label>" + name + "</label><type>EEG</type><unit>INT_16</unit><scalingfactor>0.100000</scalingfactor>"
}

// fedByTMSi is a buffer as tmsi2ft fills it: 32-bit steps and no resolution.
func fedByTMSi(shape Shape, _ string) (*Amplifier, error) {
	const int32Type = 7
	b, err := FieldTrip(shape, BufferOptions{DataType: int32Type})
	if err != nil {
		return nil, err
	}
	return b.Amplifier, nil
}
