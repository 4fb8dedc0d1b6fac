package screen_test

import (
	"errors"
	"image"
	"testing"
	"time"

	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/screen/visits"
	"headstart/experiment"
	"headstart/experiment/capcheck"
	"headstart/experiment/store"
	"headstart/internal/atomicfile"
)

func (b *bench) storedVisit(nickname string) store.Record {
	record := store.Record{ID: must(b.data.NewVisit(0)), Nickname: nickname, Started: time.Now(), Ended: time.Now(), Rate: 250}
	if err := errors.Join(b.data.SaveNickname(record.ID, nickname), b.data.Save(record)); err != nil {
		b.t.Fatal(err)
	}
	return record
}

func TestVisitsFindsAndForgetsAVisitor(t *testing.T) {
	b := newBench(t)
	ada, bo := b.storedVisit("Ada"), b.storedVisit("Bo")
	released := 0
	b.show(visits.NewList(b.Window, visits.Needs{
		Data: b.data, Snapshot: func() experiment.Snapshot { return experiment.Snapshot{} },
		Release: func(visitor int, then func()) {
			released = visitor
			then()
		},
	}))
	test.Type(b.Canvas().Focused(), "ada")
	b.press("Open this visit")
	b.press("Forget this visitor…")
	b.press("Delete everything of theirs")
	b.until("she is forgotten", func() bool { return b.says("is forgotten") })
	if left := must(b.data.List()); released != ada.ID.Visitor || len(left) != 1 || left[0].ID != bo.ID {
		t.Errorf("visitor %d was released, and %v are left", released, left)
	}
}

func TestResultsSaysWhenTheCardIsOnlyOnTheScreen(t *testing.T) {
	b, visit := newBench(t), newScriptedVisit("now")
	visit.snap.Record = b.storedVisit("Ada")
	b.show(visits.NewResults(b.Window, visits.Needs{Data: b.data, Station: b.simulator(), Snapshot: visit.Snapshot},
		func(image.Image) {}, func() {}))
	b.until("the card is drawn", func() bool { return !b.says("Drawing the card") })
	b.wantText("They declined storage")
}

func TestOldDeclinedRecordsAreTrimmedOnlyWhenAsked(t *testing.T) {
	b := newBench(t)
	old := b.storedVisit("Ada")
	old.Version, old.Cap = 1, []capcheck.Rating{{Name: "C3", Input: 1, Status: capcheck.Good}}
	if err := atomicfile.WriteJSON(b.data.RecordPath(old.ID), old); err != nil {
		t.Fatal(err)
	}
	b.show(visits.NewList(b.Window, visits.Needs{Data: b.data, Snapshot: func() experiment.Snapshot { return experiment.Snapshot{} }}))
	b.until("it offers", func() bool { return b.says("Such visits: 1") })
	b.press("Trim them…")
	b.enter()
	if len(b.data.Untrimmed()) != 1 {
		t.Fatal("Enter trimmed the record")
	}
	b.press("Trim them…")
	b.press("Trim them")
	b.until("the offer goes", func() bool { return b.says("Open this visit") && !b.says("Such visits") })
	if got := must(b.data.Load(old.ID)); len(got.Cap) > 0 || got.Nickname != "Ada" {
		t.Errorf("the record is now %+v", got)
	}
}
