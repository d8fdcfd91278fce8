package footing

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/rbialm/rbialm/internal/testenv"
)

func printed(value float64) *Figure {
	rounded := math.Round(value*100) / 100
	return &Figure{Value: rounded, Half: 0.005, Zero: rounded == 0}
}

func sumOf(figures ...*Figure) *Term {
	terms := make([]*Term, len(figures))
	for i, f := range figures {
		terms[i] = Of(f)
	}
	return Sum(terms...)
}

func TestRoundingExplainsHalfAUnitForEachFigure(t *testing.T) {
	for _, test := range []struct {
		items []float64
		total float64
		holds bool
	}{
		{[]float64{1}, 1.01, false},            // both would have to be 1.005
		{[]float64{1, 2}, 3.01, true},          // 1.004 + 2.004 = 3.008
		{[]float64{1, 2}, 3.02, false},         // at most 3.01
		{[]float64{1, 2, 3, 4}, 9.98, true},    // 4 × 0.004 less is 9.984
		{[]float64{1, 2, 0, 0}, 3.02, true},    // each 0.00 may be 0.004
		{[]float64{1e9, 2}, 1e9 + 2.09, false}, // size is no excuse
		{append(make([]float64, 30), 1, 2), 3.09, false},
	} {
		var items []*Figure
		for _, item := range test.items {
			items = append(items, printed(item))
		}
		if r := (&Relation{Figure: printed(test.total), Term: sumOf(items...)}); r.Holds() != test.holds {
			t.Errorf("%v as the total of %v: holds is %t", test.total, test.items, r.Holds())
		}
	}
}

func TestARatioIsAsUncertainAsItsBase(t *testing.T) {
	holds := func(ratio, part, base float64) bool {
		return (&Relation{Figure: printed(ratio), Term: Of(printed(part)).Times(Constant(100)).Over(Of(printed(base)))}).Holds()
	}
	// 0.01 of 0.02 is anything from 0.005/0.025 to 0.015/0.015; 1,000 of 2,000 is 50 to within 0.0004.
	if !holds(21, 0.01, 0.02) || holds(19, 0.01, 0.02) || !holds(50, 1000, 2000) || holds(50.01, 1000, 2000) {
		t.Error("wrong bounds")
	}
	if r := (&Relation{Figure: printed(5), Term: Of(printed(7)).Over(Constant(0))}); r.Holds() {
		t.Error("a ratio over nothing must be 0")
	}
}

// square makes a table of exact amounts, and rounds each item and each total on its own.
func square(t *rapid.T) (grid [][]*Figure, relations []*Relation) {
	rows, columns := rapid.IntRange(2, 8).Draw(t, "rows"), rapid.IntRange(2, 8).Draw(t, "columns")
	down := make([]float64, columns+1)
	for r := range rows + 1 {
		grid = append(grid, make([]*Figure, columns+1))
		across := 0.0
		for c := range columns + 1 {
			exact := across
			if r == rows {
				exact = down[c]
			} else if c < columns {
				exact = float64(rapid.IntRange(0, 1e9).Draw(t, "amount")) / 1e4
			}
			across, down[c], grid[r][c] = across+exact, down[c]+exact, printed(exact)
		}
		relations = append(relations, &Relation{Figure: grid[r][columns], Term: sumOf(grid[r][:columns]...), Defines: true})
	}
	for c := range columns + 1 {
		var items []*Figure
		for r := range rows {
			items = append(items, grid[r][c])
		}
		relations = append(relations, &Relation{Figure: grid[rows][c], Term: sumOf(items...), Defines: true})
	}
	return grid, relations
}

func TestOneWrongFigureInARoundedTableIsTheOneBlamed(t *testing.T) {
	testenv.Property(t, func(t *rapid.T) {
		grid, relations := square(t)
		for _, fault := range Blame(t.Context(), relations) {
			if fault.Certain {
				t.Fatalf("a correct table fails: %+v", fault)
			}
		}
		wrong := rapid.SampledFrom(rapid.SampledFrom(grid).Draw(t, "row")).Draw(t, "figure")
		right := wrong.Value
		wrong.Value, wrong.Zero = right+float64(rapid.IntRange(20, 1e6).Draw(t, "slip"))/100, false
		typed := wrong.Value
		faults := Blame(t.Context(), relations)
		if len(faults) == 0 || faults[0].Figure != wrong || !faults[0].Pinned || math.Abs(faults[0].Want-right) > 0.05 || (len(faults) > 1 && faults[1].Certain) {
			t.Fatalf("%v for %v: %+v", typed, right, faults)
		}
		if wrong.Value != typed {
			t.Fatal("the figure was left changed")
		}
	})
}

func TestAnExactTermMayLieNextToATie(t *testing.T) {
	for exact, holds := range map[float64]bool{3.305001: true, 3.314999: true, 3.304999: false, 3.315001: false} {
		r := Relation{Figure: &Figure{Value: 3.31, Half: 0.005}, Term: Of(&Figure{Value: exact, Half: 5e-10})}
		if r.Holds() != holds {
			t.Errorf("3.31 for %v: got %t", exact, !holds)
		}
	}
}
