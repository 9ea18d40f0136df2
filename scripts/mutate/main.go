// Mutate measures the tests of the trusted checkers. It makes small changes to
// their source, one at a time, and runs the tests on each. A mutant that they pass
// survives, and must have a reason in survivors.txt why it proves nothing false.
//
// Run it from the top of the repository, on a system that has sh:
//
//	go run ./scripts/mutate [PATTERN]
//
// PATTERN chooses mutants by name. All are compiled into the tests at once and
// switched on by an environment variable, so that none costs a build of its own.
package main

import (
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

//go:embed survivors.txt
var survivors string

var folders = []string{"certify", "certify/plain", viprFolder}

const viprFolder = "certify/vipr"

// projectionFile is the one file of the plain checker that no second checker backs.
const projectionFile = "certify/plain/projection.go"

// skippedTests are slow, and about files or the source text rather than the proof.
const skippedTests = "RoundTrip|MalformedFiles|SmallFiles|LongObjectives|LimitOnDigits|Unreduced|" +
	"TrustedFiles|Imports|Afiro|Corpus|Fuzz"

func main() {
	flag.Parse()
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		log.Fatal(err)
	}
	err = run(scratch, flag.Arg(0))
	_ = os.RemoveAll(scratch)
	if err != nil {
		log.Fatal(err)
	}
}

func run(scratch, pattern string) error {
	chosen, err := regexp.Compile(pattern)
	if err != nil {
		return err
	}
	names, err := build(scratch)
	if err != nil {
		return err
	}
	for _, folder := range folders {
		if output, err := test(scratch, filepath.Base(folder), ".", 0); err != nil {
			return fmt.Errorf("the tests fail with no mutant: %w\n%s", err, output)
		}
	}
	explained := strings.Split(survivors, "\n")
	h := &hunter{scratch: scratch, lastKiller: "Rejection"}
	var tried, survived, unexplained int
	for i, name := range names {
		if !chosen.MatchString(name) {
			continue
		}
		tried++
		isKilled, isExplained := h.kills(i+1, name), slices.Contains(explained, name)
		if !isKilled {
			survived++
		}
		if !isKilled && !isExplained {
			unexplained++
			fmt.Println(name)
		} else if isKilled && isExplained {
			fmt.Println("killed, though listed:", name)
		}
	}
	fmt.Printf("%d mutants: %d killed, %d survive\n", tried, tried-survived, survived)
	if unexplained > 0 {
		return fmt.Errorf("%d survivors have no reason", unexplained)
	}
	return nil
}

// build compiles the tests with every mutant, leaving the source as it is, and returns their names.
func build(scratch string) ([]string, error) {
	m := &mutator{files: token.NewFileSet()}
	sources := map[string]string{}
	for _, folder := range folders {
		if err := m.rewritePackage(folder, sources); err != nil {
			return nil, err
		}
	}
	replacements := map[string]string{}
	for path, source := range sources {
		replacements[path] = filepath.Join(scratch, fmt.Sprint(len(replacements), ".go"))
		if err := os.WriteFile(replacements[path], []byte(source), 0o600); err != nil {
			return nil, err
		}
	}
	overlay := filepath.Join(scratch, "overlay.json")
	text, _ := json.Marshal(map[string]map[string]string{"Replace": replacements}) // strings cannot fail
	if err := os.WriteFile(overlay, text, 0o600); err != nil {
		return nil, err
	}
	compile := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", scratch+"/", "./certify/...")
	compile.Stderr = os.Stderr
	return m.names, compile.Run()
}

// rewritePackage adds the mutated files of a folder to sources, by their paths.
func (m *mutator) rewritePackage(folder string, sources map[string]string) error {
	paths, _ := filepath.Glob(folder + "/*.go") // the pattern is valid
	paths = slices.DeleteFunc(paths, func(path string) bool {
		return strings.HasSuffix(path, "_test.go") || strings.HasPrefix(filepath.Base(path), "file")
	})
	var files []*ast.File
	for _, path := range paths {
		text, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		file, err := parser.ParseFile(m.files, path, text, 0)
		if err != nil {
			return err
		}
		files, sources[path] = append(files, file), string(text)
	}
	m.info = &types.Info{Types: map[ast.Expr]types.TypeAndValue{}}
	config := types.Config{Importer: importer.ForCompiler(m.files, "source", nil)}
	p, err := config.Check(folder, m.files, files, m.info)
	if err != nil {
		return err
	}
	for i, path := range paths {
		name := filepath.Base(path)
		if folder == viprFolder {
			name = "vipr/" + name
		}
		if path == projectionFile || folder != filepath.Dir(projectionFile) && !strings.HasPrefix(name, "vipr/guess") {
			sources[path] = m.rewrite(files[i], name, sources[path])
		}
	}
	sources[folder+"/mutant.go"] = "package " + p.Name() + switches
	return nil
}

// A hunter tries first the test that killed the last mutant, which is near the next.
type hunter struct{ scratch, lastKiller string }

var failedTest = regexp.MustCompile(`--- FAIL: (\w+)`)

func (h *hunter) kills(n int, name string) bool {
	for prefix, packageName := range map[string]string{filepath.Base(projectionFile): "plain", "vipr/": "vipr"} {
		if strings.HasPrefix(name, prefix) {
			_, err := test(h.scratch, packageName, ".", n)
			return err != nil
		}
	}
	for _, tests := range []string{h.lastKiller, "."} {
		output, err := test(h.scratch, "certify", tests, n)
		killer := failedTest.FindSubmatch(output)
		if killer != nil {
			h.lastKiller = string(killer[1])
		}
		if err != nil {
			return true
		}
	}
	return false
}

// test runs a package's matching tests with mutant n on. Limits on CPU time and memory end one that loops.
func test(scratch, packageName, tests string, n int) ([]byte, error) {
	const limited = `ulimit -t 6; ulimit -d 1000000; exec "$@"`
	command := exec.Command("sh", "-c", limited, "sh", filepath.Join(scratch, packageName+".test"),
		"-test.short", "-test.failfast", "-test.run", tests, "-test.skip", skippedTests)
	command.Dir = "certify"
	command.Env = append(os.Environ(), fmt.Sprint("MUTANT=", n), "GOGC=400")
	return command.CombinedOutput()
}
