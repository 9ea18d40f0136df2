package solutionfile

import (
	"cmp"
	"errors"
	"strconv"
	"strings"
)

// highsReader reads HiGHS's default solution file and its sparse variant.
type highsReader struct {
	*reader
	part    string // "status", "primal", "dual" or "basis"
	section section
	left    int  // lines that the current list still owes
	sparse  bool // the columns are lines "name value index", zeros left out
}

func highsStyle(format string, p precision) style {
	return style{
		format: format, precision: p, splitsColumns: true,
		columns: []numbering{{prefix: "c"}, {prefix: "C"}},
		rows:    []numbering{{prefix: "HiGHS_R"}, {prefix: "r"}, {prefix: "R"}},
	}
}

func readHiGHS(r *reader) error {
	r.begin(highsStyle("HiGHS", precision{digits: doubleDigits, floor: tenTo(-12)}))
	h := highsReader{reader: r}
	err := r.eachLine(h.readLine)
	switch {
	case err != nil:
		return err
	case h.left > 0:
		return errors.New("a list is shorter than its heading says; is the file cut short?")
	case r.x.isGiven() && !h.sparse:
		return r.x.complete()
	}
	return nil
}

func (h *highsReader) readLine(line string) error {
	switch {
	case h.left > 0:
		h.left--
		withoutIndex, _, ok := cutFields(line, 1)
		if ok && h.sparse && h.part == "primal" {
			line = withoutIndex
		}
		return h.section.read(line)
	case h.part == "basis":
	case line == "Model status":
		h.part = "status"
	case line == "# Primal solution values":
		h.part = "primal"
	case line == "# Dual solution values":
		h.part = "dual"
	case line == "# Basis", line == "# Ranging":
		h.part = "basis"
	case h.part == "status":
		h.status, h.part = statusOf(line), ""
	case line == "None", line == "Feasible", line == "Infeasible", hasPrefix(line, "Objective_bound ", "MIP_rel_gap "):
	case strings.HasPrefix(line, "Objective "):
		return h.setObjective(line[len("Objective "):])
	default:
		return h.readHeading(line)
	}
	return nil
}

// readHeading reads "# Columns N" or "# Rows N". A negative N marks a sparse list.
func (h *highsReader) readHeading(line string) error {
	title, fields, ok := cutFields(line, 1)
	if !ok {
		return unexpected(line)
	}
	count, err := strconv.ParseInt(fields[0], 10, 32)
	if err != nil {
		return unexpected(line)
	}
	h.left = int(max(count, -count))
	switch h.part + " " + title {
	case "primal # Columns":
		h.x.open()
		h.section, h.sparse = h.x.set, strings.HasPrefix(fields[0], "-") || count == 0
	case "primal # Rows":
		h.section = h.activities.set
	case "dual # Columns":
		h.section = h.reducedCosts.set
	case "dual # Rows":
		h.section = h.duals.set
	default:
		return unexpected(line)
	}
	return nil
}

// readHiGHSTable reads the style that HiGHS calls pretty.
func readHiGHSTable(r *reader) error {
	r.begin(highsStyle("HiGHS table", precision{digits: 6}))
	var heading string
	var inRows, hasEnded bool
	err := r.eachLine(func(line string) error {
		key, value, _ := strings.Cut(line, ":")
		switch {
		case hasEnded, line == "# Ranging":
			hasEnded = true
		case line == "Columns", line == "Rows":
			inRows = line == "Rows"
		case strings.HasPrefix(line, "Index "):
			heading = line
		case key == "Model status":
			r.status = statusOf(value)
		case key == "Objective value":
			return r.setObjective(value)
		default:
			return r.readHiGHSTableLine(line, inRows, strings.Contains(heading, "Type"))
		}
		return nil
	})
	if err != nil || !r.x.isGiven() {
		return err
	}
	return r.x.complete()
}

// readHiGHSTableLine reads "index [status] lower upper [primal [dual]] [type] name".
func (r *reader) readHiGHSTableLine(line string, isRow, hasType bool) error {
	fields := strings.Fields(line)
	if len(fields) < 4 {
		return unexpected(line)
	}
	name, values := fields[len(fields)-1], fields[1:len(fields)-1]
	if hasType {
		values = values[:len(values)-1]
	}
	if !isNumber(values[0]) {
		values = values[1:]
	}
	value, multiplier := r.x, r.reducedCosts
	if isRow {
		value, multiplier = r.activities, r.duals
	}
	switch len(values) {
	case 0, 1, 2:
		return value.names.know(name, "")
	case 3:
		return value.set(name, values[2])
	case 4:
		return cmp.Or(value.set(name, values[2]), multiplier.set(name, values[3]))
	}
	return unexpected(line)
}
