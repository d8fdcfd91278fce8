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

// setNames gives all defined names as they are after the edit.
func (d *draft) setNames(edit Edit) []xlsx.DefinedName {
	changes := map[string]xlsx.DefinedName{}
	for name, formula := range edit.Names {
		changes[name] = xlsx.DefinedName{Name: name, Formula: formula}
	}
	for name, text := range edit.Constants {
		if changes[name] = (xlsx.DefinedName{}); len(text) > MaxPropertyLength || strings.Contains(text, `"`) {
			d.err = fmt.Errorf("the name %q cannot hold its text", name)
		} else if text != "" {
			changes[name] = xlsx.DefinedName{Name: name, Formula: `"` + text + `"`, Hidden: true}
		}
	}
	if len(changes) == 0 {
		return d.Names
	}
	changed := func(name string) bool { _, ok := changes[name]; return ok }
	all := slices.DeleteFunc(slices.Clone(d.Names), func(n xlsx.DefinedName) bool { return changed(n.Name) })
	var added strings.Builder
	for _, name := range slices.Sorted(maps.Keys(changes)) {
		if n := changes[name]; n.Formula != "" {
			all = append(all, n)
			hidden := map[bool]string{true: ` hidden="1"`}[n.Hidden]
			fmt.Fprintf(&added, `<definedName name="%s"%s>%s</definedName>`, escape(name), hidden, formulaText.Replace(n.Formula))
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

var formulaText = strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;")
