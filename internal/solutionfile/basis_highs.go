package solutionfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/uso-exact/uso"
	"github.com/uso-exact/uso/internal/files"
)

// HiGHS writes a code for each column and then each row: in version 1 all on one
// line, and in version 2 each after its name.

func isHiGHS(text string) bool {
	text = strings.TrimSpace(text)
	return strings.HasPrefix(text, "HiGHS_basis_file v") || strings.HasPrefix(text, "HiGHS v")
}

type basisHighsReader struct {
	*basisReader
	hasNames bool
	entries  []uso.BasisEntry // of the current list
	places   map[string]int
	met, due int // how many of its entries are read, and how many it has
	lists    int
}

// readLine takes the words of a line, and reports whether the model has its name.
func (h *basisHighsReader) readLine(words []string) (known bool, err error) {
	switch {
	case h.met < h.due && h.hasNames:
		return h.readEntry(strings.Join(words[:len(words)-1], " "), words[len(words)-1])
	case h.met < h.due:
		for _, code := range words[:min(len(words), h.due-h.met)] {
			if known, err = h.readEntry("", code); err != nil {
				break
			}
		}
		return known, err
	case words[0] == "HiGHS", words[0] == "HiGHS_basis_file":
		h.hasNames = words[len(words)-1] != "v1"
		return true, nil
	case words[0] == "Valid":
		return true, nil
	case words[0] == "None":
		return false, errors.New("HiGHS had no basis to write")
	case len(words) == 3 && words[1] == "Columns":
		h.entries, h.places = h.basis.Columns, h.columns
	case len(words) == 3 && words[1] == "Rows":
		h.entries, h.places = h.basis.Rows, h.rows
	default:
		return false, fmt.Errorf("unexpected line %s", files.Quote(strings.Join(words, " ")))
	}
	h.met, h.lists = 0, h.lists+1
	if h.due, err = strconv.Atoi(words[2]); err != nil {
		return false, fmt.Errorf("%s is not a count", files.Quote(words[2]))
	}
	return true, nil
}

// readEntry goes by the position if the name is not the model's and the count is, since HiGHS invents names.
func (h *basisHighsReader) readEntry(name, code string) (known bool, err error) {
	states := map[string]uso.State{"0": uso.AtLower, "1": uso.Basic, "2": uso.AtUpper, "3": uso.AtLower, "4": uso.AtLower}
	state, ok := states[code]
	if !ok {
		return false, fmt.Errorf("expected a status from 0 to 4, not %s", files.Quote(code))
	}
	k, known := h.places[spelling(name)]
	if !known {
		k, known = h.met, h.due == len(h.entries)
	}
	if h.met++; known {
		h.entries[k].State = state
	}
	return known, nil
}

func (h *basisHighsReader) isComplete() bool { return h.lists == 2 && h.met >= h.due }
