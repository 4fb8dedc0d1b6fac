package drivers_test

import (
	"context"
	"fmt"
	"log"

	"headstart/drivers"
	"headstart/drivers/amp"
)

// Every amplifier is read alike. In place of "sim", give what --amp takes, such as "cyton:COM3".
func Example() {
	ctx := context.Background()
	var source drivers.Source
	source, err := amp.Open(ctx, "sim", amp.Options{Fast: true})
	if err != nil {
		log.Fatal(err)
	}
	defer source.Close()

	info := source.Info()
	second := int(info.Rate) * len(info.Channels)
	var samples []float64 // interleaved, in µV
	for len(samples) < second {
		block, err := source.Read(ctx)
		if err != nil {
			log.Fatal(err)
		}
		samples = append(samples, block.Samples...)
	}
	fmt.Printf("a second of %s signal at %g Hz, starting with %s\n", info.Origin, info.Rate, info.Channels[0].Name)
	// Output: a second of simulated signal at 250 Hz, starting with Fp1
}
