package api

import (
	"bytes"
	"encoding/json"
	"mime"
	"net/http"

	"github.com/gin-gonic/gin"

	"github.com/rbialm/rbialm/internal/finding"
	"github.com/rbialm/rbialm/internal/xlsx"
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

func (r reply) send(c *gin.Context) {
	c.Header("Cache-Control", "no-store")
	c.Header("X-Content-Type-Options", "nosniff")
	for name, value := range r.headers {
		c.Header(name, value)
	}
	c.Data(r.status, r.media, r.body)
}
