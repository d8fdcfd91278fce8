package loader

import "strings"

// memo remembers what a column's texts stand for. Most columns hold a handful, which a short search finds sooner
// than a map does. The zero memo is ready.
type memo[T any] struct {
	n      int
	texts  [6]string
	values [6]T
	rest   map[string]T
}

// memoSize bounds the memory spent on a column in which every text is different.
const memoSize = 1 << 15

func (m *memo[T]) get(text string) (T, bool) {
	for i := range m.texts[:m.n] {
		if m.texts[i] == text {
			return m.values[i], true
		}
	}
	value, ok := m.rest[text]
	return value, ok
}

func (m *memo[T]) put(text string, value T) {
	switch {
	case m.n < len(m.texts):
		m.texts[m.n], m.values[m.n] = strings.Clone(text), value
		m.n++
	case m.rest == nil:
		m.rest = map[string]T{strings.Clone(text): value}
	case len(m.rest) < memoSize:
		m.rest[strings.Clone(text)] = value
	}
}
