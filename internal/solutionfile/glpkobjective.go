package solutionfile

import (
	"errors"
	"math"
	"slices"
)

// placeWaitingRows takes that row for the objective which lets most of the others agree with the point.
func (g *glpkReader) placeWaitingRows() error {
	if !g.hasObjectiveRow {
		return nil
	}
	if len(g.waiting) != len(g.model.Rows)+1 || g.objective == nil {
		return errors.New("the objective or some of the rows are missing; is the file cut short?")
	}
	sums := g.rowSums()
	misses := func(row glpkRow, sum Value) int {
		const share = 1e-4 // well above the rounding of a report's six digits
		stated, _ := g.style.parse(row.activity)
		if stated.Sub(sum.Number).Abs().Float64() <= share*max(1, sum.Abs().Float64())+sum.Rounding.Float64() {
			return 0
		}
		return 1
	}
	var objective Value // glpsol lists it without its constant, and HiGHS as the heading has it
	for j, column := range g.model.Columns {
		objective = objective.plusTimes(column.Cost, g.x.values[j])
	}
	best, fewest, others := 0, math.MaxInt, 0
	for i, sum := range sums {
		others += misses(g.waiting[i+1], sum)
	}
	for k, row := range g.waiting {
		dual, _ := g.style.parse(row.dual)
		if count := others + min(misses(row, objective), misses(row, *g.objective)) + dual.Abs().Sign(); count < fewest {
			best, fewest = k, count
		}
		if k < len(sums) {
			others += misses(row, sums[k]) - misses(g.waiting[k+1], sums[k])
		}
	}
	if fewest > 1 && g.status == Optimal && g.style.format == "GLPK" {
		g.warn("the rows do not agree with the point: this file has no names, and MathProg may order " +
			"the columns otherwise than the model's file; glpsol -o writes names")
	}
	for i, row := range slices.Delete(g.waiting, best, best+1) {
		g.line = row.line
		if err := g.setRowAt(i, row); err != nil {
			return err
		}
	}
	return nil
}
