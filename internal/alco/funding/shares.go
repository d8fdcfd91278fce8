package funding

import (
	"cmp"
	"slices"
	"strings"

	"github.com/shopspring/decimal"

	"github.com/rbialm/rbialm/internal/money"
)

// Shares adds up amounts by name. Names that differ only in case or spacing are one.
type Shares map[string]*share

type share struct {
	name   string // the first of its spellings in alphabetical order
	amount money.Sum
}

// Add adds an amount under a name.
func (s Shares) Add(name string, amount money.Sum) {
	key := strings.ToUpper(name)
	if strings.Contains(key, "  ") {
		key = strings.Join(strings.Fields(key), " ")
	}
	switch known := s[key]; {
	case known == nil:
		name = strings.Clone(name)
		if key == name {
			key = name
		}
		s[key] = &share{name, amount}
	case name < known.name:
		known.name = strings.Clone(name)
		fallthrough
	default:
		known.amount.Merge(amount)
	}
}

// portion is a share as a number.
type portion struct {
	name   string
	amount decimal.Decimal
}

// largest gives the top few, in order.
func (s Shares) largest(count int) []portion {
	var top []portion
	for _, share := range s {
		next := portion{share.name, share.amount.Decimal()}
		i, _ := slices.BinarySearchFunc(top, next, func(a, b portion) int { return cmp.Or(b.amount.Cmp(a.amount), cmp.Compare(a.name, b.name)) })
		if i < count {
			top = slices.Insert(top, i, next)[:min(len(top)+1, count)]
		}
	}
	return top
}

// Merge takes in another's amounts.
func (s Shares) Merge(other Shares) {
	for _, share := range other {
		s.Add(share.name, share.amount)
	}
}

// Top adds up the largest few.
func (s Shares) Top(count int) (total decimal.Decimal) {
	for _, p := range s.largest(count) {
		total = total.Add(p.amount)
	}
	return total
}

// Above counts and adds up those that are more than an amount.
func (s Shares) Above(least decimal.Decimal) (count int, total decimal.Decimal) {
	for _, share := range s {
		if amount := share.amount.Decimal(); amount.GreaterThan(least) {
			count, total = count+1, total.Add(amount)
		}
	}
	return count, total
}
