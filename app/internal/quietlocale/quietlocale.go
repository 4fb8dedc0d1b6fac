// Package quietlocale keeps Fyne from logging about the C locale as it initialises.
//
// Go initialises ready packages in import-path order. This one needs only os, and sorts before
// log, which Fyne waits for, so it always runs first. Keep its imports as they are.
package quietlocale

import "os"

func init() {
	for _, name := range []string{"LC_ALL", "LC_MESSAGES", "LANG"} {
		switch os.Getenv(name) {
		case "":
		case "C", "POSIX", "C.UTF-8", "C.utf8":
			speakEnglish(name)
			return
		default:
			return
		}
	}
	speakEnglish("LC_MESSAGES")
}

func speakEnglish(variable string) {
	_ = os.Setenv(variable, "en_US.UTF-8") // at worst, Fyne logs its three lines
}
