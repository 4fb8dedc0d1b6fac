package mirrorview

import (
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"headstart/assets"
	"headstart/drivers/amp"
	"headstart/experiment"
)

// BenchmarkFrame is the work for one picture on a 1080p screen, short of the graphics card's.
func BenchmarkFrame(b *testing.B) {
	test.NewTempApp(b)
	link, err := amp.Open(b.Context(), "sim", amp.Options{Fast: true})
	if err != nil {
		b.Fatal(err)
	}
	station := experiment.NewSteppedStation(link)
	defer station.Close()
	if _, err := station.CheckCap(b.Context(), backlogSeconds); err != nil {
		b.Fatal(err)
	}
	v := New(station)
	v.Root.Resize(fyne.NewSize(1920, 1080))
	v.Update(assets.English)
	for b.Loop() {
		v.draw(assets.English.Printer())
		v.waves.paint(int(v.waves.raster.Size().Width), int(v.waves.raster.Size().Height))
	}
}
