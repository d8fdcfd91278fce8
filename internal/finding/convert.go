package finding

// fields is a Finding, or the engine's public type of the same shape.
type fields interface {
	~struct {
		Severity string `json:"severity"`
		Code     string `json:"code"`
		Sheet    string `json:"sheet,omitempty"`
		Cell     string `json:"cell,omitempty"`
		Message  string `json:"message"`
		More     int    `json:"more,omitempty"`
	}
}

// Convert turns a list of findings to or from the engine's public type. The list that it gives is never nil.
func Convert[To, From fields](findings []From) []To {
	converted := make([]To, len(findings))
	for i, f := range findings {
		converted[i] = To(f)
	}
	return converted
}
