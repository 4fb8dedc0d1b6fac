package experiment

import (
	"cmp"
	"log/slog"
	"time"

	"headstart/drivers/amp"
	"headstart/experiment/store"
)

// saveRecord needs the station's mu.
func (v *Visit) saveRecord() {
	record := v.record
	v.saver.send(func() error { return v.store.Save(record) })
}

// saveAll does the writes that failed before, and then the new ones, in order.
func (v *Visit) saveAll(saves ...func() error) error {
	v.unsavedMu.Lock()
	pending := append(v.unsaved, saves...)
	v.unsavedMu.Unlock()
	var err error
	for len(pending) > 0 {
		if err = pending[0](); err != nil {
			slog.Error("saving", "problem", err)
			break
		}
		pending = pending[1:]
	}
	v.unsavedMu.Lock()
	defer v.unsavedMu.Unlock()
	v.unsaved, v.saveError = pending, err
	return err
}

// Finish ends the visit and waits until all of it is on disk. After an error, such as a full disk,
// nothing is lost yet: call it again, or call Suspend to give up what is not saved.
func (v *Visit) Finish() (store.Record, error) {
	var record store.Record
	v.locked(func() {
		v.stopCues()
		v.record.Ended = time.Now()
		record = v.record
	})
	v.station.catchUp()
	v.leave()
	var err error
	if v.recorder != nil {
		err = v.recorder.close()
	}
	err = cmp.Or(err, v.saveAll(func() error { return v.store.Save(record) }))
	slog.Info("visit finished", "visit", record.ID, "lost", record.Lost, "problem", err)
	return record, err
}

// catchUp waits for the sample that is being measured now. Events are stamped ahead of the
// samples that have arrived, so a visit's last ones would else lie beyond its recording.
func (s *Station) catchUp() {
	now, limit := s.now(), time.Now().Add(amp.LargestOffset+time.Second)
	for !s.stepped && !s.stalled() && time.Now().Before(limit) {
		s.mu.Lock()
		received := s.signal.received
		s.mu.Unlock()
		if received > now {
			return
		}
		time.Sleep(tickInterval)
	}
}

// Suspend lets go of a visit without ending it, so that it can be resumed.
func (v *Visit) Suspend() error {
	v.locked(func() {
		v.stopCues()
		v.saveRecord()
	})
	v.leave()
	var err error
	if v.recorder != nil {
		err = cmp.Or(v.recorder.close(), v.recorder.release())
	}
	return cmp.Or(err, v.saveAll())
}

// leave frees the station, and leaves nothing of this person in it.
func (v *Visit) leave() {
	v.locked(func() {
		v.station.removeTap(v.tap)
		if v.station.visit == v {
			v.station.visit, v.station.history.blocks = nil, nil
		}
	})
	v.end()
	v.helpers.Wait()
	v.saver.close()
}
