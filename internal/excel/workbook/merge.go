package workbook

import "slices"

// mergeIndex spares a sheet with thousands of merges a look at each of them for every cell.
type mergeIndex struct {
	count int
	byRow map[int][]Range
	tall  []Range
}

func (s *Sheet) indexMerges() {
	const few, tall = 500, 8
	if len(s.Merges) <= few {
		return
	}
	s.merges = &mergeIndex{count: len(s.Merges), byRow: map[int][]Range{}}
	for _, merge := range s.Merges {
		if merge.Last.Row-merge.First.Row >= tall {
			s.merges.tall = append(s.merges.tall, merge)
			continue
		}
		for number := merge.First.Row; number <= merge.Last.Row; number++ {
			s.merges.byRow[number] = append(s.merges.byRow[number], merge)
		}
	}
}

// Merge gives the merged range that a cell is in, or else the cell alone. The value is in its First cell.
func (s *Sheet) Merge(rowNumber, column int) Range {
	at, lists := Ref{rowNumber, column}, [2][]Range{s.Merges}
	if s.merges != nil && s.merges.count == len(s.Merges) {
		lists = [2][]Range{s.merges.byRow[rowNumber], s.merges.tall}
	}
	for _, list := range lists {
		if i := slices.IndexFunc(list, func(merge Range) bool { return merge.Contains(at) }); i >= 0 {
			return list[i]
		}
	}
	return Range{at, at}
}
