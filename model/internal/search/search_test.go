package search

import (
	"context"
	"errors"
	"slices"
	"testing"
)

func TestFoldsFollowTimeWithinEachClass(t *testing.T) {
	got := Folds([]int{0, 0, 1, 0, 0, 1, 0, 0, 1}, 2, 3)
	if want := []int{0, 0, 0, 1, 1, 1, 2, 2, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBestPrefersFindingTheRareClass(t *testing.T) {
	y := slices.Repeat([]int{0, 0, 0, 0, 0, 1}, 3)
	try := func(candidate int, train, test []int) ([]int, error) {
		if len(train)+len(test) != len(y) || slices.ContainsFunc(test, func(i int) bool { return slices.Contains(train, i) }) {
			t.Errorf("%v and %v do not split the trials", train, test)
		}
		// Always "no" is right 5 times in 6; the second is right only 4 times, but finds the rare class.
		return [][]int{{0, 0, 0, 0, 0, 0}, {1, 1, 0, 0, 0, 1}}[candidate], nil
	}
	if best, err := Best(t.Context(), y, 2, 2, try); best != 1 || err != nil {
		t.Errorf("got %d, %v; want 1", best, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Best(ctx, y, 2, 2, try); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}
