package tablefile

import (
	"context"
	"errors"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

const conversionTime = 5 * time.Minute

// offices lists LibreOffice's names on the PATH, then where its installers for Windows and macOS put it.
var offices = []string{
	"soffice", "libreoffice", `C:\Program Files\LibreOffice\program\soffice.exe`, "/Applications/LibreOffice.app/Contents/MacOS/soffice",
}

// convert has LibreOffice save a copy of the file as XLSX, in a private folder that is removed afterwards.
func (r *reader) convert(ctx context.Context, file File, kind foreign) (File, error) {
	const remedy = "Open it in Excel and choose File > Save As > Excel Workbook (*.xlsx)"
	if !r.Convert {
		return file, refuse(codeType, "The file is %s. %s.", kind.what, remedy)
	}
	office := findOffice()
	if office == "" {
		return file, refuse(codeType, "The file is %s. %s, or install LibreOffice to have it converted.", kind.what, remedy)
	}
	content, err := readAll(file.reader())
	if err != nil {
		return file, err
	}
	folder, err := os.MkdirTemp("", "rbialm-")
	if err != nil {
		return file, err
	}
	defer os.RemoveAll(folder)
	if err := os.WriteFile(filepath.Join(folder, "book"+kind.extension), content, 0o600); err != nil {
		return file, err
	}
	timed, cancel := context.WithTimeout(ctx, conversionTime)
	defer cancel()
	profile := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(filepath.Join(folder, "profile")), "/")}
	command := exec.CommandContext(timed, office, "-env:UserInstallation="+profile.String(), "--headless", "--norestore",
		"--convert-to", "xlsx", "--outdir", folder, filepath.Join(folder, "book"+kind.extension))
	failure := command.Run()
	if content, err = os.ReadFile(filepath.Join(folder, "book.xlsx")); ctx.Err() != nil {
		return file, ctx.Err()
	} else if errors.Join(failure, err) != nil {
		return file, refuse(codeType, "The file is %s, and LibreOffice could not convert it; it may have a password. %s.", kind.what, remedy)
	}
	return InMemory(file.Name, content), nil
}

func findOffice() string {
	for _, name := range offices {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}
