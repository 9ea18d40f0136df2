package proof

// How a proof looks. Plain text and LaTeX have the same words, and differ only here.

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/uso-exact/uso/model"
	"github.com/uso-exact/uso/rational"
)

const lineWidth = 80

// A paper is a proof being written.
type paper struct {
	strings.Builder
	model     *model.Model
	isLaTeX   bool
	terms     int
	isTooLong bool
}

// either chooses between the plain and the LaTeX spelling.
func (p *paper) either(plain, latex string) string {
	if p.isLaTeX {
		return latex
	}
	return plain
}

func (p *paper) begin() {
	p.WriteString(p.either("", `\documentclass{article}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\newcommand{\entry}[2]{{\raggedright\parskip=0.5ex\leftskip=4em\hspace*{-2em}#1$#2$\par}}
\begin{document}
`))
}

func (p *paper) end() { p.WriteString(p.either("", "\n\\end{document}\n")) }

func (p *paper) heading(title string) {
	p.WriteString(p.either("\n"+title+"\n"+strings.Repeat("-", len(title))+"\n", "\n\\section*{"+title+"}\n"))
}

// say writes a paragraph. Its arguments must be spelt already.
func (p *paper) say(format string, args ...any) {
	if p.Len() > 0 {
		p.WriteString("\n")
	}
	p.flow("", "", strings.Split(fmt.Sprintf(format, args...), " "))
}

// flow writes pieces on as few lines as fit.
func (p *paper) flow(lead, indent string, pieces []string) {
	line := lead
	for k, piece := range pieces {
		if k > 0 && len(line)+len(piece) >= lineWidth {
			p.WriteString(line + "\n")
			line = indent
		} else if k > 0 {
			line += " "
		}
		line += piece
	}
	p.WriteString(line + "\n")
}

// entry writes a formula, which may break between its pieces, after a label.
func (p *paper) entry(label string, pieces []string) {
	if p.isLaTeX {
		p.flow(`\entry{`+label+`}{`, "  ", append(pieces, "}"))
	} else {
		p.flow("  "+label, "      ", pieces)
	}
}

func (p *paper) formula(pieces []string) {
	p.WriteString("\n")
	p.entry("", pieces)
}

func (p *paper) display(text string) {
	p.formula([]string{p.either(text, `\mbox{\small`+text+`}`)})
}

// escaped keeps a text from being taken for commands. LaTeX's own fonts have only ASCII.
func (p *paper) escaped(text string) string {
	if !p.isLaTeX {
		return text
	}
	var safe strings.Builder
	for _, r := range text {
		switch {
		case r > '~' || r < ' ':
			fmt.Fprintf(&safe, "<U+%04X>", r)
		case unicode.IsLetter(r) || unicode.IsDigit(r):
			safe.WriteRune(r)
		default:
			fmt.Fprintf(&safe, `\symbol{%d}{}`, r)
		}
	}
	return `\texttt{` + safe.String() + `}`
}

var plainName = regexp.MustCompile(`^[\pL_][\pL\pN_.,()\[\]]*$`)

// name quotes a name that could pass for a part of a formula.
func (p *paper) name(name string) string {
	if !plainName.MatchString(name) {
		name = strconv.Quote(name)
	}
	return p.escaped(name)
}

// spell returns x as a decimal if that is exact and no longer than its fraction.
func spell(x rational.Number) string {
	const longestDecimal = 20
	text, decimal := x.String(), x.Decimal(longestDecimal)
	if len(decimal) <= len(text) && !strings.ContainsAny(decimal, "eE") && rational.MustParse(decimal).Equal(x) {
		return decimal
	}
	return text
}

func (p *paper) number(x rational.Number) string {
	text := spell(x)
	p.terms++
	p.isTooLong = p.isTooLong || p.terms > mostTerms || len(text) > mostDigits
	return text
}

func (p *paper) inline(x rational.Number) string {
	return p.either("", "$") + p.number(x) + p.either("", "$")
}

// signed returns the piece of a sum that is a multiple of something, or none if that is 0.
func (p *paper) signed(factor rational.Number, thing string, isFirst bool) []string {
	text := p.number(factor.Abs())
	switch {
	case factor.IsZero():
		return nil
	case thing != "" && text == "1":
		text = thing
	case thing != "":
		text += p.either(" ", `\,`) + thing
	}
	if factor.Sign() < 0 {
		return []string{"- " + text}
	}
	if isFirst {
		return []string{text}
	}
	return []string{"+ " + text}
}

func (p *paper) variable(j int) string { return p.name(p.model.Columns[j].Name) }

// extend adds a form and a constant to the pieces of a sum.
func (p *paper) extend(pieces []string, f form, constant rational.Number) []string {
	for _, t := range f {
		pieces = append(pieces, p.signed(t.value, p.variable(t.column), pieces == nil)...)
	}
	if pieces = append(pieces, p.signed(constant, "", pieces == nil)...); pieces == nil {
		return []string{"0"}
	}
	return pieces
}

func (p *paper) relation(left form, sign int, right rational.Number) []string {
	symbol := [...]string{p.either("<=", `\le`), "=", p.either(">=", `\ge`)}[sign+1]
	return append(p.extend(nil, left, rational.Number{}), symbol+" "+p.number(right))
}

func (p *paper) objective() {
	var pieces []string
	for _, q := range p.model.Quadratic {
		product := p.variable(q.I) + p.either(" * ", `\cdot`) + p.variable(q.J)
		if q.I == q.J {
			product = p.variable(q.I) + "^2"
		}
		pieces = append(pieces, p.signed(factorOf(q), product, pieces == nil)...)
	}
	p.formula(p.extend(pieces, formOf(costsOf(p.model)), p.model.Constant))
}

func (p *paper) squares(squares []square, slope form, constant rational.Number) {
	var pieces []string
	for _, s := range squares {
		pieces = append(pieces, p.signed(s.factor, "(", pieces == nil)...)
		pieces = append(append(pieces, p.extend(nil, s.form, s.centre.Neg())...), ")^2")
	}
	p.formula(p.extend(pieces, slope, constant))
}

func (p *paper) values(x []rational.Number) {
	p.WriteString("\n")
	for _, t := range formOf(x) {
		p.entry("", []string{p.variable(t.column), "=", p.number(t.value)})
	}
}

// sum writes the facts with their weights, and what they add up to. With the sign -1, it bounds the target from above.
func (p *paper) sum(s *sum, target form, sign int) {
	p.WriteString("\n")
	turn := rational.Int(int64(sign))
	for k, f := range s.facts {
		label := f.kind
		if f.name != "" {
			label += " " + p.name(f.name)
		}
		p.entry(p.inline(s.weights[k].Mul(turn))+" times "+label+": ", p.relation(f.left, f.relation, f.right))
	}
	if slices.ContainsFunc(s.weights, func(w rational.Number) bool { return w.Sign() != sign }) {
		p.say("A negative weight turns an inequality round. With those weights, they add up to")
	} else {
		p.say("With those weights, they add up to")
	}
	p.formula(p.relation(target.times(s.scale), sign, s.right.Mul(turn)))
	if target != nil && !s.scale.Equal(rational.Int(1)) {
		p.say("Dividing by %s gives", p.inline(s.scale))
		p.formula(p.relation(target, sign, s.right.Mul(turn).Quo(s.scale)))
	}
}
