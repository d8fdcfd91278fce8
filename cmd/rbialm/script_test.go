package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/testenv"
)

func TestMain(m *testing.M) {
	debug.SetGCPercent(800) // the books are small, and the collector would take a good part of each run
	testscript.Main(m, map[string]func(){"rbialm": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:       "testdata/script",
		Cmds:      map[string]func(*testscript.TestScript, bool, []string){"json": jsonHas, "status": exitsWith, "trim": trim},
		Condition: atFullSize,
	})
}

// atFullSize is the condition [full], for the slow steps that only CI takes.
func atFullSize(condition string) (bool, error) {
	if condition != "full" {
		return false, fmt.Errorf("there is no condition %s", condition)
	}
	return testenv.Size(0, 1) == 1, nil
}

// trim is "trim FILE SHEET...": it leaves a workbook with only those sheets.
func trim(ts *testscript.TestScript, _ bool, args []string) {
	keepSheets(ts.MkAbs(args[0]), args[1:]...)
}

func keepSheets(path string, kept ...string) {
	f := must(excelize.OpenFile(path))
	for _, name := range f.GetSheetList() {
		if !slices.Contains(kept, name) {
			must(0, f.DeleteSheet(name))
		}
	}
	must(0, f.Save())
}

// exitsWith is "status CODE PROGRAM ARGS...": like exec, but it requires that exit code.
func exitsWith(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		code = failure.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// jsonHas is "json PATH VALUE": standard output is one JSON document with that value at that path.
// The path's steps are parted by slashes. In a list, a step is an index or key=value.
func jsonHas(ts *testscript.TestScript, negate bool, args []string) {
	var at any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &at))
	for step := range strings.SplitSeq(args[0], "/") {
		at = jsonStep(at, step)
	}
	if got := fmt.Sprint(at); (got == args[1]) == negate {
		ts.Fatalf("%s is %s", args[0], got)
	}
}

func jsonStep(at any, step string) any {
	list, isList := at.([]any)
	if !isList {
		object, _ := at.(map[string]any)
		return object[step]
	}
	i, err := strconv.Atoi(step)
	if key, value, _ := strings.Cut(step, "="); err != nil {
		i = slices.IndexFunc(list, func(item any) bool { return fmt.Sprint(jsonStep(item, key)) == value })
	}
	if i < 0 || i >= len(list) {
		return nil
	}
	return list[i]
}
