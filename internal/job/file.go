package job

import (
	"crypto/sha256"
	"fmt"
	"os"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/tablefile"
)

// File is an input: a file or folder on disk, or an upload. The zero File is none.
type File struct {
	name     string
	content  []byte
	uploaded bool
}

// OnDisk names a file or folder.
func OnDisk(path string) File { return File{name: path} }

// AllOnDisk names several, and gives nil for none.
func AllOnDisk(paths ...string) (files []File) {
	for _, path := range paths {
		files = append(files, OnDisk(path))
	}
	return files
}

// Uploaded is a file in memory. Its name is never taken for a path.
func Uploaded(name string, content []byte) File { return File{name, content, true} }

// Name is the path, or the name that the upload came with.
func (f File) Name() string { return f.name }

// Digest gives the SHA-256 of an upload, in the manner of a table.Source.
func (f File) Digest() (string, error) { return fmt.Sprintf("%x", sha256.Sum256(f.content)), nil }

func (f File) given() bool { return f.uploaded || f.name != "" }

// read gives nil for no file, and only then.
func (f File) read() (content []byte, err error) {
	if !f.given() {
		return nil, nil
	}
	if content = f.content; !f.uploaded {
		content, err = os.ReadFile(f.name)
	}
	return append([]byte{}, content...), err
}

// open opens a workbook's file until release is called.
func (f File) open() (file tablefile.File, release func(), err error) {
	if f.uploaded {
		return tablefile.InMemory(f.name, f.content), func() {}, nil
	}
	if info, err := os.Stat(f.name); err == nil && info.IsDir() {
		return file, nil, finding.Faultf(finding.Place{}, "file.none", "The folder %s has no workbook to check.", finding.Quote(f.name))
	}
	file, closeFile, err := tablefile.OpenFile(f.name)
	return file, func() { _ = closeFile() }, err // it was only read
}
