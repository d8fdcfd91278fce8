package book

import "math/bits"

// FieldSet has a bit for each Field.
type FieldSet struct{ low, high uint64 }

// Fields makes a set.
func Fields(fields ...Field) (s FieldSet) {
	for _, f := range fields {
		s.Add(f)
	}
	return s
}

// Add puts a field in the set.
func (s *FieldSet) Add(f Field) { s.low, s.high = s.low|1<<f, s.high|1<<(f-64) } // a shift past the word gives nil

// Has reports whether the field is in the set.
func (s FieldSet) Has(f Field) bool { return s.low&(1<<f)|s.high&(1<<(f-64)) != 0 }

// With gives the fields that are in either set.
func (s FieldSet) With(o FieldSet) FieldSet { return FieldSet{s.low | o.low, s.high | o.high} }

// Without gives the fields that are not in the other set.
func (s FieldSet) Without(o FieldSet) FieldSet { return FieldSet{s.low &^ o.low, s.high &^ o.high} }

// Within gives the fields that are in both sets.
func (s FieldSet) Within(o FieldSet) FieldSet { return FieldSet{s.low & o.low, s.high & o.high} }

// HasAny reports whether the sets share a field.
func (s FieldSet) HasAny(o FieldSet) bool { return !s.Within(o).Empty() }

// Empty reports whether the set has no field.
func (s FieldSet) Empty() bool { return s == FieldSet{} }

// All yields the fields in order.
func (s FieldSet) All(yield func(Field) bool) {
	for i, word := range [...]uint64{s.low, s.high} {
		for ; word != 0; word &= word - 1 {
			if !yield(Field(64*i + bits.TrailingZeros64(word))) {
				return
			}
		}
	}
}
