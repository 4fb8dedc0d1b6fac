package report

import (
	"image"
	"image/color"
	"strings"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/text/message"

	"headstart/assets"
	"headstart/experiment/figures"
)

// A card is a postcard, A6 at 300 dpi. Its layout is in pixels.
const (
	cardWidth, cardHeight = 1748, 1240
	cardMargin            = 80
	cardRight             = cardWidth - cardMargin
	wavesTop, wavesBottom = 320, 705
	captionLine           = wavesBottom + 42
	tilesTop, tilesBottom = 785, 1015
	sideWidth             = 440 // of the picture beside the waves
)

// The card's inks are the palette's, dark enough for white paper and for a printer without colour.
var (
	inkText   = assets.Night
	inkMuted  = color.NRGBA{R: 0x4a, G: 0x56, B: 0x78, A: 0xff}
	inkBlue   = color.NRGBA{R: 0x00, G: 0x85, B: 0xa3, A: 0xff}
	inkViolet = color.NRGBA{R: 0x6d, G: 0x48, B: 0xd7, A: 0xff}
	inkPink   = color.NRGBA{R: 0xd6, G: 0x24, B: 0x7c, A: 0xff}
	inkGreen  = color.NRGBA{R: 0x14, G: 0x8a, B: 0x4a, A: 0xff}
	inkWash   = color.NRGBA{R: 0xff, G: 0xec, B: 0xf5, A: 0xff}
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
	pen.SetColor(color.White)
	pen.Clear()
	drawHeader(pen, tr, visit)
	drawWaves(pen, tr, visit)
	if waves := pressWaves(visit.Record); waves != nil && len(waves.Readiness) > 1 {
		drawReadiness(pen, tr, waves)
	} else {
		drawHead(pen, tr, visit)
	}
	drawScores(pen, cardScores(tr, visit))
	pen.paragraph(Sentence(tr, visit.Record), cardMargin, tilesBottom+74, cardRight-cardMargin, 42, 2)
	return Card{picture: pen.Image(), title: "Headstart: " + Name(tr, visit.Record), lines: pen.lines}
}

func drawHeader(pen *cardPen, tr *message.Printer, visit Visit) {
	pen.DrawImage(assets.Icon(84), cardMargin, 58)
	pen.write(textLine{text: "H E A D S T A R T", x: cardMargin + 108, y: 114, size: 40, bold: true}, inkBlue)
	date := textLine{text: visit.Started.Format(dayLayout) + "  ·  " + numberedName(tr, visit.ID), y: 112, size: 32}
	date.x = cardRight - pen.measure(date)
	pen.write(date, inkMuted)
	if caveat := Caveat(tr, visit.Origin); caveat != "" {
		badge := textLine{text: strings.ToUpper(caveat), y: 113, size: 36, bold: true}
		width := pen.measure(badge)
		badge.x = date.x - 80 - width
		pen.SetColor(assets.Amber)
		pen.DrawRoundedRectangle(badge.x-30, 68, width+60, 64, 32)
		pen.Fill()
		pen.write(badge, inkText)
	}

	name := textLine{text: Name(tr, visit.Record), x: cardMargin, y: 268, size: 116, bold: true}
	if !pen.nickname(name, cardRight-cardMargin) {
		name.text = numberedName(tr, visit.ID)
		pen.write(name, inkText)
	}
}

// cardScores fills a short row of scores with more about the visit.
func cardScores(tr *message.Printer, visit Visit) []figures.Fact {
	scores := Scores(tr, visit.Record)
	if game, played := lastBucket(visit.Record); played && len(scores) < 3 {
		rounds := tr.Sprintf("%d of %d", game.ScientistRounds, game.ScientistRounds+game.RobotRounds)
		scores = append(scores, figures.Fact{Label: tr.Sprintf("Slime on the robot"), Value: rounds, Detail: tr.Sprintf("rounds")})
	}
	if len(scores) == 0 && len(visit.Stages) > 0 {
		scores = append(scores, figures.Fact{Label: tr.Sprintf("Length of the visit"), Value: length(tr, visit.Record)})
	}
	return scores
}

func drawScores(pen *cardPen, scores []figures.Fact) {
	const gap, inset = 24, 32
	width := (cardRight-cardMargin+gap)/float64(max(len(scores), 2)) - gap
	inks := []color.Color{inkPink, inkBlue, inkViolet, inkGreen}
	for i, score := range scores {
		left, ink := cardMargin+float64(i)*(width+gap), inks[i%len(inks)]
		pen.SetColor(ink)
		pen.SetLineWidth(4)
		pen.DrawRoundedRectangle(left, tilesTop, width, tilesBottom-tilesTop, 24)
		pen.Stroke()
		pen.write(pen.fit(textLine{text: score.Label, x: left + inset, y: tilesTop + 54, size: 36, bold: true}, width-2*inset), inkText)
		pen.write(pen.fit(textLine{text: score.Value, x: left + inset, y: tilesTop + 154, size: 100, bold: true}, width-2*inset), ink)
		pen.write(pen.fit(textLine{text: score.Detail, x: left + inset, y: tilesTop + 204, size: 34}, width-2*inset), inkMuted)
	}
}
