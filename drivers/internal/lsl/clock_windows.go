package lsl

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel               = windows.NewLazySystemDLL("kernel32.dll")
	performanceCounter   = kernel.NewProc("QueryPerformanceCounter")
	performanceFrequency = kernel.NewProc("QueryPerformanceFrequency")
)

// steadySeconds reads the clock behind C++'s steady_clock, which is liblsl's. Neither call can fail.
func steadySeconds() float64 {
	var count, frequency int64
	_, _, _ = performanceFrequency.Call(uintptr(unsafe.Pointer(&frequency)))
	_, _, _ = performanceCounter.Call(uintptr(unsafe.Pointer(&count)))
	return float64(count) / float64(frequency)
}
