package templating

// Review is what a fill takes each part of a template for, so that a person can settle it by pointing.
type Review struct {
	Items []Item `json:"items" doc:"The doubtful ones first."`
	// Choices has the lists that items share.
	Choices map[string][]Choice `json:"choices" doc:"By the name that an item gives in others."`
}

// Item is a line, a column or a unit of a template, or something of the book's that needs a place in it.
type Item struct {
	Kind     string   `json:"kind" doc:"row, column, unit, form, currency; figure for a row that has no line; undated for amounts whose bucket is divided."`
	Form     string   `json:"form"`
	Sheet    string   `json:"sheet"`
	Cell     string   `json:"cell"`
	Caption  string   `json:"caption"`
	TakenFor string   `json:"taken_for" doc:"Empty if it is taken for nothing."`
	Doubtful bool     `json:"doubtful"`
	Why      string   `json:"why,omitempty"`
	Likely   []Choice `json:"likely" doc:"The choices to offer first."`
	Others   string   `json:"others,omitempty" doc:"The name of the list of all choices for it."`
}

// Choice is one entry of an item's drop-down. It is made by sending SHEET!CELL=VALUE among a request's choices.
type Choice struct {
	Value string `json:"value"`
	Label string `json:"label"`
	Group string `json:"group,omitempty"`
	At    string `json:"at,omitempty" doc:"The SHEET!CELL to send, if it is not the item's."`
}
