// Package addin embeds the Excel pane, its custom functions and the browser page.
// They are built from src into dist by `npm run build`; dist is committed so that Go alone builds the product.
package addin

import (
	"embed"
	"io/fs"
	"maps"
	"path"
)

//go:embed static dist
var embedded embed.FS

// Files returns what a browser loads, by file name.
func Files() map[string][]byte {
	files := folder("static")
	maps.Copy(files, folder("dist"))
	return files
}

func folder(dir string) map[string][]byte {
	files := map[string][]byte{}
	entries, _ := fs.ReadDir(embedded, dir) // what was embedded can always be read
	for _, entry := range entries {
		files[entry.Name()], _ = embedded.ReadFile(path.Join(dir, entry.Name()))
	}
	return files
}
