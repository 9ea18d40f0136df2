package modelfile_test

import (
	"testing"

	"github.com/uso-exact/uso/model/modelfile"
)

// Lines 1 to 6 of most files below, and the model that they state.
const (
	head     = "ROWS| N obj| G r|COLUMNS| x obj 1 r 2| y r 3|"
	headRow  = "min 1*x; r [0,] 2*x 3*y; "
	headOnly = headRow + "x [0,]; y [0,]"
	integers = "ROWS| N obj|COLUMNS| m 'MARKER' 'INTORG'| x obj 1| m 'MARKER' 'INTEND'| y obj 1|"
	fixed    = "ROWS| N  obj| G  my row|COLUMNS|"
)

func ranged(kind, width string) string {
	return "ROWS| N obj| " + kind + " r|RHS| b r 10|RANGES| w r " + width + "|ENDATA"
}

var mpsReadings = []reading{
	{"plain", head + "ENDATA", headOnly, ""},
	{"exact numbers", "ROWS| N o|COLUMNS| a o 0.1| b o -1/3| c o 1.5D+2| d o .5e-1|ENDATA", "min 1/10*a -1/3*b 150*c 1/20*d; a [0,]; b [0,]; c [0,]; d [0,]", ""},
	{"lower case and tabs", "name t|rows|\tn\to|columns|\tx\to\t1|bounds|\tup\tb\tx\t2|endata|", "min 1*x; x [0,2]", ""},
	{"no indentation", "ROWS|N o|L RHS|COLUMNS|NAME o 1 RHS 1|RHS|RHS RHS 4|ENDATA", "min 1*NAME; RHS [,4] 1*NAME; NAME [0,]", ""},
	{"indented headers", "  NAME t|  ROWS|   N o|  COLUMNS|   x o 1|  ENDATA", "min 1*x; x [0,]", ""},
	{"comments", "* a|" + head + "* b|| $z r 0 $ empty column|ENDATA", headOnly + "; $z [0,]", ""},
	{"no objective", "ROWS| E r|COLUMNS| x r 1|ENDATA", "min; r [0,0] 1*x; x [0,]", ""},
	{"sense on one line", "OBJSENSE MAX|ROWS| N o|ENDATA", "max", ""},
	{"sense on two lines", "OBJSENSE|    MAXIMIZE|ROWS| N o|ENDATA", "max", ""},
	{"sense not indented", "OBJSENSE|max|ROWS| N o|ENDATA", "max", ""},
	{"PuLP's sense", "*SENSE:Maximize|ROWS| N o|ENDATA", "max", "f:1: PuLP's comment"},
	{"lp_solve's sense", "*<meta origsense='MAX'>|ROWS| N o|ENDATA", "max", "f:1: lp_solve's comment"},
	{"OBJNAME", "OBJNAME| b|ROWS| N a| N b|COLUMNS| x a 1 b 2|ENDATA", "min 2*x; x [0,]", `f:4: the N row "a"`},
	{"several N rows", "ROWS| N a| N b| N c|COLUMNS| x a 1 b 2|RHS| s b 1|ENDATA", "min 1*x; x [0,]", "dropped (and 1 more"},
	{"constant", head + "RHS| b obj 7|ENDATA", "min 1*x + -7; r [0,] 2*x 3*y; x [0,]; y [0,]", "f:8: the objective has a right-hand side"},
	{"several RHS sets", "ROWS| G r|RHS| a r 1| b r 2|ENDATA", `f:5: the set "b" is not the first of its section; with --dialect`, ""},
	{"a set that changes nothing", "ROWS| G r| G s|RHS| a r 1| b r 1 s 0|ENDATA", "min; r [1,]; s [0,]", ""},
	{"OBJSEN", "OBJSEN| MAX|ROWS| N o|ENDATA", "max", ""},
	{"hexadecimal", "ROWS| N o|COLUMNS| a o -0x1.4p+2|BOUNDS| UP b a 0x1p-1|ENDATA", "min -5*a; a [0,1/2]", ""},
	{"DMATRIX", head + "DMATRIX| x x 1| x y 3| y x 3|ENDATA", "min 1*x Q(x,x)=2 Q(x,y)=6; r [0,] 2*x 3*y; x [0,]; y [0,]", ""},
	{"data on a header's line", "ROWS N o|ENDATA", "f:1: text follows ROWS", ""},
	{"several objectives", "ROWS| N a 2 1 0 0|", "f:2: several objectives", ""},
	{"no set names", head + "RHS| r 4|BOUNDS| UP x 2| FR y|ENDATA", "min 1*x; r [4,] 2*x 3*y; x [0,2]; y [,]", ""},
	{"range on G", ranged("G", "-2"), "min; r [10,12]", ""},
	{"range on L", ranged("L", "-2"), "min; r [8,10]", ""},
	{"positive range on E", ranged("E", "2"), "min; r [10,12]", ""},
	{"negative range on E", ranged("E", "-2"), "min; r [8,10]", "f:7: the negative range"},
	{"infinite range", ranged("E", "1e30"), "min; r [10,]", "infinite"},
	{"bounds", head + "BOUNDS| LO b x -1| PL b x| FX b y 2|ENDATA", headRow + "x [-1,]; y [2,2]", ""},
	{"bounds with idle values", head + "BOUNDS| FR b x 1e30| MI b y -1e30| UP b y -1|ENDATA", headRow + "x [,]; y [,-1]", ""},
	{"negative UP", head + "BOUNDS| UP b x -1|ENDATA", "f:8: \"x\" has a negative upper bound and no lower bound; with --dialect", ""},
	{"negative UP, then LO", head + "BOUNDS| UP b x -1| LO b x 0|ENDATA", headRow + "x [0,-1]; y [0,]", ""},
	{"MI", head + "BOUNDS| MI b x|ENDATA", headRow + "x [,]; y [0,]", "f:8: \"x\" has MI"},
	{"1e30", head + "BOUNDS| LO b x -1e30| UP b x Infinity|ENDATA", headRow + "x [,]; y [0,]", "f:8: the bound \"-1e30\""},
	{"below 1e30", head + "BOUNDS| UP b x 999999999999999999999999999999|ENDATA", headRow + "x [0,999999999999999999999999999999]; y [0,]", "read as finite"},
	{"several bound sets", head + "BOUNDS| UP a x 1| UP b x 2|ENDATA", headRow + "x [0,2]; y [0,]", `f:9: the set "b" is not the first`},
	{"scattered column", "ROWS| N obj| G r|COLUMNS| x obj 1| y r 3| x r 2|ENDATA", headOnly, "f:7: the lines of the column"},
	{"QUADOBJ", head + "QUADOBJ| x x 2 y 1|ENDATA", "min 1*x Q(x,x)=2 Q(x,y)=1; r [0,] 2*x 3*y; x [0,]; y [0,]", ""},
	{"QUADOBJ in full", head + "QUADOBJ| x y 1| y x 1|ENDATA", `f:9: the quadratic entry of "x" and "y" is given in both triangles; if the section lists all of Q, name it QMATRIX`, ""},
	{"QMATRIX", head + "QMATRIX| x y 1| y x 1|ENDATA", "min 1*x Q(x,y)=1; r [0,] 2*x 3*y; x [0,]; y [0,]", ""},
	{"QSECTION", head + "QSECTION obj| y x 1|ENDATA", "min 1*x Q(x,y)=1; r [0,] 2*x 3*y; x [0,]; y [0,]", ""},
	{"Q after ENDATA", head + "ENDATA|NAME q|QUADOBJ| y x 1|ENDATA", "min 1*x Q(x,y)=1; r [0,] 2*x 3*y; x [0,]; y [0,]", ""},
	{"text after ENDATA", head + "ENDATA|Thanks for reading", headOnly, "f:8: text after ENDATA"},
	{"fixed form", fixed + "    x 1       my row    2|              obj       3|RHS|              my row    4|ENDATA", "min 3*x 1; my row [4,] 2*x 1; x 1 [0,]", ""},
	{"fixed form, by character", fixed + "    été 1234  my row    2|ENDATA", "min; my row [0,] 2*été 1234; été 1234 [0,]", ""},
	{"fixed form, by byte", fixed + "    été 1   my row    2|ENDATA", "min; my row [0,] 2*été 1; été 1 [0,]", ""},
	{"$ in fixed form", "ROWS| N  obj       $ what it all costs| G  my row    $need|COLUMNS|    x         obj       2            $ off the columns|              $ a line of its own|              my row    1|RHS|              my row    3              $b|ENDATA", "min 2*x; my row [3,] 1*x; x [0,]", ""},
	{"$ in every section", "OBJSENSE| MAX $ a|ROWS| N o $ b| L $r|COLUMNS| $x o 1 $r 2 $ c|RHS| $r 4 $ d|BOUNDS| FR $x $ e|QUADOBJ| $x $x -1 $ f|ENDATA", "max 1*$x Q($x,$x)=-1; $r [,4] 2*$x; $x [,]", ""},

	{"two readings", "ROWS| N  o| G  r|COLUMNS|    x r 1     o         2|ENDATA", "f:5: the file is one model in fixed form and another", ""},
	{"fault late in fixed form", fixed + "    x 1       my row    2|    x 2       my row    two|ENDATA", `f:6: "two": not a number`, ""},
	{"no ENDATA", head, "f:6: the file ends without ENDATA", ""},
	{"two models", head + "ENDATA|NAME b|ROWS|ENDATA", "f:9: the section ROWS follows ENDATA", ""},
	{"no ROWS", "NAME a|ENDATA", "f:2: the file has no ROWS", ""},
	{"unknown section", head + "EXTRAS|ENDATA", `f:7: unknown section "EXTRAS"`, ""},
	{"second section", head + "COLUMNS|ENDATA", "f:7: a second COLUMNS", ""},
	{"bad sense", "OBJSENSE| UP|", "f:2: OBJSENSE is MIN or MAX", ""},
	{"bad OBJNAME", "OBJNAME c|" + head + "ENDATA", `f:8: OBJNAME names "c"`, ""},
	{"bad row type", "ROWS| X r|", `f:2: unknown row type "X"`, ""},
	{"repeated row", "ROWS| N r| G r|", `f:3: two rows are named "r"`, ""},
	{"unknown row", head + " z s 1|", `f:7: the row "s" is not in ROWS`, ""},
	{"unknown column", head + "BOUNDS| UP b z 1|", `f:8: the column "z" is not in COLUMNS`, ""},
	{"missing value", head + " z r|", "f:7: expected a column name", ""},
	{"missing bound", head + "BOUNDS| UP b x|", "f:8: expected a bound type", ""},
	{"decimal comma", head + " z r 1,5|", `f:7: "1,5": not a number`, ""},
	{"NaN", head + "RHS| b r nan|", `f:8: "nan": not a number`, ""},
	{"huge exponent", head + " z r 1e999999999|", `f:7: "1e999999999": number too large`, ""},
	{"repeated entry", head + " y r 1|", `f:7: the column "y" has a second entry in the row "r"`, ""},
	{"repeated entry, scattered", head + " x r 1|", `f:7: the column "x" has a second entry`, ""},
	{"repeated RHS", head + "RHS| b r 1 r 2|", `f:8: the row "r" already has a value`, ""},
	{"impossible bound", head + "BOUNDS| LO b x 1e30|", `f:8: "x" has a lower bound of +infinity`, ""},
	{"half a QMATRIX", head + "QMATRIX| x y 1|ENDATA", "f:8: QMATRIX lists both triangles", ""},
	{"asymmetric Q", head + "QMATRIX| x y 1| y x 2.5|ENDATA", `f:9: Q is not symmetric: the entry of "x" and "y" is 1 on line 8 and its mirror image 2.5; with --dialect scip`, ""},
	{"Q rounded", head + "QMATRIX| x y 1| y x 1.0001|ENDATA", `f:9: Q is not symmetric: the entry of "x" and "y" is 1 on line 8 and its mirror image 1.0001; --repair`, ""},
	{"repeated Q", head + "QUADOBJ| x x 1| x x 1|", "f:9: the quadratic entry of \"x\" and \"x\" is given twice", ""},
	{"integer marker", integers, `f:5: "x" is an integer variable`, ""},
	{"integer bound", head + "BOUNDS| BV b y|", `f:8: "y" is an integer variable`, ""},
	{"clp's IEEE numbers", "NAME t IEEE|", "f:1: clp's encoded IEEE numbers", ""},
	{"SOS", head + "SOS|", "f:7: special ordered sets", ""},
	{"SOS marker", head + " S1 s 'MARKER' 'SOSORG'|", "f:7: special ordered sets", ""},
	{"cone", head + "CSECTION k 0 QUAD|", "f:7: cones", ""},
	{"QCMATRIX", head + "QCMATRIX r|", "f:7: quadratic constraints", ""},
	{"QSECTION on a row", head + "QSECTION r|", "f:7: quadratic constraints", ""},
	{"semicontinuous", head + "BOUNDS| SC b x 1|", "f:8: semicontinuous", ""},
}

func TestMPS(t *testing.T) { checkReadings(t, modelfile.Options{}, mpsReadings) }

func TestRelax(t *testing.T) {
	checkReadings(t, modelfile.Options{Relax: true}, []reading{
		{"markers alone", integers + "ENDATA", "min 1*x 1*y; x [0,1]; y [0,]", "between 0 and 1"},
		{"markers and bounds", integers + "BOUNDS| LO b x 0|ENDATA", "min 1*x 1*y; x [0,]; y [0,]", "continuous"},
		{"bound types", head + "BOUNDS| BV b x| LI b y 2| UI b y 5|ENDATA", headRow + "x [0,1]; y [2,5]", "continuous"},
		{"LP", "min|x|st|bounds|y<=7|z=1|general|y|binary|x z|end", "min 1*x; x [0,1]; y [0,7]; z [1,1]", "continuous"},
		{"lp_solve", "min: x; int x; bin y, z;", "min 1*x; x [0,]; y [0,1]; z [0,1]", "continuous"},
	})
}

func TestFloat64(t *testing.T) {
	const tenth = "3602879701896397/36028797018963968"
	checkReadings(t, modelfile.Options{Float64: true}, []reading{
		// 0.1 + 0.2 is rounded again, to 0.30000000000000004.
		{"MPS", "ROWS| G r|RHS| b r 0.1|RANGES| w r 0.2|ENDATA", "min; r [" + tenth + ",1351079888211149/4503599627370496]", ""},
		{"LP", "min 0.1 x + 1e-400 y|end", "min " + tenth + "*x; x [0,]; y [0,]", ""},
		{"JSON", jsonHead + `"constant": 0.1}`, "min + " + tenth, ""},
		{"overflow", "min 1e400 x|end", "f:1: a number is beyond the range of float64", ""},
	})
}
