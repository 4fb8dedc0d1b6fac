package screen_test

import (
	"slices"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/test"

	"headstart/app/internal/console/screen/welcome"
	"headstart/app/internal/console/ui"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
)

// welcomed shows Welcome, and returns the record of whoever it has seated.
func welcomed(b *bench) (seated *store.Record) {
	seated = &store.Record{}
	b.show(welcome.New(b.Window, welcome.Needs{
		Data: b.data, Station: b.simulator(), Protocol: must(protocol.Load("quick")), Attracting: func() bool { return false },
		UseProtocol: func(protocol.Protocol, string) {}, Draft: &welcome.Draft{},
		Seat: func(visit *experiment.Visit, _ string) {
			*seated = visit.Snapshot().Record
			_ = visit.Suspend()
		},
	}))
	return seated
}

func TestWelcomeSeatsNobodyWithoutAnAnswer(t *testing.T) {
	b := newBench(t)
	seated := welcomed(b)
	test.Type(b.Canvas().Focused(), "Ada")
	b.enter()
	b.wantText("What did the visitor answer?")
	if seated.ID.Visitor != 0 {
		t.Fatalf("%v was seated", seated.ID)
	}
	b.press("No, I only want to play")
	if seated.Nickname != "Ada" || seated.Consent.Stored {
		t.Errorf("seated %+v", seated)
	}
}

func TestADialogKeepsItsKeysWithoutTheFocus(t *testing.T) {
	b := newBench(t)
	welcomed(b)
	for _, key := range []fyne.KeyName{fyne.KeyEscape, fyne.KeyReturn} {
		b.press("Edit the question")
		b.Canvas().Unfocus() // as a click beside the text does
		b.Key(fyne.KeyF9)
		b.Key(key)
		if b.Canvas().Overlays().Top() != nil {
			t.Fatalf("%s left the dialog open", key)
		}
	}
	b.wantWent()
}

func TestWelcomeOffersThreeChoices(t *testing.T) {
	for i, want := range []string{"now", "quick", "bucket"} {
		b := newBench(t)
		seated := welcomed(b)
		visible[*ui.Button](b)[slices.IndexFunc(visible[*ui.Button](b), func(b *ui.Button) bool { return b.Text == "" })+i].Tapped(nil)
		b.agree()
		if seated.Protocol != want {
			t.Errorf("tile %d gave %q, want %q", i+1, seated.Protocol, want)
		}
	}
}

// agree starts a visit with consent.
func (b *bench) agree() {
	b.press("Start the visit")
	b.press("Yes, and I am 16 or older")
}

func TestTheRecordSaysWhoAgreed(t *testing.T) {
	for answer, want := range map[string]store.Answerer{
		"Yes, and I am 16 or older": store.ByVisitor, "Yes, says my parent or guardian": store.ByGuardian, "No, I only want to play": "",
	} {
		b := newBench(t)
		seated := welcomed(b)
		b.press("Start the visit")
		b.press(answer)
		if got := seated.Consent; got.By != want || got.Stored != (want != "") || got.Text == "" {
			t.Errorf("%q was recorded as %+v", answer, got)
		}
	}
}
