package splice

import (
	"math"
	"math/rand/v2"
	"slices"

	"headstart/drivers"
)

// stock deals out a person's stretches for one visit, the least played first. It stays with one take
// until that has run out of movements, since a change of recording alone can read as movement.
type stock struct {
	takes   []*take
	random  *rand.Rand
	purpose drivers.Purpose // empty until the visit trains: so far, everything may be played
	current *take
	latest  *stretch // of rest
}

func newStock(takes []*take, random *rand.Rand) *stock {
	s := &stock{takes: slices.Clone(takes), random: random}
	random.Shuffle(len(takes), func(i, j int) { s.takes[i], s.takes[j] = s.takes[j], s.takes[i] })
	for _, t := range takes {
		for _, part := range t.stretches() {
			part.plays = 0
		}
	}
	s.chooseTake()
	return s
}

// serve limits the stock to what is kept for a purpose, and reports whether that changed anything.
func (s *stock) serve(purpose drivers.Purpose) bool {
	nothingTrained := s.purpose == "" && purpose != drivers.Training
	if purpose == "" || purpose == s.purpose || nothingTrained {
		return false
	}
	s.purpose = purpose
	s.chooseTake()
	return true
}

func (s *stock) allows(part *stretch) bool {
	return s.purpose == "" || part.kept == "" || part.kept == s.purpose
}

// chooseTake goes to the take with the least played movement, unless the current one is as good.
func (s *stock) chooseTake() {
	if s.current != nil && !slices.ContainsFunc(s.current.rests, s.allows) {
		s.current = nil
	}
	for _, t := range s.takes {
		if slices.ContainsFunc(t.rests, s.allows) && (s.current == nil || s.fewestPlays(t) < s.fewestPlays(s.current)) {
			s.current = t
		}
	}
}

func (s *stock) fewestPlays(t *take) int {
	fewest := math.MaxInt
	for _, move := range s.playable(t) {
		fewest = min(fewest, move.plays)
	}
	return fewest
}

func (s *stock) playable(t *take) []*movement {
	return slices.DeleteFunc(slices.Clone(t.movements), func(m *movement) bool {
		return !s.allows(&m.stretch) || m.selfPaced && m.plays > 0
	})
}

// rest deals a stretch of rest. A person who never moves needs no joins, so theirs come in order.
func (s *stock) rest() (*take, span) {
	s.chooseTake()
	rests := slices.DeleteFunc(slices.Clone(s.current.rests), func(r *stretch) bool { return !s.allows(r) })
	if at := slices.Index(rests, s.latest); at >= 0 && !s.current.moves() {
		s.latest = rests[(at+1)%len(rests)]
	} else {
		s.latest = rests[s.leastPlayed(len(rests), func(i int) int { return rests[i].plays })]
	}
	s.latest.plays++
	return s.current, s.latest.span
}

// movement deals a movement of that hand, or else of any. It is nil if none is left.
func (s *stock) movement(hand drivers.Hand) (*take, *movement) {
	s.chooseTake()
	moves := s.playable(s.current)
	matching := slices.DeleteFunc(slices.Clone(moves), func(m *movement) bool { return m.hand != hand })
	if len(matching) > 0 && hand != drivers.Both {
		moves = matching
	}
	if len(moves) == 0 {
		return nil, nil
	}
	move := moves[s.leastPlayed(len(moves), func(i int) int { return moves[i].plays })]
	move.plays++
	return s.current, move
}

// leastPlayed breaks ties at random.
func (s *stock) leastPlayed(count int, plays func(int) int) int {
	return slices.MinFunc(s.random.Perm(count), func(a, b int) int { return plays(a) - plays(b) })
}
