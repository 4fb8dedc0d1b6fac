package display

import "context"

// WakeLock stops the screen from blanking and the computer from dozing off, since play by EEG
// touches no key for minutes. It ends with the process. A system that refuses is left as it is.
type WakeLock struct {
	release context.CancelFunc // nil while not held
}

// Hold takes or releases the lock, and may be called every frame.
func (l *WakeLock) Hold(on bool) {
	switch {
	case on && l.release == nil:
		ctx, release := context.WithCancel(context.Background())
		l.release = release
		go stayAwake(ctx)
	case !on && l.release != nil:
		l.release()
		l.release = nil
	}
}
