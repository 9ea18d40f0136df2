package certify_test

import (
	"strings"
	"testing"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/model/modelfile"
	"github.com/uso-exact/uso/rational"
)

func TestTheBoundOfDuals(t *testing.T) {
	const (
		rows    = "\nSubject To\n a: x + y >= 2\n b: x - y <= 1\nBounds\n 1 <= y <= 4\nEnd"
		least   = "Minimize\n 3 x + y + 10" + rows
		most    = "Maximize\n x + y" + rows
		curved  = "Minimize\n [ 2 x ^ 2 + 2 x * y + 2 y ^ 2 ] / 2" + rows
		concave = "Minimize\n [ - x ^ 2 ] / 2" + rows
	)
	numbers := func(text string) (list []rational.Number) {
		for word := range strings.FieldsSeq(text) {
			list = append(list, rational.MustParse(word))
		}
		return list
	}
	for _, c := range [][4]string{
		{least, "1 0", "", "12"}, {least, "0 0", "", "11"}, {least, "2 0", "", "10"}, {least, "0 -1", "", "9"},
		{least, "4 0", "", "reduced cost -1"}, {least, "-1 0", "", "dual -1"}, {least, "0 1", "", "dual 1"},
		{least, "1", "", "1 duals for 2 rows"}, {least, "1 0 0", "", "3 duals"}, {least, "1 0", "1", "1 values"}, {least, "1 0", "1 1 1", "3 values"},
		{most, "0 1", "", "9"}, {most, "0 0", "", "reduced cost 1"}, {most, "1 0", "", "dual 1"},
		{curved, "0 0", "", "0"}, {curved, "3 0", "1 1", "3"}, {curved, "0 0", "0 1", "1"}, {concave, "0 0", "", "convex"},
	} {
		m, err := modelfile.Read(strings.NewReader(c[0]), "test.lp", modelfile.Options{})
		if err != nil {
			t.Fatal(err)
		}
		bound, err := certify.Bound(t.Context(), m, numbers(c[1]), numbers(c[2]))
		if err == nil && bound.String() != c[3] || err != nil && (len(c[3]) < 3 || !strings.Contains(err.Error(), c[3])) {
			t.Errorf("%q: got %s, %v", c, bound, err)
		}
	}
}
