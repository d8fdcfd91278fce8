package workbook

type cache struct{}
