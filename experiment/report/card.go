package report

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/drivers"
	"headstart/experiment/figures"
)

// A card is a postcard, A6 at 300 dpi. Its layout is in pixels.
const (
	cardWidth, cardHeight = 1748, 1240
	cardMargin            = 80
	cardRight             = cardWidth - cardMargin
	wavesTop, wavesBottom = 345, 745
	tilesTop, tilesBottom = 810, 1040
	sideWidth             = 500 // of the figure beside the waves
)

// Card is what a visitor takes home, in their own language.
type Card struct {
	picture image.Image
	title   string
	lines   []textLine
}

// Image is the card as a picture.
func (c Card) Image() image.Image { return c.picture }

// NewCard draws a visit's card.
func NewCard(visit Visit) Card {
	tr := visit.Language.Printer()
	pen := &cardPen{Context: gg.NewContext(cardWidth, cardHeight)}
	pen.SetColor(assets.Night)
	pen.Clear()
	drawHeader(pen, tr, visit)
	right := float64(cardRight)
	if figure, ok := sideFigure(tr, visit); ok {
		drawSideFigure(pen, figure)
		right -= sideWidth + 40
	}
	drawWaves(pen, tr, visit, right)
	drawScores(pen, cardScores(tr, visit))
	pen.paragraph(Sentence(tr, visit.Record), cardMargin, tilesBottom+78, cardRight-cardMargin, 38, 2)
	return Card{picture: pen.Image(), title: "Headstart: " + Name(tr, visit.Record), lines: pen.lines}
}

func drawHeader(pen *cardPen, tr *message.Printer, visit Visit) {
	rule := gg.NewLinearGradient(0, 0, cardWidth, 0)
	for i, ink := range []color.Color{assets.Cyan, assets.Violet, assets.Pink} {
		rule.AddColorStop(float64(i)/2, ink)
	}
	pen.SetFillStyle(rule)
	pen.DrawRectangle(0, 0, cardWidth, 16)
	pen.Fill()

	pen.DrawImage(assets.Icon(96), cardMargin-8, 50)
	pen.write(textLine{text: "H E A D S T A R T", x: cardMargin + 104, y: 114, size: 40, bold: true}, assets.Cyan)
	date := textLine{text: visit.Started.Format(dayLayout) + "  ·  " + numberedName(tr, visit.ID), y: 112, size: 32}
	date.x = cardRight - pen.measure(date)
	pen.write(date, assets.Muted)
	if caveat := Caveat(tr, visit.Origin); caveat != "" {
		badge := textLine{text: strings.ToUpper(caveat), y: 113, size: 36, bold: true}
		width := pen.measure(badge)
		badge.x = date.x - 80 - width
		pen.SetColor(assets.Amber)
		pen.DrawRoundedRectangle(badge.x-30, 68, width+60, 64, 32)
		pen.Fill()
		pen.write(badge, assets.Night)
	}

	name := textLine{text: Name(tr, visit.Record), x: cardMargin, y: 272, size: 124, bold: true}
	if !pen.nickname(name, cardRight-cardMargin) {
		name.text = numberedName(tr, visit.ID)
		pen.write(name, assets.Text)
	}
}

// sideFigure is the readiness potential of someone who played the robot, or else a map of the head.
func sideFigure(tr *message.Printer, visit Visit) (figures.Figure, bool) {
	if waves := pressWaves(visit.Record); waves != nil {
		figure := readinessFigure(visit.Language, waves)
		figure.Title = tr.Sprintf("Just before a press")
		return figure, true
	}
	if !slices.ContainsFunc(visit.Spectra.Channels, hasPlace) {
		return figures.Figure{}, false
	}
	figure := figures.Difference(visit.Language, visit.Spectra)
	figure.Title = tr.Sprintf("Where the rhythms changed")
	return figure, true
}

func drawSideFigure(pen *cardPen, figure figures.Figure) {
	const scale, inset = 2, 10
	const left, top, height = cardRight - sideWidth, wavesTop - 20, wavesBottom - wavesTop + 60
	pen.SetColor(assets.Panel)
	pen.DrawRoundedRectangle(left, top, sideWidth, height, 24)
	pen.Fill()
	pen.DrawImage(figure.Image((sideWidth-2*inset)/scale, (height-2*inset)/scale, scale), left+inset, top+inset)
}

func drawWaves(pen *cardPen, tr *message.Printer, visit Visit, right float64) {
	const left = cardMargin + 90
	trace := visit.Trace
	if len(trace.channels) == 0 {
		drawNoWaves(pen, tr, visit, right)
		return
	}
	duration := float64(len(trace.values[0])) / trace.rate
	toX := func(seconds float64) float64 { return left + (right-left)*seconds/duration }
	if trace.hasCue() {
		pen.SetColor(assets.Panel)
		pen.DrawRoundedRectangle(toX(trace.cueFrom), wavesTop-20, toX(trace.cueTo)-toX(trace.cueFrom), wavesBottom-wavesTop+20, 16)
		pen.Fill()
		pen.write(textLine{text: tr.Sprintf("cue to move"), x: toX(trace.cueFrom) + 16, y: wavesTop + 14, size: 28, bold: true}, assets.Pink)
	}
	row := float64(wavesBottom-wavesTop-30) / float64(len(trace.channels))
	gain := min(row, 80) * 0.25 / typicalSize(trace.values)
	inks := []color.Color{assets.Cyan, assets.Violet, assets.Pink}
	pen.SetLineWidth(3)
	for i, values := range trace.values {
		y, ink := wavesTop+24+row*(float64(i)+0.5), inks[i*len(inks)/len(trace.values)]
		pen.write(pen.fit(textLine{text: plain(trace.channels[i]), x: cardMargin, y: y + 9, size: 26}, left-cardMargin-8), assets.Muted)
		// More than a point to the pixel adds nothing.
		for at := 0; at < len(values); at += max(len(values)/cardWidth, 1) {
			// A blink or a pop is squeezed to fit between its neighbours.
			reach := min(row, 80)
			pen.LineTo(toX(float64(at)/trace.rate), y-reach*math.Tanh(values[at]*gain/reach))
		}
		pen.SetColor(ink)
		pen.Stroke()
	}
	caption := tr.Sprintf("%.0f seconds of your own brain waves", duration)
	if visit.Origin != drivers.Live {
		caption = tr.Sprintf("%.0f seconds of the signal", duration)
	}
	pen.write(textLine{text: caption, x: left, y: wavesBottom + 38, size: 30}, assets.Muted)
}

func drawNoWaves(pen *cardPen, tr *message.Printer, visit Visit, right float64) {
	const size = 340
	pen.DrawImage(assets.Icon(size), cardMargin-20, wavesTop+30)
	reason := tr.Sprintf("There is no recording of this visit to show.")
	if !visit.Consent.Stored {
		reason = tr.Sprintf("Your brain waves stayed yours: as you asked, we kept none of them.")
	}
	pen.paragraph(reason, cardMargin+size+30, wavesTop+190, right-cardMargin-size-30, 54, 3)
}

// typicalSize is the median magnitude of the signal, times two; never zero.
func typicalSize(channels [][]float64) float64 {
	sizes := slices.Concat(channels...)
	for i, value := range sizes {
		sizes[i] = math.Abs(value)
	}
	slices.Sort(sizes)
	return max(2*sizes[len(sizes)/2], 0.1)
}

// cardScores fills a short row of scores with more about the game.
func cardScores(tr *message.Printer, visit Visit) []figures.Fact {
	scores := Scores(tr, visit.Record)
	if game, played := bestPong(visit.Record); played && len(scores) < 3 {
		scores = append(scores, figures.Fact{Label: tr.Sprintf("Balls returned"), Value: tr.Sprintf("%d of %d", game.Returns, game.Returns+game.Misses)})
	}
	if game, played := lastBucket(visit.Record); played && len(scores) < 3 {
		scores = append(scores, figures.Fact{Label: tr.Sprintf("Slime on the robot"),
			Value: tr.Sprintf("%d of %d", game.ScientistRounds, game.ScientistRounds+game.RobotRounds), Detail: tr.Sprintf("rounds of the last block")})
	}
	if len(scores) == 0 {
		scores = append(scores, figures.Fact{Label: tr.Sprintf("Length of the visit"), Value: minutes(tr, seconds(visit.Record))})
	}
	return scores
}

func drawScores(pen *cardPen, scores []figures.Fact) {
	const gap, inset = 24, 32
	width := (cardRight-cardMargin+gap)/float64(max(len(scores), 2)) - gap
	inks := []color.Color{assets.Pink, assets.Cyan, assets.Violet, assets.Green}
	for i, score := range scores {
		left := cardMargin + float64(i)*(width+gap)
		pen.SetColor(assets.Panel)
		pen.DrawRoundedRectangle(left, tilesTop, width, tilesBottom-tilesTop, 24)
		pen.Fill()
		pen.write(pen.fit(textLine{text: score.Label, x: left + inset, y: tilesTop + 52, size: 34, bold: true}, width-2*inset), assets.Text)
		pen.write(pen.fit(textLine{text: score.Value, x: left + inset, y: tilesTop + 158, size: 112, bold: true}, width-2*inset), inks[i%len(inks)])
		pen.write(pen.fit(textLine{text: score.Detail, x: left + inset, y: tilesTop + 205, size: 30}, width-2*inset), assets.Muted)
	}
}
