package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/uso-exact/uso/internal/testutil"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"uso-exact": main})
}

// TestScripts runs testdata/script/*.txtar. Beyond what package testscript
// offers, a script has $EXAMPLES, the folder of bundled models, and:
//
//	exits CODE PROGRAM ARG...    exec, requiring this exit code
//	case NAME                    write NAME.mps and NAME.json, a test case and its certificate
//
// With UPDATE_SCRIPTS=1, a failing cmp rewrites the expected file in the script.
func TestScripts(t *testing.T) {
	examples := filepath.Join(testutil.Root(t), "examples")
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: os.Getenv("UPDATE_SCRIPTS") != "",
		Setup: func(env *testscript.Env) error {
			env.Setenv("EXAMPLES", examples)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": scriptExits,
			"case": func(ts *testscript.TestScript, negated bool, args []string) {
				if negated || len(args) != 1 {
					ts.Fatalf("usage: case NAME")
				}
				c := testutil.NamedCase(t, args[0])
				ts.Check(os.WriteFile(ts.MkAbs(c.Name+".mps"), []byte(c.MPS), 0o666))
				ts.Check(os.WriteFile(ts.MkAbs(c.Name+".json"), c.Certificate, 0o666))
			},
		},
	})
}

func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARG...")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}
