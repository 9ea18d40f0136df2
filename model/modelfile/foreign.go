package modelfile

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/model/modelfile/internal/syntax"
)

// A foreignFormat is a model format that is not read.
type foreignFormat struct {
	name    string
	mark    string   // a regular expression that only such a file matches
	endings []string // for a file that shows no mark, such as a binary one
	wayOut  string
}

var foreignFormats = [...]foreignFormat{
	{
		"a MathOptFormat model", `(?s)\A\s*\{.*("MathOptFormat|"version"\s*:\s*\{\s*"m(aj|in)or"|"type"\s*:\s*"(Scalar(Affine|Quadratic)Function|Variable)")`,
		nil, `in JuMP, write_to_file(read_from_file(FILE), "model.mps") converts it`,
	},
	{
		"a COBRA JSON model", `(?s)\A\s*\{.*"(metabolites|reactions)"\s*:`, nil,
		"in Python, pass cobra.io.load_json_model(FILE) to uso_exact.cobra.optimize, " +
			"or save str(model.solver) as an LP file",
	},
	{
		"a PuLP JSON model", `(?s)\A\s*\{.*"(lowBound|sol_status)"\s*:`, nil,
		`in Python, pulp.LpProblem.from_json(FILE)[1].writeLP("model.lp") converts it`,
	},
	{
		"an SBML model", `<sbml\b`, []string{".sbml"},
		"in Python, pass cobra.io.read_sbml_model(FILE) to uso_exact.cobra.optimize, " +
			"or save str(model.solver) as an LP file",
	},
	{"an OSiL model", `<osil\b`, []string{".osil"}, scipConverts},
	{"an AMPL .nl file", `\A[gb]\d+( +\d+)+\s*(#.*)?\n\s*\d+ +\d+ +\d+`, []string{".nl"},
		`have AMPL write MPS ("write mmodel;"), or Pyomo or JuMP an LP file`},
	{"a QPLIB model", `\A(\s*[!#%].*\n)*\s*\S+.*\n\s*[LDCQ][CBMIG][NBLDCQ]\b.*\n\s*(?i:m(in|ax)imize)`, []string{".qplib"},
		"QPLIB offers each model as an LP file too"},
	{"a cdd or lrs polyhedron", `(?m)^\s*([HV]-representation|begin\s+\d+\s+\d+\s+(integer|rational|real))`,
		[]string{".ine", ".ext"}, `write each row "b -a" of an H-representation as the constraint a x <= b of an LP file`},
	{"a ZIMPL model", `(?m)^\s*subto\s+\w+\s*:`, []string{".zpl"}, scipConverts},
	{"an AMPL or MathProg model", `(?m)^\s*(var|param|set) +[A-Za-z_]\w*\s*(\{|;|:=|[<>]=|,|integer|binary)`, []string{".mod"},
		"glpsol --check -m FILE --wlp model.lp converts it, with -d DATA if it has a data file"},
	{"a GAMS model", `(?i)=[elg]=[^;]*;`, []string{".gms"}, "GAMS's solver CONVERT writes MPS and LP files"},
}

const scipConverts = `scip -c "read FILE write problem model.lp quit" converts it`

// nameForeignFormat replaces the error for a text that could not be read, if
// that is because it is in another format. Looking only after a failure means
// that a wrong guess never refuses a model.
func nameForeignFormat(err error, name, text string) error {
	const headSize = 1 << 16 // a format shows itself early, and a long search would be slow
	if errors.Is(err, errors.ErrUnsupported) || errors.Is(err, fs.ErrNotExist) || strings.Contains(text, "uso-exact-model/") {
		return err
	}
	_, unrecognised := parserFor(new(syntax.Source), text)
	head := text[:min(len(text), headSize)]
	plainName := strings.TrimSuffix(strings.ToLower(name), ".gz")
	for _, f := range foreignFormats {
		isNamedSo := slices.ContainsFunc(f.endings, func(ending string) bool { return strings.HasSuffix(plainName, ending) })
		if regexp.MustCompile(f.mark).MatchString(head) || isNamedSo && unrecognised != nil {
			return files.Locate(name, files.Unsupported("this is "+f.name+", which is not read; "+f.wayOut))
		}
	}
	return err
}
