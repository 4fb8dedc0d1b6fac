package assets

import (
	"path/filepath"
	"testing"

	"git.sr.ht/~sbinet/gg"
	"github.com/BurntSushi/toml"
)

func TestPackageMetadataMatchesTheProgram(t *testing.T) {
	var metadata struct {
		Details struct{ ID, Version, Icon string }
	}
	if _, err := toml.DecodeFile("../FyneApp.toml", &metadata); err != nil {
		t.Fatal(err)
	}
	if got := metadata.Details; got.ID != AppID || got.Version != Version {
		t.Errorf("FyneApp.toml says %s %s, the program %s %s", got.ID, got.Version, AppID, Version)
	}
	saved, err := gg.LoadPNG(filepath.Join("..", metadata.Details.Icon))
	if err != nil {
		t.Fatal(err)
	}
	size := saved.Bounds().Dx()
	drawn := Icon(size)
	for i := range size * size {
		want, _, _, _ := drawn.At(i%size, i/size).RGBA()
		got, _, _, _ := saved.At(i%size, i/size).RGBA()
		// Edges round differently from one processor to another.
		if max(got, want)-min(got, want) > 0x1000 {
			t.Fatalf("the saved icon differs at pixel %d; run go generate ./assets", i)
		}
	}
}
