package campaign

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/uso-exact/uso/certify"
	"github.com/uso-exact/uso/internal/files"
	"github.com/uso-exact/uso/internal/fuzzing/target"
	"github.com/uso-exact/uso/internal/report"
	"github.com/uso-exact/uso/model/modelfile"
)

// A bug report shows a model of up to largestShown rows and columns together, and the end of a long output.
const largestShown, shownLines = 60, 60

// Shrunk is what a bug report needs.
type Shrunk struct {
	*Trial                       // of the smallest model
	Before         [2]int        // the rows and the columns of the user's model
	Runs, Failures int           // of the solver on the smallest model
	IsIntermittent bool          // the solver has both failed and passed on one model
	Calls          int           // all runs of the solver
	Waited         time.Duration // for a hang
	Stopped        error

	// File holds the model, and Command gives that to the solver. The caller may set them.
	File, Command string
}

func sizeText(rows, columns int) string {
	return report.Counted(rows, "row") + " and " + report.Counted(columns, "column")
}

// WriteText prints the bug report.
func (s *Shrunk) WriteText(w io.Writer) error {
	if s.Failures == 0 {
		_, err := fmt.Fprintf(w, "The solver does not fail on this model, in %s. Its outcome is %q.\n",
			report.Counted(s.Runs, "run"), s.Title())
		return err
	}
	var text strings.Builder
	field := func(label, value string) {
		if value != "" {
			fmt.Fprintf(&text, "%-10s %s\n", label, report.Printable(value))
		}
	}
	field("Failure", s.Title())
	field("Detail", s.detail())
	field("Model", fmt.Sprintf("%s, from %s", sizeText(len(s.Model.Rows), len(s.Model.Columns)), sizeText(s.Before[0], s.Before[1])))
	field("File", s.File)
	field("Command", s.Command)
	runs := fmt.Sprintf("fails in %d of %d on this model; %d in all", s.Failures, s.Runs, s.Calls)
	if s.IsIntermittent {
		runs += ". The solver fails only now and then"
	}
	field("Runs", runs)
	isSmall := sizeOf(s.Model) <= largestShown
	if lp, err := target.ModelText(s.Model, modelfile.LP); isSmall && err == nil {
		quote(&text, "The model:", lp, len(lp))
	}
	quote(&text, "The solver answered:", s.Run.Answer, shownLines)
	quote(&text, "The solver printed:", s.Run.Log, shownLines)
	text.WriteString("\n" + report.Reason(s.Model, s.Result, isSmall).Text(context.Background(), report.DefaultDigits))
	_, err := io.WriteString(w, text.String())
	return err
}

func (s *Shrunk) detail() string {
	if s.Class == Hang {
		return "it was ended after " + s.Waited.Round(time.Millisecond).String()
	}
	return s.Detail
}

// quote prints the last lines of a text under a heading, indented, unless there are none.
func quote(text *strings.Builder, heading, content string, most int) {
	if content = strings.TrimRight(content, " \r\n"); content == "" {
		return
	}
	fmt.Fprintf(text, "\n%s\n", heading)
	lines := strings.Split(content, "\n")
	if left := len(lines) - most; left > 0 {
		lines = lines[left:]
		fmt.Fprintf(text, "  ... (%s left out)\n", report.Counted(left, "line"))
	}
	for _, line := range lines {
		text.WriteString(strings.TrimRight("  "+report.Printable(strings.TrimRight(line, "\r")), " ") + "\n")
	}
}

// WriteJSON prints the facts of the bug report.
func (s *Shrunk) WriteJSON(w io.Writer) error {
	var out files.Object
	out.Add("class", s.Class)
	out.Add("cause", s.Cause)
	out.Add("detail", s.detail())
	out.Add("rows", len(s.Model.Rows))
	out.Add("columns", len(s.Model.Columns))
	out.Add("runs", s.Runs)
	out.Add("failures", s.Failures)
	out.Add("intermittent", s.IsIntermittent && s.Failures > 0)
	out.Add("calls", s.Calls)
	if s.Failures > 0 {
		out.Add("command", s.Command)
		out.Add("output", s.Run.Answer+s.Run.Log)
		out.Add("status", s.Certificate.Status)
		if s.Certificate.Status == certify.Optimal {
			out.Add("objective", s.Certificate.Objective)
		}
	}
	if s.Stopped != nil {
		out.Add("stopped", s.Stopped.Error())
	}
	return files.WriteJSON(w, out)
}
