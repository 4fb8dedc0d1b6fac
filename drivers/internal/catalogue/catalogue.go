// Package catalogue lists the devices that Headstart knows: how to recognise each in a stream or
// a file, where its electrodes lie, its unit and its range. The facts are in devices.toml.
package catalogue

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/BurntSushi/toml"
)

// None in place of a device's ID turns recognition off.
const None = "none"

// Device is a headset or an amplifier, as its usual programs present it. The zero value is an unknown one.
type Device struct {
	ID    string
	Name  string
	Signs []Sign

	Sites       []string // of the electrode inputs, in order
	Electrodes  int      // their number, where the sites are the user's choice
	Convention  bool     // the sites are only the usual wiring
	Distinctive bool     // no other device has just these sites
	Extras      []string // names for the inputs that follow the electrodes

	Unit        string    // of its values, where a source states none
	Step        string    // of its converter, for a source that sends raw steps
	Unconfirmed bool      // no source for Step is known
	Range       float64   // µV from 0 at which an input rails; 0 if unknown
	Rates       []float64 // the most usual first
	Packet      int       // samples that its radio sends, and loses, at once; 0 if unknown

	Format    string   // the name of the table that its program exports
	Extension string   // of such a table, if it has no header
	Cues      []string // the columns that hold its markers, where others only look the part
	Logged    bool     // its time stamps tell when a computer got the samples
	Counter   bool     // its first column numbers the packets from 0 to 255
	BrainFlow []BrainFlowRow
}

// BrainFlowRow is a device's row in a BrainFlow file, which has no header and ends in the time and a marker.
type BrainFlowRow struct {
	Columns       int
	First         int  // the column of the first electrode
	Accelerometer bool // follows the electrodes
	Rate          float64
}

//go:embed devices.toml
var text string

// Devices lists the catalogue. The caller must not change it.
var Devices = sync.OnceValue(func() []Device {
	var file struct{ Device []Device }
	meta, err := toml.Decode(text, &file)
	if err != nil || len(meta.Undecoded()) > 0 {
		panic(fmt.Sprint("devices.toml is wrong: ", err, meta.Undecoded()))
	}
	return file.Device
})

// IDs lists what Find takes.
func IDs() []string {
	var ids []string
	for _, device := range Devices() {
		ids = append(ids, device.ID)
	}
	return append(ids, None)
}

// Find returns the device with an ID. None and "" give the unknown device.
func Find(id string) (Device, error) {
	if id == "" || strings.EqualFold(id, None) {
		return Device{}, nil
	}
	device, found := First(func(d Device) bool { return strings.EqualFold(d.ID, id) })
	if !found {
		return Device{}, fmt.Errorf("unknown device %q; use one of %s", id, strings.Join(IDs(), ", "))
	}
	return device, nil
}

// First returns the first device that passes a test.
func First(test func(Device) bool) (Device, bool) {
	at := slices.IndexFunc(Devices(), test)
	if at < 0 {
		return Device{}, false
	}
	return Devices()[at], true
}

// OpenBCI returns the board with a number of electrodes, or the unknown device.
func OpenBCI(electrodes int) Device {
	return Recognise(Clues{Stream: "obci_eeg", Names: make([]string, electrodes)})
}

// ElectrodeCount is 0 where it varies.
func (d Device) ElectrodeCount() int { return cmp.Or(d.Electrodes, len(d.Sites)) }
