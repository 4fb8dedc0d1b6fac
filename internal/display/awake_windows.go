package display

import (
	"context"
	"runtime"

	"golang.org/x/sys/windows"
)

func stayAwake(ctx context.Context) {
	const continuous, systemRequired, displayRequired = 0x80000000, 0x1, 0x2
	runtime.LockOSThread() // the request belongs to a thread
	defer runtime.UnlockOSThread()
	request := windows.NewLazySystemDLL("kernel32.dll").NewProc("SetThreadExecutionState")
	_, _, _ = request.Call(continuous | systemRequired | displayRequired)
	<-ctx.Done()
	_, _, _ = request.Call(continuous)
}
