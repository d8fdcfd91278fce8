package tablefile

import (
	"io/fs"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/engine/table"
	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/parquetfile"
)

const codeParts = "file.parts"

// partName matches what Spark, Hive, DuckDB and Arrow call the files of one table.
var partName = regexp.MustCompile(`(?i)^(?:(?:part|data|chunk)[-_.]?\d.*|[0-9a-f-]{32}.*|\d+(?:_\d+)?)\.parquet$`)

// hiveName matches a part that has no extension.
var hiveName = regexp.MustCompile(`^(?:\d+_\d+|part-[\w-]+)$`)

// unsettled has the folders which show that the Parquet files beside them are not just the table's rows.
var unsettled = map[string]string{
	"_temporary": "is still being written, or its export failed. Export it again",
	"_delta_log": "is a Delta table, which keeps deleted rows in its files. Export it as plain Parquet",
	".hoodie":    "is a Hudi table, which keeps deleted rows in its files. Export it as plain Parquet",
}

func isParquetName(name string) bool {
	return slices.Contains([]string{".parquet", ".parq"}, strings.ToLower(filepath.Ext(name)))
}

// isFolder follows a link.
func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// isPart reports whether an entry of a book's folder belongs with its like to one table: a numbered file, or a folder such as currency=USD.
func isPart(folder string, entry fs.DirEntry) bool {
	if isFolder(filepath.Join(folder, entry.Name())) {
		return strings.Contains(entry.Name(), "=")
	}
	return partName.MatchString(entry.Name()) || (hiveName.MatchString(entry.Name()) && beginsAsParquet(filepath.Join(folder, entry.Name())))
}

// partList gathers the Parquet files of a table's folder.
type partList struct {
	root  string
	paths []string // from the root
	fault error
	stray error // a fault only if there are parts
}

// add takes in the entries of the root, or of a partition under it, that take accepts. It takes all if that is nil.
func (l *partList) add(under string, take func(folder string, entry fs.DirEntry) bool) {
	folder, title := filepath.Join(l.root, under), finding.Quote(filepath.Base(l.root))
	entries, err := os.ReadDir(folder)
	if err != nil {
		l.stray = unreadable(folder, err)
	}
	for _, entry := range entries {
		name := entry.Name()
		switch inner, full := filepath.Join(under, name), filepath.Join(folder, name); {
		case unsettled[name] != "":
			l.fault = refuse(codeParts, "The folder %s %s.", title, unsettled[name])
		case name[0] == '.':
		case !isParquetName(name) && filepath.Ext(name) != "" && isRegular(full) && !Reads(full) && beginsAsParquet(full):
			l.stray = refuse(codeParts, "The folder %s has the parts of a Parquet table, and also %s, which looks to be another but would not be read. "+
				"If it is complete, end its name in .parquet. If not, wait for it or export the table again.", title, finding.Quote(filepath.ToSlash(inner)))
		case take != nil && !take(folder, entry):
		case isFolder(full) && strings.Contains(name, "="):
			l.add(inner, nil)
		case name[0] == '_' && !isParquetName(name): // an export's own records
		case name[0] == '_', isFolder(full) && hasParquet(full):
			l.fault = refuse(codeParts, "In the folder %s, %s would not be read. Keep a table's Parquet files in one folder, or in partitions such as year=2026, with no underscore before their names.",
				title, finding.Quote(filepath.ToSlash(inner)))
		case !isFolder(full) && (isParquetName(name) || (filepath.Ext(name) == "" && beginsAsParquet(full))): // Hive gives its files no extension
			l.paths = append(l.paths, inner)
		case l.stray == nil && (isFolder(full) || Reads(full)):
			l.stray = refuse(codeParts, "The folder %s has the parts of a Parquet table, and also %s, which would not be read. Move that out.", title, finding.Quote(filepath.ToSlash(inner)))
		}
	}
}

// reaches reports whether a folder, or anything under it but what is hidden, is as wanted. It follows links, so its depth is bounded.
func reaches(path string, depth int, wanted func(path string) bool) bool {
	const deepest = 8
	entries, _ := os.ReadDir(path) // none if it is a file
	return wanted(path) || (depth < deepest && slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return e.Name()[0] != '.' && reaches(filepath.Join(path, e.Name()), depth+1, wanted)
	}))
}

func hasParquet(folder string) bool { return reaches(folder, 0, isParquetName) }

// WouldBePart reports whether a Parquet file at the path is, or would be, read as a table or a part of the book in the folder.
func WouldBePart(path, folder string) bool {
	file, _ := os.Stat(path) // nil if it is new
	parent, _ := os.Stat(filepath.Dir(path))
	return isParquetName(path) && reaches(folder, 0, func(inner string) bool {
		info, err := os.Stat(inner)
		return err == nil && (os.SameFile(info, file) || os.SameFile(info, parent))
	})
}

func beginsAsParquet(path string) bool {
	file, release, err := OpenFile(path)
	if err != nil {
		return filepath.Ext(path) == "" // reading it gives the fault
	}
	defer func() { _ = release() }() // it was only read
	return isParquet(file)
}

func isParquet(file File) bool {
	mark := make([]byte, len(parquetfile.Mark)+1)
	n, _ := file.Content.ReadAt(mark, 0) // reading it again gives any error
	if n < len(mark) || !slices.Contains([]string{parquetfile.Mark, parquetfile.EncryptedMark}, string(mark[:n-1])) {
		return false
	}
	// A text may begin with the same letters, but has no control character next, and does not end with them.
	end := make([]byte, n-1)
	_, _ = file.Content.ReadAt(end, file.Size-int64(len(end)))
	return (mark[n-1] < ' ' && mark[n-1] > '\r') || string(end) == string(mark[:n-1])
}

// addParts adds a folder's Parquet files as one table, if it has any.
func (d *disk) addParts(folder string, take func(string, fs.DirEntry) bool, extract bool) error {
	if full, err := filepath.Abs(folder); err == nil {
		folder = full
	}
	list := partList{root: folder}
	if list.add("", take); len(list.paths) > 0 && list.fault == nil {
		list.fault = checkLake(folder)
	}
	switch {
	case list.fault != nil:
		return list.fault
	case len(list.paths) == 0 && take == nil && isParquetName(folder):
		return refuse(codeEmpty, "The folder %s has no Parquet file, as a failed export leaves it. Export it again, or remove it.", finding.Quote(filepath.Base(folder)))
	case len(list.paths) == 0:
		return nil
	case list.stray != nil:
		return list.stray
	}
	for _, path := range list.paths {
		before := len(d.files)
		if err := d.addFile(filepath.Join(folder, path), extract); err != nil {
			return err
		}
		if len(d.files) > before {
			d.files[before].Name, d.files[before].folder = filepath.Base(folder)+"/"+filepath.ToSlash(path), folder
		}
	}
	return nil
}

// checkLake refuses a folder within a table that keeps deleted rows in its files, as a partition of it is.
func checkLake(folder string) error {
	for strings.Contains(filepath.Base(folder), "=") {
		folder = filepath.Dir(folder)
	}
	for _, sign := range slices.Sorted(maps.Keys(unsettled)) {
		if isFolder(filepath.Join(folder, sign)) {
			return refuse(codeParts, "The folder %s %s.", finding.Quote(filepath.Base(folder)), unsettled[sign])
		}
	}
	records, _ := os.ReadDir(filepath.Join(filepath.Dir(folder), "metadata")) // none if there is no such folder
	if filepath.Base(folder) == "data" && slices.ContainsFunc(records, func(e fs.DirEntry) bool { return strings.Contains(e.Name(), "metadata.json") }) {
		return refuse(codeParts, "The folder %s is an Iceberg table, which keeps deleted rows in its files. Export it as plain Parquet.", finding.Quote(filepath.Base(filepath.Dir(folder))))
	}
	return nil
}

// partitionOf reads the columns that a part's folders name, as in Positions/head=term_loans/part-0.parquet.
func partitionOf(path string) (pairs [][2]string) {
	path, _ = filepath.Abs(path) // it fails only without a working folder, where the file could not have been opened
	for folder := filepath.Dir(path); strings.Contains(filepath.Base(folder), "="); folder = filepath.Dir(folder) {
		column, value, _ := strings.Cut(filepath.Base(folder), "=")
		pair := [2]string{column, value}
		if value == "__HIVE_DEFAULT_PARTITION__" || value == "NULL" {
			pair[1] = ""
		}
		for j, text := range pair {
			if plain, err := url.PathUnescape(text); err == nil {
				pair[j] = plain
			}
		}
		pairs = slices.Insert(pairs, 0, pair)
	}
	return pairs
}

// parquet reads one Parquet file, or the parts of one table. On disk they have no limit unless one is set, like plain text.
func (r *reader) parquet(files []File) ([]*table.Sheet, error) {
	name, opts := files[0].Name, parquetfile.Options{Limit: r.Limits.OrDefault().Unzipped}
	if files[0].folder != "" {
		name = filepath.Base(files[0].folder)
	}
	if isParquetName(name) {
		name = strings.TrimSuffix(stem(name), ".snappy")
	}
	if _, onDisk := files[0].Content.(steadyFile); onDisk {
		opts.Limit = r.Limits.Unzipped
	}
	var parts []parquetfile.Part
	var size int64
	for _, file := range files {
		parts, size = append(parts, parquetfile.Part{Name: file.Name, Content: file.Content, Size: file.Size, Partition: file.partition}), size+file.Size
	}
	opts.Reached = r.meter.track(size)
	sheet, err := parquetfile.Open(name, parts, opts)
	return []*table.Sheet{sheet}, err
}
