package campaign

import (
	"fmt"
	"os"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/report"
)

// knownKinds is the set of lines in a file of known findings. A line names a kind,
// as in "wrong status: says optimal, is infeasible [hilbert]". Without the
// family it stands for all families. A kind, unlike a shrunk model, is the
// same for every seed.
type knownKinds map[string]bool

// readKnown reads the file at path, if that is not empty. It refuses the list
// of the campaign that will be saved in out, which would learn each new finding.
func readKnown(path string, out Folder) (knownKinds, error) {
	if path == "" {
		return nil, nil
	}
	given, givenErr := os.Stat(path)
	own, ownErr := os.Stat(out.Join(listFile))
	if out != "" && givenErr == nil && ownErr == nil && os.SameFile(given, own) {
		return nil, fmt.Errorf("this campaign rewrites %s; copy it elsewhere to use it for known findings", path)
	}
	text, err := files.ReadTextFile(path, nil)
	if err != nil {
		return nil, err
	}
	return parseKnown(text, files.Name(path))
}

func parseKnown(text, name string) (knownKinds, error) {
	known := knownKinds{}
	for k, line := range strings.Split(text, "\n") {
		line = squeeze(line)
		if line == "" || line[0] == '#' {
			continue
		}
		class, cause, _ := strings.Cut(line, ": ")
		if !Class(class).IsFinding() || cause == "" {
			err := fmt.Errorf(`expected "class: cause" as in a campaign's %s, found %s`, listFile, files.Quote(line))
			return nil, &files.Error{File: name, Line: k + 1, Err: err}
		}
		known[line] = true
	}
	return known, nil
}

// squeeze makes the number of blanks irrelevant.
func squeeze(line string) string { return strings.Join(strings.Fields(line), " ") }

func (k knownKinds) has(kind Kind) bool {
	return k[kind.line()] || k[Kind{Symptom: kind.Symptom}.line()]
}

func (k Kind) line() string {
	line := squeeze(report.Printable(k.Title()))
	if k.Family != "" {
		line += " [" + k.Family + "]"
	}
	return line
}

// list returns the state's findings as a file of known findings.
func (s *State) list() string {
	var text strings.Builder
	text.WriteString("# The kinds of failure that uso-exact fuzz found. --known reads this format.\n")
	for _, g := range s.Groups {
		if g.Class.IsFinding() {
			text.WriteString(g.line() + "\n")
		}
	}
	return text.String()
}
