package store

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"reflect"
	"time"

	"headstart/assets"
	"headstart/drivers"
	"headstart/model"
)

// declinedRecord is all that is stored, beside a nickname, of a visitor who declined: their answer, their scores,
// and what those need to be read and ranked. It takes its values from a Record by their JSON names, so a field
// that a Record gains stays off the disk until it is listed here.
type declinedRecord struct {
	Version  int             `json:"version"`
	ID       ID              `json:"id"`
	Language assets.Language `json:"language"`
	Consent  Consent         `json:"consent"`
	Started  time.Time       `json:"started"`
	Ended    time.Time       `json:"ended,omitzero"`
	Step     Step            `json:"step"`
	Protocol string          `json:"protocol"`
	Origin   drivers.Origin  `json:"origin"`
	Classes  []string        `json:"classes,omitempty"`

	Calibration *accuracyScore `json:"calibration,omitempty"`
	Test        *accuracyScore `json:"test,omitempty"`
	Pong        []pongScore    `json:"pong,omitempty"`
	Bucket      []bucketScore  `json:"bucket,omitempty"`
}

type accuracyScore struct {
	Verdict  model.Verdict `json:"verdict"`
	Accuracy float64       `json:"accuracy"`
	Low      float64       `json:"low"`
	High     float64       `json:"high"`
	Chance   float64       `json:"chance"`
	Trials   int           `json:"trials"`
}

type pongScore struct {
	Score      int     `json:"score"`
	Returns    int     `json:"returns"`
	Misses     int     `json:"misses"`
	Streak     int     `json:"streak"`
	Finished   bool    `json:"finished"`
	Opponent   string  `json:"opponent,omitempty"`
	Goals      int     `json:"goals,omitempty"`
	Replays    int     `json:"replays,omitempty"`
	Luck       float64 `json:"luck"`
	ReadsBrain bool    `json:"reads_brain"`
}

type bucketScore struct {
	Booth           bool        `json:"booth,omitempty"`
	Score           int         `json:"score"`
	RobotScore      int         `json:"robot_score"`
	ScientistRounds int         `json:"scientist_rounds"`
	RobotRounds     int         `json:"robot_rounds"`
	ReadsBrain      bool        `json:"reads_brain"`
	Finished        bool        `json:"finished"`
	Robot           *robotScore `json:"robot,omitempty"`
}

type robotScore struct {
	ReadsBrain bool `json:"reads_brain"`
	Presses    int  `json:"presses"`
}

// recast copies the JSON fields that two types share.
func recast[To, From Record | declinedRecord](from From) (to To, err error) {
	data, err := json.Marshal(from)
	if err == nil {
		err = json.Unmarshal(data, &to)
	}
	return to, err
}

// WithoutEEG returns what may be kept of a visitor who declined storage: their scores and nickname.
func (r Record) WithoutEEG() Record {
	// Only a value that could not be stored either, such as NaN, fails; it costs the scores and leaks nothing.
	declined, _ := recast[declinedRecord](r)
	kept, _ := recast[Record](declined)
	kept.ID, kept.Nickname, kept.Started, kept.Ended, kept.Consent = r.ID, r.Nickname, r.Started, r.Ended, r.Consent
	return kept
}

// JSON gives the content of a visit's record file. Without consent, that is only what WithoutEEG leaves.
func (r Record) JSON() ([]byte, error) {
	r.Version = version
	if r.Consent.Stored {
		return indented(r)
	}
	declined, err := recast[declinedRecord](r)
	if err != nil {
		return nil, err
	}
	return indented(declined)
}

func indented[T Record | declinedRecord](record T) ([]byte, error) {
	data, err := json.MarshalIndent(record, "", "  ")
	return append(data, '\n'), err
}

// dropProtocol removes the protocol of a declined visit, which was there only to resume it by.
func (s *Store) dropProtocol(r Record) error {
	if r.Consent.Stored || r.Ended.IsZero() {
		return nil
	}
	return os.RemoveAll(s.ProtocolPath(r.ID))
}

// Untrimmed lists the visits of people who declined storage whose records hold more than their scores,
// as release 0.1.0 wrote them.
func (s *Store) Untrimmed() []ID {
	records, _ := s.List() // what cannot be read cannot be trimmed
	var ids []ID
	for _, r := range records {
		if !r.Consent.Stored && !reflect.DeepEqual(r, r.WithoutEEG()) {
			ids = append(ids, r.ID)
		}
	}
	return ids
}

// Trim cuts the records of declined visits down to their scores, and removes the reports that were
// made from them. It leaves a visit with consent as it is.
func (s *Store) Trim(ids ...ID) error {
	var problems error
	for _, id := range ids {
		r, err := s.Load(id)
		if err == nil && !r.Consent.Stored {
			err = cmp.Or(s.Save(r), stillOpen(removeAll(s.reportsOf(id.String()))))
		}
		problems = errors.Join(problems, err)
	}
	return problems
}
