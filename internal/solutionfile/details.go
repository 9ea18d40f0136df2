package solutionfile

import "github.com/uso-exact/uso/certify"

// A Detail is a number that follows from the point and the duals, as the file states it.
type Detail struct {
	certify.Place
	Kind string // as package solution spells it
	Value
}

// derived holds the vectors whose entries become details.
type derived struct {
	activities, slacks             *vector // of the rows
	residuals                      *vector // SciPy states the slacks twice
	someDuals                      *vector // of a file that lists only some rows
	reducedCosts                   *vector
	lowerMarginals, upperMarginals *vector // SciPy's two parts of the reduced costs
	lowerSlacks, upperSlacks       *vector // of the columns
}

func (r *reader) newDerived() derived {
	return derived{
		activities: r.newVector(r.rows, "activity"), slacks: r.newVector(r.rows, "slack"),
		residuals:      r.newVector(r.rows, "slack"),
		someDuals:      r.newVector(r.rows, "dual"),
		reducedCosts:   r.newVector(r.columns, "reduced cost"),
		lowerMarginals: r.newVector(r.columns, "lower marginal"), upperMarginals: r.newVector(r.columns, "upper marginal"),
		lowerSlacks: r.newVector(r.columns, "slack"), upperSlacks: r.newVector(r.columns, "slack"),
	}
}

func (d derived) all() []*vector {
	return []*vector{
		d.activities, d.slacks, d.residuals, d.someDuals, d.reducedCosts,
		d.lowerMarginals, d.upperMarginals, d.lowerSlacks, d.upperSlacks,
	}
}

func (d derived) details() []Detail {
	var details []Detail
	for _, v := range d.all() {
		for k, value := range v.values {
			if v.listed[k] || v.omitsZeros {
				details = append(details, Detail{certify.Place{IsRow: v.names.kind == "row", Index: k}, v.entry, value})
			}
		}
	}
	return details
}

// joinMarginals adds up those of each fixed column. They may stand on either side, so only their sum is a claim.
func (r *reader) joinMarginals() {
	for j, column := range r.model.Columns {
		if !column.IsFixed() {
			continue
		}
		lower, hasLower := r.lowerMarginals.at(j)
		upper, hasUpper := r.upperMarginals.at(j)
		if hasLower && hasUpper {
			r.reducedCosts.open()
			r.reducedCosts.values[j] = Value{lower.Add(upper.Number), lower.Rounding.Add(upper.Rounding)}
			r.reducedCosts.listed[j] = true
			r.lowerMarginals.unlist(j)
			r.upperMarginals.unlist(j)
		}
	}
}
