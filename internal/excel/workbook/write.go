package workbook

import "github.com/rbialm/rbialm/internal/calendar"

// Write sets one cell. It holds at most one of Number, Text and Date, and with none it clears the cell.
// It replaces a formula, so a caller that means to keep formulas leaves those cells out.
type Write struct {
	Sheet  string
	Row    int           // from 1
	Column int           // from 0
	Number string        // a plain decimal as it is to be stored: 0.07 for a cell that shows 7%
	Text   string        // stays text, whatever it starts with
	Date   calendar.Date // stored as a serial of the workbook's date system
}

// Ref gives the cell that is written.
func (w Write) Ref() Ref { return Ref{w.Row, w.Column} }
