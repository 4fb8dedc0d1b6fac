package stage

import (
	"slices"
	"unicode"

	"github.com/hajimehoshi/ebiten/v2"
	"github.com/hajimehoshi/ebiten/v2/inpututil"
)

// An ebiten.Key is a place on a US keyboard, which suits only the keys that no layout moves.
func struck(keys ...ebiten.Key) bool { return slices.ContainsFunc(keys, inpututil.IsKeyJustPressed) }
func held(keys ...ebiten.Key) bool   { return slices.ContainsFunc(keys, ebiten.IsKeyPressed) }

// keyboard reads letters and signs as the layout in use has them.
type keyboard struct {
	keys        []ebiten.Key
	down, fresh []rune // the letters that are held, and those of them struck in this frame
	characters  []rune
}

func (k *keyboard) read() {
	k.characters = ebiten.AppendInputChars(k.characters[:0])
	k.keys = inpututil.AppendPressedKeys(k.keys[:0])
	k.down = appendLetters(k.down[:0], k.keys)
	k.keys = inpututil.AppendJustPressedKeys(k.keys[:0])
	k.fresh = appendLetters(k.fresh[:0], k.keys)
}

func (k *keyboard) struck(letter rune) bool { return slices.Contains(k.fresh, letter) }
func (k *keyboard) held(letter rune) bool   { return slices.Contains(k.down, letter) }

// typed is for signs, which take Shift on some layouts.
func (k *keyboard) typed(sign rune) bool { return slices.Contains(k.characters, sign) }

func appendLetters(letters []rune, keys []ebiten.Key) []rune {
	for _, key := range keys {
		letters = append(letters, letterOf(key, ebiten.KeyName(key)))
	}
	return letters
}

// letterOf takes the layout's name for a key. Keyboards for other scripts also bear the US letters.
func letterOf(key ebiten.Key, name string) rune {
	switch {
	case len(name) == 1:
		return unicode.ToLower(rune(name[0]))
	case key >= ebiten.KeyA && key <= ebiten.KeyZ:
		return 'a' + rune(key-ebiten.KeyA)
	}
	return 0
}
