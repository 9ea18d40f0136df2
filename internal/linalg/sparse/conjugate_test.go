package sparse

import (
	"math"
	"slices"
	"testing"
)

// twoByTwo multiplies by [2 beside; beside 3].
func twoByTwo(beside float64) func(image, x []float64) {
	return func(image, x []float64) { image[0], image[1] = 2*x[0]+beside*x[1], beside*x[0]+3*x[1] }
}

func TestConjugateGradientsTakeOneStepForEachUnknown(t *testing.T) {
	c := NewConjugateGradients(twoByTwo(1), []float64{2, 3}, []float64{0, -5})
	c.Step()
	c.Step()
	if math.Hypot(c.X[0]-1, c.X[1]+2) > 1e-14 || math.Hypot(c.Residual[0], c.Residual[1]) > 1e-14 {
		t.Errorf("got %v with the residual %v, want (1, -2)", c.X, c.Residual)
	}
}

func TestConjugateGradientsStayPutAtNegativeCurvature(t *testing.T) {
	c := NewConjugateGradients(twoByTwo(-4), []float64{2, 3}, []float64{2, 3})
	if curvature := c.Step(); curvature != -3 || !slices.Equal(c.X, []float64{0, 0}) {
		t.Errorf("the curvature along %v is %v, and x is %v", c.Direction, curvature, c.X)
	}
}
