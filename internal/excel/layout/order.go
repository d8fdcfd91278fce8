package layout

import (
	"archive/zip"
	"bytes"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"
)

const contentTypes = "[Content_Types].xml"

var defaultType = regexp.MustCompile(`<Default [^>]*?(/>|></Default>)`)

// writeInOrder copies a package with its parts sorted by name, which puts the content types first, and with those
// sorted too. excelize writes both in the order of a map.
func writeInOrder(w io.Writer, file []byte) error {
	in, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return err
	}
	types, err := fs.ReadFile(in, contentTypes)
	if err != nil {
		return err
	}
	sorted := defaultType.FindAll(types, -1)
	slices.SortFunc(sorted, bytes.Compare)
	types = defaultType.ReplaceAllFunc(types, func([]byte) (next []byte) {
		next, sorted = sorted[0], sorted[1:]
		return next
	})

	out := zip.NewWriter(w)
	part, err := out.Create(contentTypes)
	if err == nil {
		_, err = part.Write(types)
	}
	for _, f := range slices.SortedFunc(slices.Values(in.File), func(a, b *zip.File) int { return strings.Compare(a.Name, b.Name) }) {
		if err == nil && f.Name != contentTypes {
			err = out.Copy(f)
		}
	}
	if err != nil {
		return err
	}
	return out.Close()
}
