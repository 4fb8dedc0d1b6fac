package recording

import (
	"bytes"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

const (
	knownFormats = "Headstart reads EDF, BDF, GDF, BrainVision, XDF, saved FieldTrip buffers and text tables"
	throughMNE   = "open it in MNE-Python, and write it as BrainVision or EDF with raw.export"
	asCSV        = "save it as CSV, with a column for each channel"
)

// foreignFormat is one that people are likely to bring, and that we do not read.
type foreignFormat struct {
	name, remedy string
	starts       []string // its first bytes
	extensions   []string // which count only for a file that nothing else explains
}

var foreignFormats = []foreignFormat{
	{"compressed", "unpack it first", []string{"\x1f\x8b", "BZh9", "\xfd7zXZ", "7z\xbc\xaf", "Rar!", "\x28\xb5\x2f\xfd"}, []string{".tar"}},
	{"a zip archive or a spreadsheet", "unpack it, or save the sheet as CSV", []string{"PK\x03\x04"}, nil},
	{"a spreadsheet or another Office file", "save the sheet as CSV", []string{"\xd0\xcf\x11\xe0"}, nil},
	{"a MATLAB or EEGLAB file", "export it as BrainVision or EDF", []string{"MATLAB 5.0 MAT", "MATLAB 7.3 MAT"}, []string{".set", ".fdt", ".mat"}},
	{"a FIF file", throughMNE, []string{"\x00\x00\x00\x64\x00\x00\x00\x1f"}, []string{".fif"}},
	{"a BCI2000 file", "write it as BrainVision with BCI2000Export, or as GDF with BioSig's save2gdf", []string{"BCI2000V=", "HeaderLen="}, nil},
	{"an OpenViBE file", "write it as CSV or EDF with OpenViBE's openvibe-convert", nil, []string{".ov"}},
	{"a Neuroscan or ANT Neuro file", throughMNE, []string{"Version 3.0\x00"}, []string{".cnt"}},
	{"a Curry file", throughMNE, nil, []string{".cdt", ".dap"}},
	{"an EGI file", throughMNE, nil, []string{".mff", ".egi"}},
	{"a Nihon Kohden file", throughMNE, []string{"EEG-1100", "EEG-1200", "EEG-2100", "QI-403A"}, nil},
	{"a Micromed file", "export it as EDF from Micromed's program", []string{"* MICROMED"}, []string{".trc"}},
	{"a TMSi Poly5 file", "convert it to EDF with TMSi's Python interface", []string{"POLY SAMPLE FILE"}, []string{".poly5"}},
	{"a Neuroelectrics NEDF file", "open the .easy or .edf file that NIC writes beside it", nil, []string{".nedf"}},
	{"a Wearable Sensing file", "export it as CSV or EDF from DSI-Streamer", nil, []string{".dsi"}},
	{"a Muse file", "convert it to CSV with MusePlayer, or record as CSV", nil, []string{".muse"}},
	{"an HDF5 file, as g.tec's recorder and NWB write", asCSV, []string{"\x89HDF"}, nil},
	{"a NumPy array", asCSV + ", as with numpy.savetxt", []string{"\x93NUMPY"}, nil},
	{"a Parquet, Feather or pickle file", asCSV + ", as with pandas' to_csv", []string{"PAR1\x15", "ARROW1"}, []string{".pkl", ".pickle"}},
	{"a JSON file", "open the recording that it describes, or " + asCSV, nil, []string{".json"}},
}

func foreign(matches func(foreignFormat) bool) error {
	at := slices.IndexFunc(foreignFormats, matches)
	if at < 0 {
		return nil
	}
	return fmt.Errorf("it is %s; %s", foreignFormats[at].name, foreignFormats[at].remedy)
}

// foreignByContent names the format of a file with these first bytes, or is nil.
func foreignByContent(head []byte) error {
	return foreign(func(format foreignFormat) bool {
		return slices.ContainsFunc(format.starts, func(start string) bool { return bytes.HasPrefix(head, []byte(start)) })
	})
}

// foreignByName names the format of a file with this extension, or is nil.
func foreignByName(path string) error {
	extension := strings.ToLower(filepath.Ext(path))
	return foreign(func(format foreignFormat) bool { return slices.Contains(format.extensions, extension) })
}

func unknownFormat(path string) error {
	if err := foreignByName(path); err != nil {
		return err
	}
	if isBrainVisionPart(path) {
		return errors.New("it seems part of a BrainVision recording, but no .vhdr of the same name is beside it; open the .vhdr file")
	}
	return errors.New("its format is unknown; " + knownFormats)
}
