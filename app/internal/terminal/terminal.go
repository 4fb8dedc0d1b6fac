// Package terminal lets the program do without one, as it must after a double click on Windows.
package terminal

import (
	"fmt"
	"os"
)

// Complain tells the user why the program ends.
func Complain(reason string) {
	fmt.Fprintln(os.Stderr, "headstart:", reason)
	showIfUnseen(reason)
}
