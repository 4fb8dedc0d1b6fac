//go:build !linux

package cyton

// lowerLatency needs an administrator here. The link notices bursts and says what to change.
func lowerLatency(string) {}
