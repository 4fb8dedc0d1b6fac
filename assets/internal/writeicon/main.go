// Writeicon saves the icon as the PNG file that FyneApp.toml names.
package main

import (
	"log"
	"os"

	"git.sr.ht/~sbinet/gg"

	"headstart/assets"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: writeicon OUT.png")
	}
	if err := gg.SavePNG(os.Args[1], assets.Icon(256)); err != nil {
		log.Fatal(err)
	}
}
