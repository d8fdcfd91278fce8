package scenario

import (
	"slices"
	"strings"

	"github.com/rbialm/rbialm/internal/book"
	"github.com/rbialm/rbialm/internal/money"
)

// Line is what a scenario does to one head and currency, bucket by bucket.
type Line struct {
	ID      string
	Label   string   // to follow the scenario's name
	Figures []string // basis points, or per cent withdrawn; blank for none
}

// Lines spells the scenario out.
func (s *Scenario) Lines(buckets int) []Line {
	type subject struct {
		head      book.Head
		currency  money.Currency
		withdrawn bool
	}
	var subjects []subject
	sizes := map[subject][]money.Rate{}
	add := func(of subject, bucket int, size money.Rate) {
		if sizes[of] == nil {
			subjects, sizes[of] = append(subjects, of), make([]money.Rate, buckets)
		}
		sizes[of][bucket] += size
	}
	for _, shock := range s.Shocks {
		for bucket := shock.First; bucket <= shock.Last; bucket++ {
			add(subject{shock.Head, shock.Currency, false}, bucket, shock.Size)
		}
	}
	for _, exit := range s.Exits {
		add(subject{exit.Head, exit.Currency, true}, exit.Bucket, exit.Share)
	}

	var lines []Line
	for _, of := range subjects {
		kind, kindLabel, write := "shock", "", InBasisPoints
		if of.withdrawn {
			kind, kindLabel, write = "withdrawn", "per cent withdrawn", money.Rate.String
		}
		line := Line{ID: join("/", kind, of.head.String(), string(of.currency)), Figures: make([]string, buckets)}
		if words := join(", ", of.head.Label(), string(of.currency), kindLabel); words != "" {
			line.Label = ": " + words
		}
		for bucket, size := range sizes[of] {
			if size != 0 {
				line.Figures[bucket] = write(size)
			}
		}
		lines = append(lines, line)
	}
	return lines
}

// join leaves out the blank parts.
func join(between string, parts ...string) string {
	return strings.Join(slices.DeleteFunc(parts, func(part string) bool { return part == "" }), between)
}
