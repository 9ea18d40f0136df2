package solution

import (
	"cmp"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"
)

// readCPLEX reads CPLEX's XML. Of a pool of solutions it takes the first, the incumbent.
func readCPLEX(r *reader) {
	r.style = style{
		format: "CPLEX", digits: doubleDigits, rangePrefixes: []string{"Rg"},
		columnNames: []numbering{{prefix: "x", first: 1}}, rowNames: []numbering{{prefix: "c", first: 1}},
	}
	decoder := xml.NewDecoder(strings.NewReader(r.text))
	// The text is UTF-8 by now, whatever it declares.
	decoder.CharsetReader = func(_ string, text io.Reader) (io.Reader, error) { return text, nil }
	level := ""
	for {
		token, err := decoder.Token()
		r.Line, _ = decoder.InputPos()
		if errors.Is(err, io.EOF) {
			r.Fail("the XML has no CPLEXSolution element")
		}
		r.Check(err)
		if element, ok := token.(xml.StartElement); ok {
			attributes := map[string]string{}
			for _, a := range element.Attr {
				attributes[a.Name.Local] = a.Value
			}
			level = cmp.Or(attributes["writeLevel"], level)
			r.readCPLEXElement(element.Name.Local, attributes)
		}
		if element, ok := token.(xml.EndElement); ok && element.Name.Local == "CPLEXSolution" {
			r.refuseMIPStart(level)
			return
		}
	}
}

func (r *reader) readCPLEXElement(element string, attributes map[string]string) {
	take := func(v *list, key string) {
		if number, ok := attributes[key]; ok || v == r.x {
			v.set(v.cplexName(attributes), number)
		} else {
			v.find(v.cplexName(attributes))
		}
	}
	switch element {
	case "header":
		if status, ok := attributes["solutionStatusString"]; ok {
			r.status = rayStatusOf(status)
		}
		if objective, ok := attributes["objectiveValue"]; ok {
			r.setObjective(objective)
		}
	case "variables":
		r.x.open()
	case "variable":
		take(r.x, "value")
		take(r.reducedCosts, "reducedCost")
	case "constraint":
		take(r.duals, "dual")
		take(r.slacks, "slack")
	}
}

// cplexName falls back on the index, for models that CPLEX got without names.
func (n *names) cplexName(attributes map[string]string) string {
	if name, ok := attributes["name"]; ok {
		return name
	}
	if k, err := strconv.Atoi(attributes["index"]); err == nil && k >= 0 && k < len(n.own) {
		return n.own[k]
	}
	return "index " + attributes["index"]
}

// refuseMIPStart refuses a point from which the write level has left out the continuous columns.
func (r *reader) refuseMIPStart(level string) {
	const discrete, nonzeroDiscrete = "2", "4"
	if !isOneOf(level, discrete, nonzeroDiscrete) || !r.x.isGiven() {
		return
	}
	isKnown := slices.Clone(r.x.listed)
	for _, j := range r.document.Integers {
		isKnown[j] = true
	}
	r.Line = 0
	if slices.Contains(isKnown, false) {
		r.Fail("CPLEX's write level %s leaves out the values of the continuous columns; "+
			`write the solution again after "set output writelevel 1"`, level)
	}
}
