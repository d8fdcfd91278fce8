package table

import "strconv"

// ColumnName gives the letters of a column counted from 0: A, B, … AA.
func ColumnName(column int) string {
	name := ""
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}

// Address gives the A1 name of the cell in a row counted from 1 and a column counted from 0.
func Address(row, column int) string { return ColumnName(column) + strconv.Itoa(row) }
