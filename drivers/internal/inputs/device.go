package inputs

import (
	"cmp"
	"fmt"
	"slices"

	"headstart/drivers"
)

// applyDevice fills in what the catalogue knows and the source leaves open. It never moves a site that the source names.
func (r *Reading) applyDevice(source Source) error {
	named := slices.ContainsFunc(r.Channels, func(c drivers.Channel) bool { return IsElectrode(c.Kind) && onScalp(c.Name) })
	if !named && r.Device.ElectrodeCount() > 0 {
		if err := r.applyMontage(source); err != nil {
			return err
		}
	}
	// The names that a driver gives its own device's inputs are the convention too.
	r.Assumed = r.Device.Convention && source.Origin == drivers.Live && (!named || source.Device.ID != "")
	for i, channel := range r.Channels {
		if (IsElectrode(channel.Kind) || isSpare(channel.Name)) && saysNothing(channel.Unit) {
			r.Channels[i].Unit = cmp.Or(r.Device.Unit, channel.Unit)
		}
	}
	return nil
}

// applyMontage takes the first electrode inputs for the device's electrodes, and the rest for its other sensors.
func (r *Reading) applyMontage(source Source) error {
	device := r.Device
	// Nobody can be asked how a recording was wired.
	placed := device.Sites != nil && (!device.Convention || source.Origin == drivers.Live)
	electrodes, extras := 0, 0
	for i := range r.Channels {
		channel := &r.Channels[i]
		switch {
		case electrodes == device.ElectrodeCount():
			if isOpen(channel.Kind) || channel.Kind == drivers.EEG {
				channel.Kind = drivers.Other
			}
			if extras < len(device.Extras) {
				channel.Name = cmp.Or(channel.Name, device.Extras[extras])
			}
			extras++
		case IsElectrode(channel.Kind):
			if isOpen(channel.Kind) {
				channel.Kind = drivers.EEG
			}
			if placed && channel.Kind == drivers.EEG {
				channel.Name = withSite(channel.Name, device.Sites[electrodes])
			}
			electrodes++
		}
	}
	if electrodes < device.ElectrodeCount() {
		return fmt.Errorf("a %s has %d electrodes, but %s has %d; choose another device, or none",
			device.Name, device.ElectrodeCount(), source.Name, electrodes)
	}
	return nil
}

// withSite keeps a name such as "EEG 2", by which the user knows the channel, in a form that caps.Canonical reads as the site.
func withSite(name, site string) string {
	both := name + " (" + site + ")"
	if name == "" || !isSite(both) {
		return site
	}
	return both
}
