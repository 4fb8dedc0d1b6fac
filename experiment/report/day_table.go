package report

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"
	"time"

	"headstart/experiment/capcheck"
	"headstart/experiment/store"
	"headstart/internal/spreadsheet"
	"headstart/model"
)

// csv is the day as a table with one row a visit. What was not measured is empty.
func (d Day) csv() []byte {
	// Without a byte order mark, Excel misreads names such as Zoë.
	out := bytes.NewBufferString("\ufeff")
	rows := [][]string{visitRow(store.Record{}).names}
	for _, visit := range d.Visits {
		rows = append(rows, visitRow(visit).cells)
	}
	_ = csv.NewWriter(out).WriteAll(rows) // a Buffer takes everything
	return out.Bytes()
}

// row keeps each column's name beside its value, so that the two cannot drift apart.
type row struct{ names, cells []string }

func (r *row) add(name string, known bool, cell string) {
	if !known {
		cell = ""
	}
	r.names, r.cells = append(r.names, name), append(r.cells, cell)
}

func (r *row) text(name, text string) { r.add(name, true, spreadsheet.Text(plain(text))) }

func (r *row) count(name string, known bool, n int) { r.add(name, known, strconv.Itoa(n)) }

func (r *row) flag(name string, known, yes bool) { r.add(name, known, strconv.FormatBool(yes)) }

func (r *row) number(name string, known bool, value float64) {
	r.add(name, known, strconv.FormatFloat(value, 'f', 3, 64))
}

func visitRow(v store.Record) row {
	var r row
	r.text("visit", v.ID.String())
	r.text("nickname", v.Nickname)
	r.text("started", v.Started.Format(time.RFC3339))
	r.flag("finished", true, finished(v))
	r.text("origin", string(v.Origin))
	r.text("source", v.Source)
	r.text("protocol", v.Protocol)
	r.text("language", string(v.Language))
	r.flag("eeg_stored", true, v.Consent.Stored)
	for _, status := range []capcheck.Status{capcheck.Good, capcheck.Fair, capcheck.Bad} {
		r.count("electrodes_"+string(status), len(v.Cap) > 0, len(capcheck.WithStatus(v.Cap, status)))
	}
	r.text("left_out", strings.Join(v.LeftOut, " "))
	r.count("samples", v.Consent.Stored, int(v.Samples))
	r.count("lost_samples", v.Consent.Stored, int(v.Lost))
	r.text("decoder", v.Decoder)
	r.quality("calibration_", v.Calibration)
	r.quality("test_", v.Test)
	pong, played := bestPong(v)
	r.count("pong_games", true, len(v.Pong))
	r.count("pong_best_score", played, pong.Score)
	r.bucket(v)
	for _, step := range timedSteps {
		r.number("minutes_"+string(step), v.Consent.Stored, seconds(v, step)/60)
	}
	r.number("minutes_total", v.Consent.Stored, seconds(v)/60)
	r.text("consent_by", string(v.Consent.By))
	last, played := lastPong(v)
	r.count("pong_returns", played, last.Returns)
	r.count("pong_misses", played, last.Misses)
	r.number("pong_luck", last.Replays > 0, last.Luck)
	r.flag("pong_reads_brain", last.Replays > 0, last.ReadsBrain)
	return r
}

func (r *row) quality(prefix string, q *model.Quality) {
	known := measured(q)
	if !known {
		q = &model.Quality{}
	}
	r.text(prefix+"verdict", string(q.Verdict))
	r.number(prefix+"accuracy", known, q.Accuracy)
	r.number(prefix+"low", known, q.Low)
	r.number(prefix+"high", known, q.High)
	r.number(prefix+"chance", known, q.Chance)
	r.count(prefix+"trials", known, q.Trials)
}

func (r *row) bucket(v store.Record) {
	game, played := lastBucket(v)
	r.count("bucket_score", played, game.Score)
	r.count("bucket_robot_score", played, game.RobotScore)
	r.flag("bucket_reads_brain", game.Robot != nil, game.ReadsBrain)
	for _, block := range askedBlocks {
		answers := answersAfter(game, block)
		asked, prefix := answers != nil, "after_"+block+"_"
		if !asked {
			answers = &store.BucketAnswers{}
		}
		r.count(prefix+"fun", asked, answers.Fun)
		r.flag(prefix+"felt_free", asked, answers.FeltFree)
		r.count(prefix+"hard_to_win", asked, answers.HardToWin)
		r.count(prefix+"robot_accurate", asked, answers.RobotAccurate)
	}
}
