package solutionfile

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// readCPLEX reads CPLEX's XML. Of a pool of solutions it takes the first, the incumbent.
func readCPLEX(r *reader) error {
	r.begin(style{
		format: "CPLEX", precision: precision{digits: doubleDigits},
		columns: []numbering{{prefix: "x", first: 1}}, rows: []numbering{{prefix: "c", first: 1}},
		rangeColumns: []string{"Rg"},
	})
	decoder := xml.NewDecoder(strings.NewReader(r.text))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	level := ""
	for {
		token, err := decoder.Token()
		r.line, _ = decoder.InputPos()
		if errors.Is(err, io.EOF) {
			return errors.New("the XML has no CPLEXSolution element")
		}
		if err != nil {
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			attributes := attributesOf(element)
			level = cmp.Or(attributes["writeLevel"], level)
			if err := r.readCPLEXElement(element.Name.Local, attributes); err != nil {
				return err
			}
		case xml.EndElement:
			if element.Name.Local == "CPLEXSolution" {
				return r.refuseMIPStart(level)
			}
		}
	}
}

// refuseMIPStart refuses a point from which the write level has left out the continuous columns.
func (r *reader) refuseMIPStart(level string) error {
	const discrete, nonzeroDiscrete = "2", "4"
	if level != discrete && level != nonzeroDiscrete || !r.x.isGiven() {
		return nil
	}
	isKnown := slices.Clone(r.x.listed)
	for _, j := range r.options.Integers {
		isKnown[j] = true
	}
	if !slices.Contains(isKnown, false) {
		return nil
	}
	r.line = 0
	return fmt.Errorf("CPLEX's write level %s leaves out the values of the continuous columns; "+
		`write the solution again after "set output writelevel 1"`, level)
}

func attributesOf(element xml.StartElement) map[string]string {
	attributes := make(map[string]string, len(element.Attr))
	for _, a := range element.Attr {
		attributes[a.Name.Local] = a.Value
	}
	return attributes
}

func (r *reader) readCPLEXElement(element string, attributes map[string]string) error {
	take := func(v *vector, key string) error {
		name := v.names.cplexName(attributes)
		if number, ok := attributes[key]; ok || v == r.x {
			return v.set(name, number)
		}
		return v.names.know(name, "")
	}
	switch element {
	case "header":
		if status, ok := attributes["solutionStatusString"]; ok {
			r.status = statusOf(status)
		}
		if r.status == Unbounded { // there is a ray, which says nothing of feasibility
			r.status = DualInfeasible
		}
		if objective, ok := attributes["objectiveValue"]; ok {
			return r.setObjective(objective)
		}
	case "variables":
		r.x.open()
	case "variable":
		return cmp.Or(take(r.x, "value"), take(r.reducedCosts, "reducedCost"))
	case "constraint":
		return cmp.Or(take(r.duals, "dual"), take(r.slacks, "slack"))
	}
	return nil
}

// cplexName falls back on the index, for models that CPLEX got without names.
func (n *names) cplexName(attributes map[string]string) string {
	if name, ok := attributes["name"]; ok {
		return name
	}
	k, err := strconv.Atoi(attributes["index"])
	if err == nil && k >= 0 && k < len(n.own) {
		return n.own[k]
	}
	return "index " + attributes["index"]
}
