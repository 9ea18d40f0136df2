package report

import (
	"testing"
)

func TestTextStaysTextInASpreadsheet(t *testing.T) {
	for text, want := range map[string]string{
		"": "", "a-b": "a-b", "=1+1": "'=1+1", "@a": "'@a", "\t-1": `'\t-1`, "a\x1b[0m": `a\x1b[0m`, "a\u200cb": "a\u200cb",
	} {
		if got := SpreadsheetText(text); got != want {
			t.Errorf("%q becomes %q, want %q", text, got, want)
		}
	}
}
