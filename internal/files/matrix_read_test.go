package files_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/files"
)

const (
	plain    = "[[1/2 -3] [5/4 2]] [] []"
	labelled = "[[1/2 -3] [5/4 2]] [p q] [a b]"
	general  = "%%MatrixMarket matrix coordinate real general\n"
)

// goodFiles maps a text to its rows, row labels and column labels.
func goodFiles() map[string]string {
	return map[string]string{
		"0.5,-3\n1.25,2\n":             plain,
		"0.5 , -3\n\n1.25, 2,,\n,,,\n": plain,
		"0.5\t-3\n1.25\t2":             plain,
		"  0.5   -3 \n1.25 2":          plain,
		"# a b\n5.000000000000000000e-01 -3.0e+00\n1.25e+00 2.0e+00\n": plain,
		"0,5;-3\n1,25;2":                          plain,
		"0,5\t-3\n1,25\t2":                        plain,
		"0,5 -3\n1,25 2":                          plain,
		"0.5;-3\n1.25;2":                          plain,
		"\"0,5\",-3\n\"1,25\",2":                  plain,
		"sep=;\n1/2;−3\n1 1/4;200%":               plain,
		"1/2,(3)\n1 1/4,2":                        plain,
		"[[ 0.5  -3.  ]\n [ 1.25  2.  ]]":         plain,
		"array([[.5, -3.],\n [1.25, 2.]])\n":      plain,
		"[[0.5, -3], [1.25, 2]]":                  plain,
		"Title,,\n\n,0.5,-3\n,1.25,2\nSource,,":   plain,
		"A long title here\n0.5 -3\n1.25 2":       plain,
		",a,b\np,0.5,-3\nq,1.25,2":                labelled,
		"Title\nfrom;a;b\np;0,5;-3\nq;1,25;2":     labelled,
		"\"a\" \"b\"\n\"p\" 0.5 -3\n\"q\" 1.25 2": labelled,
		"\ta\tb\np\t0.5\t-3\nq\t1.25\t2":          labelled,
		"a,b\n0.5,-3\n1.25,2":                     "[[1/2 -3] [5/4 2]] [] [a b]",
		"a b\n0.5 -3\n1.25 2":                     "[[1/2 -3] [5/4 2]] [] [a b]",
		"\"p; x\",0.5,-3\nq,1.25,2":               "[[1/2 -3] [5/4 2]] [p; x q] []",
		",0,1\n0,0.5,-3\n1,1.25,2":                "[[1/2 -3] [5/4 2]] [0 1] [0 1]",
		",a,b\n7,0.5,-3\n9,1.25,2":                "[[1/2 -3] [5/4 2]] [7 9] [a b]",
		",2020,2021\np,0.5,-3\nq,1.25,2":          "[[1/2 -3] [5/4 2]] [p q] [2020 2021]",
		"0,1,2\n1.0,0,0\n0,1,0\n0,0,1":            "[[1 0 0] [0 1 0] [0 0 1]] [] [0 1 2]",
		"0,1\n1,0":                                "[[0 1] [1 0]] [] []",
		"1,500;2\n3;4":                            "[[3/2 2] [3 4]] [] []",
		"1.500;0,5\n1 000,5;4":                    "[[1500 1/2] [2001/2 4]] [] []",
		"\"1,500\",0.5\n3,4":                      "[[1500 1/2] [3 4]] [] []",
		",a,b\np,1,1\nTotal cost,1,1":             "[[1 1] [1 1]] [p Total cost] [a b]",
		"7":                                       "[[7]] [] []",

		"%%MatrixMarket matrix array real general\n% note\n2 2\n0.5\n1.25\n-3\n2\n": plain,
		general + "2 2 4\n1 1 .5\n2 2 2\n1 2 -3\n2 1 1.25":                          plain,
		"%%matrixmarket matrix array integer symmetric\n2 2\n1\n2\n3":               "[[1 2] [2 3]] [] []",
		"%%MatrixMarket matrix array real skew-symmetric\n3 3\n1\n2\n3":             "[[0 -1 -2] [1 0 -3] [2 3 0]] [] []",
		"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1":            "[[0 1] [1 0]] [] []",
	}
}

func badFiles() map[string]string {
	return map[string]string{
		"":                    "m: there is no matrix",
		"a,b":                 "m:1: there are no numbers below the header",
		"1,2":                 "m:1: row 1, column 2: the matrix is not square: it has 1 rows and 2 columns",
		"1,2,3\n4,5,6":        "m:1: row 1, column 3: the matrix is not square",
		"a,b,c\n1,2,3\n4,5,6": "m:2: row 1, column 3: the matrix is not square",
		"0,1\n2,3\n4,5":       "m:3: row 3: the matrix is not square",
		"p,1,2\nq,3,4\nr,5,6": "m:3: row 3: the matrix is not square",
		"1,2,3\n\n4,5\n7,8,9": "m:3: row 2, column 3: the cell is missing",
		"1\n2,3":              "m:1: row 1, column 2: the cell is missing",
		"1 2\n3 4 5":          "m:2: row 2, column 3: one cell too many",
		"x,2,3\n4,5,6\n7,8,9": `m:1: row 1, column 1: "x" is not a number`,
		",2,3\n4,5,6\n7,8,9":  "m:1: row 1, column 1: the cell is empty",
		"1,x,3\n4,5,6\n7,8,9": `m:1: row 1, column 2: "x" is not a number`,
		"1,2\nx,4":            `m:2: row 2, column 1: "x" is not a number`,
		"nan nan\nnan 1":      `m:1: row 1, column 1: "nan" is not a number`,
		"1,2\n#N/A,4":         `m:2: row 2, column 1: "#N/A" is not a number`,
		"a,b\n1,2\n3,1/0":     `m:3: row 2, column 2: "1/0" is not a number`,
		"1,2\n3,1e999999999":  "m:2: row 2, column 2: \"1e999999999\": number too large",
		"a,b,c\n1,2\n3,4":     "m:1: the header has 3 cells, but the matrix has 2 columns",
		"0,5;0.5\n1;1":        `m:1: row 1, column 2: "0.5" has the decimal mark '.', but an earlier cell has ','`,
		"1,500\t2\n3\t4":      `m:1: row 1, column 1: "1,500" may be 1500 or 1.5`,

		",a,Total\np,1,1\nTotal,1,1":                                                            `m:3: the row "Total" may hold totals`,
		strings.Repeat(strings.Repeat("1e5000,", 50)+"\n", 50):                                  "the long numbers together are over the limit",
		strings.Repeat(strings.Repeat("1,5e5000;", 50)+"\n", 50):                                "the long numbers together are over the limit",
		"%%MatrixMarket matrix array real general\n50 50\n" + strings.Repeat("1e-5000\n", 2500): "the long numbers together are over the limit",

		strings.Repeat("1,", 40000):                   "m:1: over the limit of 3000 rows and columns",
		strings.Repeat("1\n", 4000):                   "over the limit of 3000 rows and columns",
		"%%MatrixMarket matrix":                       "m:1: expected a line like",
		"%%MatrixMarket matrix array complex general": `m:1: "complex" is not supported`,
		general: "m:1: the file ends before the line with the size",
		"% note\n" + general + "2 2 2\n1 1 1\n2 2 1": "m:1: expected a line like",
		general + "2 2":                                       "m:2: expected the numbers of rows, columns and entries",
		general + "2 3 0":                                     "m:2: the matrix is not square",
		general + "0 0 0":                                     "m:2: the matrix has no rows",
		general + "999999999 999999999 1":                     "m:2: over the limit",
		general + "2 2 2\n1 1 1":                              "m:3: the file ends with 1 of its entries missing",
		general + "2 2 1\n1 1 1\n2 2 1":                       "m:4: there are more entries",
		general + "2 2 2\n1 2 1\n1 2 1":                       "m:4: row 1, column 2: the entry is given twice",
		general + "2 2 1\n0 1 1":                              `m:3: row "0", column "1": not within 1 to 2`,
		general + "2 2 1\n1 1":                                "m:3: expected a row, a column and a value",
		"%%MatrixMarket matrix array real general\n2 2\n1\nx": `m:4: row 2, column 1: "x" is not a number`,
	}
}

func read(text string, labels files.Labels) (string, error) {
	m, err := files.ParseMatrix(text, "m", files.MatrixOptions{Labels: labels})
	if err != nil {
		return "", err
	}
	return fmt.Sprint(m.Rows, m.RowLabels, m.ColumnLabels), nil
}

func TestGoodFiles(t *testing.T) {
	for text, want := range goodFiles() {
		if got, err := read(text, files.Auto); got != want {
			t.Errorf("%q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range badFiles() {
		if got, err := read(text, files.Auto); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: got %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestDeclaredLabels(t *testing.T) {
	for _, tc := range []struct {
		labels     files.Labels
		text, want string
	}{
		{files.NoLabels, "1,2\n3,4", "[[1 2] [3 4]] [] []"},
		{files.Header, "7,9\n1,2\n3,4", "[[1 2] [3 4]] [] [7 9]"},
		{files.RowLabels, "7,1,2\n9,3,4", "[[1 2] [3 4]] [7 9] []"},
		{files.Both, "1,2\n3,4", "[[4]] [3] [2]"},
	} {
		if got, err := read(tc.text, tc.labels); got != tc.want {
			t.Errorf("%s: got %s, %v", tc.labels, got, err)
		}
	}
}

func FuzzMatrix(f *testing.F) {
	for _, files := range []map[string]string{goodFiles(), badFiles()} {
		for text := range files {
			f.Add(text[:min(len(text), 200)], uint8(0))
		}
	}
	choices := []files.Labels{files.Auto, files.NoLabels, files.Header, files.RowLabels, files.Both}
	f.Fuzz(func(t *testing.T, text string, choice uint8) {
		m, err := files.ParseMatrix(text, "m", files.MatrixOptions{Labels: choices[int(choice)%len(choices)]})
		if err != nil {
			if _, located := errors.AsType[*files.Error](err); !located {
				t.Fatalf("the error names no file: %v", err)
			}
			return
		}
		n := len(m.Rows)
		if n == 0 || len(m.Rows[n-1]) != n || m.RowLabels != nil && len(m.RowLabels) != n || m.ColumnLabels != nil && len(m.ColumnLabels) != n {
			t.Fatalf("not square: %v", m)
		}
	})
}
