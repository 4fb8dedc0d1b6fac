package terminal

import (
	"log"
	"os"
	"os/exec"
	"syscall"

	"golang.org/x/sys/windows"
)

var (
	// freed is kept from the garbage collector, which would close handles that by then are other files'.
	freed []*os.File
	// unseen says that nobody can read standard error.
	unseen bool
)

// Prepare points the standard streams at NUL if their terminal has gone. Ebitengine closes the one that a
// double click opens, as it initialises, and no child can be started with the handles that it leaves.
func Prepare() {
	replaceIfFreed(&os.Stdin, windows.STD_INPUT_HANDLE)
	replaceIfFreed(&os.Stdout, windows.STD_OUTPUT_HANDLE)
	if replaceIfFreed(&os.Stderr, windows.STD_ERROR_HANDLE) {
		unseen = true
		log.SetOutput(os.Stderr)
	}
}

func replaceIfFreed(stream **os.File, id uint32) bool {
	handle, _ := windows.GetStdHandle(id) // a missing one has no type either
	if kind, err := windows.GetFileType(handle); err == nil && kind != windows.FILE_TYPE_UNKNOWN {
		return false
	}
	null, err := os.OpenFile(os.DevNull, os.O_RDWR, 0)
	if err != nil {
		return false
	}
	freed = append(freed, *stream)
	*stream = null
	_ = windows.SetStdHandle(id, windows.Handle(null.Fd())) // only the runtime and C code ask for it
	return true
}

// Withhold keeps a child from opening a terminal window of its own.
func Withhold(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_NO_WINDOW}
}

func showIfUnseen(reason string) {
	text, err := windows.UTF16PtrFromString(reason)
	if unseen && err == nil {
		_, _ = windows.MessageBox(0, text, windows.StringToUTF16Ptr("Headstart"), windows.MB_ICONERROR) // there is nowhere left to say it
	}
}
