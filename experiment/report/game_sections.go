package report

import (
	"strconv"

	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/figures"
	"headstart/experiment/robot"
	"headstart/experiment/store"
)

func pongSection(tr *message.Printer, games []store.PongResult) figures.Section {
	table := figures.Table{Head: []string{
		tr.Sprintf("Game"), tr.Sprintf("Points"), tr.Sprintf("Match"), tr.Sprintf("Balls returned"), tr.Sprintf("By luck"),
		tr.Sprintf("More than luck"), tr.Sprintf("Longest rally"), tr.Sprintf("Turns of the paddle"), tr.Sprintf("Length"),
		tr.Sprintf("Played to the end"),
	}}
	for i, game := range games {
		match, luck, beatLuck, turns, played := none, none, none, none, none
		if game.Opponent != "" {
			match = pongDetail(tr, game)
		}
		if game.Replays > 0 {
			luck, beatLuck = strconv.Itoa(game.LuckyReturns()), yesNo(tr, game.ReadsBrain)
		}
		if game.P > 0 {
			beatLuck += tr.Sprintf(", p = %.3f", game.P)
		}
		if game.Seconds > 0 {
			turns, played = strconv.Itoa(game.Turns), minutes(tr, game.Seconds)
		}
		table.Rows = append(table.Rows, []string{
			strconv.Itoa(i + 1), strconv.Itoa(game.Score), match, tr.Sprintf("%d of %d", game.Returns, game.Balls()), luck, beatLuck,
			strconv.Itoa(game.Streak), turns, played, yesNo(tr, game.Finished),
		})
	}
	return figures.Section{Title: "Pong", Tables: []figures.Table{table}}
}

func blockTable(tr *message.Printer, game store.BucketResult) figures.Table {
	table := figures.Table{Head: []string{
		tr.Sprintf("Block"), tr.Sprintf("Scientist's points"), tr.Sprintf("Robot's points"),
		tr.Sprintf("Scientist's rounds"), tr.Sprintf("Robot's rounds"), tr.Sprintf("Of those, wanted to act"),
	}}
	for _, block := range game.Blocks {
		table.Rows = append(table.Rows, []string{
			blockName(tr, block.Name), strconv.Itoa(block.Score), strconv.Itoa(block.RobotScore),
			strconv.Itoa(block.ScientistRounds), strconv.Itoa(block.RobotRounds), strconv.Itoa(block.Intended),
		})
	}
	if game.Booth { // nobody was asked whether they had wanted to act
		asked := len(table.Head) - 1
		table.Head = table.Head[:asked]
		for i, row := range table.Rows {
			table.Rows[i] = row[:asked]
		}
	}
	return table
}

func bucketSection(language assets.Language, game store.BucketResult) figures.Section {
	tr := language.Printer()
	section := figures.Section{Title: "Flip-that-Bucket"}
	if len(game.Blocks) > 0 {
		section.Tables = []figures.Table{blockTable(tr, game)}
	}
	if answers := questionnaireTable(tr, []store.BucketResult{game}); len(answers.Rows) > 0 {
		section.Tables = append(section.Tables, answers)
	}
	if game.Robot == nil {
		return section
	}
	section.Text = []string{robotFinding(tr, game)}
	if game.Robot.Presses > 0 && game.Robot.Detector != "" {
		section.Tables = append(section.Tables, timingTable(tr, *game.Robot))
		section.Notes = []string{tr.Sprintf("Detector %s, tested on %d presses: p = %.3f.",
			game.Robot.Detector, game.Robot.Presses, game.Robot.P)}
	}
	if game.Robot.Problem != "" {
		section.Notes = append(section.Notes, game.Robot.Problem)
	}
	if game.Robot.Waves != nil {
		section.Figures = waveFigures(language, game.Robot.Waves)
	}
	return section
}

// questionnaireTable averages the answers given after each block.
func questionnaireTable(tr *message.Printer, games []store.BucketResult) figures.Table {
	table := figures.Table{Caption: tr.Sprintf("Questionnaire"), Head: []string{tr.Sprintf("After block"), tr.Sprintf("Answers"),
		tr.Sprintf("Fun (1–5)"), tr.Sprintf("Felt free"), tr.Sprintf("Hard to win (1–5)"), tr.Sprintf("Robot accurate (1–5)")}}
	for _, name := range askedBlocks {
		var count, fun, free, hard, accurate float64
		for _, game := range games {
			answers := answersAfter(game, name)
			if answers == nil {
				continue
			}
			count++
			fun += float64(answers.Fun)
			hard += float64(answers.HardToWin)
			accurate += float64(answers.RobotAccurate)
			if answers.FeltFree {
				free++
			}
		}
		if count > 0 {
			mean := func(sum float64) string { return tr.Sprintf("%.1f", sum/count) }
			table.Rows = append(table.Rows, []string{blockName(tr, name), strconv.Itoa(int(count)),
				mean(fun), tr.Sprintf("%d of %d", int(free), int(count)), mean(hard), mean(accurate)})
		}
	}
	return table
}

var askedBlocks = []string{"validation", "test"}

func answersAfter(game store.BucketResult, name string) *store.BucketAnswers {
	for _, block := range game.Blocks {
		if block.Name == name {
			return block.Answers
		}
	}
	return nil
}

func timingTable(tr *message.Printer, result robot.Result) figures.Table {
	row := func(name string, t robot.Timing) []string {
		return []string{name, percent(tr, t.TooEarly), percent(tr, t.Early), percent(tr, t.OnTime), percent(tr, t.TooLate)}
	}
	return figures.Table{
		Caption: tr.Sprintf("When each robot would have flipped, relative to the press"),
		Head: []string{"", tr.Sprintf("Over 2 s before"), tr.Sprintf("2 to 1 s before"),
			tr.Sprintf("In the last second"), tr.Sprintf("Too late")},
		Rows: [][]string{
			row(tr.Sprintf("The robot on this EEG"), result.Robot),
			row(tr.Sprintf("The robot on EEG of other rounds"), result.Shifted),
			row(tr.Sprintf("The timer"), result.Timer),
		},
	}
}

func waveFigures(language assets.Language, waves *robot.Waves) []figures.Figure {
	tr := language.Printer()
	all := []figures.Figure{
		aroundPress(language, waves, tr.Sprintf("Slow wave at %s", waves.ReadinessChannel), "µV", waves.Readiness),
		aroundPress(language, waves, tr.Sprintf("8–30 Hz power at %s", waves.DesyncChannel), tr.Sprintf("change (%%)"), waves.Desync),
	}
	if len(waves.EMG) > 0 {
		all = append(all, aroundPress(language, waves, tr.Sprintf("Muscle activity"), "µV", waves.EMG))
	}
	var channels []string
	var changes []float64
	for _, change := range waves.Map {
		channels = append(channels, change.Channel)
		changes = append(changes, change.Percent)
	}
	return append(all, figures.Scalp(language, tr.Sprintf("8–30 Hz power around the press"), "%", channels, changes))
}

func aroundPress(language assets.Language, waves *robot.Waves, title, unit string, values []float64) figures.Figure {
	tr := language.Printer()
	return figures.Lines(language, figures.Chart{
		Title: title, XLabel: tr.Sprintf("seconds; mean of %d presses", waves.Presses), YLabel: unit,
		Series: []figures.Series{{X: waves.Seconds, Y: values}},
		Guides: []figures.Guide{{Label: tr.Sprintf("press"), Vertical: true}},
	})
}
