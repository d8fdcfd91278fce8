package api

import (
	"bytes"
	"encoding/json"
	"io"
	"mime"
	"net/http"
	"strconv"

	"github.com/gin-gonic/gin"

	"github.com/rbialm/rbialm/internal/excel/xlsx"
	"github.com/rbialm/rbialm/internal/finding"
)

// reply is a whole answer, made before any of it is sent, so that a failure never leaves half a document.
type reply struct {
	status  int
	media   string
	body    []byte
	headers map[string]string
	outcome string // for the audit line: a finding's code, or nothing if all went well
}

func replyJSON(status int, value any, indent string) (reply, error) {
	var body bytes.Buffer
	encoder := json.NewEncoder(&body)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", indent)
	err := encoder.Encode(value)
	return reply{status: status, media: mediaJSON, body: body.Bytes()}, err
}

func ok(value any) (reply, error) { return replyJSON(http.StatusOK, value, "") }

// judged answers with a body that holds findings: 422 if one is an error, or 413 if the input is past a limit on size.
// The answer to a form is the command line's, byte for byte. The answer to a grid is large, so it is not indented.
func (c *call) judged(findings []finding.Finding, body any) (reply, error) {
	status, code, indent := http.StatusOK, "", ""
	for _, f := range findings {
		if f.Code == xlsx.CodeTooLarge {
			return reply{}, &refusal{status: http.StatusRequestEntityTooLarge, finding: f}
		}
		if f.Severity == finding.Error && status == http.StatusOK {
			status, code = http.StatusUnprocessableEntity, f.Code
		}
	}
	if c.http.ContentType() == mediaForm {
		indent = "  "
	}
	answer, err := replyJSON(status, body, indent)
	answer.outcome = code
	return answer, err
}

// attachment answers with a file to save. Its name may come from the user.
func attachment(name, media string, content []byte) reply {
	disposition := mime.FormatMediaType("attachment", map[string]string{"filename": name})
	return reply{status: http.StatusOK, media: media, body: content, headers: map[string]string{"Content-Disposition": disposition}}
}

// warning tells whoever takes a file how many warnings came with it.
func (r reply) warning(findings []finding.Finding) reply {
	count := 0
	for _, f := range findings {
		if f.Severity == finding.Warning {
			count++
		}
	}
	r.headers["X-Warnings"] = strconv.Itoa(count)
	return r
}

func (r reply) send(c *gin.Context) {
	c.Header("Cache-Control", "no-store")
	c.Header("X-Content-Type-Options", "nosniff")
	for name, value := range r.headers {
		c.Header(name, value)
	}
	c.Data(r.status, r.media, r.body)
}

// list answers with a CSV file that has a line for each position.
func (c *call) list(name string, write func(io.Writer) error) (reply, error) {
	file := bounded{left: c.Limits.UploadBytes}
	err := write(&file)
	return attachment(name, mediaCSV, file.content.Bytes()), err
}

// bounded holds an answer that grows with the book.
type bounded struct {
	content bytes.Buffer
	left    int64
}

func (b *bounded) Write(p []byte) (int, error) {
	if b.left -= int64(len(p)); b.left < 0 {
		return 0, refuse(http.StatusRequestEntityTooLarge, "limit.answer", "The list is larger than this service's limit on a file. Use the command line.")
	}
	return b.content.Write(p)
}
