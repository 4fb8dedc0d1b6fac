package pong

import (
	"flag"
	"fmt"
	"log/slog"
	"path/filepath"
	"strings"
	"testing"

	"headstart/drivers/amp"
	"headstart/experiment"
	"headstart/experiment/protocol"
	"headstart/experiment/store"
	"headstart/games/internal/input"
	"headstart/internal/realdata"
)

var (
	pooled       = flag.String("pooled", "", "the folder that 'pool --held-out' wrote; without it, the built-in model, which has seen these people")
	protocolName = flag.String("protocol", "now", "the protocol of the recorded people's visits")
	visits       = flag.Int("visits", 1, "how many visits each recorded person makes")
)

// person is someone's recordings, under the name of the pooled model that was built without them.
type person struct {
	name  string
	files []string
}

func movers(t *testing.T) (people []person) {
	for number := 1; number <= 14; number++ {
		who := person{name: fmt.Sprintf("S%03d", number)}
		for _, run := range []string{"R03", "R07", "R11"} {
			who.files = append(who.files, realdata.Path(t, "physionet/"+who.name+"/"+who.name+run+".edf"))
		}
		people = append(people, who)
	}
	return people
}

func idlers(t *testing.T) (people []person) {
	for number := 1; number <= 18; number++ {
		name := fmt.Sprintf("P%02d", number)
		people = append(people, person{name, []string{realdata.Path(t, "idle/"+name+".edf")}})
	}
	return people
}

type unwatched struct{ *Session }

func (u unwatched) Step(seconds float64) bool {
	u.Update(seconds, input.State{Headless: true})
	return u.Over()
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// playSpliced makes a whole visit as `headstart run --amp splice:… --seed N` does, and returns its game.
func playSpliced(t *testing.T, who person, seed uint64) (result store.PongResult) {
	t.Helper()
	p, err := protocol.Load(*protocolName)
	check(t, err)
	if *pooled != "" {
		p.Calibrate.Start = filepath.Join(*pooled, who.name+".json")
	}
	link, err := amp.Open(t.Context(), "splice:"+strings.Join(who.files, ","), amp.Options{Fast: true, Seed: seed})
	check(t, err)
	station := experiment.NewSteppedStation(link)
	defer station.Close()
	data, err := store.Open(t.TempDir())
	check(t, err)
	defer data.Close()
	visit, err := station.Begin(data, experiment.Guest{Protocol: p, Seed: seed})
	check(t, err)
	start := func(brain experiment.Brain, launch experiment.Launch, _ experiment.Scorekeeper) experiment.Stepper {
		return unwatched{New(brain, launch.Pong, launch.Seed, func(r store.PongResult) { result = r })}
	}
	check(t, visit.RunUnattended(t.Context(), start))
	_, err = visit.Finish()
	check(t, err)
	return result
}

// tally adds up games.
type tally struct {
	games, balls, returns int
	read, near, won       int // games
	lucky                 float64
}

func (t tally) percent() float64 { return 100 * float64(t.returns) / float64(t.balls) }

func (t tally) String() string {
	return fmt.Sprintf("returned %.1f %% of %d balls, and luck %.1f %%; of %d games, %d were more than luck, %d within two goals, %d won",
		t.percent(), t.balls, 100*t.lucky/float64(t.balls), t.games, t.read, t.near, t.won)
}

func playAll(t *testing.T, people []person) (sum tally) {
	for i, who := range people {
		var line strings.Builder
		for visit := range *visits {
			r := playSpliced(t, who, uint64(100*visit+i))
			fmt.Fprintf(&line, "  %2d/%2d %d–%d p %.2f", r.Returns, r.Balls(), r.Goals, r.Misses, r.P)
			sum.games++
			sum.balls += r.Balls()
			sum.returns += r.Returns
			sum.lucky += r.Luck * float64(r.Balls())
			if r.ReadsBrain {
				sum.read++
			}
			if max(r.Goals-r.Misses, r.Misses-r.Goals) <= 2 {
				sum.near++
			}
			if r.Goals > r.Misses {
				sum.won++
			}
		}
		t.Log(who.name, &line)
	}
	return sum
}

func TestRecordedPeopleWhoMoveBeatThoseWhoNeverDo(t *testing.T) {
	defer slog.SetDefault(slog.Default())
	slog.SetDefault(slog.New(slog.DiscardHandler))
	moving, still := playAll(t, movers(t)), playAll(t, idlers(t))
	t.Log("moving:", moving)
	t.Log("still:", still)
	// The floors leave room for the chance in one game each.
	if moving.percent() < 75 || moving.percent()-still.percent() < 40 {
		t.Errorf("people who move returned %.0f %%, and people who never do %.0f %%", moving.percent(), still.percent())
	}
	if moving.read < moving.games*9/14 || still.read > still.games*2/18 {
		t.Errorf("more than luck: %d games of people who move, and %d of people who never do", moving.read, still.read)
	}
}
