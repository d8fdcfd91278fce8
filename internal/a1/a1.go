// Package a1 names cells as spreadsheets do.
package a1

import "strconv"

// Column gives the letters of a column counted from 0: A, B, … AA.
func Column(column int) string {
	name := ""
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// Cell gives the A1 name of the cell in a row counted from 1 and a column counted from 0.
func Cell(row, column int) string { return Column(column) + strconv.Itoa(row) }
