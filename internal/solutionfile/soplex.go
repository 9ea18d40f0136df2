package solutionfile

import (
	"errors"
	"strings"
)

const soplexStatus = "SoPlex status"

// soplexMarks returns the beginnings of lines that only SoPlex writes.
func soplexMarks() []string {
	return []string{
		soplexStatus, "Primal solution (name", "Primal ray (name",
		"Dual solution (name", "Dual multipliers (name", "Dual ray (name",
		"No primal information available", "No primal (rational) solution available",
		"No dual information available", "No dual (rational) solution available",
	}
}

// soplexReader reads the lists of soplex -x -y or -X -Y, in its log or in files
// of their own. They leave out zeros and end in a line that says so. Only the
// log has the status.
type soplexReader struct {
	*reader
	section section // nil outside a list
}

func readSoPlex(r *reader) error {
	r.begin(style{
		format: "SoPlex", precision: precision{digits: 9, floor: tenTo(-9)},
		rows: []numbering{{prefix: "C", first: 1}},
	})
	r.mayLackPoint = true
	s := soplexReader{reader: r}
	if err := r.eachLine(s.readLine); err != nil {
		return err
	}
	if s.section != nil {
		return errors.New(`a list does not end in "All other ..."; is the file cut short?`)
	}
	if err := s.readResult(r.options.Log); err != nil {
		return err
	}
	if err := s.readResult(r.text); err != nil {
		return err
	}
	if r.status == Optimal && r.lacksValues() {
		return errors.New("SoPlex says optimal, but lists no point; run it with -x or -X")
	}
	return nil
}

func (s *soplexReader) readLine(line string) error {
	if strings.HasPrefix(line, "All other ") {
		s.section = nil
		return nil
	}
	if s.section != nil {
		return s.section.read(line)
	}
	var list *vector
	switch line {
	case "Primal solution (name, value):":
		list = s.x
	case "Dual solution (name, value):", "Dual multipliers (name, value):":
		list = s.duals
	case "Primal ray (name, value):":
		list = s.ray
	case "Dual ray (name, value):":
		list = s.farkas
	case "Reduced costs (name, value):":
		list = s.reducedCosts
	}
	if list != nil {
		list.restart() // -x and -X together print it twice, the exact one last
		list.omitsZeros, s.section = true, list.set
	}
	return nil
}

// readResult takes the status and the objective from a log, if it has them.
func (s *soplexReader) readResult(log string) error {
	_, status, found := strings.Cut(lastLine(log, soplexStatus), ":")
	if !found {
		return nil
	}
	s.status = statusOf(status)
	_, objective, found := strings.Cut(lastLine(log, "Objective value"), ":")
	if !found || s.status != Optimal {
		return nil
	}
	return s.setObjective(objective)
}
