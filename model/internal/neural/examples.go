package neural

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"headstart/model/internal/search"
)

// Examples are what a network learns from.
type Examples struct {
	Shape   Shape
	Classes int
	X       [][]float64 // each of Shape.Steps × Shape.Width values, step by step
	Class   []int
	// Trial tells which examples were cut from one trial. They overlap, so
	// no split may part them.
	Trial []int
}

func (e Examples) check() error {
	for _, x := range e.X {
		if len(x) != e.Shape.Steps*e.Shape.Width {
			return fmt.Errorf("an example has %d values instead of %d steps of %d", len(x), e.Shape.Steps, e.Shape.Width)
		}
		if slices.ContainsFunc(x, notFinite) {
			return errors.New("a trial holds values that are not finite; leave out the damaged channel or recording")
		}
	}
	for _, trials := range e.trialsByClass() {
		if len(trials) < 2 {
			return fmt.Errorf("a network needs 2 trials of each class, one to learn from and one to stop on, and a class has %d; record more trials",
				len(trials))
		}
	}
	return nil
}

// trials lists the examples and the class of each trial, in order of appearance.
func (e Examples) trials() (examples [][]int, classes []int) {
	place := map[int]int{}
	for i, trial := range e.Trial {
		if _, seen := place[trial]; !seen {
			place[trial] = len(examples)
			examples, classes = append(examples, nil), append(classes, e.Class[i])
		}
		examples[place[trial]] = append(examples[place[trial]], i)
	}
	return examples, classes
}

// trialsByClass lists the numbers of each class's trials.
func (e Examples) trialsByClass() [][]int {
	byClass := make([][]int, e.Classes)
	examples, classes := e.trials()
	for i, class := range classes {
		byClass[class] = append(byClass[class], e.Trial[examples[i][0]])
	}
	return byClass
}

func (e Examples) subset(trials [][]int) Examples {
	kept := slices.Concat(trials...)
	e.X, e.Class, e.Trial = search.Pick(e.X, kept), search.Pick(e.Class, kept), search.Pick(e.Trial, kept)
	return e
}

// split parts the examples by whole trials. Both halves list them by class.
type split struct{ learn, stop [][]int }

// splits deals each class's trials out at random into shares, and returns one
// split for each share, which it holds out. Every half has every class: a class
// with fewer trials than there are shares lends some trials more than once.
func (e Examples) splits(shares int, rng *rand.Rand) []split {
	byClass := e.trialsByClass()
	for _, trials := range byClass {
		rng.Shuffle(len(trials), func(i, j int) { trials[i], trials[j] = trials[j], trials[i] })
	}
	all := make([]split, shares)
	for share := range all {
		held := map[int]bool{}
		for _, trials := range byClass {
			for i := share % len(trials); i < len(trials); i += shares {
				held[trials[i]] = true
			}
		}
		s := split{make([][]int, e.Classes), make([][]int, e.Classes)}
		for i, class := range e.Class {
			if held[e.Trial[i]] {
				s.stop[class] = append(s.stop[class], i)
			} else {
				s.learn[class] = append(s.learn[class], i)
			}
		}
		all[share] = s
	}
	return all
}

// deck deals examples without end, and shuffles whenever it has dealt them all.
type deck struct {
	examples []int
	next     int
}

func (d *deck) deal(rng *rand.Rand) int {
	if d.next == 0 {
		rng.Shuffle(len(d.examples), func(i, j int) { d.examples[i], d.examples[j] = d.examples[j], d.examples[i] })
	}
	example := d.examples[d.next]
	d.next = (d.next + 1) % len(d.examples)
	return example
}
