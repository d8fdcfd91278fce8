package main

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rbialm/rbialm/internal/testenv"
)

func manual(t *testing.T) map[string]string {
	paths, _ := filepath.Glob(testenv.Root("docs", "*.md"))
	pages := map[string]string{}
	for _, path := range append(paths, testenv.Root("README.md")) {
		text, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		pages[path] = string(text)
	}
	return pages
}

func TestTheManualsLinksLeadSomewhere(t *testing.T) {
	pages := manual(t)
	link, heading := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	for path, text := range pages {
		if name := filepath.Base(path); name != "README.md" && !strings.Contains(pages[testenv.Root("README.md")], "docs/"+name) {
			t.Errorf("the README does not list %s", name)
		}
		for _, match := range link.FindAllStringSubmatch(text, -1) {
			target := path
			if match[1] != "" {
				target = filepath.Join(filepath.Dir(path), match[1])
			}
			_, err := os.Stat(target)
			if err != nil || (match[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(pages[target], -1), func(h []string) bool {
				return strings.NewReplacer(" ", "-", ",", "", "'", "", "`", "").Replace(strings.ToLower(h[1])) == match[2]
			})) {
				t.Errorf("%s: %s leads nowhere", filepath.Base(path), match[0])
			}
		}
	}
}

func TestTheManualsCommandsAndFlagsExist(t *testing.T) {
	pages, root := manual(t), rootCommand()
	for _, cmd := range root.Commands() {
		if !strings.Contains(pages[testenv.Root("docs", "commands.md")], "`"+cmd.Name()+"`") {
			t.Errorf("commands.md does not list %s", cmd.Name())
		}
	}
	example, flag := regexp.MustCompile("(?m)(?:^|`)rbialm ([a-z]+ [^`#|\n]*--[^`#|\n]*)"), regexp.MustCompile(` --([a-z-]+)`)
	for path, text := range pages {
		for _, match := range example.FindAllStringSubmatch(text, -1) {
			cmd, _, err := root.Find(strings.Fields(match[1]))
			for _, name := range flag.FindAllStringSubmatch(match[1], -1) {
				if err != nil || (name[1] != "help" && cmd.Flag(name[1]) == nil) {
					t.Errorf("%s: no --%s in: %s", filepath.Base(path), name[1], match[1])
				}
			}
		}
	}
}
