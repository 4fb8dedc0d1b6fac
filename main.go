// Headstart takes a visitor from a wet EEG cap to playing a game with their brain.
package main

import (
	"os"

	"headstart/app"
)

func main() {
	os.Exit(app.Main(os.Args[1:]))
}
