package recording

import (
	"errors"
	"io"

	"headstart/drivers/internal/brainvision"
	"headstart/drivers/internal/edf"
	"headstart/drivers/internal/eegfile"
	"headstart/internal/textfile"
)

func mainFile(path string) string { return path }

func readAny(source *io.SectionReader, path string, _ Options, open eegfile.Opener) (*eegfile.File, error) {
	head := make([]byte, min(source.Size(), 512))
	if err := eegfile.ReadFull(source, head, 0); err != nil {
		return nil, err
	}
	if edf.Recognise(head) {
		return edf.Read(source)
	}
	lines := textfile.NewScanner(source, source.Size())
	lines.Scan()
	if header, _ := brainvision.Recognise(string(lines.Bytes())); header {
		return brainvision.Read(source, path, open)
	}
	return nil, errors.New("it is not an EDF, BDF or BrainVision recording")
}
