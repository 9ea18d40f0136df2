package report_test

import (
	"encoding/xml"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/birkhoff"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/ops"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/rational"
)

func TestSVGIsWellFormedAtEverySize(t *testing.T) {
	for _, n := range []int{1, 4, 40, 60} {
		input := &files.Matrix{ColumnLabels: slices.Repeat([]string{"</g>&\x00"}, n)}
		for i := range n {
			input.Rows = append(input.Rows, slices.Repeat([]rational.Number{rational.MustParse("-1e400").Mul(rational.Int(int64(i)))}, n))
		}
		p, err := birkhoff.Find(t.Context(), input.Rows)
		if err != nil {
			t.Fatal(err)
		}
		var text strings.Builder
		if err := (&report.Projection{Projection: &ops.Projection{Nearest: p, Input: input}}).WriteSVG(&text); err != nil {
			t.Fatal(err)
		}
		var picture struct {
			Maps []struct {
				Cells  []string   `xml:"rect>title"`
				Images []struct{} `xml:"image"`
			} `xml:"g"`
		}
		if err := xml.Unmarshal([]byte(text.String()), &picture); err != nil || len(picture.Maps) != 2 || strings.Contains(text.String(), "NaN") {
			t.Fatalf("n = %d: %v in %.2000s", n, err, &text)
		}
		for _, m := range picture.Maps {
			if len(m.Cells) != n*n && len(m.Images) != 1 {
				t.Errorf("n = %d: a map has %d cells and %d images", n, len(m.Cells), len(m.Images))
			}
		}
	}
}
