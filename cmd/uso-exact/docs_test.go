package main

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/uso-exact/uso/internal/testutil"
)

// An example is a "$ command" line of a console block, with the output shown below it.
type example struct {
	line    int
	command string
	output  []string
}

func examplesOf(page string) []example {
	var examples []example
	inBlock, first := false, 0
	for i, line := range strings.Split(page, "\n") {
		last := len(examples) - 1
		switch {
		case strings.HasPrefix(line, "```"):
			inBlock, first = line == "```console", len(examples)
		case !inBlock:
		case strings.HasPrefix(line, "$ "):
			examples = append(examples, example{line: i + 1, command: line[2:]})
		case last < first:
			const complain = "echo 'a console block must begin with a command' >&2; false"
			examples = append(examples, example{line: i + 1, command: complain})
		case strings.HasSuffix(examples[last].command, `\`):
			examples[last].command += "\n" + line
		default:
			examples[last].output = append(examples[last].output, line)
		}
	}
	return examples
}

// matches reports whether got is want, where a line "..." stands for any lines.
// Spaces at the ends of lines do not count, since editors remove them.
func matches(want []string, got string) bool {
	pattern := `\A`
	for _, line := range want {
		if line == "..." {
			pattern += `(?:.*\n)*`
		} else {
			pattern += regexp.QuoteMeta(strings.TrimRight(line, " ")) + ` *\n`
		}
	}
	if got != "" && !strings.HasSuffix(got, "\n") {
		got += "\n"
	}
	return regexp.MustCompile(pattern + `\z`).MatchString(got)
}

// TestDocumentedCommands runs the console blocks of each page in order, in a
// scratch folder that has a copy of examples/. A command may exit with a code
// other than 0 only if the page shows what it prints.
func TestDocumentedCommands(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the documented commands need bash")
	}
	root := testutil.Root(t)
	for _, page := range pagesOf(t, root) {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			folder := folderWithExamples(t, root)
			for _, e := range examplesOf(readPage(t, root, page)) {
				e.run(t, folder)
			}
		})
	}
}

func TestThePapersCommandsSucceed(t *testing.T) {
	root := testutil.Root(t)
	folder := folderWithExamples(t, root)
	commandCell := regexp.MustCompile("\\| `uso-exact (.*)` \\|")
	cells := commandCell.FindAllStringSubmatch(readPage(t, root, "docs/papers.md"), -1)
	if len(cells) == 0 {
		t.Fatal("the tables have no commands")
	}
	for _, cell := range cells {
		command := exec.CommandContext(t.Context(), "uso-exact", strings.Fields(cell[1])...)
		command.Dir = folder
		if output, err := command.CombinedOutput(); err != nil {
			t.Errorf("%s: %v\n%s", cell[1], err, output)
		}
	}
}

func folderWithExamples(t *testing.T, root string) string {
	folder := t.TempDir()
	err := os.CopyFS(filepath.Join(folder, "examples"), os.DirFS(filepath.Join(root, "examples")))
	if err != nil {
		t.Fatal(err)
	}
	return folder
}

// pagesOf lists the pages of the manual, as slash-separated paths from root.
func pagesOf(t *testing.T, root string) []string {
	var pages []string
	for _, pattern := range []string{"*.md", "docs/*.md", "testdata/*.md"} {
		found, err := fs.Glob(os.DirFS(root), pattern)
		if err != nil {
			t.Fatal(err)
		}
		pages = append(pages, found...)
	}
	return pages
}

func readPage(t *testing.T, root, page string) string {
	text, err := os.ReadFile(filepath.Join(root, page))
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// optionalPrograms may be missing: a page is then skipped from the first command that names one.
var optionalPrograms = []string{"glpsol", "clp", "cbc", "lp_solve", "esolver", "parallel", "dot", "jq"}

func (e example) run(t *testing.T, folder string) {
	for _, word := range strings.Fields(e.command) {
		if slices.Contains(optionalPrograms, word) {
			if _, err := exec.LookPath(word); err != nil {
				t.Skipf("line %d needs %s", e.line, word)
			}
		}
	}
	var stderr strings.Builder
	shell := exec.CommandContext(t.Context(), "bash", "-c", e.command)
	shell.Dir, shell.Stderr = folder, &stderr
	got, err := shell.Output()
	if !matches(e.output, string(got)) || err != nil && len(got) == 0 {
		t.Errorf("line %d: $ %s\nshown:\n%s\n\nprinted (%v):\n%s\n%s",
			e.line, e.command, strings.Join(e.output, "\n"), err, got, &stderr)
	}
}

func TestConsoleBlocksAreReadAndMatched(t *testing.T) {
	examples := examplesOf("```sh\n$ no\n```\n```console\n$ a \\\n  b\none\n...\nfour\n$ c\n```\n")
	if len(examples) != 2 || examples[0].command != "a \\\n  b" || examples[1].output != nil {
		t.Fatalf("got %+v", examples)
	}
	outputs := map[string]bool{"one\nfour\n": true, "one\n2\n3\nfour": true, "one\n": false, "0\none\nfour\n": false}
	for got, want := range outputs {
		if matches(examples[0].output, got) != want {
			t.Errorf("%q: matches should be %t", got, want)
		}
	}
}
