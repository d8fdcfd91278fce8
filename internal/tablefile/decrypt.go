package tablefile

import (
	"bytes"
	"io"
	"regexp"

	"github.com/richardlehane/mscfb"
	"github.com/xuri/excelize/v2"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
)

// defaultPassword is the one with which Excel encrypts a workbook that is protected but needs none to open.
const defaultPassword = "VelvetSweatshop"

// slowKey matches a key that takes a million rounds or more to derive. Excel uses 100,000.
var slowKey = regexp.MustCompile(`spinCount\s*=\s*["'][^"']{7,}`)

// decrypt opens a compound file, which is either an encrypted XLSX workbook or one of Excel 97-2003.
func (r *reader) decrypt(file File) (File, error) {
	if err := checkEncrypted(file); err != nil {
		return file, err
	}
	sealed, err := readAll(file.reader())
	if err != nil {
		return file, err
	}
	if plain := unseal(sealed, defaultPassword); plain != nil {
		return InMemory(file.Name, plain), nil
	}
	if r.Password == nil {
		return file, refuse(codePassword, "The workbook needs a password to open. Give it (on the command line, in RBIALM_PASSWORD), or save a copy without one.")
	}
	password, err := r.Password()
	if err != nil {
		return file, err
	}
	if plain := unseal(sealed, password); plain != nil {
		return InMemory(file.Name, plain), nil
	}
	return file, refuse(codePassword, "The password does not open the workbook. Check it, or save a copy without one.")
}

func checkEncrypted(file File) (err error) {
	damaged := refuse(xlsx.CodeDamaged, "The file is a damaged Office document. Copy it again, or open it in Excel and save it as .xlsx.")
	defer func() {
		if recover() != nil { // the library does not check every offset
			err = damaged
		}
	}()
	streams, err := mscfb.New(file.Content)
	if err != nil {
		return damaged
	}
	for _, stream := range streams.File {
		switch {
		case len(stream.Path) > 0:
		case stream.Name == "Workbook", stream.Name == "Book":
			return oldExcel
		case stream.Name == "EncryptionInfo":
			if info, err := io.ReadAll(io.LimitReader(stream, headSize)); err != nil || len(info) == headSize || slowKey.Match(info) {
				return damaged
			}
			for _, other := range streams.File {
				if other.Size < 0 || other.Size > file.Size {
					return damaged
				}
			}
			return nil
		}
	}
	return refuse(codeType, "The file is an Office document, but not a workbook. Give an .xlsx workbook or a CSV file.")
}

// unseal returns nil if the password is wrong.
func unseal(sealed []byte, password string) (plain []byte) {
	defer func() {
		if recover() != nil {
			plain = nil
		}
	}()
	plain, err := excelize.Decrypt(sealed, &excelize.Options{Password: password})
	if err != nil || !bytes.HasPrefix(plain, []byte(zipMark)) {
		return nil
	}
	return plain
}
