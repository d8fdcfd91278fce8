package api

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"path"
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/finding"
)

// mostParts bounds the files and fields of one form.
const mostParts = 200

// part is a file or a field of a multipart form.
type part struct {
	file    string // its name without any folder; nothing for a field
	content []byte
}

func (p part) digest() (string, error) { return fmt.Sprintf("%x", sha256.Sum256(p.content)), nil }

// parts holds a form's parts by field name, in the order in which they came.
type parts map[string][]part

// form reads the body as a multipart form with none but the named fields. Unlike net/http, it puts no file on disk.
func (c *call) form(fields ...string) (parts, error) {
	media, parameters, _ := mime.ParseMediaType(c.http.GetHeader("Content-Type")) // a bad header gives no type
	if media != mediaForm {
		return nil, badRequest("Send a multipart form, as with: curl -F %s=@FILE.", fields[0])
	}
	form, reader := parts{}, multipart.NewReader(bytes.NewReader(c.body), parameters["boundary"])
	for range mostParts + 1 {
		next, err := reader.NextPart()
		if err == io.EOF { //nolint:errorlint // a wrapped EOF means that the form was cut short
			return form, nil
		}
		var p part
		if err == nil {
			p.content, err = io.ReadAll(next)
		}
		if err != nil {
			return nil, badRequest("The multipart form is damaged or cut short.")
		}
		if !slices.Contains(fields, next.FormName()) {
			return nil, badRequest("There is no field %s. This route takes: %s.", finding.Quote(next.FormName()), strings.Join(fields, ", "))
		}
		if name := next.FileName(); name != "" {
			p.file = path.Base(strings.ReplaceAll(name, `\`, "/"))
		}
		form[next.FormName()] = append(form[next.FormName()], p)
	}
	return nil, badRequest("A form may have at most %d parts.", mostParts)
}

// text gives the last value of a field, or nothing.
func (p parts) text(field string) string {
	if values := p[field]; len(values) > 0 {
		return string(values[len(values)-1].content)
	}
	return ""
}

// texts lists the values of a field.
func (p parts) texts(field string) (texts []string) {
	for _, value := range p[field] {
		texts = append(texts, string(value.content))
	}
	return texts
}
