package report

import (
	"archive/zip"
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"headstart/assets"
	"headstart/experiment/store"
	"headstart/internal/atomicfile"
)

// File is a finished document. Its name holds numbers and dates, never a nickname.
type File struct {
	Name    string
	Content []byte
}

// Save writes the file into a folder, which it makes if need be, and returns its path.
func (f File) Save(dir string) (string, error) {
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return "", fmt.Errorf("cannot make the folder for %s: %w; choose another", f.Name, err)
	}
	path := filepath.Join(dir, f.Name)
	return path, atomicfile.Write(path, f.Content)
}

// CardFiles gives a visit's card as PNG and as PDF, in that order.
func CardFiles(visit Visit) ([]File, error) {
	card := NewCard(withinConsent(visit))
	picture, err := card.png()
	if err != nil {
		return nil, err
	}
	document, err := card.pdf(picture)
	return []File{{visit.ID.String() + "_card.png", picture}, {visit.ID.String() + "_card.pdf", document}}, err
}

// VisitFile gives a visit's report as HTML.
func VisitFile(language assets.Language, visit Visit) (File, error) {
	page, err := visitPage(language, withinConsent(visit)).HTML()
	return File{visit.ID.String() + "_report.html", page}, err
}

// VisitFiles gives a visit's report and cards.
func VisitFiles(language assets.Language, visit Visit) ([]File, error) {
	page, err := VisitFile(language, visit)
	if err != nil {
		return nil, err
	}
	cards, err := CardFiles(visit)
	return append([]File{page}, cards...), err
}

// DayFiles gives a day's report as HTML and its table as CSV, in that order.
func DayFiles(language assets.Language, day Day) ([]File, error) {
	day.Visits = slices.Clone(day.Visits)
	for i, record := range day.Visits {
		day.Visits[i] = withinConsent(Visit{Record: record}).Record
	}
	page, err := day.page(language).HTML()
	return []File{{day.Date + "_report.html", page}, {day.Date + "_visits.csv", day.csv()}}, err
}

// withinConsent keeps all but a declining visitor's scores out of any file, whatever the screen or an old record has.
func withinConsent(visit Visit) Visit {
	if visit.Consent.Stored {
		return visit
	}
	return Visit{Record: visit.WithoutEEG()}
}

// Archive gives a visit as a ZIP file to hand to a colleague: a data folder of its own, without the nickname.
func Archive(data *store.Store, id store.ID) (File, error) {
	record, err := data.Load(id)
	if err != nil {
		return File{}, err
	}
	paths, err := data.Files(id)
	if err != nil {
		return File{}, err
	}
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, path := range paths {
		name, path := id.String()+"/"+filepath.ToSlash(path), filepath.Join(data.Dir(), path)
		content, err := os.ReadFile(path)
		if path == data.RecordPath(id) && !record.Consent.Stored {
			content, err = record.JSON() // an old record holds more than was promised
		}
		if err == nil {
			err = addToArchive(archive, path, name, content)
		}
		if err != nil {
			return File{}, fmt.Errorf("cannot export %s: %w", id, err)
		}
	}
	err = archive.Close()
	return File{id.String() + ".zip", out.Bytes()}, err
}

func addToArchive(archive *zip.Writer, path, name string, content []byte) error {
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: name, Method: zip.Deflate, Modified: info.ModTime()})
	if err == nil {
		_, err = entry.Write(content)
	}
	return err
}
