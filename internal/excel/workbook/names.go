package workbook

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// Constants gives the workbook's defined names that stand for a text, with that text.
func (w *Workbook) Constants() map[string]string {
	all := map[string]string{}
	for _, name := range w.Names {
		text := strings.TrimPrefix(name.Formula, "=")
		if len(text) >= 2 && text[0] == '"' && strings.IndexByte(text[1:], '"') == len(text)-2 && name.Sheet == "" {
			all[name.Name] = text[1 : len(text)-1]
		}
	}
	return all
}

// setConstants gives all defined names as they are after the changes.
func (d *draft) setConstants(changes map[string]string) []xlsx.DefinedName {
	if len(changes) == 0 {
		return d.Names
	}
	changed := func(name string) bool { _, ok := changes[name]; return ok }
	all := slices.DeleteFunc(slices.Clone(d.Names), func(n xlsx.DefinedName) bool { return changed(n.Name) })
	var added strings.Builder
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		switch text := changes[name]; {
		case len(text) > MaxPropertyLength || strings.Contains(text, `"`):
			d.err = fmt.Errorf("the name %q cannot hold its text", name)
		case text != "":
			all = append(all, xlsx.DefinedName{Name: name, Formula: `"` + text + `"`, Hidden: true})
			fmt.Fprintf(&added, `<definedName name="%s" hidden="1">"%s"</definedName>`, escape(name), escape(text))
		}
	}
	d.edit(d.pkg.WorkbookPart, func(root element) element {
		if len(all) == 0 { // the list may not be empty
			return root.without(func(e element) bool { return e.name() == "definedNames" })
		}
		return root.changing("definedNames", func(names element) element {
			return names.without(func(e element) bool { return changed(e.attribute("name")) }).adding(added.String())
		}, append([]string{"calcPr"}, afterCalculation...)...)
	})
	return all
}
